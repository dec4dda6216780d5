"""Reading driving criteria from typed text, pasted cells or a spreadsheet."""

import re
from dataclasses import dataclass

from ..engineering.criteria import MOST_ROWS
from ..engineering.rounding import tidy
from ..engineering.typed_input import parse_number
from ..engineering.units import Measures
from .measures import UNITS, Unit, unit_spelt
from .outcome import FileError, shortened
from .sheets.grid import Row, Worksheet, letter_of, text_of

COLUMNS = ("bearing", "blows", "stroke")
_HEADINGS = {
    "bearing": re.compile(r"bearing|capacity|resistance|\br ?(ult|ut|n|ndr)\b"),
    "blows": re.compile(r"blow|\bbl\b|\bbpf\b|\bbpi\b"),
    "stroke": re.compile(r"stroke|ram rise|\bdrop\b|\bfall\b"),
}
_NOT_A_COUNT = re.compile(r"\bmin|bpm|\brate\b")
# The first that a line of figures has. A weaker one may stand in a heading, as in "Stroke, in".
_SEPARATORS = (r"\t", r" *[;|] *", r" *,(?!\d{3}\b) *", r" {2,}")
_PER = re.compile(r"(?:/|\bper\b) *([1-9]\d*(?:\.\d+)?|0?\.\d*[1-9]\d*)? *([a-z]+)")


@dataclass(frozen=True)
class CriteriaTable:
    rows: list[dict[str, float]]
    """In the record's units."""
    notes: list[str]
    """What was converted, and what was left out."""


def sheet_of_text(text: str) -> Worksheet:
    """Return typed or pasted lines as cells. A comma before three digits is a thousands mark."""
    sheet = Worksheet()
    lines = [line.strip(" ") for line in text.splitlines()]
    figures = [line for line in lines if not re.search(r"[^\W\d]", line)]
    separator = next((x for x in _SEPARATORS if re.search(x, "\n".join(figures))), " +")
    for number, line in enumerate(lines, 1):
        # Figures lined up with spaces are not always two apart.
        spaced = separator == _SEPARATORS[-1] and line in figures
        sheet.add(number, list(line.split() if spaced else re.split(separator, line)))
    return sheet


def read_criteria(sheet: Worksheet, measures: Measures, bearing_unit: str) -> CriteriaTable:
    """Read the table whose bearings are in `bearing_unit`. Raises FileError, naming the line.

    Without headings, its three columns are bearing, blows and stroke.
    """
    first = next((i for i, row in enumerate(sheet.rows) if _is_figures(row)), None)
    if first is None:
        raise FileError("No line holds a bearing, a blow count and a stroke.")
    if len(sheet.rows) - first > MOST_ROWS:
        raise FileError(f"A table may have {MOST_ROWS} rows.")
    body, above = sheet.rows[first:], [row for row in sheet.rows[:first] if len(row.filled) > 1]
    width = max(len(row.cells) for row in body)
    headings = [" ".join(text_of(row[i]) for row in above).strip().lower() for i in range(width)]
    used = [i for i in range(width) if any(row[i] is not None for row in body)]
    places = _by_heading(headings) if above else _in_order(used)
    factors = {
        "bearing": _factor(headings[places["bearing"]], UNITS[measures.bearing], bearing_unit),
        "blows": _count_factor(headings[places["blows"]], measures),
        "stroke": _factor(headings[places["stroke"]], UNITS[measures.stroke]),
    }
    rows = [{x: tidy(_figure(row, places[x], x) * factors[x]) for x in COLUMNS} for row in body]
    notes = [
        f"The {name} figures were multiplied by {factor:.5g}, into this project's units."
        for name, factor in factors.items()
        if factor != 1
    ]
    notes += [
        f"Column {letter_of(i)} ({shortened(headings[i]) or 'no heading'}) is not used."
        for i in used
        if i not in places.values()
    ]
    return CriteriaTable(rows, [*sheet.notes, *notes])


def _is_figures(row: Row) -> bool:
    return sum(bool(re.fullmatch(r"[\d.,]+", text_of(cell))) for cell in row.filled) >= 2


def _in_order(used: list[int]) -> dict[str, int]:
    if len(used) != len(COLUMNS):
        raise FileError("With no headings, each line must be just a bearing, blows and a stroke.")
    return dict(zip(COLUMNS, used, strict=True))


def _by_heading(headings: list[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for name, pattern in _HEADINGS.items():
        found = [i for i, heading in enumerate(headings) if pattern.search(heading)]
        if name == "blows":
            found = [i for i in found if not _NOT_A_COUNT.search(headings[i])]
        if len(found) != 1 or found[0] in places.values():
            raise FileError(f"Just one column must be headed “{name}”, or something like it.")
        places[name] = found[0]
    return places


def _factor(heading: str, wanted: Unit, given: str = "") -> float:
    words = re.findall(r"[a-z]+", heading)
    stated = [unit for word in words if (unit := unit_spelt(word))]
    # In "stroke in feet", the last is the unit.
    unit = next((x for x in reversed(stated) if x.dimension == wanted.dimension), None)
    if given and unit and unit.name != given:
        raise FileError(f"The heading says {unit.name}, but {given} is chosen for the bearings.")
    return (unit or UNITS.get(given, wanted)).size / wanted.size


def _count_factor(heading: str, measures: Measures) -> float:
    heading = heading.replace("bpf", "per ft").replace("bpi", "per in")
    if (per := _PER.search(heading)) is None and not re.search(r"\d|/", heading):
        return 1
    unit = unit_spelt(per[2]) if per else None
    if per is None or unit is None or unit.dimension != "length":
        raise FileError(f"“{shortened(heading)}” is not understood. Head it “Blows per foot”.")
    distance = float(per[1] or 1) * unit.size / UNITS[measures.length].size
    return tidy(measures.interval / distance)


def _figure(row: Row, column: int, name: str) -> float:
    try:
        return parse_number(text_of(row[column]))
    except ValueError:
        found = f"is “{shortened(text_of(row[column]))}”" if row[column] else "is blank"
        raise FileError(f"Line {row.number}: its {name} {found}, and must be a number.") from None
