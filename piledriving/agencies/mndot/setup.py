"""Set-up: how much the soil tightened, judged from the piles that were redriven.

A pile's gain is its last redrive / its last driving before the wait - 1, from the printed
bearings. Set-up is the mean gain, to a whole percent. The least initial bearing that passes is
required / (1 + set-up), rounded up (Bridge Construction Manual, 5-393.165).
"""

from collections.abc import Iterator, Sequence
from statistics import fmean

from ...engineering.rounding import half_up, plain, round_up, tidy
from ...record import Record
from ..pile_results import PileResult, SetUp

MOST_LOSS = 0.10
"""A greater loss on any redrive withdraws set-up from the foundation. This product's decision."""


def setup_of(record: Record, piles: Sequence[PileResult]) -> SetUp | None:
    """None until a redrive shows a gain that the mean can hold, or a loss."""
    redriven = [pile for pile in piles if pile.last_redrive]
    gains = {
        pile.number: pile.gain
        for pile in redriven
        if pile.gain is not None and not _at_refusal(record, pile)
    }
    losers = tuple(pile.number for pile in redriven if withdraws_setup(pile))
    if not gains and not losers:
        return None
    percent = half_up(100 * fmean(gains.values())) if gains else 0.0
    count = f"{len(redriven)} piles were" if len(redriven) > 1 else "1 pile was"
    opening = f"{count} redriven{_wait(redriven)}"
    if losers:
        note = (
            f"{opening}. Pile {', '.join(losers)} sank or lost more than {MOST_LOSS:.0%} on a "
            "redrive, so no set-up is counted on this foundation."
        )
        return SetUp(percent, None, False, note, withdrawn_by=losers)

    required, unit = record.foundation.required_bearing, record.units.measures.bearing
    least = round_up(required / (1 + percent / 100))
    accepted = record.foundation.accept_setup
    change = "gain" if percent >= 0 else "loss"
    sentences = [f"{opening}, with a mean {change} of {plain(abs(percent))}%."]
    sentences += _left_out(record, [pile for pile in redriven if pile.number not in gains])
    if accepted:
        sentences.append(
            f"The engineer accepts this set-up, so an initial bearing of {plain(least)} {unit} "
            f"meets the {plain(required)} {unit} required."
        )
    else:
        sentences.append("Set-up is not counted for the other piles.")
    if lost := [pile.number for pile in redriven if pile.lost_on_redrive]:
        sentences.append(f"Bearing was lost on redriving pile {', '.join(lost)}.")
    return SetUp(percent, least, accepted, " ".join(sentences), tuple(gains.items()))


def withdraws_setup(pile: PileResult) -> bool:
    """One of its redrives sank, lost more than 10%, or moved after refusal."""
    for redrive in pile.redrives:
        before = pile.driving_before(redrive)
        if redrive.sank:
            return True
        if before is None or not redrive.weaker_than(before):
            continue
        if not before.bearing or tidy(1 - (redrive.bearing or 0) / before.bearing) > MOST_LOSS:
            return True
    return False


def _at_refusal(record: Record, pile: PileResult) -> bool:
    """A set of 0.05 in (1.3 mm) or less says more about the hammer than about the soil."""
    set_ = pile.last_redrive.set if pile.last_redrive else None
    return set_ is not None and set_ <= record.units.measures.refusal_set


def _left_out(record: Record, piles: Sequence[PileResult]) -> Iterator[str]:
    for refused, why in ((True, "redriven at refusal"), (False, "where no gain can be worked out")):
        if numbers := [pile.number for pile in piles if _at_refusal(record, pile) is refused]:
            yield f"The mean leaves out pile {', '.join(numbers)}, {why}."


def _wait(piles: Sequence[PileResult]) -> str:
    waits = {
        (redrive.date - before.date).days
        for pile in piles
        if (redrive := pile.last_redrive) and (before := pile.driving_before(redrive))
        if redrive.date and before.date
    }
    if not waits:
        return ""
    if len(waits) > 1:
        return f" after {min(waits)} to {max(waits)} days"
    return " after 1 day" if waits == {1} else f" after {min(waits)} days"
