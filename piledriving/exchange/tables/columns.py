"""Settle what each column holds, from its heading, its neighbors and the user's corrections."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ...engineering.units import Units
from ..measures import UNITS
from ..outcome import ColumnMatch, FileError, shortened
from ..sheets.grid import Row, letter_of, text_of
from .fields import FIELDS, GROUP_KEYS, Kind, Part
from .header import Column, Header, is_figure
from .headings import Count, Meaning, hints_of, meaning_of, words_of
from .row_kinds import TEST_WORDS, part_named

IGNORE = "ignore"
SAMPLES = 3
LEAST_SUM = (2, 50)
"""Inches or mm. No pile is left at a set this large, so “Set, last 10 blows” is then a sum."""
_SAY = "Say what it holds, or to ignore it."
_CHIEF = frozenset({
    "number", "date", "length", "cutoff", "depth", "tip_elevation", "stroke", "set", "blows",
    "penetration", "energy", "reported_bearing", "remarks",
})  # fmt: skip
_ANSWERS = {
    "set": {"set", "blows", "penetration"},
    "length": {"length", "plan_length"},
    "depth": {"depth", "tip_elevation"},
    "energy": {"energy", "stroke"},
}
"""The columns that make an unknown heading about the same thing harmless."""


def values_in(column: Column, rows: Sequence[Row]) -> list[str]:
    return [text_of(row[column.index]) for row in rows if row[column.index] is not None]


def corrected(header: Header, corrections: Mapping[str, str]) -> Header:
    columns = list(header.columns)
    for name, heading in corrections.items():
        found = [x for x in columns if letter_of(x.index) == name] or [
            x for x in columns if x.heading.casefold() == name.strip().casefold()
        ]
        if not found:
            raise FileError(f"The table has no column “{shortened(name)}”.")
        for column in found:
            meaning = Meaning(unused=True) if heading == IGNORE else meaning_of(heading)
            if meaning.unit and not (meaning.known or meaning.words):  # Only a unit was given.
                columns[column.index] = column.meant(replace(column.meaning, unit=meaning.unit))
                continue
            if not meaning.known:
                raise FileError([(str(column), f"“{shortened(heading)}” is not a known heading.")])
            stated = column.meaning.per or "blow" in column.meaning.words
            if meaning.unit is None and meaning.field and not stated:
                measured = meaning.field.kind.unit(Units.US)
                meaning = replace(meaning, unit=column.meaning.unit if measured else None)
            columns[column.index] = replace(column, meaning=meaning, chosen=True)
    return replace(header, columns=tuple(columns))


def panels_of(header: Header, rows: Sequence[Row], *, log: bool) -> list[list[Column]]:
    """The table's columns. A form that runs down one half and then the other gives two lists."""
    columns = list(header.columns)
    read = [column for column in columns if column.key]
    if [column.key for column in read].count("remarks") == 1:  # The blocks may share one.
        read = [column for column in read if column.key != "remarks"]
    keys = [column.slot for column in read]
    for size in range(2, len(keys) // 2 + 1):
        first = {key for _, _, key in keys[:size]}
        if keys == keys[:size] * (len(keys) // size) and first & {"number", *_ANSWERS["depth"]}:
            starts = [0, *(column.index for column in read[size::size]), len(columns)]
            halves = (columns[a:b] for a, b in pairwise(starts))
            return [_settled(half, rows, header.is_ours, log) for half in halves]
    return [_settled(columns, rows, header.is_ours, log)]


def _settled(columns: list[Column], rows: Sequence[Row], ours: bool, log: bool) -> list[Column]:
    if ours:
        return [
            x.meant(Meaning(unused=True)) if "computed" in x.meaning.words and not x.chosen else x
            for x in columns
        ]
    columns = _regrouped(_with_inches(columns))
    return [x if x.chosen else x.meant(_in_context(x, columns, rows, log)) for x in columns]


def _with_inches(columns: list[Column]) -> list[Column]:
    """Join each column of feet to the column of inches on its right."""
    joined: list[Column] = []
    for column in columns:
        feet, meaning = joined[-1] if joined else column, column.meaning
        same = feet.slot == column.slot or not (meaning.known or meaning.words)
        units = (feet.meaning.unit, meaning.unit) == (UNITS["ft"], UNITS["in"])
        if feet.key and not feet.meaning.per and feet.inches is None and same and units:
            joined[-1] = replace(feet, inches=column.index)
            column = replace(column, meaning=Meaning(unit=meaning.unit, unused=True), chosen=True)
        joined.append(column)
    return joined


def _regrouped(columns: list[Column]) -> list[Column]:
    """A heading that comes a second time belongs to the retap or extension beside it."""
    columns = list(columns)
    keys = [column.key for column in columns]
    if "number" in keys[len(keys) // 2 + 1 :]:  # The order is reversed, and so is no guide.
        return columns
    # Iowa's form with its group row left off: the second date begins the retap.
    if keys.count("date") == 2 and "added" in keys:
        second = [x for x in columns if x.key == "date"][1]
        if second.meaning.part is None and columns.index(second) < keys.index("added"):
            columns[columns.index(second)] = second.meant(
                replace(second.meaning, part=Part.REDRIVE)
            )
    repeats = {x.index for at, x in enumerate(columns) if x.slot in [y.slot for y in columns[:at]]}
    for order in (range(len(columns)), range(len(columns) - 1, -1, -1)):
        beside = Meaning()
        for at in order:
            column = columns[at]
            moved = column.meant(replace(column.meaning, part=beside.part, index=beside.index))
            if (
                column.index in repeats
                and not (column.meaning.part or column.chosen)
                and column.key in GROUP_KEYS.get(beside.part or Part.PILE, ())
                and all(other.slot != moved.slot for other in columns)
            ):
                columns[at] = column = moved
            beside = column.meaning
    return columns


def _in_context(column: Column, columns: list[Column], rows: Sequence[Row], log: bool) -> Meaning:
    meaning = column.meaning
    others = [x for x in columns if x is not column and x.slot[:2] == column.slot[:2]]
    keys = {x.key for x in others}
    no_depth = not keys & _ANSWERS["depth"]
    if "initial" in meaning.words and any(
        x.key == column.key and "final" in x.meaning.words for x in others
    ):
        return meaning.as_field(None)
    match column.key:
        case "confirmed":  # Only a person's tap, or our own export of it, confirms a reading.
            return meaning.as_field(None)
        case "blows" if (meaning.count is Count.RUNNING or numbers_blows(column)) and (
            not log or keys & {"set", "blows"}
        ):
            return meaning.as_field(None)
        case "number" if meaning.is_serial and (
            log or any(x.key == "number" and not x.meaning.is_serial for x in others)
        ):
            return meaning.as_field(None)
        case "batter" if meaning.words & {"slope", "inclination"}:
            # A bare figure under these headings may be degrees or a percentage.
            ratios = all(":" in x or not is_figure(x) for x in values_in(column, rows))
            return meaning if ratios else replace(meaning, field=None)
        case "row":
            named = [words_of(value) for value in values_in(column, rows)]
            if any(part_named(words) not in (None, Part.PILE) for words in named):
                return meaning
            return meaning.as_field("test" if any(x in TEST_WORDS for x in named) else None)
        case "plan_length" | "length" if log and no_depth and not meaning.part:
            # Iowa's logged pile has its depths in the Plan Length column.
            values = values_in(column, rows)
            return meaning.as_field("depth") if len(set(values)) == len(values) > 1 else meaning
        case "penetration" if not meaning.over:
            long = meaning.unit in (UNITS["ft"], UNITS["m"])
            bare = meaning.words <= {"penetration", "pile", "final", "total"} and not meaning.part
            if bare and no_depth and (long or (log and meaning.unit is None)):
                return meaning.as_field("depth")
            # Beside any count of blows, even one that was not understood, it may be their sum.
            counted = "set" in keys or any(
                "blow" in x.meaning.words and x.key != "blows_per_minute" for x in others
            )
            if (
                not counted
                and "blows" not in keys
                and not meaning.words & {"total", "last", "increment"}
            ):
                return meaning.as_field("set")
    return meaning


def numbers_blows(column: Column) -> bool:
    """Whether it is headed "Blow #", which is not the same as "# blows"."""
    return words_of(column.heading)[:2] == ("blow", "number") and not column.meaning.per


def problems_with(
    columns: Sequence[Column], rows: Sequence[Row], units: Units, foreign: bool
) -> Iterator[tuple[Column, str]]:
    """Whatever would make the table unsafe to read as matched."""
    seen: dict[object, Column] = {}
    keys = {column.key for column in columns if not column.meaning.part}
    for column in columns:
        meaning = column.meaning
        figures = [row[column.index] for row in rows if is_figure(row[column.index])]
        if meaning.field is None:
            if figures and not meaning.unused and _may_matter(column, keys, figures, units):
                yield column, f"This heading is not understood, and its figures may matter. {_SAY}"
            continue
        first = seen.setdefault(column.slot, column)
        repeated = first is not column and column.key != "remarks"
        if repeated and values_in(column, rows) != values_in(first, rows):
            yield column, f"This and {first} both hold “{meaning.label}”. {_SAY}"
        wanted = meaning.field.kind.unit(units)
        if meaning.unit and not meaning.per:
            if wanted is None or wanted.dimension != meaning.unit.dimension:
                yield column, f"“{meaning.label}” cannot be in {meaning.unit.name}. {_SAY}"
        elif foreign and figures and not meaning.unit and wanted and wanted.system:
            cause = f"The table's units are not the foundation's ({units.label})"
            yield column, f"{cause}, so this heading must state its unit."


def plain_numbers(figures: Sequence[object]) -> list[float]:
    """Empty unless every one is a plain number."""
    try:
        return [float(str(figure).replace(",", ".")) for figure in figures]
    except ValueError:
        return []


def _may_matter(column: Column, keys: set[str], figures: Sequence[object], units: Units) -> bool:
    if any(not keys & _ANSWERS.get(hint, {hint}) for hint in hints_of(column.heading)):
        return True
    if not keys & _ANSWERS["set"]:
        return bool(keys & {"energy", "stroke", "date", "cutoff", *_ANSWERS["depth"]})
    if keys & _ANSWERS["energy"]:
        return False
    if column.meaning.unit and column.meaning.unit.dimension in ("length", "energy"):
        return True
    # Figures the size of a stroke, in a table that has none.
    low, high = (3, 12) if units is Units.US else (900, 3700)
    sizes = plain_numbers(figures)
    return bool(sizes) and all(low <= size <= high for size in sizes)


def heading_choices() -> dict[str, list[str]]:
    """Every heading that a user can put over a column, in groups."""
    reading = [x.label for x in FIELDS.values() if x.key in _CHIEF]
    reading += [
        "Blows per ft",
        "Blows per in",
        "Blows per 6 in",
        "Blows per 25 mm",
        "Blows per 0.25 m",
        *(count.value for count in Count),
        *(f"Penetration in {n} blows" for n in (5, 10, 20)),
    ]
    rest = [x for x in FIELDS.values() if x.key not in _CHIEF and x.kind is not Kind.JSON]
    return {
        "Usual": reading,
        **{
            part.label.capitalize(): [
                Meaning(field, part=part).label for field in FIELDS.values() if field.key in keys
            ]
            for part, keys in GROUP_KEYS.items()
        },
        "Other": sorted(x.label for x in rest if x.part not in GROUP_KEYS),
    }


def match_of(column: Column, rows: Sequence[Row], units: Units) -> ColumnMatch:
    meaning = column.meaning
    unit = meaning.field and not meaning.per and (meaning.unit or meaning.field.kind.unit(units))
    return ColumnMatch(
        letter=letter_of(column.index),
        heading=shortened(column.heading),
        samples=tuple(shortened(value, 20) for value in values_in(column, rows)[:SAMPLES]),
        read_as=meaning.label,
        unit=unit.name if unit else "",
    )
