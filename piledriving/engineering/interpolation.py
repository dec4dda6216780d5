"""Straight lines between the points of a table."""

from bisect import bisect_right
from collections.abc import Sequence

Curve = Sequence[tuple[float, float]]
"""Points (x, y), in order of x."""

NOISE = 1e-9
"""Binary floats may land this far under a figure that they equal on paper."""


def interpolate(curve: Curve, x: float) -> float | None:
    """Return y at x, never extrapolated: None before the first point, the last y after the last.

    >>> [interpolate([(10, 50), (20, 80)], x) for x in (9, 10, 15, 99)]
    [None, 50.0, 65.0, 80]
    """
    after = bisect_right(curve, x + NOISE, key=lambda point: point[0])
    if after == 0:
        return None
    if after == len(curve):
        return curve[-1][1]
    (x0, y0), (x1, y1) = curve[after - 1], curve[after]
    return y0 + (y1 - y0) * max(x - x0, 0) / (x1 - x0)


def first_reaching(curve: Curve, y: float) -> float | None:
    """Return the least x at which a rising curve reaches y, or None if it never does.

    >>> [first_reaching([(10, 50), (20, 80)], y) for y in (40, 65, 81)]
    [10, 15.0, None]
    """
    if y > curve[-1][1] + NOISE:
        return None
    return interpolate([(b, a) for a, b in curve], y) or curve[0][0]
