"""Choose the sheet that holds the table, and read it."""

from dataclasses import replace

from ...record import Record
from ..outcome import FileError, Imported, Matching, Options, listed, shortened
from ..sheets.grid import Sheet
from .body import Body
from .columns import corrected, match_of, panels_of, values_in
from .header import Header, find_header
from .log_table import read_log
from .pile_table import read_piles
from .setup_sheet import SETUP_SHEET, read_setup


def read_table(sheets: list[Sheet], options: Options) -> Imported:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise FileError("The file is empty.")
    base = options.base or _own_setup(sheets)
    matching = Matching(sheets=tuple(sheet.name for sheet in sheets) if len(sheets) > 1 else ())
    try:
        headers = _chosen([find_header(sheet) for sheet in sheets], base, options)
        headers[0] = corrected(headers[0], options.columns)
        bodies = []
        for header in headers:
            panels = panels_of(header, header.sheet.rows[header.end :], log=bool(options.pile))
            bodies.append(Body(header, panels, base.units))
        body = bodies[0]
        columns = [x for x in body.columns if x.heading or values_in(x, body.rows)]
        matches = tuple(match_of(column, body.rows[:50], base.units) for column in columns)
        matching = replace(matching, sheet=body.header.sheet.name, columns=matches)
        if options.pile:
            record, piles = read_log(body, base, options.pile)
        else:
            record, piles = read_piles(bodies, base, merge=options.merge)
    except FileError as error:
        error.matching = matching
        raise
    notes = [note for body in bodies for note in body.all_notes()]
    read = {header.sheet.name for header in headers} | (set() if options.base else {SETUP_SHEET})
    if others := [f"“{shortened(x.name)}”" for x in sheets if x.name not in read]:
        notes.append(f"Sheets that were not read: {listed(others)}.")
    return Imported(record, tuple(piles), tuple(dict.fromkeys(notes)), matching)


def _own_setup(sheets: list[Sheet]) -> Record:
    for sheet in sheets:
        if sheet.name == SETUP_SHEET:
            return read_setup(sheet)
    raise FileError(
        "A table does not give the agency, formula or hammer. Import it into a foundation "
        "that has them (--base RECORD.json)."
    )


def _chosen(headers: list[Header], base: Record, options: Options) -> list[Header]:
    ours = [header for header in headers if header.is_ours]
    if options.sheet:
        named = [x for x in headers if x.sheet.name.casefold() == options.sheet.casefold()]
        if not named:
            raise FileError(f"The file has no sheet “{shortened(options.sheet)}”.")
        if options.pile or named[:1] != ours[:1]:
            return named[:1]
    if ours:
        return ours[-1:] if options.pile else ours
    wanted = (options.pile or base.foundation.name).casefold()

    def fit(header: Header) -> tuple[bool, ...]:
        deep = header.has("depth", "tip_elevation")
        return (
            deep if options.pile else header.has("number"),
            header.has("set", "blows", "penetration"),
            not header.sheet.hidden,
            wanted in (header.sheet.name.casefold(), *header.sheet.name.casefold().split()),
            not header.has("number") if options.pile else not deep,
            header.known > 1,
        )

    best = max(map(fit, headers))
    found = [header for header in headers if fit(header) == best]
    if len(found) > 1 and best[0]:
        names = listed([f"“{shortened(header.sheet.name)}”" for header in found])
        raise FileError(f"Several sheets could be meant: {names}. Choose one (--sheet).")
    return found[:1]
