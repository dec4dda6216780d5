"""Driving criteria: a table of bearing, blows and stroke that takes the place of a formula.

The table comes from a wave equation analysis or a dynamic test. Blows are per foot or 0.25 m,
strokes ft or mm, and bearings in the record's own unit. This module holds the table and what it
refuses; `criteria_reading` reads a bearing from it.
"""

from collections import defaultdict
from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from .equipment import Hammer, PileType
from .errors import OutOfRange
from .facts import About, Measure
from .interpolation import Curve, interpolate
from .rounding import plain
from .units import Units
from .values import Frozen, Line, Positive

MOST_ROWS = 300

# These limits are this product's own. Each catches a table typed in another unit.
POSSIBLE_STROKES = {Units.US: (0.5, 16.0), Units.METRIC: (150.0, 4900.0)}
MOST_BEARING = {Units.US: 10_000.0, Units.METRIC: 45_000.0}
MOST_BLOWS = 2000.0
LEAST_TOP_BLOWS = {Units.US: 15.0, Units.METRIC: 12.0}
"""A table that never reaches this count is in blows per inch, and would pass nearly any pile."""


class CriteriaKind(StrEnum):
    CURVES = "curves"
    GRAPH = "graph"
    STROKE_TABLE = "stroke-table"

    @property
    def label(self) -> str:
        return _KIND_LABELS[self]


_KIND_LABELS = {
    CriteriaKind.CURVES: "Curves by stroke",
    CriteriaKind.GRAPH: "Bearing graph",
    CriteriaKind.STROKE_TABLE: "Inspector's chart",
}


class CriteriaRow(Frozen):
    bearing: Annotated[Positive, About("Bearing", Measure.BEARING)]
    blows: Annotated[Positive, About("Blows", Measure.BLOW_COUNT)]
    stroke: Annotated[Positive, About("Stroke", Measure.STROKE)]


class Criteria(Frozen):
    """One issue of a table. A revision is another one."""

    kind: Annotated[CriteriaKind, About("Kind of table")]
    source: Annotated[Line, About("Source", help="Who issued it, and when.")] = ""
    rows: Annotated[tuple[CriteriaRow, ...], Field(max_length=MOST_ROWS), About("Row")]
    hammer: Annotated[Hammer | None, About("Issued for hammer")] = None
    """If blank, the foundation's."""
    pile_type: Annotated[PileType | None, About("Issued for pile type")] = None
    """If blank, the foundation's."""
    letter: Annotated[Line, About("Letter")] = ""
    """The attached letter's file name."""

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if not self.rows:
            raise OutOfRange("rows", "The table has no rows.")
        rows = [_Numbered(index, *dict(row).values()) for index, row in enumerate(self.rows)]
        _CHECKS[self.kind](rows)
        return self

    @property
    def description(self) -> str:
        return f"{self.kind.label}: {self.source}" if self.source else self.kind.label

    def curves(self) -> list[tuple[float, Curve]]:
        """Return (stroke, its points of blows and bearing) for each stroke, the lowest first."""
        points = defaultdict(list)
        for row in self.rows:
            points[row.stroke].append((row.blows, row.bearing))
        return [(stroke, sorted(points[stroke])) for stroke in sorted(points)]


def check_units(criteria: Criteria, units: Units) -> None:
    """Raise OutOfRange, naming the row, if the figures look like those of another unit."""
    measures, (shortest, longest) = units.measures, POSSIBLE_STROKES[units]
    for index, row in enumerate(criteria.rows):
        if not shortest <= row.stroke <= longest:
            said = f"no hammer has a stroke of {plain(row.stroke)} {measures.stroke}"
            raise _refusal(index, "stroke", f"{said}. Check the unit.")
        if row.bearing > MOST_BEARING[units]:
            said = f"no driven pile bears {plain(row.bearing)}"
            raise _refusal(index, "bearing", f"{said}. Check the unit.")
        if row.blows > MOST_BLOWS:
            said = f"{plain(row.blows)} blows is refusal, not a count"
            raise _refusal(index, "blows", f"{said}. Remove the row.")
    index, top = max(enumerate(criteria.rows), key=lambda pair: pair[1].blows)
    if top.blows < LEAST_TOP_BLOWS[units]:
        said = f"the highest count is only {plain(top.blows)}, which looks like blows per inch"
        raise _refusal(index, "blows", f"{said}. Give blows per {measures.interval_name}.")


class _Numbered(NamedTuple):
    place: int
    bearing: float
    blows: float
    stroke: float


def _refusal(place: int, column: str, message: str) -> OutOfRange:
    return OutOfRange(f"rows[{place}].{column}", f"Row {place + 1}: {message}")


def _clash(one: _Numbered, other: _Numbered, column: str, rule: str) -> OutOfRange:
    """Name two rows that cannot both be right, since either may hold the slip."""
    earlier, later = sorted((one, other))

    def shown(row: _Numbered) -> str:
        return f"{plain(row.bearing)} at {plain(row.blows)} blows, stroke {plain(row.stroke)}"

    said = f"{shown(later)} does not fit row {earlier.place + 1} ({shown(earlier)}). {rule}"
    return _refusal(later.place, column, said)


def _check_one_curve(rows: Sequence[_Numbered]) -> None:
    for low, high in pairwise(sorted(rows, key=lambda row: row.blows)):
        if high.blows == low.blows or high.bearing <= low.bearing:
            raise _clash(low, high, "bearing", "Bearing must rise with the blows.")
        if high.stroke < low.stroke:
            raise _clash(low, high, "stroke", "The stroke cannot fall as bearing rises.")


def _check_curves(rows: Sequence[_Numbered]) -> None:
    strokes = sorted({row.stroke for row in rows})
    curves = [[row for row in rows if row.stroke == stroke] for stroke in strokes]
    for curve in curves:
        if len(curve) == 1:
            said = (
                f"no other row has a stroke of {plain(curve[0].stroke)}, and a curve needs two. "
                "If each row has its own stroke, the table is a bearing graph or a chart."
            )
            raise _refusal(curve[0].place, "stroke", said)
        _check_one_curve(curve)
    for lower, higher in pairwise(curves):
        points = sorted((row.blows, row.bearing) for row in lower)
        for row in higher:
            if row.bearing < (interpolate(points, row.blows) or 0):
                nearest = min(lower, key=lambda each: abs(each.blows - row.blows))
                raise _clash(nearest, row, "bearing", "Bearing must rise with the stroke.")


def _check_stroke_table(rows: Sequence[_Numbered]) -> None:
    for low, high in pairwise(sorted(rows, key=lambda row: row.stroke)):
        if high.bearing != low.bearing:
            raise _clash(low, high, "bearing", "Every row of a chart is for the same bearing.")
        if high.stroke == low.stroke:
            raise _clash(low, high, "stroke", "A chart has one row for each stroke.")
        if high.blows > low.blows:
            raise _clash(low, high, "blows", "A longer stroke cannot need more blows.")


_CHECKS = {
    CriteriaKind.CURVES: _check_curves,
    CriteriaKind.GRAPH: _check_one_curve,
    CriteriaKind.STROKE_TABLE: _check_stroke_table,
}
