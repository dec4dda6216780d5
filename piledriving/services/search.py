"""Finding a project, or a pile in one, by whatever a person remembers of it."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef, Q, QuerySet

from piledriving.models import Extension, Foundation, Pile, Project

MOST_WORDS = 10
OF_A_PROJECT = ("number", "county", "bridge_number", "design_number", "location", "contractor")
SAYS_NOTHING = {"county", "heat", "pile", "hammer", "no."}


def words_of(typed: str) -> list[str]:
    words = typed.replace("\0", "").split()[:MOST_WORDS]
    return [word for word in words if word.casefold() not in SAYS_NOTHING] or words


def _names_a_pile(word: str) -> Q:
    spliced = Extension.objects.filter(pile=OuterRef("pk"), added_heat__icontains=word)
    return (
        Q(number__iexact=word)
        | Q(heat_numbers__icontains=word)
        | Q(hammer__name__icontains=word)
        | Q(Exists(spliced))
    )


def projects_matching(projects: QuerySet[Project], words: Sequence[str]) -> QuerySet[Project]:
    """Return those in which every word is found: in its details, a foundation or a pile."""
    for word in words:
        foundations = Foundation.objects.filter(
            Q(name__icontains=word) | Q(hammer__name__icontains=word), project=OuterRef("pk")
        )
        piles = Pile.objects.filter(_names_a_pile(word), foundation__project=OuterRef("pk"))
        own = Q(*((f"{name}__icontains", word) for name in OF_A_PROJECT), _connector=Q.OR)
        projects = projects.filter(own | Exists(foundations) | Exists(piles))
    return projects


def piles_matching(projects: Sequence[Project], words: Sequence[str]) -> QuerySet[Pile]:
    """Return these projects' piles whose number, heat or own hammer one of the words names."""
    named = Q(*map(_names_a_pile, words), _connector=Q.OR)
    piles = Pile.objects.filter(named, foundation__project__in=projects)
    return piles.select_related("foundation__project") if words else piles.none()
