"""Readings that no longer show what a pile bears. No confirmation clears these."""

from collections.abc import Iterator

from ...engineering.rounding import plain
from ..as_built import limits_of, too_few_cushion_blows, unseated_heave
from ..pile_results import PileResult, ReadingResult
from .peers import MISSING, Found, Peers


def new_cushion(peers: Peers, pile: PileResult, result: ReadingResult) -> Iterator[Found]:
    """A soft cushion soaks up the blow, so the set flatters the pile."""
    blows = too_few_cushion_blows(peers.record, pile.pile, result)
    if blows is not None:
        said = (
            f"The first {limits_of(peers.record).cushion_blows} blows on a new cushion do not "
            f"count, and the record shows {blows} before this reading."
        )
        yield "new-cushion", MISSING, "pile.new_cushion_blows", said


def heaved(peers: Peers, pile: PileResult) -> Iterator[Found]:
    if heave := unseated_heave(peers.record, pile):
        unit = peers.record.units.measures.set
        said = (
            f"It heaved {plain(heave.value)} {unit}, over the {plain(heave.limit)} allowed, and "
            f"no {peers.agency.redrive} is dated on or after the day that this was measured."
        )
        yield "heave-not-redriven", MISSING, "pile.heave", said
