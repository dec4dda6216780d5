"""Tell a table's rows of data from its totals, section titles and footnotes."""

import math
import re
from collections.abc import Sequence
from enum import Enum, auto
from statistics import fmean

from ..sheets.grid import Row, text_of
from .fields import Part
from .header import Column, is_figure
from .headings import words_of

_PARTS = {
    words_of(name): part
    for part, names in {
        Part.PILE: "pile, drive, initial, initial drive, production, foundation",
        Part.FINAL: "final, final drive, final set, final reading, last blows",
        Part.LOG: "log",
        Part.REDRIVE: "redrive, bor",
        Part.EXTENSION: "extension, pile extension",
        Part.PIECE: "state cut-off",
        Part.STOPPAGE: "stoppage",
    }.items()
    for name in names.split(",")
}
TEST_WORDS = {words_of(name) for name in ("test", "test pile")}
PRODUCTION_WORDS = {
    words_of(f"{name} {pile}")
    for name in ("production", "foundation", "service", "permanent")
    for pile in ("", "pile")
}
_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub)[- ]?)?"
    r"(?:totals?|tots?|ttl|sums?|summary|averages?|av(?:e|g|ge|er)?|mean|median|count|"
    r"m(?:in|ax)(?:imum)?|high(?:est)?|low(?:est)?|range|overall|all|net|"
    r"st(?:an)?d(?:ard)?\.? ?dev\w*)"
    r"(?![a-z])(?!-?\d+$)"
    r"|[Σ∑]|\d+ piles\b",
    re.IGNORECASE,
)
_A_TOTAL = re.compile(r"\b(?:(?:sub)?totals?|tots?|ttl|averages?)\b(?!.*\d)", re.IGNORECASE)
_PILE_NUMBER = re.compile(
    r"(?:(?:test )?pile |no\.? |[a-z]{1,2} )?#?[\w./-]*\d[\w./*-]*|[a-z]{1,2}", re.IGNORECASE
)
_MOVEMENT = frozenset({"set", "blows", "penetration"})
_SUMMED = frozenset({"length", "plan_length", "final_authorized", "depth", "blows"})


class RowKind(Enum):
    DATA = auto()
    TOTAL = auto()
    TEXT = auto()


def part_named(words: tuple[str, ...]) -> Part | None:
    if words in TEST_WORDS:
        return Part.PILE
    return _PARTS.get(tuple(word for word in words if not word.isdecimal()))


def kind_of(row: Row, key: Column, columns: Sequence[Column], above: Sequence[Row]) -> RowKind:
    """`key` is the column of pile numbers or depths, and `above` the rows of data so far."""
    name = text_of(row[key.index])
    figured = [x for x in columns if x.meaning.field and x.meaning.field.kind.is_figure]
    if _TOTAL.match(name) or any(
        _A_TOTAL.search(text_of(row[x.index])[:80]) for x in (key, *figured)
    ):
        return RowKind.TOTAL
    if _is_usual(row, key):
        return RowKind.DATA
    figures = {x.key for x in figured if is_figure(row[x.index])}
    labels = [text_of(row[x.index]) for x in columns if x.key != "remarks" or "date" not in figures]
    if not name and any(map(_TOTAL.match, labels)):
        return RowKind.TOTAL
    if not figures or any(label.endswith(":") for label in labels):
        return RowKind.TEXT
    if not name:
        return RowKind.TOTAL if _adds_up(row, figured, above) else RowKind.DATA
    # "Checked by the engineer, 5/24/06", under piles with ordinary numbers, is not a pile.
    odd_one = key.key == "number" and above and _is_usual(above[-1], key)
    wordy = not re.search(r"\d", name) or ":" in name
    if odd_one and wordy and _summarizes(row, figured, above):
        return RowKind.TOTAL
    return RowKind.TEXT if odd_one and wordy and not figures & _MOVEMENT else RowKind.DATA


def _is_usual(row: Row, key: Column) -> bool:
    """Whether the row's pile number or depth looks like one."""
    name = text_of(row[key.index])
    if is_figure(row[key.index]):
        return not re.match(r"\S+ [^\W\d]+ [^\W\d]", name)  # "2 piles were retapped"
    return key.key == "number" and bool(_PILE_NUMBER.fullmatch(name))


def _adds_up(row: Row, columns: Sequence[Column], above: Sequence[Row]) -> bool:
    """Mn/DOT's totals have no label. They leave the test piles, which come first, out."""
    if any(row[x.index] is not None for x in columns if x.key in ("date", "stroke", "set")):
        return False
    for column in columns:
        total = _figure(row, column)
        if not total or column.key not in _SUMMED:
            continue
        running = 0.0
        for count, each in enumerate(reversed(above), 1):
            running += _figure(each, column)
            if math.isclose(running, total, abs_tol=0.051) and count > 1:
                return True
            if running > total:
                break
    return False


def _summarizes(row: Row, columns: Sequence[Column], above: Sequence[Row]) -> bool:
    """Whether each figure is its column's sum or mean, as rounded, whatever the row is called."""
    fits = []
    for column in columns:
        figures = [figure for each in above if (figure := _figure(each, column))]
        if (own := _figure(row, column)) and len(figures) > 1:
            slack = 0.51 * 10.0 ** -len(f"{own:g}".partition(".")[2])
            fits.append(any(abs(own - x) <= slack for x in (sum(figures), fmean(figures))))
    return bool(fits) and all(fits)


def _figure(row: Row, column: Column) -> float:
    try:
        return float(text_of(row[column.index]).replace(",", "."))
    except ValueError:
        return 0.0
