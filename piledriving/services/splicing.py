"""Tying a pile's state-owned pieces to where they came from, so that none is used twice."""

from collections.abc import Iterator

from django.db import IntegrityError, transaction
from django.db.models import F, Q, QuerySet, Value
from django.db.models.functions import Concat

from piledriving import models, record
from piledriving.agencies import evaluate
from piledriving.agencies.results import PileResult
from piledriving.engineering.rounding import plain
from piledriving.record_file import RecordError
from piledriving.services.records import pile_of, setup_of, with_piles
from piledriving.services.storing import values

SEPARATOR = " / "


def source_label(foundation: models.Foundation, number: str) -> str:
    return f"{foundation.name}{SEPARATOR}{number}"


def state_cutoff_of(result: PileResult) -> float:
    """The length that a pile leaves to the state."""
    return getattr(result.pay, "state_cutoff", None) or 0.0


def _left_by(origin: models.Pile) -> float:
    alone = with_piles(setup_of(origin.foundation), [pile_of(origin)])
    return state_cutoff_of(evaluate(alone).piles[0])


def _receiver(use: models.StateCutoff) -> str:
    return source_label(use.pile.foundation, use.pile.number)


def require_uncited(uses: QuerySet[models.StateCutoff], field: str) -> None:
    """A record names a piece by its foundation and pile, so those names must stay true."""
    if use := uses.first():
        message = (
            f"The name cannot change while {_receiver(use)} holds the cut-off from {use.source}. "
            "Take that piece out on the pile’s page, and splice it in again afterward."
        )
        raise RecordError([(field, message)])


def overdrawn(piles: QuerySet[models.Pile]) -> Iterator[str]:
    """Pieces given or taken by these piles that a later correction has left too long."""
    uses = models.StateCutoff.objects.filter(Q(pile__in=piles) | Q(origin__in=piles))
    for use in uses.select_related("pile__foundation", "origin__foundation__project"):
        if use.origin and use.length > (left := _left_by(use.origin)):
            unit = use.origin.foundation.project.measures.length
            yield (
                f"{_receiver(use)} holds {plain(use.length)} {unit} of cut-off from {use.source}, "
                f"which now leaves only {plain(left)} {unit}. Correct one of the two piles."
            )


def splice_pieces(foundation: models.Foundation, row: models.Pile, pile: record.Pile) -> None:
    """Store a pile's pieces. A source that names nothing in the project stays as plain text."""
    kept = {(each.source, each.length): each for each in row.state_cutoffs.all()}
    row.state_cutoffs.all().delete()
    for position, piece in enumerate(pile.state_cutoffs):
        use = models.StateCutoff(pile=row, position=position, **values(models.StateCutoff, piece))
        field = f"state_cutoffs[{position}].from"
        if earlier := kept.get((piece.source, piece.length)):
            use.origin_id, use.stock_piece_id = earlier.origin_id, earlier.stock_piece_id
        elif problem := _link(foundation, use, pile):
            raise RecordError([(field, problem)])
        try:
            with transaction.atomic():
                use.save()
        except IntegrityError:
            message = (
                f"Pile {pile.number} cannot have the cut-off from {piece.source}, which has "
                "already been spliced into a pile."
            )
            raise RecordError([(field, message)]) from None


def _link(foundation: models.Foundation, use: models.StateCutoff, pile: record.Pile) -> str | None:
    """Find the piece that `use` names. Gives the reason if it cannot be used."""
    project = foundation.project
    use.stock_piece = project.stock_pieces.filter(label__iexact=use.source).first()
    if use.stock_piece:
        available = use.stock_piece.length
    else:
        label = Concat(F("foundation__name"), Value(SEPARATOR), F("number"))
        candidates = models.Pile.objects.filter(foundation__project=project).alias(label=label)
        use.origin = candidates.filter(
            Q(label__iexact=use.source) | Q(foundation=foundation, number__iexact=use.source)
        ).first()
        if use.origin is None:
            return None
        if _descends_from(use.origin, use.pile):
            return "A pile cannot take back a piece that was cut from it."
        if use.origin.date and pile.date and use.origin.date > pile.date:
            return f"{use.source} was driven after this pile, so its cut-off did not exist yet."
        available = _left_by(use.origin)
    if use.length > available:
        return f"{use.source} left only {plain(available)} {project.measures.length} in stock."
    return None


def _descends_from(origin: models.Pile, pile: models.Pile) -> bool:
    seen: set[int] = set()
    ancestors = {origin.pk}
    while ancestors and pile.pk not in ancestors:
        seen |= ancestors
        uses = models.StateCutoff.objects.filter(pile__in=ancestors)
        ancestors = {pk for pk in uses.values_list("origin", flat=True) if pk} - seen
    return bool(ancestors)
