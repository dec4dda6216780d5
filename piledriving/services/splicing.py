"""Tying a pile's state-owned pieces to where they came from, so that none is used twice."""

from django.db import IntegrityError, transaction
from django.db.models import F, Q, Value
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
            message = f"The cut-off from {piece.source} has already been spliced into a pile."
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
        setup = setup_of(use.origin.foundation)
        available = state_cutoff_of(evaluate(with_piles(setup, [pile_of(use.origin)])).piles[0])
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
