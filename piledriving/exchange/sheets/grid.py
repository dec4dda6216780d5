"""A worksheet: numbered rows of cells, whatever file it came from."""

import datetime as dt
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Self

from ..limits import ANY_FILE, MOST_COLUMNS, SizeLimits
from ..outcome import FileError, listed, shortened

EXCEL_EPOCH = dt.date(1899, 12, 30)
MAC_EPOCH = dt.date(1904, 1, 1)

_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|CALC!|SPILL!)|Err:\d{3}")


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but no value."""

    shown: str
    cause: str
    struck: bool = False


class Formatted(float):
    """A number whose format adds to what it says."""

    __slots__ = ("exact", "shown")
    shown: str
    """With the format's padding and words, as a name: 1.10, or P-07."""
    exact: str
    """With every digit and the format's words, as a measure: 18.25 in."""

    def __new__(cls, value: float, shown: str, exact: str) -> Self:
        number = super().__new__(cls, value)
        number.shown, number.exact = shown, exact
        return number


Cell = str | float | bool | dt.date | dt.time | dt.timedelta | Unreadable | None


@dataclass
class Row:
    number: int
    """As a spreadsheet numbers it."""
    cells: list[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell is not None]


@dataclass
class Worksheet:
    name: str = ""
    rows: list[Row] = field(default_factory=list)
    """Blank rows are left out."""
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    """(row number, column) of a merged cell, to its last column."""
    separator: str = ""
    epoch: dt.date = EXCEL_EPOCH
    hidden: bool = False
    notes: list[str] = field(default_factory=list)
    size: int = 0
    limits: SizeLimits = ANY_FILE
    transposed: bool = False
    """Its rows are the file's columns, and its columns the file's rows."""

    def row_name(self, number: int) -> str:
        """Return what the user's spreadsheet calls this row: "row 7", or "column G"."""
        return f"column {letter_of(number - 1)}" if self.transposed else f"row {number}"

    def note_hidden(self, numbers: Collection[int]) -> None:
        if unseen := [row.number for row in self.rows if row.number in numbers]:
            self.notes.append(f"Hidden rows were read like the others: {listed(unseen)}.")

    def add(self, number: int, cells: list[Cell]) -> None:
        cells = [(x.strip() or None) if isinstance(x, str) else x for x in cells]
        if all(cell is None for cell in cells):
            return
        if any(cell is not None for cell in cells[MOST_COLUMNS:]):
            raise FileError([(f"row {number}", f"A table may have {MOST_COLUMNS} columns.")])
        self.rows.append(Row(number, cells[:MOST_COLUMNS]))
        self.count(len(cells))

    def count(self, cells: int) -> None:
        self.size += cells
        if len(self.rows) > self.limits.rows or self.size > self.limits.cells:
            raise FileError(
                f"The table is over the limit of {self.limits.rows:,} rows or "
                f"{self.limits.cells:,} cells."
            )

    def merge(self, ranges: Iterable[tuple[int, int, int, int]]) -> None:
        """Record merged cells, given as (first row, last row, first column, last column)."""
        places = {row.number: place for place, row in enumerate(self.rows)}
        for top, bottom, left, right in ranges:
            if top not in places or (value := self.rows[places[top]][left]) is None:
                continue
            self.spans[top, left] = right
            # A cell merged downwards holds for each row that it stands beside.
            for row in self.rows[places[top] + 1 : places[top] + 1 + bottom - top]:
                self.count(1)
                if row.number <= bottom:
                    row.cells += [None] * (left + 1 - len(row.cells))
                    row.cells[left] = value
                    self.spans[row.number, left] = right


Sheet = Worksheet
"""The released name."""


def letter_of(column: int) -> str:
    """Return a column's letters: A, B, ... Z, AA."""
    before, last = divmod(column, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)


def text_of(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return "TRUE" if cell else "FALSE"
        case float():
            return f"{cell:.15g}"
        case Unreadable():
            return cell.shown
        case dt.datetime() if cell.time() == dt.time.min:
            return str(cell.date())
    return str(cell)


def shown_text(cell: Cell) -> str:
    """Return a cell as its spreadsheet shows it, with its format's padding and words."""
    return cell.shown if isinstance(cell, Formatted) else text_of(cell)


def as_shown(number: float) -> float:
    """Round to the 15 figures that a spreadsheet keeps, so that 0.1 + 0.2 is 0.3."""
    return float(f"{number:.15g}")


def spreadsheet_error(shown: str) -> Unreadable:
    return Unreadable(shown, f"The cell shows the spreadsheet error {shown}.")


def is_error_text(cell: Cell) -> bool:
    """Return whether this is a spreadsheet's error, saved as text."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def struck_out(cell: Cell) -> Cell:
    if not (text := text_of(cell).strip()):
        return None
    cause = f"“{shortened(text)}” is struck out. Type what is right, or clear the cell."
    return Unreadable(text, cause, struck=True)


def is_struck(cell: Cell) -> bool:
    return isinstance(cell, Unreadable) and cell.struck


def without_struck_runs(
    runs: list[tuple[str, bool]], sheet: Worksheet, row: int, column: int
) -> Cell:
    """Return a cell's text from its (text, struck out) runs, less those that are struck out."""
    kept = "".join(text for text, struck in runs if not struck)
    gone = "".join(text for text, struck in runs if struck).strip()
    if gone and not kept.strip():
        return struck_out(gone)
    if gone:
        place = f"Row {row}, column {letter_of(column)}"
        sheet.notes.append(f"{place}: “{shortened(gone)}” is struck out, and was not read.")
    return kept
