"""A sheet: numbered rows of cells, whatever file it came from."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from ..outcome import FileError

EXCEL_EPOCH = dt.date(1899, 12, 30)


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but no value."""

    shown: str
    cause: str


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
class Sheet:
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
        if len(self.rows) > MOST_ROWS or self.size > MOST_CELLS:
            raise FileError(
                f"The table is over the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells."
            )

    def merge(self, ranges: Iterable[tuple[int, int, int, int]]) -> None:
        """Take (first row, last row, first column, last column) for each merged cell."""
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


def letter_of(column: int) -> str:
    """A, B, ... Z, AA."""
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


def as_shown(number: float) -> float:
    """To the 15 figures that a spreadsheet keeps, so that 0.1 + 0.2 is 0.3."""
    return float(f"{number:.15g}")


def spreadsheet_error(shown: str) -> Unreadable:
    return Unreadable(shown, f"The cell shows the spreadsheet error {shown}.")
