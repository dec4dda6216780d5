"""A pile type's weight at any length, as points that a device joins with straight lines.

This keeps the weight tables on the server, while a pile can still be spliced with no signal.
"""

from functools import lru_cache

from piledriving.engineering.equipment import PileType
from piledriving.engineering.rounding import half_up, tidy
from piledriving.engineering.units import Units
from piledriving.engineering.weights import pile_weight

Point = tuple[float, float]

# The longest pile, and the parts of a foot or meter that lengths are written in.
_GRID = {Units.US: (300, (10, 12)), Units.METRIC: (90, (100,))}
_STRAIGHT = 1e-7


@lru_cache(maxsize=64)
def weight_points(pile_type: PileType, units: Units) -> tuple[Point, ...]:
    """Exact at every 0.1 ft, inch or 0.01 m. Raises OutOfRange if the type cannot be weighed."""
    longest, parts = _GRID[units]
    lengths = sorted({tidy(n / part) for part in parts for n in range(part, longest * part + 1)})
    points: list[Point] = []
    for length in lengths:
        point = length, half_up(pile_weight(pile_type, length, units).weight, 9)
        if len(points) > 1 and _in_line(points[-2], points[-1], point):
            points.pop()
        points.append(point)
    return tuple(points)


def _in_line(first: Point, middle: Point, last: Point) -> bool:
    share = (middle[0] - first[0]) / (last[0] - first[0])
    return abs(first[1] + share * (last[1] - first[1]) - middle[1]) < _STRAIGHT
