"""The foundation in plan: its piles as planned and as built, centerlines, dimensions and north."""

import math
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString
from django.utils.text import Truncator

from ..agencies.as_built import Measured, as_built
from ..agencies.results import Evaluation, PileResult
from ..engineering.rounding import plain
from ..record import Pile, Record
from . import symbols
from .dimensions import BAND, OVERRUN, centerline, dimension_line
from .layout import Place, is_schematic, north_is_given, places
from .svg import INK, MUTED, TONES, Value, number, picture, stroke, tag, text

SPACING = 56
"""Between two piles, in the drawing's units. All other sizes here are in the same units."""
BATTERED_SPACING = 66
AS_BUILT_SPACING = 84
MOST_STRETCH = 2
"""One spacing is drawn at most this many times as long as the other."""
OFFSET_AT_TOLERANCE, FARTHEST_OFFSET = 12, 17
"""A few inches would not show, so a pile is drawn this far off its plan position."""
MARGIN = 42
NORTH_WIDTH = 64
LEAST_WIDTH = 400
LABEL_CHARACTERS = 7
KEY_LINE = 18
CHARACTER_WIDTH = 6.2
DIGIT_WIDTH = 0.556
"""In ems."""

TINTS = {"pass": "#d5ecd9", "fail": "#f8d9d9", "unconfirmed": "#fdeab8", "pending": "#fff"}
RESULTS = {
    "pass": "Passes",
    "fail": "Does not pass",
    "unconfirmed": "Unconfirmed",
    "pending": "No bearing yet",
}
_ANCHORS = {-1: "end", 0: "middle", 1: "start"}


@dataclass(frozen=True)
class Sketch:
    svg: SafeString
    width: float
    height: float


def sketch_svg(evaluation: Evaluation, *, coloured: bool = False) -> SafeString:
    """With `coloured`, each pile shows its result by a color and by a mark."""
    return sketch(evaluation, coloured=coloured).svg


def shown_number(pile: Pile) -> str:
    """A test pile's number takes the prefix T."""
    if pile.test and not re.match(r"t(?![a-z])|tp|test", pile.number, re.IGNORECASE):
        return f"T-{pile.number}"
    return pile.number


def sketch(evaluation: Evaluation, *, coloured: bool = False, marked: str | None = None) -> Sketch:
    """`marked` is the number of the pile that a report is about. It is drawn in a box."""
    piles = evaluation.piles
    record = evaluation.record
    spots, plan_width, plan_height = _spread(record)
    across, down = _stations(record, spots)
    beside = OVERRUN + (BAND if down else 0)
    width = max(beside + plan_width + NORTH_WIDTH, LEAST_WIDTH)
    left = (width - NORTH_WIDTH - plan_width + beside) / 2
    key, key_height = _key(list(_key_entries(evaluation, coloured, marked)), width)
    unit = evaluation.measures.length
    plan = tag(
        "g",
        stroke(f"M4 4H{number(plan_width - 4)}V{number(plan_height - 4)}H4Z", MUTED),
        *_centerlines(spots, plan_width, plan_height),
        *([dimension_line(across, unit, plan_height + OVERRUN + 2, down=False)] if across else []),
        *([dimension_line(down, unit, -OVERRUN - 2, down=True)] if down else []),
        *(
            _pile(record, pile, spot, coloured=coloured, marked=pile.number == marked)
            for pile, spot in zip(piles, spots, strict=True)
        ),
        transform=_move(left, OVERRUN),
    )
    middle = OVERRUN + plan_height / 2
    plan_height += 2 * OVERRUN + (BAND - 6 if across else 0)
    height = plan_height + key_height
    svg = picture(
        plan,
        _north(left + plan_width + NORTH_WIDTH / 2 + 4, middle, record),
        tag("g", *key, transform=_move(0, plan_height), font_size=12),
        width=width,
        height=height,
        label=_description(evaluation, coloured),
        font_size=13,
        class_="sketch img-fluid",
        zoom=1.25,
    )
    return Sketch(svg, width, height)


def _spread(record: Record) -> tuple[list[Place], float, float]:
    """The places in the drawing's units, and the size of the footing around them."""
    piles, foundation = record.piles, record.foundation
    spots = places(piles)
    if not spots:
        return [], 4 * MARGIN, 2 * MARGIN
    if foundation.spacing_across and foundation.spacing_down and not is_schematic(record):
        ratio = foundation.spacing_across / foundation.spacing_down
        wider, taller = (min(max(each, 1), MOST_STRETCH) for each in (ratio, 1 / ratio))
        spots = [(x * wider, y * taller) for x, y in spots]
    xs, ys = zip(*spots, strict=True)
    left, top = min(xs), min(ys)
    spacing, margin = BATTERED_SPACING if any(x.batter for x in piles) else SPACING, MARGIN
    if any(map(_surveyed, piles)):
        spacing, margin = AS_BUILT_SPACING, MARGIN + FARTHEST_OFFSET
    # Piles set closer than one spacing open the whole drawing out, so that labels stay apart.
    scale = spacing / _closest(spots)
    spread = [(margin + (x - left) * scale, margin + (y - top) * scale) for x, y in spots]
    return spread, (max(xs) - left) * scale + 2 * margin, (max(ys) - top) * scale + 2 * margin + 4


