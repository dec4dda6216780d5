"""Finding a person without showing who else has an account."""

from django.db.models import QuerySet

from piledriving.models import User
from piledriving.services.identity import fold_name


def colleagues_of(user: User) -> QuerySet[User]:
    """Return the active people who share a project with `user`, by name."""
    shared = User.objects.filter(is_active=True, memberships__project__memberships__user=user)
    return shared.exclude(pk=user.pk).distinct().order_by("last_name", "first_name", "username")


def find_people(typed: str) -> list[User]:
    """Return the active people with this username, or else this whole email address or name."""
    active = User.objects.filter(is_active=True)
    for lookup in ("username", "username__iexact", "email__iexact"):
        if found := list(active.filter(**{lookup: typed})):
            return found
    words = typed.split()
    if len(words) < 2:
        return []
    names = active.values_list("pk", "first_name", "last_name")
    matches = [pk for pk, first, last in names if _is_name(words, f"{first} {last}".split())]
    return list(active.filter(pk__in=matches))


def _is_name(typed: list[str], name: list[str]) -> bool:
    """Tell whether `typed` is the name, with or without its middle."""
    folded = fold_name("".join(typed))
    return bool(folded) and folded in (
        fold_name("".join(name)),
        fold_name("".join(name[:1] + name[-1:])),
    )
