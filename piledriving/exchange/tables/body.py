"""The rows under a header, as values that remember which cell they came from."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NoReturn

from ...engineering.units import Units
from ...record_file import MOST_PROBLEMS_SHOWN
from ..limits import MOST_ROWS, MOST_ROWS_UNREAD
from ..outcome import Answer, FileError, Question, listed, shortened
from ..sheets.grid import Cell, Row, is_struck, letter_of, text_of
from .cell_values import values_of
from .cells import Notation, is_blank, is_ditto
from .columns import problems_with, values_in
from .fields import Kind, Part
from .header import Column, Header, changed_column
from .headings import meaning_of, words_of
from .questions import is_bare_count, unclear_columns
from .row_cells import cell_in, without_errors
from .row_kinds import PRODUCTION_WORDS, TEST_WORDS, RowKind, kind_of, part_named

MOST_PROBLEMS = 10 * MOST_PROBLEMS_SHOWN
_SYSTEMS = {
    Units.METRIC: re.compile(r"\((?:metric|si)\)|\b(?:metric|si) units|units\W+(?:metric|si)\b"),
    Units.US: re.compile(r"\(english\)|\b(?:english|us) units|units\W+(?:english|us|imperial)\b"),
}


@dataclass
class Entry:
    """The values that one row gives for one part of a pile."""

    row: int
    values: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)

    def place(self, key: str) -> str:
        column = self.columns.get(key) or next(iter(self.columns.values()), None)
        return f"row {self.row}, {column}" if column else f"row {self.row}"

    def take(self, key: str) -> Any:
        return self.values.pop(key, None)


@dataclass
class Line:
    """One row of data."""

    part: Part | None
    """What the row, or the section title above it, says it is."""
    test: bool | None
    own: Entry
    groups: dict[tuple[Part, int], Entry] = field(default_factory=dict)


class Body:
    """Reads a table's rows, and gathers the problems and notes for the whole import."""

    def __init__(self, header: Header, panels: list[list[Column]], units: Units) -> None:
        self.header, self.panels, self.units = header, panels, units
        self.exact = header.is_ours
        self.foreign = False
        """Some of its units belong to the other system."""
        sheet = header.sheet
        self.notation = Notation(units, sheet.epoch, continental=sheet.separator == ";")
        if self.exact and sheet.separator == ",":
            self.notation.decimal_marks.add(".")
        self.problems: list[tuple[str, str]] = []
        self.questions: list[Question] = []
        self.notes: list[str] = []
        self.read_as: dict[int, tuple[str, float | None]] = {}
        """A row's number, to its pile and, in a log, its depth."""
        self._by_row: dict[str, list[int]] = {}
        headings = [[text_of(cell) for cell in row.filled] for row in header.rows]
        self.rows = [
            row
            for row in sheet.rows[header.end :]
            if [text_of(cell) for cell in row.filled] not in headings  # Repeated on each page.
        ]

    def refuse(self, place: str, cause: str) -> None:
        self.problems.append((place, cause))
        if len(self.problems) >= MOST_PROBLEMS:
            self.stop_if_refused()

    def ask(self, column: Column, cause: str, headings: Sequence[str]) -> None:
        """Refuse the table until the user gives this column one of these headings."""
        place, letter = f"{self._header_row}, {column}", letter_of(column.index)
        answers = (Answer("column", f"{letter}={heading}") for heading in headings)
        self.questions.append(Question(place, cause, tuple(answers)))
        self.refuse(place, cause)

    def stop_if_refused(self) -> None:
        if self.problems:
            raise FileError(dict.fromkeys(self.problems), self.questions)

    def refuse_header(self, cause: str) -> NoReturn:
        headings = listed([f"“{shortened(x.heading, 30)}”" for x in self.columns if x.heading])
        found = f"The columns are {headings}." if headings else "The table has no headings."
        raise FileError([*self.problems, (self._header_row, f"{cause} {found}")])

    def note_row(self, row: int, note: str) -> None:
        """Notes that hold for many rows are said once."""
        self._by_row.setdefault(note, []).append(row)

    def all_notes(self) -> list[str]:
        by_row = [
            f"{'Rows' if len(set(rows)) > 1 else 'Row'} {listed(sorted(set(rows)))}: {note}"
            for note, rows in self._by_row.items()
        ]
        return list(dict.fromkeys([*self.header.sheet.notes, *self.notes, *by_row]))

    @property
    def columns(self) -> list[Column]:
        return [column for panel in self.panels for column in panel]

    @property
    def _header_row(self) -> str:
        rows = self.header.rows or self.header.sheet.rows
        return f"row {rows[0].number}" if rows else ""

    def key_columns(self, *keys: str) -> list[Column]:
        """In each panel, the column that says which pile or depth a row is about."""
        found = [
            next((x for key in keys for x in panel if x.key == key and not x.meaning.part), None)
            for panel in self.panels
        ]
        return [column for column in found if column]

    def lines(self, keys: Sequence[Column], most: int, what: str) -> list[Line]:
        titles = self.header.sheet.rows[: self.header.start]
        for row in titles:
            self.note_row(row.number, "above the headings, and not read.")
        # A pile may take several rows, so the exact count comes later.
        enough = MOST_ROWS if self.exact else 3 * most
        panels = zip(self.panels, keys, strict=True)
        data = [list(islice(self._data(panel, key), enough + 1)) for panel, key in panels]
        rows = [row for panel in data for row, _ in panel]
        if len(rows) > enough:
            raise FileError(f"The table is over the limit of {most:,} {what}.")
        self._check_widths(rows)
        lines: list[Line] = []
        for panel, found in zip(self.panels, data, strict=True):
            self._check_columns(panel, [row for row, _ in found], titles, keys[0].key != "number")
        self.stop_if_refused()
        for panel, found in zip(self.panels, data, strict=True):
            above: dict[int, Cell] = {}
            read = [column for column in panel if column.key]
            lines += [self._line(row, section, read, above) for row, section in found]
        self.stop_if_refused()
        if self.notation.date_orders == {"day"}:
            self.notes.append("The dates have the day first, and were read so.")
        elif self.notation.month_first_assumed:
            self.notes.append("The dates were read with the month first.")
        return lines

    def _data(self, panel: list[Column], key: Column) -> Iterator[tuple[Row, tuple[str, ...]]]:
        """Each row of data, with the words of the section title that it stands under."""
        section: tuple[str, ...] = ()
        data: list[Row] = []
        remarks = next((x for x in panel if x.key == "remarks"), None)
        says = next((x for x in panel if x.key == "row"), None)
        unread, reheaded = 0, ""
        for row in self.rows:
            cells = [row[x.index] for x in panel if not is_blank(row[x.index], Kind.TEXT)]
            if not cells and (len(self.panels) > 1 or len(row.cells) <= len(panel)):
                continue
            if is_struck(row[key.index]) or (cells and all(map(is_struck, cells))):
                self.note_row(row.number, "struck out, and not read.")
                continue
            words = words_of(" ".join(map(text_of, cells)))
            said = says and part_named(words_of(text_of(row[says.index])))
            kind = RowKind.DATA if said or not cells else kind_of(row, key, panel, data)
            follows = bool(data) and data[-1].number == row.number - 1
            if is_ditto(row[key.index]) or (follows and remarks and cells == [row[remarks.index]]):
                kind = RowKind.DATA
            unread += kind is not RowKind.DATA
            if unread > MOST_ROWS_UNREAD:
                self.refuse_header(
                    f"Over {MOST_ROWS_UNREAD} rows have no figures under these headings."
                )
            if kind is RowKind.TEXT and (column := changed_column(row, panel, self.units)):
                reheaded = f"row {row.number}, {column}"
            if kind is RowKind.DATA and reheaded:
                cause = "The headings change here. Give the rows below a file of their own."
                raise FileError([(reheaded, cause)])
            if kind is RowKind.DATA:
                data.append(row)
                if (cleared := without_errors(row, panel)) is not row:
                    self.note_row(row.number, "a formula's error, with no reading, was left out.")
                yield cleared, section
            elif kind is RowKind.TOTAL:
                self.note_row(row.number, "totals, and not read.")
            elif words in TEST_WORDS | PRODUCTION_WORDS or part_named(words) is Part.REDRIVE:
                section = words
            else:
                text = shortened(" ".join(map(text_of, cells)))
                self.note_row(
                    row.number, f"“{text}” holds no figures for a pile, and was not read."
                )

    def _check_widths(self, rows: Sequence[Row]) -> None:
        """A stray separator or quotation mark would move values under the wrong headings."""
        separator = self.header.sheet.separator
        if not separator or not self.header.rows:
            return
        width = max(len(row.cells) for row in self.header.rows)
        usual = Counter(len(row.cells) for row in rows).most_common(1)
        strict = separator == "," and usual and usual[0][0] == width
        for row in rows:
            beyond = [cell for cell in row.cells[width:] if cell is not None]
            if beyond or (strict and len(row.cells) > width):
                self.refuse(
                    f"row {row.number}, {Column(width, '', self.columns[0].meaning)}",
                    f"The row has {len(row.cells)} cells under {width} headings. Put quotation "
                    "marks around a value that holds a comma, or give the column a heading.",
                )
            for column in [] if self.exact else self.columns:
                later_lines = text_of(row[column.index]).partition("\n")[2]
                if later_lines.count(separator) >= max(width - 1, 2):
                    place = f"row {row.number}, {column}"
                    self.refuse(place, "A quotation mark opens here, and swallows the next row.")

    def _check_columns(
        self, panel: list[Column], rows: list[Row], titles: list[Row], log: bool
    ) -> None:
        title = " ".join(text_of(cell) for row in titles for cell in row.filled).lower()
        systems = {x.meaning.unit.system for x in panel if x.key and x.meaning.unit}
        systems |= {system for system, pattern in _SYSTEMS.items() if pattern.search(title)}
        foreign = bool(systems - {self.units, None})
        self.foreign |= foreign
        if foreign and self.exact:
            cause = f"This export is not in the foundation's units ({self.units.label})."
            raise FileError([(self._header_row, cause)])
        asked = [] if self.exact else list(unclear_columns(panel, rows, self.units, log=log))
        for question in asked:
            self.ask(*question)
        for column, cause in problems_with(panel, rows, self.units, foreign):
            if all(column is not each for each, *_ in asked):
                self.refuse(f"{self._header_row}, {column}", cause)
        inches = {column.inches for column in panel}
        for column in panel:
            meaning, name = column.meaning, str(column).replace("c", "C", 1)
            if is_bare_count(column, panel) and not log and not self.exact:
                self.notes.append(
                    f"{name} was read as blows per {self.units.measures.interval_name}."
                )
            if meaning.field:
                self.notation.learn(meaning.field.kind, (row[column.index] for row in rows))
                wanted = meaning.field.kind.unit(self.units)
                if wanted and meaning.unit and meaning.unit is not wanted:
                    self.notes.append(f"{name} was converted to {wanted.name}.")
                if not column.chosen and meaning.label != meaning_of(column.heading).label:
                    self.notes.append(f"{name} was read as “{meaning.label}”.")
            elif column.index in inches:
                self.notes.append(f"{name} was read as the inches of the column on its left.")
            elif (column.heading or values_in(column, rows)) and not (self.exact and meaning.known):
                self.notes.append(f"{name} was ignored.")
        if len([x for x in panel if x.key == "remarks"]) > 1:
            self.notes.append("The columns of remarks and notes were joined.")
        if self.exact:
            self.notes.append("The Formula and Computed columns were ignored: they are results.")

    def _line(
        self, row: Row, section: tuple[str, ...], columns: list[Column], above: dict[int, Cell]
    ) -> Line:
        redrive = part_named(section) is Part.REDRIVE
        test = section in TEST_WORDS if section and not redrive else None
        line = Line(Part.REDRIVE if redrive else None, test, Entry(row.number))
        for column in columns:
            meaning = column.meaning
            assert meaning.field
            verbatim = self.exact and meaning.field.kind is Kind.TEXT
            try:
                cell = cell_in(row, column, self.notation)
                if is_ditto(cell) and not verbatim:
                    cell = above.get(column.index)
                    if cell is None:
                        raise ValueError("This ditto mark has no value above it.")
                if cell is not None or column.key != "number":
                    above[column.index] = cell
                if cell is None or (not verbatim and is_blank(cell, meaning.field.kind)):
                    continue
                entry = line.own
                if meaning.part:
                    entry = line.groups.setdefault((meaning.part, meaning.index), Entry(row.number))
                values = values_of(cell, meaning, self.notation, exact=self.exact)
                line.part = values.pop("part", line.part)
                line.test = values.pop("section_test", line.test)
                _put(entry, column, values)
            except ValueError as error:
                self.refuse(f"row {row.number}, {column}", str(error))
        return line


def _put(entry: Entry, column: Column, values: dict[str, Any]) -> None:
    for key, value in values.items():
        if key == "remarks" and key in entry.values:
            value = f"{entry.values[key]} {value}"
        elif entry.values.get(key, value) != value:
            raise ValueError(f"This disagrees with {entry.columns[key]} about the {key}.")
        entry.values[key], entry.columns[key] = value, column
