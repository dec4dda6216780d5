"""Set-up: how much the soil tightened, judged from the piles that were redriven."""

from collections.abc import Sequence
from statistics import fmean

from ...engineering.rounding import half_up, plain, round_up
from ...record import Record
from ..results import PileResult, SetUp


def setup_of(record: Record, piles: Sequence[PileResult]) -> SetUp | None:
    redriven = [pile for pile in piles if pile.last_redrive]
    gains = [pile.gain for pile in redriven if pile.gain is not None]
    if not gains:
        return None
    percent = half_up(100 * fmean(gains))
    required, unit = record.foundation.required_bearing, record.units.measures.bearing
    least = round_up(required / (1 + percent / 100)) if percent > -100 else None
    accepted = record.foundation.accept_setup

    count = f"{len(redriven)} piles were" if len(redriven) > 1 else "1 pile was"
    change = "gain" if percent >= 0 else "loss"
    sentences = [f"{count} redriven{_wait(piles)}, with a mean {change} of {plain(abs(percent))}%."]
    if left_out := [pile.number for pile in redriven if pile.gain is None]:
        sentences.append(
            f"The mean leaves out pile {', '.join(left_out)}, where no gain can be worked out."
        )
    if accepted and least is not None:
        sentences.append(
            f"The engineer accepts this set-up, so an initial bearing of {plain(least)} {unit} "
            f"meets the {plain(required)} {unit} required."
        )
    else:
        sentences.append("Set-up is not counted for the other piles.")
    if lost := [pile.number for pile in redriven if pile.lost_on_redrive]:
        sentences.append(f"Bearing was lost on redriving pile {', '.join(lost)}.")
    return SetUp(percent, least, accepted, " ".join(sentences))


def _wait(piles: Sequence[PileResult]) -> str:
    waits = {
        (redrive.date - pile.pile.date).days
        for pile in piles
        if (redrive := pile.last_redrive) and redrive.date and pile.pile.date
        if redrive.date >= pile.pile.date
    }
    if not waits:
        return ""
    if len(waits) > 1:
        return f" after {min(waits)} to {max(waits)} days"
    return " after 1 day" if waits == {1} else f" after {min(waits)} days"
