"""A sketch's centerlines and its dimension lines."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from django.utils.safestring import SafeString

from ..engineering.rounding import plain
from .svg import MUTED, line, number, stroke, tag, text

BAND = 26
"""The room that a dimension line takes beside the footing, in the drawing's units."""
OVERRUN = 9
"""How far a centerline runs past the footing."""
CENTERLINE_DASHES = "10 3 2 3"
FONT_SIZE = 10
CHARACTER_WIDTH = 0.56
"""In ems."""

Station = tuple[float, float]
"""A row or column of piles: where it is drawn, and how far it really is from the first."""


def centerline(start: tuple[float, float], end: tuple[float, float]) -> SafeString:
    return stroke(line([start, end]), MUTED, 0.6, stroke_dasharray=CENTERLINE_DASHES)


def runs(stations: Sequence[Station], unit: str) -> list[tuple[float, float, str]]:
    """Return (start, end, label) for each run of equal spaces, as in "4 @ 5 ft"."""
    found = []
    for gap, spaces in groupby(pairwise(stations), key=lambda x: plain(x[1][1] - x[0][1], 0, 3)):
        run = list(spaces)
        count = f"{len(run)} @ " if len(run) > 1 else ""
        found.append((run[0][0][0], run[-1][1][0], f"{count}{gap} {unit}"))
    return found


def dimension_line(stations: Sequence[Station], unit: str, at: float, *, down: bool) -> SafeString:
    """Return the line beside the piles, `at` across from the origin. `down` turns it upright."""
    if down:  # Drawn lying down and turned, so that it reads from the bottom up.
        stations = [(-drawn, -real) for drawn, real in reversed(stations)]
    ticks = "".join(f"M{number(drawn)} -4v8" for drawn, _ in stations)
    rule = stroke(line([(stations[0][0], 0), (stations[-1][0], 0)]) + ticks, MUTED, 0.8)
    placed = f"translate({number(at)} 0) rotate(-90)" if down else f"translate(0 {number(at)})"
    return tag("g", rule, *_labels(runs(stations, unit), above=down), transform=placed)


def _labels(found: list[tuple[float, float, str]], *, above: bool) -> Iterator[SafeString]:
    for start, end, label in found:
        size = min(FONT_SIZE, (end - start) / (len(label) * CHARACTER_WIDTH))
        y = -6 if above else 4 + size
        yield text(label, (start + end) / 2, y, text_anchor="middle", font_size=size)
