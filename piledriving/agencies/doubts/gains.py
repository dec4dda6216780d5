"""Slips that inflate a redriven pile's gain, and with it the set-up of every other pile."""

from ...engineering.rounding import plain
from ..pile_results import PileResult, ReadingResult
from ..verdicts import Doubt
from .peers import DOUBTFUL, MISSING, Peers, named


def extension_may_precede_redrive(pile: PileResult) -> bool:
    """The pile may have been driven deeper before its redrive, by a reading that we lack."""
    redrive = pile.last_redrive
    if redrive is None:
        return False
    return any(
        # An undated extension counts as last, which is unlikely if it is weaker than the redrive.
        each.weaker_than(redrive)
        if each.date is None
        else not each.observed and redrive.date is not None and each.date < redrive.date
        for each in pile.extensions
    )


def gain_doubts(peers: Peers, pile: PileResult, redrive: ReadingResult) -> list[Doubt]:
    """Those beyond any doubt about the redrive's own figures."""
    found = []
    if extension_may_precede_redrive(pile):
        said = "An extension has no date or no set, so the gain may come from driving deeper."
        found += named(pile, redrive, [("gain-unsure", MISSING, "pile.readings", said)])
    before, usual = pile.driving_before(redrive), peers.median_driven_bearing
    if before is None or before.reading.confirmed:
        return found
    if usual and before.bearing and before.bearing * peers.limits.unlike < usual:
        said = (
            f"The {before.label}'s bearing of {before.shown} is under a third of the usual "
            f"{plain(usual, at_most=1)}, which inflates the gain."
        )
        found += named(pile, before, [("gain-too-high", DOUBTFUL, "reading.set", said)])
    return found
