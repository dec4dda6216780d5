"""Driving criteria as a plot, with each pile's governing reading on it."""

from collections.abc import Iterator, Sequence

from django.utils.safestring import SafeString

from ..agencies.results import PileResult
from ..engineering.criteria import Criteria, CriteriaKind
from ..engineering.interpolation import Curve
from ..engineering.rounding import plain
from ..engineering.units import Measures
from . import symbols
from .plot import Axis
from .svg import BLUE, FAINT, INK, MUTED, line, number, picture, stroke, text

WIDTH, HEIGHT = 520, 340
LEFT, RIGHT, TOP, BOTTOM = 52, 470, 30, 300
MOST_LABELED = 25


def criteria_plot_svg(
    criteria: Criteria, measures: Measures, required: float, piles: Sequence[PileResult] = ()
) -> SafeString:
    """Return bearing against blows, or for an inspector's chart, stroke against blows."""
    chart = criteria.kind is CriteriaKind.STROKE_TABLE
    curves, marks = _curves(criteria, measures), list(_marks(piles, chart=chart))
    points = [point for _, curve in curves for point in curve]
    most = max(x for x, _ in points)
    # A pile at refusal would squeeze the table into a corner, so it stands at the edge.
    furthest = max([most, *(min(x, 2 * most) for _, x, _ in marks)])
    highest = max(*(y for _, y in points), *(y for *_, y in marks), 0 if chart else required)
    across = Axis.covering(furthest, (LEFT, RIGHT), 8)
    up = Axis.covering(highest * 1.05, (BOTTOM, TOP), 6)
    title = f"Stroke ({measures.stroke})" if chart else f"Bearing ({measures.bearing})"
    needed = f"{plain(required)} {measures.bearing}"
    key = f"On or beyond the line: {plain(criteria.rows[0].bearing)} {measures.bearing}"
    drawn = [
        *_grid(across, up),
        text(title, 2, 14, font_weight="bold"),
        text(key if chart else f"Dashed: required, {needed}", RIGHT, 14, text_anchor="end"),
        text(
            f"Blows per {measures.interval_name}",
            (LEFT + RIGHT) / 2,
            HEIGHT - 4,
            text_anchor="middle",
        ),
    ]
    if not chart:
        level = up.at(required)
        drawn.append(
            stroke(line([(LEFT, level), (RIGHT, level)]), INK, 1.4, stroke_dasharray="7 4")
        )
    for label, curve in curves:
        placed = [(across.at(x), up.at(y)) for x, y in curve]
        dots = "".join(f"M{number(x)} {number(y)}h0.01" for x, y in placed)
        drawn += [stroke(line(placed), BLUE, 1.8), stroke(dots, BLUE, 5, stroke_linecap="round")]
        drawn += [text(label, placed[-1][0] + 6, placed[-1][1] + 4, fill=BLUE)] if label else []
    for pile, blows, value in marks:
        x, y = min(across.at(blows), RIGHT), up.at(value)
        drawn.append(
            symbols.result(pile.verdict.tone, f"translate({number(x)} {number(y)}) scale(0.8)")
        )
        if len(marks) <= MOST_LABELED:
            drawn.append(text(pile.number[:8], x, y - 9, text_anchor="middle", font_size=10))
    label = f"{criteria.description}. {title} against blows, with {len(marks)} piles."
    return picture(*drawn, width=WIDTH, height=HEIGHT, label=label, font_size=12)


def _curves(criteria: Criteria, measures: Measures) -> list[tuple[str, Curve]]:
    if criteria.kind is CriteriaKind.CURVES:
        return [(f"{plain(at)} {measures.stroke}", curve) for at, curve in criteria.curves()]
    if criteria.kind is CriteriaKind.GRAPH:
        return [("", sorted((row.blows, row.bearing) for row in criteria.rows))]
    return [("", [(x.blows, x.stroke) for x in sorted(criteria.rows, key=lambda x: x.stroke)])]


def _marks(
    piles: Sequence[PileResult], *, chart: bool
) -> Iterator[tuple[PileResult, float, float]]:
    for pile in piles:
        lookup = pile.governing.lookup if pile.governing else None
        if lookup and lookup.blows is not None and lookup.stroke:
            yield pile, lookup.blows, lookup.stroke if chart else lookup.bearing or 0


def _grid(across: Axis, up: Axis) -> Iterator[SafeString]:
    rules = [line([(across.at(x), TOP), (across.at(x), BOTTOM)]) for x in across.ticks]
    rules += [line([(LEFT, up.at(y)), (RIGHT, up.at(y))]) for y in up.ticks]
    yield stroke("".join(rules), FAINT, 0.6)
    for x in across.ticks:
        yield text(plain(x), across.at(x), BOTTOM + 19, text_anchor="middle", fill=MUTED)
    for y in up.ticks:
        yield text(plain(y), LEFT - 6, up.at(y) + 4, text_anchor="end", fill=MUTED)
