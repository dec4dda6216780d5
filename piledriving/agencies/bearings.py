"""The bearing of each reading on one pile."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ..engineering.criteria import Criteria
from ..engineering.criteria_reading import Lookup, blow_count
from ..engineering.driving import DrivingSystem
from ..engineering.equipment import Hammer, Material, PileType
from ..engineering.errors import OutOfRange
from ..engineering.formulas import FormulaId, require_impact_hammer
from ..engineering.readings import Reading, energy_of, energy_of_stroke, set_of, vertical_share
from ..engineering.rounding import half_up, plain, tidy
from ..engineering.units import Measures
from ..engineering.weights import pile_weight
from ..record import Pile, Record
from .base import Agency
from .pile_results import ReadingResult, Stage

NO_CRITERIA = "There is no table yet. The project engineer enters it under Driving criteria."

TAPERED = (Material.TIMBER, Material.MONOTUBE)
"""These have no one weight per length."""


@dataclass(frozen=True)
class PileInLeads:
    """One pile under its agency's rules: what it weighs, and what a reading on it means."""

    agency: Agency
    record: Record
    pile: Pile

    @cached_property
    def hammer(self) -> Hammer:
        return self.record.hammer_of(self.pile)

    @cached_property
    def pile_type(self) -> PileType:
        return self.record.pile_type_of(self.pile)

    @property
    def measures(self) -> Measures:
        return self.agency.measures(self.record.units)

    @property
    def criteria(self) -> Criteria | None:
        return self.record.criteria_of(self.pile)

    @cached_property
    def length(self) -> float | None:
        return self.agency.starting_length(self.record, self.pile)

    @cached_property
    def first_length(self) -> float | None:
        """The length that first stood in the leads: a log may start before a splice."""
        logged = self.pile.log[0].length if self.pile.log else None
        return min(filter(None, (self.length, logged)), default=None)

    def weight(self, length: float | None, typed: float | None = None) -> float:
        """The weight of `length` of this pile, in lb or kg. `typed` is a reading's own.

        The pile's typed weight stands for its first length, and grows with each splice.
        """
        if typed:
            return typed
        if weight := self.pile.weight:
            first = self.first_length
            if first is None or length is None or length <= first:
                return weight
            return tidy(weight + self.weight_added(first, length, weight))
        if length is None:
            raise OutOfRange("length", "Give the length in the leads, or type the pile's weight.")
        return self.table_weight(length)

    def table_weight(self, length: float) -> float:
        """By the pile type's weight per length, or its table. Raises OutOfRange without either."""
        try:
            return tidy(pile_weight(self.pile_type, length, self.record.units).weight)
        except OutOfRange as error:
            raise OutOfRange(f"pile_type.{error.field}", error.message) from None

    def weight_added(self, first: float, length: float, typed: float) -> float:
        """The length added x the unit weight, or with none, x typed weight / first length."""
        if self.pile_type.unit_weight or self.pile_type.material not in TAPERED:
            with suppress(OutOfRange):
                return self.table_weight(length) - self.table_weight(first)
        return (length - first) * typed / first

    def lengthened(self, added: float) -> Pile:
        """The pile with a piece spliced into its first driving, and a typed weight to match."""
        before = self.length or 0.0
        after, weight = tidy(before + added), self.pile.weight
        longer = self.pile.model_copy(update={"length": after})
        first = replace(self, pile=longer).first_length
        # Where the log starts at the old length, `weight` adds the piece by itself.
        if weight and first and self.first_length and first > self.first_length:
            weight = tidy(weight + self.weight_added(self.first_length, first, weight))
        return longer.model_copy(update={"weight": weight})

    def system(self, weight: float) -> DrivingSystem:
        foundation = self.record.foundation
        battered = self.agency.applies_batter_factor(foundation, self.hammer)
        return DrivingSystem.of(
            foundation.formula,
            self.record.units,
            self.hammer,
            self.pile_type.material,
            pile_weight=weight,
            settings=foundation,
            counts_anvil=self.agency.counts_anvil,
            batter=self.pile.batter if battered else None,
            measures=self.measures,
        )

    def elevation_at(self, depth: float | None) -> float | None:
        """Of the tip, at a depth in the log."""
        top = self.record.log_top_of(self.pile)
        if top is None or depth is None:
            return None
        return half_up(top - depth * vertical_share(self.pile.batter), 3)

    def depth_at(self, below_cutoff: float | None) -> float | None:
        """A distance below the cut-off, as a depth in the log."""
        top, cutoff = self.pile.log_top_elevation, self.record.cutoff_elevation_of(self.pile)
        if top is None or below_cutoff is None:
            return below_cutoff
        if cutoff is None:
            return None
        return tidy(below_cutoff + (top - cutoff) / vertical_share(self.pile.batter))

    def log(self) -> tuple[ReadingResult, ...]:
        results = []
        length, unit = self.length, self.record.units.measures.length
        for index, row in enumerate(self.pile.log):
            # The length added, typed for the whole, would lighten the pile and lift its bearing.
            shrinks = bool(row.length and length and row.length < length)
            misread = shrinks and (index > 0 or (row.length or 0) < row.depth)
            length = max(length or 0, self.length or 0) if misread else row.length or length
            weighed = length
            if length and self.length and length > self.length:
                weighed = self.agency.weighed_length(self.length, length - self.length)
            label = f"log at {plain(row.depth)} {unit}"
            blank = self._blank(Stage.LOG, index, label, row, self.pile.date, weighed)
            tip = self.elevation_at(row.depth)
            blank = replace(blank, depth=row.depth, tip_elevation=tip, misread_length=misread)
            results.append(self._work_out(blank))
        return tuple(results)

    def timeline(self) -> tuple[ReadingResult, ...]:
        """The final drive, redrives and extensions, earliest first."""
        results = []
        added = 0.0
        for stage, index, date, reading in self._in_order():
            if stage is Stage.EXTENSION:
                added += self.pile.extensions[index].added
            length = self.length and self.agency.weighed_length(self.length, tidy(added))
            blank = self._blank(stage, index, self._label(stage, index), reading, date, length)
            results.append(self._work_out(blank))
        return tuple(results)

    def _in_order(self) -> list[tuple[Stage, int, dt.date | None, Reading]]:
        """By date. On one day: final drive, redrive, extension. An undated extension is last."""
        pile = self.pile
        driven = pile.date or dt.date.min
        keyed: list[tuple[dt.date, tuple[Stage, int, dt.date | None, Reading]]] = []
        if pile.final is not None:
            keyed.append((driven, (Stage.FINAL, 0, pile.date, pile.final)))
        latest = driven
        for index, redrive in enumerate(pile.redrives):
            latest = max(latest, redrive.date or latest)
            keyed.append((redrive.date or latest, (Stage.REDRIVE, index, redrive.date, redrive)))
        for index, each in enumerate(pile.extensions):
            keyed.append((each.date or dt.date.max, (Stage.EXTENSION, index, each.date, each)))
        return [entry for _, entry in sorted(keyed, key=lambda pair: pair[0])]

    def _label(self, stage: Stage, index: int) -> str:
        if stage is Stage.FINAL:
            return "final drive"
        word = self.agency.redrive if stage is Stage.REDRIVE else "extension"
        return f"{word} {index + 1}" if len(getattr(self.pile, stage)) > 1 else word

    def _blank(
        self,
        stage: Stage,
        index: int,
        label: str,
        reading: Reading,
        date: dt.date | None,
        length: float | None,
    ) -> ReadingResult:
        set_ = set_of(reading, self.record.units)
        return ReadingResult(
            stage,
            index,
            label,
            reading,
            date,
            self.agency.bearing_places,
            length,
            set=set_,
            blows_per_interval=self._blow_count(reading, set_),
        )

    def _blow_count(self, reading: Reading, set_: float | None) -> float | None:
        interval = self.record.units.measures.interval_penetration
        if reading.blows is not None and (reading.set is None or reading.blows == 0):
            moved = interval if reading.penetration is None else reading.penetration
            return half_up(reading.blows * interval / moved, 1) if moved else None
        return half_up(interval / set_, 1) if set_ else None

    def _work_out(self, result: ReadingResult) -> ReadingResult:
        if self.record.foundation.formula is FormulaId.CRITERIA:
            return self._look_up(result)
        reading, units = result.reading, self.record.units
        on_rock = (
            self.agency.full_rating_on_rock
            and self.pile.tip_on_rock
            and result.stage is not Stage.LOG
        )
        try:
            system = self._system_for(result)
            energy = energy_of(
                reading, self.hammer, units, on_rock=on_rock, batter=self.pile.batter
            )
        except OutOfRange as problem:
            return replace(result, problem=problem if result.set is not None else None)

        required = self.record.foundation.required_bearing
        result = replace(
            result,
            pile_weight=system.pile_weight or None,
            energy=energy,
            system=system,
            passing_set=system.passing_set(required, energy.value),
            passing_blows=system.passing_blows(required, energy.value),
        )
        if result.set is None:
            return replace(result, passes=False if result.sank else None)
        exact = system.bearing(energy.value, result.set)
        if exact is None:
            return replace(result, refusal=True, passes=True)
        bearing = half_up(exact, result.places)
        return replace(result, bearing=bearing, passes=bearing >= required)

    def _look_up(self, result: ReadingResult) -> ReadingResult:
        """Read the criteria. No rating or measured energy stands in for a missing stroke."""
        reading, units, criteria = result.reading, self.record.units, self.criteria
        try:
            if criteria is None:
                raise OutOfRange("criteria", NO_CRITERIA)
            require_impact_hammer(self.hammer)
            energy = energy_of_stroke(reading, self.hammer, units, self.pile.batter)
        except OutOfRange as problem:
            return replace(result, problem=problem if result.set is not None else None)

        required = self.record.foundation.required_bearing
        stroke = energy.drop if energy else None
        lookup = Lookup(criteria, self.measures, required, blow_count(reading, units), stroke)
        result = replace(
            result,
            energy=energy,
            lookup=lookup,
            passing_set=lookup.passing_set(required),
            passing_blows=lookup.passing_blows(required),
        )
        with suppress(OutOfRange):  # The forms have a box for it, though the criteria need none.
            result = replace(result, pile_weight=self.weight(result.length, reading.weight))
        exact = lookup.bearing
        if exact is None:
            return replace(result, passes=False if result.sank or lookup.below_table else None)
        bearing = half_up(exact, result.places)
        if exact == required > bearing:  # Or a chart for 131.4 could never be met in whole units.
            bearing = required
        return replace(result, bearing=bearing, passes=bearing >= required)

    def _system_for(self, result: ReadingResult) -> DrivingSystem:
        try:
            weight = self.weight(result.length, result.reading.weight)
        except OutOfRange:
            weightless = self.system(0.0)
            if weightless.uses_weights:
                raise
            return weightless
        return self.system(weight)
