"""A pile as built, held against its foundation's tolerances."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from ..engineering.rounding import half_up, tidy
from ..engineering.tolerances import INCH, ToleranceLimits
from ..record import LogRow, Pile, Record
from .pile_results import PileResult, ReadingResult, Stage


@dataclass(frozen=True)
class Measured:
    """One figure beside its tolerance. Distances are inches or millimeters, and lean is percent."""

    value: float
    limit: float

    @property
    def within(self) -> bool:
        return abs(self.value) <= self.limit


@dataclass(frozen=True)
class AsBuilt:
    """None stands for a figure that was not measured."""

    position: Measured | None
    """The distance from its plan position."""
    lean: Measured | None
    cutoff: Measured | None
    """How far its top is above the plan's cut-off elevation. Below is negative."""
    heave: Measured | None

    @property
    def figures(self) -> tuple[Measured | None, ...]:
        return self.position, self.lean, self.cutoff, self.heave


def limits_of(record: Record) -> ToleranceLimits:
    return record.foundation.tolerances.limits(record.units)


def as_built(record: Record, pile: Pile) -> AsBuilt:
    """Return the pile's figures. Each that is worked out is rounded to 0.01, as it prints."""
    offsets = [each for each in (pile.offset_north, pile.offset_east) if each is not None]
    if not offsets and pile.lean is None and pile.built_elevation is None and pile.heave is None:
        return AsBuilt(None, None, None, None)
    limits, plan = limits_of(record), record.cutoff_elevation_of(pile)
    cutoff = None
    if pile.built_elevation is not None and plan is not None:
        above = half_up((pile.built_elevation - plan) * record.units.measures.set_per_length, 2)
        cutoff = Measured(above, limits.cutoff_high if above > 0 else limits.cutoff_low)
    return AsBuilt(
        position=_measured(half_up(math.hypot(*offsets), 2) if offsets else None, limits.position),
        lean=_measured(pile.lean, limits.batter_lean if pile.batter else limits.lean),
        cutoff=cutoff,
        heave=_measured(pile.heave, limits.heave),
    )


def _measured(value: float | None, limit: float) -> Measured | None:
    return None if value is None else Measured(value, limit)


def unseated_heave(record: Record, result: PileResult) -> Measured | None:
    """Return a heave that calls for a redrive, unless the pile is known to have had one since."""
    pile = result.pile
    heave = as_built(record, pile).heave
    if heave is None or heave.within:
        return None
    struck = (x.date for x in result.timeline if x.stage is not Stage.FINAL and x.observed)
    seated = pile.heave_date and any(date and date >= pile.heave_date for date in struck)
    return None if seated else heave


def too_few_cushion_blows(record: Record, pile: Pile, result: ReadingResult) -> int | None:
    """Return the blows known to have struck a new cushion before a reading, if they are too few.

    Only the blows of whole log rows below the change are counted: none is ever estimated.
    """
    depth, blows = pile.new_cushion_depth, pile.new_cushion_blows
    if result.stage is Stage.LOG:
        if depth is None or pile.log[result.index].depth < depth:
            return None
        blows = _blows_below(record, pile.log[: result.index], depth)
    elif blows is None and depth is not None:
        # A log often ends with the final set itself, whose blows did not come before it.
        ending = [(each.blows, each.penetration) for each in pile.log[-1:]]
        repeated = ending == [(result.reading.blows, result.reading.penetration)]
        blows = _blows_below(record, pile.log[:-1] if repeated else pile.log, depth)
    return blows if blows is not None and blows < limits_of(record).cushion_blows else None


def _blows_below(record: Record, rows: tuple[LogRow, ...], depth: float) -> int:
    return sum(row.blows or 0 for row, top in _with_tops(record, rows) if top >= depth)


def _with_tops(record: Record, rows: tuple[LogRow, ...]) -> Iterator[tuple[LogRow, float]]:
    """Yield each row with the depth at which it began."""
    for above, row in zip((None, *rows), rows, strict=False):
        first = max(0, tidy(row.depth - record.units.measures.interval))
        yield row, above.depth if above else first


def distance_at_refusal(record: Record, pile: Pile) -> float:
    """Return the longest stretch driven at practical refusal, in inches or millimeters.

    It is read from the inch-by-inch count, or with none, from the log's counted blows.
    """
    inch, least = INCH[record.units], limits_of(record).refusal_blows
    whole = record.units.measures.interval_penetration
    steps = [(blows, inch) for blows in pile.last_inches] or [
        (row.blows or 0, whole if row.penetration is None else row.penetration) for row in pile.log
    ]
    runs = groupby(steps, key=lambda step: tidy(step[0] * inch) >= tidy(least * step[1]))
    return tidy(max((sum(moved for _, moved in run) for hard, run in runs if hard), default=0))
