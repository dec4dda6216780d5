"""What forms are built from: parts that start a sheet, table rows, and a sketch sized to a box."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.safestring import SafeString

from ...agencies.results import Evaluation, PileResult, ReadingResult
from ...engineering.equipment import Material, PileType
from ...engineering.formulas import FormulaId
from ...engineering.rounding import plain
from ..issue import Issue
from ..photographs import PrintedPhotograph
from ..sketch import Sketch, sketch

DOUBTED, CONFIRMED = "?", "†"
SHEET_WIDTH = 540
"""Inside a box as wide as the form, in points."""
SKETCH_SHEET = (720, 490)
LARGEST_SKETCH_SCALE = 0.7
SMALLEST_SKETCH_SCALE = 0.42
"""Below this a pile's number is under 5.5 pt, and the sketch gets a sheet of its own."""
MOST_ROWS_IN_A_PART = 300
"""WeasyPrint holds a whole part in memory, so a longer table is printed as several."""


@dataclass(frozen=True)
class Printing:
    evaluation: Evaluation
    copy: bool = False
    issue: Issue | None = None
    photographs: Sequence[PrintedPhotograph] = ()


@dataclass(frozen=True)
class Part:
    """It starts on a new sheet, and runs over as many as it needs."""

    template: str
    form: str
    """The form's number, for the top of each sheet."""
    title: str
    context: dict[str, Any]


class Cell(NamedTuple):
    text: str
    span: int = 1
    style: str = ""


Row = tuple[Cell, ...]


def row(*cells: str | Cell, style: str = "") -> Row:
    return tuple(Cell(each, style=style) if isinstance(each, str) else each for each in cells)


def blanks(count: int) -> tuple[str, ...]:
    return ("",) * count


def padded(rows: Sequence[Row], least: int, columns: int) -> list[Row]:
    """With blank ruled rows, up to `least`."""
    return [*rows, *[row(*blanks(columns))] * (least - len(rows))]


def runs(rows: Sequence[Row]) -> Iterator[dict[str, Any]]:
    """A table in lengths that fit in memory. The form's head goes on the first, its foot last."""
    for start in range(0, max(len(rows), 1), MOST_ROWS_IN_A_PART):
        end = start + MOST_ROWS_IN_A_PART
        yield {"rows": written(rows[start:end]), "first": start == 0, "last": end >= len(rows)}


def written(rows: Iterable[Row]) -> list[Row]:
    """Without the blank cells that end a row, which cost time. The columns draw their rules."""
    ends = ((cells, max((i for i, x in enumerate(cells) if x.text), default=0)) for cells in rows)
    return [cells[: end + 1] for cells, end in ends]


def day(date: dt.date | None) -> str:
    return "" if date is None else f"{date:%m/%d/%Y}"


def amount(value: float | None, unit: str, at_least: int = 0, at_most: int = 3) -> str:
    """A figure with its unit. A blank stays blank."""
    return "" if value is None else f"{plain(value, at_least, at_most)} {unit}"


def elevation(evaluation: Evaluation, value: float | None) -> str:
    """Surveyors write these without a thousands separator."""
    return amount(value, evaluation.measures.length).replace(",", "")


def shown_set(evaluation: Evaluation, reading: ReadingResult) -> str:
    return plain(reading.set, evaluation.measures.set_places, 4)


def shown_bearing(reading: ReadingResult) -> str:
    """Return the bearing with its marks, which `remarks.of_marks` explains."""
    marks = DOUBTED * reading.doubted + CONFIRMED * reading.reading.confirmed
    return ("sank" if reading.sank else reading.shown) + marks


def described(evaluation: Evaluation, pile_type: PileType) -> str:
    """Return a pile type in words, with a timber's condition and what it was weighed from."""
    if pile_type.material is not Material.TIMBER:
        return pile_type.description
    return ", ".join(filter(None, [pile_type.material.label, timber(evaluation, pile_type)]))


def timber(evaluation: Evaluation, pile_type: PileType) -> str:
    """Return words such as "Treated Douglas fir, midpoint circumferences 32.25, 33 in"."""
    unit, name = evaluation.measures.set, pile_type.size
    if pile_type.species.casefold() not in name.casefold():
        name = ", ".join(filter(None, [pile_type.species, name]))
    condition = pile_type.condition.label if pile_type.condition else ""
    if condition.casefold() not in name.casefold().split():
        name = f"{condition} {name}".strip()
    diameters = {"butt": pile_type.butt_diameter, "tip": pile_type.tip_diameter}
    said = [name, *(f"{end} {amount(size, unit)}" for end, size in diameters.items() if size)]
    if around := pile_type.circumferences:
        figures = ", ".join(map(plain, around))
        said.append(f"midpoint circumference{'s' * (len(around) > 1)} {figures} {unit}")
    return ", ".join(filter(None, said))


def by_criteria(evaluation: Evaluation) -> bool:
    return evaluation.formula.id is FormulaId.CRITERIA


def equations(piles: Iterable[PileResult]) -> list[str]:
    """Each written form of the formula that these piles used."""
    systems = (each.system for pile in piles for each in pile.readings)
    return list(dict.fromkeys(system.text for system in systems if system))


class Figure(NamedTuple):
    """A drawing and its printed size, in points."""

    svg: SafeString
    width: int
    height: int


def _scale(drawn: Sketch, width: float, height: float) -> float:
    return min(width / drawn.width, height / drawn.height, LARGEST_SKETCH_SCALE)


def _figure(drawn: Sketch, scale: float) -> Figure:
    return Figure(drawn.svg, round(drawn.width * scale), round(drawn.height * scale))


def boxed_sketch(evaluation: Evaluation, height: float, marked: str | None = None) -> Figure | None:
    """The sketch for a box on a form, or None if it would be too small to read there."""
    drawn = sketch(evaluation, marked=marked)
    scale = _scale(drawn, SHEET_WIDTH, height)
    return _figure(drawn, scale) if scale >= SMALLEST_SKETCH_SCALE else None


def sketch_sheet(evaluation: Evaluation, form: str, marked: str | None = None) -> Part:
    drawn = sketch(evaluation, marked=marked)
    figure = _figure(drawn, _scale(drawn, *SKETCH_SHEET))
    return Part("reports/sketch_sheet.html", form, "Foundation sketch", {"sketch": figure})
