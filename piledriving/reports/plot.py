"""A pile's log as a plot: bearing and blow count against depth."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Self

from django.utils.safestring import SafeString

from ..agencies.results import Evaluation, PileResult, ReadingResult
from ..engineering.rounding import plain
from .svg import BLUE, FAINT, INK, MUTED, TONES, line, number, picture, stroke, tag, text

WIDTH, HEIGHT = 400, 440
TOP, BOTTOM = 54, 372
BEARING_PANEL, BLOWS_PANEL = (46, 256), (286, 386)
MOST_DOTS = 40
"""A longer log is drawn as a bare line."""


@dataclass(frozen=True)
class Axis:
    """From 0 to a round figure, between two places on the drawing."""

    start: float
    end: float
    step: float
    steps: int

    @classmethod
    def covering(cls, largest: float, span: tuple[float, float], most_steps: int) -> Self:
        rough = max(largest, 1) / most_steps
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= rough)
        return cls(*span, step, math.ceil(max(largest, 1) / step))

    @property
    def ticks(self) -> list[float]:
        return [self.step * index for index in range(self.steps + 1)]

    def at(self, value: float) -> float:
        return self.start + (self.end - self.start) * value / (self.step * self.steps)


def log_plot_svg(evaluation: Evaluation, pile: PileResult) -> SafeString:
    """The plot of one pile's log, or nothing for a pile that has none."""
    if not pile.log:
        return SafeString("")
    measures = evaluation.measures
    after = [each for each in pile.timeline if each.bearing is not None]
    deepest = max(row.depth or 0 for row in pile.log)
    tip = deepest if pile.final_depth is None else max(pile.final_depth, 0)
    depth = Axis.covering(max(tip, deepest), (TOP, BOTTOM), 10)
    highest = max(evaluation.required, *(each.bearing or 0 for each in pile.readings))
    bearing = Axis.covering(highest * 1.05, BEARING_PANEL, 6)
    blows = Axis.covering(max(row.blows_per_interval or 0 for row in pile.log), BLOWS_PANEL, 3)

    middle = (TOP + BOTTOM) / 2
    turned = f"rotate(-90 13 {middle})"
    return picture(
        *_panel(bearing, depth, f"Bearing ({measures.bearing})", evaluation.formula.name),
        *_panel(blows, depth, "Blows", f"per {measures.interval_name}"),
        *(text(plain(x), 41, depth.at(x) + 4, text_anchor="end") for x in depth.ticks),
        text(f"Depth ({measures.length})", 13, middle, text_anchor="middle", transform=turned),
        *_limits(evaluation, pile, bearing, depth),
        *_curve(pile.log, bearing, depth, lambda row: 0 if row.sank else row.bearing),
        *_curve(pile.log, blows, depth, lambda row: row.blows_per_interval),
        *(_diamond(bearing.at(each.bearing or 0), depth.at(tip)) for each in after),
        *_key(evaluation, pile, after),
        width=WIDTH,
        height=HEIGHT,
        label=(
            f"Bearing and blow count against depth for pile {pile.number}. "
            f"{_required(evaluation)}. {holding(evaluation, pile)}."
        ),
        font_size=12,
        class_="log-plot img-fluid",
        zoom=1.1,
    )


def holding(evaluation: Evaluation, pile: PileResult) -> str:
    """Where the log's bearing stays above the required one, as a phrase."""
    if _withheld(pile):
        return "The bearing is unconfirmed"
    if pile.holds_from_depth is None:
        if pile.final and pile.final.passes:
            return "Bearing is reached only at the final set"
        return "The log ends below the required bearing"
    return f"Bearing holds from {plain(pile.holds_from_depth)} {evaluation.measures.length} down"


def _withheld(pile: PileResult) -> bool:
    """Return whether the pile, or the end of its log, bears only on a figure that is in doubt."""
    return bool(pile.doubts) or any(row.doubted for row in pile.log[-1:])


def _required(evaluation: Evaluation) -> str:
    return f"Required: {plain(evaluation.required)} {evaluation.measures.bearing}"


def _panel(across: Axis, depth: Axis, title: str, subtitle: str) -> Iterator[SafeString]:
    left, right = across.start, across.end
    rules = [line([(across.at(x), TOP), (across.at(x), BOTTOM)]) for x in across.ticks]
    rules += [line([(left, depth.at(y)), (right, depth.at(y))]) for y in depth.ticks]
    yield stroke("".join(rules), FAINT, 0.6)
    yield stroke(f"M{left} {TOP}H{right}V{BOTTOM}H{left}Z")
    yield text(title, (left + right) / 2, 14, text_anchor="middle", font_weight="bold")
    yield text(subtitle, (left + right) / 2, 29, text_anchor="middle", fill=MUTED)
    for tick in across.ticks:
        yield text(plain(tick), across.at(tick), TOP - 6, text_anchor="middle", font_size=11)


def _limits(
    evaluation: Evaluation, pile: PileResult, bearing: Axis, depth: Axis
) -> Iterator[SafeString]:
    x = bearing.at(evaluation.required)
    yield _required_line([(x, TOP), (x, BOTTOM)])
    if pile.holds_from_depth is not None and not _withheld(pile):
        y = depth.at(pile.holds_from_depth)
        yield _holding_line([(BEARING_PANEL[0], y), (BLOWS_PANEL[1], y)])


def _required_line(points: list[tuple[float, float]]) -> SafeString:
    return stroke(line(points), TONES["fail"], 1.6, stroke_dasharray="7 4")


def _holding_line(points: list[tuple[float, float]]) -> SafeString:
    return stroke(line(points), TONES["pass"], 1.8, stroke_dasharray="2 3")


def _curve(
    log: Sequence[ReadingResult],
    across: Axis,
    depth: Axis,
    value: Callable[[ReadingResult], float | None],
) -> Iterator[SafeString]:
    """A row with no figure leaves a gap: nothing is interpolated over it."""
    for known, rows in groupby(log, key=lambda row: value(row) is not None):
        if not known:
            continue
        points = [(across.at(value(row) or 0), depth.at(row.depth or 0)) for row in rows]
        yield stroke(line(points), BLUE, 1.8, stroke_linejoin="round")
        if len(log) <= MOST_DOTS or len(points) == 1:
            dots = "".join(f"M{number(x)} {number(y)}h0.01" for x, y in points)
            yield stroke(dots, BLUE, 5, stroke_linecap="round")


def _diamond(x: float, y: float) -> SafeString:
    path = f"M{number(x)} {number(y - 5)}l5 5l-5 5l-5 -5Z"
    return tag("path", d=path, fill="#fff", stroke=INK, stroke_width=1.5)


def _key(
    evaluation: Evaluation, pile: PileResult, after: Sequence[ReadingResult]
) -> Iterator[SafeString]:
    left, y = BEARING_PANEL[0], BOTTOM + 22
    yield _required_line([(left, y - 4), (left + 26, y - 4)])
    yield text(_required(evaluation), left + 34, y)
    y += 18
    if pile.holds_from_depth is not None:
        yield _holding_line([(left, y - 4), (left + 26, y - 4)])
    yield text(holding(evaluation, pile), left + 34, y)
    y += 18
    if after:
        shown = ", ".join(f"{each.label} {each.shown}" for each in after)
        if len(after) > 2:
            shown = f"Final drive and later readings, the last {after[-1].shown}"
        yield _diamond(left + 13, y - 4)
        yield text(f"{shown[0].upper()}{shown[1:]} {evaluation.measures.bearing}", left + 34, y)
