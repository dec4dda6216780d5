"""What a reading is held against: its foundation's settings and other piles."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean, median

from ...engineering.rounding import half_up, tidy
from ...record import Record
from ..base import Agency
from ..pile_results import PileResult, ReadingResult, SetUp
from ..verdicts import Doubt, DoubtKind
from .limits import LIMITS, Limits

IMPOSSIBLE, MISSING, DOUBTFUL = DoubtKind.IMPOSSIBLE, DoubtKind.MISSING, DoubtKind.DOUBTFUL

Found = tuple[str, DoubtKind, str, str]
"""A doubt's code, kind, field and message."""


@dataclass(frozen=True)
class Peers:
    agency: Agency
    record: Record
    piles: Sequence[PileResult]
    setup: SetUp | None

    @property
    def limits(self) -> Limits:
        return LIMITS[self.record.units]

    @cached_property
    def sets_in_order(self) -> list[float]:
        sets = (pile.governing.set for pile in self.piles if pile.governing)
        return sorted(each for each in sets if each is not None)

    def median_set_without(self, pile: PileResult) -> float | None:
        sets, own = self.sets_in_order, pile.governing.set if pile.governing else None
        count = len(sets) - 1
        if own is None or count < self.limits.fewest_others:
            return None
        skipped = bisect_left(sets, own)
        return fmean(sets[i + (i >= skipped)] for i in ((count - 1) // 2, count // 2))

    @cached_property
    def median_bearing(self) -> float | None:
        return median_of(pile.governing.bearing for pile in self.piles if pile.governing)

    @cached_property
    def median_energy(self) -> float | None:
        return median_of(map(last_measured_energy, self.piles))

    @cached_property
    def median_unit_weight(self) -> float | None:
        piles = [x.pile for x in self.piles if x.pile.pile_type is None]
        rates = [x.weight / x.length for x in piles if x.weight and x.length]
        return median(rates) if len(rates) > self.limits.fewest_others else None

    @cached_property
    def median_driven_bearing(self) -> float | None:
        return median_of(x.last_driving.bearing for x in self.piles if x.last_driving)

    def fails(
        self,
        pile: PileResult,
        result: ReadingResult,
        *,
        energy: float | None = None,
        set_: float | None = None,
        weight: float | None = None,
    ) -> bool:
        """Would the pile fail with one figure replaced?"""
        system, lookup = result.system, result.lookup
        if lookup and set_:
            blows = lookup.measures.interval_penetration / set_
            bearing: float | None = replace(lookup, blows=blows).bearing or 0
        elif system is None or result.energy is None or result.set is None:
            return False
        else:
            system = replace(system, pile_weight=weight) if weight else system
            bearing = system.bearing(energy or result.energy.value, set_ or result.set)
        credit = self.setup.credit(pile) if self.setup else 1
        required = self.record.foundation.required_bearing
        return bearing is not None and tidy(half_up(bearing, result.places) * credit) < required


def named(pile: PileResult, result: ReadingResult, found: Iterable[Found]) -> list[Doubt]:
    return [
        Doubt(code, kind, said, pile.number, result.path, box) for code, kind, box, said in found
    ]


def last_measured_energy(pile: PileResult) -> float | None:
    energies = (each.energy for each in reversed(pile.readings))
    return next((each.value for each in energies if each and not each.assumed), None)


def median_of(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return median(known) if known else None