def _surveyed(pile: Pile) -> bool:
    return pile.offset_north is not None or pile.offset_east is not None


def _stations(record: Record, spots: Sequence[Place]) -> tuple[list[Place], list[Place]]:
    """Return (drawn, real) for each column and for each row. None is given on a schematic."""
    if is_schematic(record):
        return [], []
    pairs, foundation = list(zip(spots, places(record.piles), strict=True)), record.foundation
    across, down = (
        sorted({(spot[axis], place[axis] * (spacing or 0)) for spot, place in pairs})
        for axis, spacing in enumerate((foundation.spacing_across, foundation.spacing_down))
    )
    return across if across[1:] else [], down if down[1:] else []


def _centerlines(spots: Sequence[Place], width: float, height: float) -> Iterator[SafeString]:
    """Of the group of piles, each way."""
    if spots:
        x, y = ((min(axis) + max(axis)) / 2 for axis in zip(*spots, strict=True))
        yield centerline((4 - OVERRUN, y), (width - 4 + OVERRUN, y))
        yield centerline((x, 4 - OVERRUN), (x, height - 4 + OVERRUN))


def _closest(spots: Sequence[Place]) -> float:
    """The least gap between two piles, taken between a quarter of a spacing and a whole one."""
    ordered, least = sorted(set(spots)), 1.0
    for index, (x, y) in enumerate(ordered):
        for other_x, other_y in ordered[index + 1 :]:
            if other_x - x >= least:
                break
            least = min(least, max(other_x - x, abs(other_y - y)))
    return max(least, 0.25)


def _move(x: float, y: float, turn: float = 0) -> str:
    moved = f"translate({number(x)} {number(y)})"
    return f"{moved} rotate({number(turn)})" if turn else moved


def _towards(degrees: float, distance: float) -> Place:
    angle = math.radians(degrees)
    return distance * math.sin(angle), -distance * math.cos(angle)


def _pile(
    record: Record, result: PileResult, spot: Place, *, coloured: bool, marked: bool
) -> SafeString:
    pile, tone = result.pile, result.verdict.tone
    parts = []
    if coloured and tone != "pending":
        parts.append(tag("circle", r=14, fill=TINTS[tone]))
    if marked:
        parts.append(symbols.box())
    elif pile.is_logged:
        parts.append(symbols.ring())
    colour = TONES[tone] if coloured else INK
    turned = _move(0, 0, pile.orientation) if pile.orientation else None
    parts.append(symbols.section(result.pile_type.material, colour, turned))
    if coloured and tone != "pending":
        parts.append(symbols.result(tone, _move(-13, -13)))
    parts += _batter(pile)
    parts += _label(pile)
    if off := as_built(record, pile).position:
        parts = list(_off_plan(record, pile, off, parts))
    return tag("g", *parts, transform=_move(*spot))


def _off_plan(
    record: Record, pile: Pile, off: Measured, parts: list[SafeString]
) -> Iterator[SafeString]:
    """Yield the pile moved the way that it was built, and a cross where the plan puts it."""
    heading = math.degrees(math.atan2(pile.offset_east or 0, pile.offset_north or 0))
    drawn = OFFSET_AT_TOLERANCE * off.value / off.limit if off.limit else off.value and math.inf
    x, y = _towards(record.foundation.north + heading, min(drawn, FARTHEST_OFFSET))
    said = f"{plain(off.value, 0, 1 if off.within else 2)} {record.units.measures.set}"
    distance = text(
        said if off.within else f"{said} !",
        0,
        44,
        text_anchor="middle",
        font_size=10,
        font_weight=None if off.within else "bold",
        fill=MUTED if off.within else TONES["fail"],
    )
    yield tag("g", *parts, distance, transform=_move(x, y))
    yield symbols.plan_position()


def _side(pile: Pile) -> int:
    """Where the number goes when a batter arrow takes its place: -1 left, 1 right, 0 under."""
    direction = pile.batter_direction
    if pile.batter is None or direction is None or not 145 < direction < 215:
        return 0
    return 1 if direction > 180 else -1


def _batter(pile: Pile) -> Iterator[SafeString]:
    if pile.batter is None:
        return
    amount, direction = f"1:{plain(pile.batter)}", pile.batter_direction
    if direction is None:
        yield text(amount, 0, -18, text_anchor="middle", font_size=10)
        return
    yield symbols.arrow(_move(0, 0, direction))
    x, y = _towards(direction, 24)
    if abs(x) < 14:
        side = -_side(pile) or 1
        yield text(amount, x + 7 * side, y + 4, text_anchor=_ANCHORS[side], font_size=10)
    else:
        yield text(amount, x * 1.2, y + 17 if y > 8 else y - 8, text_anchor="middle", font_size=10)


