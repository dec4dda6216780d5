"""Read a workbook's or a text file's tables into a record."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...record import Record
from ...record_file import changed
from ..merging import pile_numbered, with_piles
from ..outcome import FileError, Imported, Matching, Options, ShownRow, listed, shortened
from ..sheets.grid import Worksheet, letter_of, shown_text
from .body import Body
from .choosing import log_of_pile, named_logs, on_sheet, pile_table, which_sheet
from .columns import corrected, match_of, panels_of, values_in
from .layouts import Table, tables_in
from .log_table import read_log
from .names import pile_key
from .pile_table import read_piles
from .setup_sheet import SETUP_SHEET, read_setup

MOST_ROWS_SHOWN = 100


def read_table(sheets: list[Worksheet], options: Options) -> Imported:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise FileError("The file is empty.")
    reader = _Reader(options, options.base or _own_setup(sheets))
    names = tuple(sheet.name for sheet in sheets) if len(sheets) > 1 else ()
    try:
        reader.read([table for sheet in sheets for table in tables_in(sheet)])
    except FileError as error:
        worded = FileError(
            [(reader.place(place), cause) for place, cause in error.problems],
            [replace(each, place=reader.place(each.place)) for each in error.questions],
        )
        worded.matching = reader.matching(names)
        raise worded from None
    notes = reader.notes()
    read = reader.sheets_read | (set() if options.base else {SETUP_SHEET})
    if others := [f"“{shortened(x.name)}”" for x in sheets if x.name not in read]:
        notes.append(f"Sheets that were not read: {listed(others)}.")
    piles = tuple(dict.fromkeys(reader.piles))
    return Imported(reader.record, piles, tuple(dict.fromkeys(notes)), reader.matching(names))


def _own_setup(sheets: list[Worksheet]) -> Record:
    for sheet in sheets:
        if sheet.name == SETUP_SHEET:
            return read_setup(sheet)
    raise FileError(
        "A table does not give the agency, formula or hammer. Import it into a foundation "
        "that has them (--base RECORD.json)."
    )


class _Reader:
    """Lays one table after another over the record."""

    def __init__(self, options: Options, base: Record) -> None:
        self.options, self.record = options, base
        self.piles: list[str] = []
        self.bodies: list[Body] = []
        self._notes: list[str] = []

    @property
    def sheets_read(self) -> set[str]:
        return {body.header.sheet.name for body in self.bodies}

    def read(self, every: list[Table]) -> None:
        options = self.options
        tables = on_sheet(every, options.sheet)
        ours = [table for table in every if table.header.is_ours]
        if ours and not options.pile and (not options.sheet or tables[:1] == ours[:1]):
            self._read_piles(ours)
        elif options.pile:
            own = [table for table in tables if table.header.is_ours]
            pages = own[-1:] or log_of_pile(tables, self.record, options)
            self._read_log(pages, options.pile)
            self._note_unread(tables, pages)
        else:
            if any(x.lists_piles for x in tables) or not any(x.pile for x in tables):
                self._read_piles([pile_table(tables, self.record, options)])
                # With other foundations in the file, a log's pile number could be one of theirs.
                alone = sum(table.lists_piles for table in tables) == 1
                listed_piles = set(map(pile_key, self.piles)) if alone else set()
                tables = [x for x in tables if x.pile and pile_key(x.pile) in listed_piles]
            for number, pages in named_logs(tables, self.record, options).items():
                self._read_log(pages, number)
            self._note_unread(tables, [x for x in tables if x.pile])

    def _body(self, table: Table, *, log: bool) -> Body:
        header, first = table.header, self.bodies[0].header if self.bodies else table.header
        # What the user said of the first table's columns holds for each one that is laid out alike.
        alike = [x.heading for x in header.columns] == [x.heading for x in first.columns]
        if alike or header.sheet.name == first.sheet.name:
            header = corrected(header, self.options.columns)
        panels = panels_of(header, header.sheet.rows[header.end :], log=log)
        self.bodies.append(Body(header, panels, self.record.units))
        return self.bodies[-1]

    def _read_piles(self, tables: Sequence[Table]) -> None:
        bodies = [self._body(table, log=False) for table in tables]
        self.record, self.piles = read_piles(bodies, self.record, merge=self.options.merge)

    def _read_log(self, pages: Sequence[Table], number: str) -> None:
        """Read a pile's log, which may go on from one table to the next."""
        logs, before = [], self.record
        for page in pages:
            try:
                self.record, piles = read_log(
                    self._body(page, log=True), self.record, number, self.options.from_pile
                )
            except FileError:
                if len(pages) > 1 and not page.pile:
                    raise which_sheet("Several sheets could be meant", pages) from None
                raise
            logs.append(pile_numbered(self.record, number).log)
            self.piles += piles
        if len(pages) == 1:
            return
        logs.sort(key=lambda log: log[0].depth)
        gaps = [later[0].depth - earlier[-1].depth for earlier, later in pairwise(logs)]
        widest = 1.01 * before.units.measures.interval if not pages[0].pile else float("inf")
        if not all(0 < gap <= widest for gap in gaps):
            if len({page.sheet.name for page in pages}) == 1:
                raise FileError(f"Pile {number} has two logs over the same depths. Remove one.")
            raise which_sheet("Several sheets could be meant", pages)
        whole = changed(pile_numbered(self.record, number), log=[x for log in logs for x in log])
        self.record = with_piles(self.record, [whole], keep_others=True)
        names = listed([f"“{shortened(x)}”" for x in dict.fromkeys(x.sheet.name for x in pages)])
        where = f", on {names}" if pages[0].sheet.name else ""
        self._notes.append(f"Pile {number}'s log was joined from {len(pages)} parts{where}.")

    def _note_unread(self, tables: Sequence[Table], read: Sequence[Table]) -> None:
        unread = [
            x for x in tables if x.sheet.name in self.sheets_read and all(x is not y for y in read)
        ]
        if piles := [shortened(table.pile or "one with no name") for table in unread]:
            self._notes.append(f"The logs of other piles were not read: {listed(piles)}.")

    def place(self, text: str, body: Body | None = None) -> str:
        """Return a place or a note in the terms of the user's own sheet."""
        if not (body := body or next(reversed(self.bodies), None)) or not text:
            return text
        sheet = body.header.sheet
        if sheet.transposed and text not in sheet.notes:
            text = re.sub(r"\b(?:([Rr])ow (\d+)|([Cc])olumn ([A-Z]{1,2}))\b", _turned, text)
        several = len(self.sheets_read) > 1 and not body.exact
        return f"Sheet “{shortened(sheet.name)}”, {text[0].lower()}{text[1:]}" if several else text

    def notes(self) -> list[str]:
        return [self.place(x, body) for body in self.bodies for x in body.all_notes()] + self._notes

    def matching(self, sheets: tuple[str, ...]) -> Matching:
        if not self.bodies:
            return Matching(sheets)
        body = self.bodies[0]
        sheet, shown = body.header.sheet, body.rows[:MOST_ROWS_SHOWN]
        columns = [x for x in body.columns if x.heading or values_in(x, body.rows)]
        rows = (
            ShownRow(
                row.number,
                tuple(shortened(shown_text(row[x.index]), 30) for x in columns),
                *body.read_as.get(row.number, ("", None)),
            )
            for row in shown
        )
        matches = tuple(match_of(column, shown, self.record.units) for column in columns)
        more = len(body.rows) - len(shown)
        return Matching(sheets, sheet.name, matches, tuple(rows), more, sheet.transposed)


def _turned(found: re.Match[str]) -> str:
    if found[1]:
        return f"{'C' if found[1] == 'R' else 'c'}olumn {letter_of(int(found[2]) - 1)}"
    number = next(at for at in range(1, 703) if letter_of(at - 1) == found[4])
    return f"{'R' if found[3] == 'C' else 'r'}ow {number}"
