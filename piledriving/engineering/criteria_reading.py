"""Reading a bearing from driving criteria.

Every kind of table comes down to one curve of bearing against blows at the stroke that was seen.
Nothing is extrapolated: past the last row the last row holds, and before the first there is no
bearing. `static/field/criteria.js` does the same in the browser.
"""

from dataclasses import dataclass

from .criteria import Criteria, CriteriaKind
from .interpolation import NOISE, Curve, first_reaching, interpolate
from .readings import Reading, counted_set, set_of
from .rounding import plain, round_down, round_up
from .units import Measures, Units

GRAPH_STROKE_SHARE = 0.9
"""A graph's row counts only at this share of the stroke that it predicts. This product's rule."""


def blow_count(reading: Reading, units: Units) -> float | None:
    """Return the blows per foot or 0.25 m, unrounded. None without a blow; infinite at S = 0.

    A typed set wins over a count, unless it is only that count's set as the form prints it.

    >>> blow_count(Reading(blows=10, penetration=2.5), Units.US)
    48.0
    """
    set_, interval = set_of(reading, units), units.measures.interval_penetration
    if set_ is None:
        return None
    blows, moved = 1, set_
    if reading.blows and set_ == counted_set(reading, units):
        blows = reading.blows
        moved = interval if reading.penetration is None else reading.penetration
    return blows * interval / moved if moved else float("inf")


def lowest_stroke(criteria: Criteria) -> float:
    """Return the shortest stroke, in ft or mm, at which the table gives any bearing."""
    share = GRAPH_STROKE_SHARE if criteria.kind is CriteriaKind.GRAPH else 1
    return share * min(row.stroke for row in criteria.rows)


def curve_at(criteria: Criteria, stroke: float) -> Curve:
    """Return the points (blows, bearing) that hold at one stroke. Empty below the lowest stroke.

    - Curves: between the two curves either side of the stroke, where both have a value.
    - Graph: the graph, cut off at the bearing read by stroke against 0.9 x each row's stroke.
    - Chart: one point, at the blows between those of the strokes either side.
    """
    if stroke + NOISE < lowest_stroke(criteria):
        return []
    if criteria.kind is CriteriaKind.CURVES:
        return _between_curves(criteria.curves(), stroke)
    if criteria.kind is CriteriaKind.GRAPH:
        return _graph_up_to(criteria, stroke)
    blows = interpolate(sorted((row.stroke, row.blows) for row in criteria.rows), stroke)
    return [(blows, criteria.rows[0].bearing)] if blows else []


def _between_curves(curves: list[tuple[float, Curve]], stroke: float) -> Curve:
    """The curve for a stroke, by a straight line between the two tabled strokes around it."""
    below, lower = [each for each in curves if each[0] <= stroke + NOISE][-1]
    above, higher = next((each for each in curves if each[0] >= stroke - NOISE), curves[-1])
    if above == below:
        return lower
    share = (stroke - below) / (above - below)
    points = []
    for blows in sorted({blows for blows, _ in (*lower, *higher)}):
        low, high = interpolate(lower, blows), interpolate(higher, blows)
        if low is not None and high is not None:
            points.append((blows, low + (high - low) * share))
    return points


def _graph_up_to(criteria: Criteria, stroke: float) -> Curve:
    """The bearing graph, cut off at the greatest bearing that this stroke can vouch for."""
    graph = sorted((row.blows, row.bearing) for row in criteria.rows)
    by_stroke = sorted((GRAPH_STROKE_SHARE * row.stroke, row.bearing) for row in criteria.rows)
    most = interpolate(by_stroke, stroke)
    blows = most and first_reaching(graph, most)
    return [*(point for point in graph if point[1] < most), (blows, most)] if most and blows else []


@dataclass(frozen=True)
class Lookup:
    """One blow count and stroke, read against a table.

    >>> rows = [{"bearing": x, "blows": n, "stroke": 7} for x, n in ((100, 30), (160, 90))]
    >>> table = Criteria(kind="curves", rows=rows)
    >>> seen = Lookup(table, Units.US.measures, required=120, blows=60, stroke=7.5)
    >>> seen.bearing, seen.passing_blows(120)
    (130.0, 50)
    """

    criteria: Criteria
    measures: Measures
    required: float
    blows: float | None
    """Per foot or 0.25 m."""
    stroke: float | None
    """Less twice any bounce. It is never assumed: without one there is no bearing."""

    @property
    def curve(self) -> Curve:
        return curve_at(self.criteria, self.stroke) if self.stroke else []

    @property
    def bearing(self) -> float | None:
        """Unrounded. A chart shows the required bearing, or its own if that is less."""
        found = None if self.blows is None else interpolate(self.curve, self.blows)
        if found and self.criteria.kind is CriteriaKind.STROKE_TABLE:
            return min(found, self.required)
        return found

    @property
    def below_table(self) -> bool:
        return self.blows is not None and self.stroke is not None and self.bearing is None

    @property
    def why_none(self) -> str:
        """Why these blows have no bearing, as a clause. Empty if they have one."""
        if self.blows is None or self.bearing is not None:
            return ""
        if self.stroke is None:
            return "the criteria are read by stroke, and none was recorded"
        stroke = f"{plain(self.stroke)} {self.measures.stroke}"
        if not self.curve:
            lowest = plain(lowest_stroke(self.criteria))
            return f"a stroke of {stroke} is under the criteria's lowest, {lowest}"
        count = plain(round_down(self.blows, 1))
        least = plain(round_up(self.curve[0][0], 1))
        return (
            f"{count} blows per {self.measures.interval_name} is under the criteria's least at a "
            f"{stroke} stroke, {least}"
        )

    def blows_for(self, bearing: float) -> float | None:
        """Return the exact count that gives `bearing` at this stroke, or None if none does."""
        curve = self.curve
        return first_reaching(curve, bearing) if curve else None

    def passing_blows(self, bearing: float) -> int | None:
        """Return the fewest whole blows per foot or 0.25 m that give `bearing`."""
        blows = self.blows_for(bearing)
        return None if blows is None else int(round_up(blows))

    def passing_set(self, bearing: float) -> float | None:
        """Return the largest printed set, in inches or mm, that gives `bearing`."""
        blows, measures = self.blows_for(bearing), self.measures
        return blows and round_down(measures.interval_penetration / blows, measures.set_places)