def _label(pile: Pile) -> Iterator[SafeString]:
    """A long number is set small, on up to three lines."""
    label, side = shown_number(pile), _side(pile)
    lines, size = [label], 13.0
    room = LABEL_CHARACTERS - 3 * abs(side)
    if len(label) > room:
        lines = textwrap.wrap(label, max(room + 2, math.ceil(len(label) / 3)))
        size = min(10, 18 / len(lines) + 1, 12 * room / max(map(len, lines)))
    style: dict[str, Value] = {"font_size": size, "font_weight": "bold" if pile.test else None}
    if label.isdecimal() and lines == [label] and not side:
        # Digits are all one width. Centering them here spares WeasyPrint a layer for each pile.
        yield text(label, -len(label) * DIGIT_WIDTH * size / 2, 16 + size, **style)
        return
    for index, each in enumerate(lines, 1):
        yield text(each, 6 * side, 16 + index * size, text_anchor=_ANCHORS[side], **style)


def _north(x: float, y: float, record: Record) -> SafeString:
    degrees = record.foundation.north
    letter_x, letter_y = _towards(degrees, 23)
    assumed = text("assumed", 0, 30, text_anchor="middle", font_size=10, fill=MUTED)
    return tag(
        "g",
        symbols.needle(_move(0, 0, degrees)),
        text("N", letter_x, letter_y + 5, text_anchor="middle", font_weight="bold"),
        *([] if north_is_given(record.foundation) else [assumed]),
        transform=_move(x, y),
    )


def _key_entries(
    evaluation: Evaluation, coloured: bool, marked: str | None
) -> Iterator[tuple[SafeString | None, str]]:
    record, piles = evaluation.record, evaluation.record.piles
    if marked is not None:
        yield symbols.box(5), "This report's pile"
    if any(pile.is_logged and pile.number != marked for pile in piles):
        yield symbols.ring(6), "Logged pile"
    if any(pile.batter and pile.batter_direction is not None for pile in piles):
        yield symbols.arrow(_move(0, 0, 90), -7, 7), "Batter, toward the tip"
    if coloured:
        tones = {pile.verdict.tone for pile in evaluation.piles}
        yield from ((symbols.result(tone), name) for tone, name in RESULTS.items() if tone in tones)
    if piles:
        yield centerline((-9, 0), (9, 0)), "Centerline"
    if offsets := [x for pile in piles if (x := as_built(record, pile).position)]:
        yield symbols.plan_position(), "Plan position; offsets enlarged"
        if not all(each.within for each in offsets):
            yield None, "! Outside tolerance"
    if not piles:
        yield None, "No piles yet"
    elif is_schematic(record):
        # A reader must not take an automatic layout for a surveyed one.
        yield None, "Schematic, not surveyed"
    if record.foundation.layout_plan:
        yield None, f"See the plan {Truncator(record.foundation.layout_plan).chars(46)}"


def _key(
    entries: Sequence[tuple[SafeString | None, str]], width: float
) -> tuple[list[SafeString], float]:
    rows: list[list[tuple[float, SafeString | None, str]]] = []
    ends: list[float] = []
    for symbol, name in entries:
        length = (20 if symbol else 0) + len(name) * CHARACTER_WIDTH + 16
        if not rows or ends[-1] + length > width:
            rows.append([])
            ends.append(0)
        rows[-1].append((ends[-1], symbol, name))
        ends[-1] += length
    parts = []
    for index, (row, end) in enumerate(zip(rows, ends, strict=True)):
        left, y = max(0, (width - NORTH_WIDTH - end) / 2) + 6, (index + 0.5) * KEY_LINE
        for x, symbol, name in row:
            if symbol:
                parts.append(tag("g", symbol, transform=_move(left + x + 8, y)))
            parts.append(text(name, left + x + (20 if symbol else 0), y + 4, fill=MUTED))
    return parts, len(rows) * KEY_LINE + 2


def _description(evaluation: Evaluation, coloured: bool) -> str:
    piles = evaluation.piles
    name = evaluation.record.foundation.name or "the foundation"
    sentences = [f"Plan of {name}: {len(piles)} {'pile' if len(piles) == 1 else 'piles'}."]
    if piles and is_schematic(evaluation.record):
        sentences.append("The layout is schematic.")
    groups = {
        "Battered": [pile.number for pile in piles if pile.pile.batter],
        "Logged": [pile.number for pile in piles if pile.pile.is_logged],
        "Out of position": [
            pile.number
            for pile in piles
            if (off := as_built(evaluation.record, pile.pile).position) and not off.within
        ],
    }
    if coloured:
        counts = Counter(pile.verdict.tone for pile in piles)
        sentences += [f"{RESULTS[x]}: {counts[x]}." for x in ("pass", "pending") if counts[x]]
        for name, tone in (("Not passing", "fail"), ("Unconfirmed", "unconfirmed")):
            groups[name] = [pile.number for pile in piles if pile.verdict.tone == tone]
    sentences += [f"{kind}: pile {', '.join(found)}." for kind, found in groups.items() if found]
    return " ".join(sentences)
