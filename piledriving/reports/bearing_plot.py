"""Every pile's bearing against the required one, as a plot."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString

from ..engineering.rounding import plain
from . import symbols
from .plot import Axis
from .svg import FAINT, INK, MUTED, line, number, picture, stroke, text

WIDTH, HEIGHT = 440, 230
LEFT, RIGHT, TOP, BOTTOM = 46, 432, 30, 190
CHARACTER_WIDTH = 7
LONGEST_LABEL = 8


@dataclass(frozen=True)
class PlottedPile:
    number: str
    bearing: float | None
    """Infinite at refusal, where the formula has no value."""
    tone: str


def bearing_plot_svg(piles: Sequence[PlottedPile], required: float, unit: str) -> SafeString:
    """Return a plot with a mark for each pile, in order, whose shape and color give its verdict."""
    figures = [x.bearing for x in piles if x.bearing is not None and math.isfinite(x.bearing)]
    if not figures:
        return SafeString("")
    up = Axis.covering(max(required, *figures) * 1.05, (BOTTOM, TOP), 5)
    level, caption = up.at(required), f"Required: {plain(required)} {unit}"
    return picture(
        stroke("".join(line([(LEFT, up.at(y)), (RIGHT, up.at(y))]) for y in up.ticks), FAINT, 0.6),
        *(text(plain(y), LEFT - 5, up.at(y) + 4, text_anchor="end") for y in up.ticks),
        text(f"Bearing ({unit})", 2, 14, font_weight="bold"),
        stroke(line([(LEFT, level), (RIGHT, level)]), INK, 1.6, stroke_dasharray="7 4"),
        stroke(line([(RIGHT - 25, 10), (RIGHT, 10)]), INK, 1.6, stroke_dasharray="7 4"),
        text(caption, RIGHT - 32, 14, text_anchor="end"),
        *_marks(piles, up),
        text("Pile", (LEFT + RIGHT) / 2, HEIGHT - 5, text_anchor="middle", fill=MUTED),
        width=WIDTH,
        height=HEIGHT,
        label=(
            f"Each pile's bearing, from {plain(min(figures), at_most=1)} to "
            f"{plain(max(figures), at_most=1)} {unit}. {caption}."
        ),
        font_size=12,
    )


def _marks(piles: Sequence[PlottedPile], up: Axis) -> Iterator[SafeString]:
    pitch = (RIGHT - LEFT) / len(piles)
    label_width = CHARACTER_WIDTH * (1 + min(max(len(x.number) for x in piles), LONGEST_LABEL))
    every = math.ceil(label_width / pitch)
    for index, pile in enumerate(piles):
        x = LEFT + pitch * (index + 0.5)
        if index % every == 0:
            yield text(pile.number[:LONGEST_LABEL], x, BOTTOM + 19, text_anchor="middle")
        if pile.bearing is None and pile.tone == "pending":
            continue
        y = max(up.at(pile.bearing or 0), TOP)
        # However crowded the passing piles, an exception keeps its full size.
        size = min(1, max(pitch / 14, 0.4)) if pile.tone == "pass" else 1
        yield stroke(line([(x, BOTTOM), (x, y)]), FAINT, min(pitch / 2, 6))
        yield symbols.result(pile.tone, f"translate({number(x)} {number(y)}) scale({number(size)})")
