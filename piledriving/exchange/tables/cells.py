"""One cell's value, read in the notation of the table that it stands in."""

import datetime as dt
import json
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ...engineering.typed_input import parse_batter, parse_date, parse_number, parse_time
from ...engineering.units import Units
from ..measures import UNITS, Unit, convert, unit_spelt
from ..outcome import shortened
from ..sheets.grid import Cell, Unreadable, text_of
from .fields import Kind
from .formula_guard import unguarded
from .headings import words_of
from .row_kinds import PRODUCTION_WORDS, TEST_WORDS

DITTO = frozenset({
    '"', '""', "''", "”", "“", "″", "〃", "„", ",,", "’’", '-"-', "-do-", "do", "do.", "ditto",
    "same", "same as above", "↓", "^",
})  # fmt: skip
_DASHES = re.compile(r"[-–—−_]+")
_BLANKS = frozenset({"n/a", "na", "n.a.", "none", "null", "nil"})
_YES = frozenset({"yes", "y", "true", "t", "1", "x", "✓", "✔"})
_NO = frozenset({"no", "n", "false", "f", "0"})
_PLUMB = frozenset({"vertical", "vert", "v", "plumb", "no", "0"})

_TYPED = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    dict(zip("′’‘″”“−", "'''\"\"\"-", strict=True))
)
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_COMMA = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+),\d+(?:e[-+]?\d+)?", re.ASCII | re.I)
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?", re.ASCII)
_WITH_UNIT = re.compile(r"([^a-z'\"]*[^a-z'\" ]) ?([a-z'\"][^\d]*)", re.IGNORECASE)
_NUMERIC_DATE = re.compile(r"(\d{1,2})([-./])(\d{1,2})[-./](\d{2}|\d{4})", re.ASCII)
_CLOCK = re.compile(r"[T ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[-+]\d\d:?\d\d)?$", re.I)
_SERIAL_DATES = range(10_000, 80_000)

_LIKELY = {
    Kind.LENGTH: ((0, 15_000), (0, 5_000)),
    Kind.STROKE: ((0, 25), (20, 8_000)),
    Kind.SET: ((0, 120), (0, 999)),
    Kind.WEIGHT: ((50, 999_999), (50, 999_999)),
    Kind.ENERGY: ((1_000, 999_999), (1_000, 999_999)),
    Kind.BEARING: ((0, 5_000), (10, 50_000)),
}
"""In US and in metric units. These only tell 1,250 from 1.250, and never refuse a clear figure."""


def tidied(cell: Cell) -> str:
    return " ".join(text_of(cell).translate(_TYPED).replace("''", '"').split())


def is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in DITTO


def is_blank(cell: Cell, kind: Kind) -> bool:
    if not isinstance(cell, str):
        return cell is None
    return bool(_DASHES.fullmatch(cell)) or (kind is not Kind.TEXT and cell.lower() in _BLANKS)


