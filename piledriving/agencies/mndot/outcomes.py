"""What Mn/DOT's forms must say of a pile: that it is short, and whether it met refusal."""

from ...engineering.rounding import tidy
from ...record import Record
from ..pile_results import PileResult, ReadingResult
from ..results import Evaluation
from .pay import authorized_length, pay_of


def short_of(record: Record, pile: PileResult) -> float | None:
    """Return the length that was authorized, if a shorter pile was put in the leads."""
    ordered, length = authorized_length(record.foundation, pile.pile), pile.length_in_leads
    if ordered is None or length is None or not pile.pile.started:
        return None
    return ordered if tidy(length - pay_of(pile).state_pieces) < ordered else None


def first_at_refusal(evaluation: Evaluation, pile: PileResult) -> ReadingResult | None:
    """Return the first undoubted reading at substantial refusal, a redrive's included.

    That is the contract's share of the required bearing, or a set of 0.05 in (1.3 mm) or less.
    """
    limit, least_set = evaluation.refusal_bearing, evaluation.measures.refusal_set
    for each in pile.readings:
        bears = bool(limit and each.bearing and each.bearing >= limit)
        if not each.doubted and (bears or (each.set is not None and each.set <= least_set)):
            return each
    return None
