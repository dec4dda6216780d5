"""Several piles' logs on one plot: bearing against the elevation of the tip."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, groupby

from django.utils.safestring import SafeString
from django.utils.text import Truncator

from ..agencies.results import Evaluation, PileResult, ReadingResult
from ..engineering.rounding import plain
from .plot import Axis
from .svg import BLUE, FAINT, INK, MUTED, line, number, picture, stroke, tag, text

WIDTH = 440
LEFT, RIGHT, TOP, BOTTOM = 60, 424, 44, 384
KEY_LINE = 18
# Neither green nor red, which mean verdicts. Each differs in its dashes too, for gray prints.
COLORS = (BLUE, "#9a4a00", "#6a2c91", "#00666b", INK)
DASHES = (None, "8 3", "2 3", "10 3 2 3")

Pen = tuple[str, str | None]


@dataclass(frozen=True)
class OverlaidLog:
    label: str
    evaluation: Evaluation
    pile: PileResult

    @property
    def placed(self) -> bool:
        """Whether it has a log with elevations. One without is never drawn at a guessed level."""
        return any(_point(row) for row in self.pile.log)


def overlay_plot_svg(logs: Sequence[OverlaidLog]) -> SafeString:
    """Return the plot of the logs that have elevations, or nothing if none has."""
    logs = [each for each in logs if each.placed]
    if not logs:
        return SafeString("")
    measures = logs[0].evaluation.measures
    points = [point for each in logs for row in each.pile.log if (point := _point(row))]
    points += [point for each in logs for point in _later_points(each.pile)]
    required = sorted({each.evaluation.required for each in logs})
    across = Axis.covering(max(*required, *(x for x, _ in points)) * 1.05, (LEFT, RIGHT), 6)
    frame = _Frame.around(across, [elevation for _, elevation in points])
    pens = list(zip(logs, zip(cycle(COLORS), cycle(DASHES)), strict=False))
    middle = (TOP + BOTTOM) / 2
    return picture(
        *frame.grid(),
        text(f"Bearing ({measures.bearing})", (LEFT + RIGHT) / 2, 14, text_anchor="middle"),
        text(
            f"Tip elevation ({measures.length})",
            12,
            middle,
            text_anchor="middle",
            transform=f"rotate(-90 12 {middle})",
        ),
        *(mark for each in required for mark in _required(across.at(each), each)),
        *(mark for each, pen in pens for mark in _curve(each.pile, frame, pen)),
        *_key(pens),
        width=WIDTH,
        height=BOTTOM + KEY_LINE * (len(logs) + 3),
        label=f"Bearing against tip elevation for {'; '.join(each.label for each in logs)}.",
        font_size=12,
    )


@dataclass(frozen=True)
class _Frame:
    across: Axis
    down: Axis
    highest: float
    """The elevation at the top."""

    @classmethod
    def around(cls, across: Axis, elevations: Sequence[float]) -> "_Frame":
        step = Axis.covering(max(elevations) - min(elevations), (TOP, BOTTOM), 9).step
        highest = math.ceil(max(elevations) / step) * step
        steps = max(1, math.ceil((highest - min(elevations)) / step))
        return cls(across, Axis(TOP, BOTTOM, step, steps), highest)

    def at(self, bearing: float, elevation: float) -> tuple[float, float]:
        return self.across.at(bearing), self.down.at(self.highest - elevation)

    def grid(self) -> Iterator[SafeString]:
        for tick in self.across.ticks:
            x = self.across.at(tick)
            yield stroke(line([(x, TOP), (x, BOTTOM)]), FAINT, 0.6)
            yield text(plain(tick), x, TOP - 8, text_anchor="middle")
        for tick in self.down.ticks:
            y = self.down.at(tick)
            yield stroke(line([(LEFT, y), (RIGHT, y)]), FAINT, 0.6)
            yield text(plain(self.highest - tick), LEFT - 5, y + 4, text_anchor="end")


def _point(row: ReadingResult) -> tuple[float, float] | None:
    bearing = 0 if row.sank else row.bearing
    return None if bearing is None or row.tip_elevation is None else (bearing, row.tip_elevation)


def _later_points(pile: PileResult) -> list[tuple[float, float]]:
    """Return the governing reading, at the pile's final tip."""
    bearing = pile.governing.bearing if pile.governing else None
    return [] if bearing is None or pile.tip_elevation is None else [(bearing, pile.tip_elevation)]


def _required(x: float, bearing: float) -> Iterator[SafeString]:
    yield stroke(line([(x, TOP), (x, BOTTOM)]), MUTED, 2)
    yield text(plain(bearing), x, BOTTOM + 13, text_anchor="middle", fill=MUTED)


def _curve(pile: PileResult, frame: _Frame, pen: Pen) -> Iterator[SafeString]:
    """Yield a log's line. A row with no figure leaves a gap."""
    color, dashes = pen
    for known, run in groupby(map(_point, pile.log), key=bool):
        if known:
            points = [frame.at(*point) for point in run if point]
            yield stroke(line(points), color, 2, stroke_dasharray=dashes, stroke_linejoin="round")
            yield tag("circle", cx=points[-1][0], cy=points[-1][1], r=2, fill=color)
    for point in _later_points(pile):
        yield _diamond(*frame.at(*point), color)


def _diamond(x: float, y: float, color: str) -> SafeString:
    path = f"M{number(x)} {number(y - 5)}l5 5l-5 5l-5 -5Z"
    return tag("path", d=path, fill="#fff", stroke=color, stroke_width=2)


def _key(pens: Sequence[tuple[OverlaidLog, Pen]]) -> Iterator[SafeString]:
    y = BOTTOM + 2 * KEY_LINE
    for each, (color, dashes) in pens:
        yield stroke(line([(4, y - 4), (36, y - 4)]), color, 2, stroke_dasharray=dashes)
        yield text(f"{Truncator(each.label).chars(36)} ({each.evaluation.formula.name})", 44, y)
        y += KEY_LINE
    yield stroke(line([(20, y - 11), (20, y + 2)]), MUTED, 2)
    yield text("Required", 44, y)
    yield _diamond(130, y - 4, INK)
    yield text("Governing reading", 144, y)