@dataclass
class Notation:
    """How this table writes its numbers and dates."""

    units: Units
    epoch: dt.date
    continental: bool = False
    """It is separated by semicolons."""
    decimal_marks: set[str] = field(default_factory=set)
    date_orders: set[str] = field(default_factory=set)
    month_first_assumed: bool = False

    def learn(self, kind: Kind, cells: Iterable[Cell]) -> None:
        """Note the cells that can be read one way only."""
        for text in {tidied(cell) for cell in cells if isinstance(cell, str)}:
            if kind is Kind.DATE and (match := _NUMERIC_DATE.match(text)):
                self.date_orders |= {"day"} if int(match[1]) > 12 else set()
                self.date_orders |= {"month"} if int(match[3]) > 12 else set()
            elif kind is not Kind.DATE and kind.is_figure:
                for figure in re.findall(r"[\d.,]*\d", text[:80]):
                    marks = re.findall("[.,]", figure)
                    if marks and marks.count(marks[-1]) == 1 and not _EITHER.fullmatch(figure):
                        self.decimal_marks.add(marks[-1])

    def value(self, cell: Cell, kind: Kind, unit: Unit | None = None) -> Any:
        """Raises ValueError with the cause."""
        if isinstance(cell, Unreadable):
            raise ValueError(cell.cause)
        match kind:
            case Kind.TEXT:
                return unguarded(text_of(cell))
            case Kind.JSON:
                return _json(text_of(cell))
            case Kind.FLAG:
                return _flag(tidied(cell))
            case Kind.DATE:
                return self._date(cell)
            case Kind.TIME:
                return _time(cell)
            case Kind.BATTER:
                return self._batter(cell)
        return self.quantity(cell, kind, unit)

    def quantity(self, cell: Cell, kind: Kind, unit: Unit | None = None) -> float:
        """In the record's unit. A unit in the cell comes before its column's."""
        wanted, text = kind.unit(self.units), tidied(cell)
        if kind is Kind.MINUTES and isinstance(cell, dt.timedelta):
            return cell.total_seconds() / 60
        if isinstance(cell, dt.date | dt.time | dt.timedelta):
            raise ValueError(
                f"The cell holds the date or time {text}, not a number. A spreadsheet turns 3/4 "
                "into a date: type 0.75."
            )
        if wanted and (match := _WITH_UNIT.fullmatch(text)) and unit_spelt(match[2]):
            text, unit = match[1], unit_spelt(match[2])
        elif wanted and re.search(r"\d ?(?:'|ft)", text, re.IGNORECASE):
            feet = parse_number(re.sub(r"(?<=\d),(?=\d{1,2}\b)", ".", text), "ft")
            return convert(feet, UNITS["ft"], wanted)

        def in_record_unit(figure: float) -> float:
            return convert(figure, unit or wanted, wanted) if wanted else figure

        if isinstance(cell, float):
            value = in_record_unit(cell)
        elif either := _EITHER.fullmatch(text):
            small = float(text.replace(",", "."))
            large = float(text.replace(either[1], ""))
            value = self._choose(text, kind, in_record_unit(small), in_record_unit(large))
        else:
            value = in_record_unit(_figure(text, wanted))
        if not math.isfinite(value):
            raise ValueError(f"“{shortened(text)}” is not a number.")
        return value

    def _choose(self, text: str, kind: Kind, small: float, large: float) -> float:
        """Between the two readings of 1,250 or 1.250."""
        mark = "," if "," in text else "."
        low, high = _LIKELY.get(kind, ((0, math.inf),) * 2)[self.units is Units.METRIC]
        likely = [each for each in (small, large) if low <= abs(each) <= high]
        if self.decimal_marks == {mark} == {"."}:
            return small
        if len(self.decimal_marks) == 1:
            readings = [small if mark in self.decimal_marks else large]
        else:
            readings = [small] if mark == "." and not self.continental else [small, large]
        chosen = [each for each in readings if each in likely]
        if len(chosen) != 1:
            raise ValueError(
                f"“{text}” could be {text.replace(',', '.')} or {text.replace(mark, '')}. "
                "Write it with no thousands separator, and the table's own decimal mark."
            )
        return chosen[0]

    def _batter(self, cell: Cell) -> float | None:
        if isinstance(cell, dt.timedelta) and cell < dt.timedelta(days=1):
            cell = (dt.datetime.min + abs(cell)).time()  # noqa: DTZ901
        if isinstance(cell, dt.time):  # A spreadsheet takes 1:4 for four minutes past one.
            cell = f"{cell.hour}:{cell.minute}"
        text = tidied(cell).lower()
        if text.rstrip(".") in _PLUMB:
            return None
        return parse_batter(re.sub(r"^(\d+:\d\d):00(?: am)?$", r"\1", text).replace(",", "."))

    def _date(self, cell: Cell) -> dt.date:
        if isinstance(cell, dt.date):
            return cell.date() if isinstance(cell, dt.datetime) else cell
        text = _CLOCK.sub("", tidied(cell))
        if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text, re.ASCII) and int(text[:5]) in _SERIAL_DATES:
            return self.epoch + dt.timedelta(days=int(text[:5]))
        if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
            text = "-".join(compact.groups())
        if match := _NUMERIC_DATE.fullmatch(text):
            first, mark, second, year = match.groups()
            abroad = len(year) == 4 or self.continental or "," in self.decimal_marks
            if self.date_orders == {"day"}:
                text = f"{second}/{first}/{year}"
            elif not self.date_orders and int(first) != int(second):
                self.month_first_assumed = True
                if mark == "." and abroad:
                    raise ValueError(
                        f"“{text}” could have the day or the month first. Use 2006-05-24."
                    )
        return parse_date(re.sub(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", "", text.lower()))


Habits = Notation
"""The released name."""


def _figure(text: str, wanted: Unit | None) -> float:
    if _SPACED.fullmatch(text):
        text = text.replace(" ", "")
    if _COMMA.fullmatch(text):
        text = text.replace(".", "").replace(",", ".")
    if _PLAIN.fullmatch(text):
        return float(text)
    if text.startswith("="):
        raise ValueError(f"“{shortened(text)}” is a formula. Save the table with its values.")
    return parse_number(text, wanted.name if wanted else "")


def _flag(text: str) -> bool:
    word = text.lower().rstrip(".")
    if word in _YES or words_of(text) in TEST_WORDS:
        return True
    if word in _NO or words_of(text) in PRODUCTION_WORDS:
        return False
    raise ValueError(f"“{shortened(text)}” is not yes or no.")


def _time(cell: Cell) -> dt.time:
    if isinstance(cell, dt.datetime):
        return cell.time()
    if isinstance(cell, float) and 0 <= cell < 1:
        return (dt.datetime.min + dt.timedelta(seconds=round(cell * 86_400))).time()  # noqa: DTZ901
    if isinstance(cell, dt.time):
        return cell
    return parse_time(re.sub(r"(:\d\d):00(?= ?[ap]m)", r"\1", tidied(cell).lower()))


def _json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise ValueError(f"“{shortened(text)}” is not JSON.") from None
