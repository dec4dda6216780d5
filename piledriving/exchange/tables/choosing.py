"""Choose which of a workbook's tables to read. Where several could be meant, ask."""

from collections.abc import Sequence

from ...record import Record
from ..outcome import Answer, FileError, Options, listed, shortened
from .blow_counts import KEYS as MOVEMENT
from .layouts import DEPTHS, Table
from .names import names_foundation, other_foundation, pile_key


def on_sheet(tables: list[Table], name: str | None) -> list[Table]:
    named = [x for x in tables if not name or x.sheet.name.casefold() == name.casefold()]
    if not named:
        raise FileError(f"The file has no sheet “{shortened(name or '')}”.")
    return named


def which_sheet(cause: str, tables: Sequence[Table]) -> FileError:
    names = list(dict.fromkeys(table.sheet.name for table in tables))
    quoted = listed([f"“{shortened(name)}”" for name in names])
    answers = (Answer("sheet", name) for name in names)
    return FileError.asking(f"{cause}: {quoted}. Choose one (--sheet).", answers)


def of_foundation(tables: list[Table], base: Record, options: Options) -> list[Table]:
    """Leave out the sheets that are named for another pier or abutment."""
    name = base.foundation.name
    own = [x for x in tables if options.sheet or not other_foundation(x.sheet.name, name)]
    if tables and not own:
        raise which_sheet(f"No sheet is named for “{name}”. The file has", tables)
    return own


def pile_table(tables: list[Table], base: Record, options: Options) -> Table:
    """Return the table with a row for each pile, or else the nearest thing to one."""
    listing = of_foundation([x for x in tables if x.lists_piles], base, options)

    def fit(table: Table) -> tuple[bool, ...]:
        header = table.header
        return (
            names_foundation(table.sheet.name, base.foundation.name),
            header.has(*MOVEMENT),
            not table.sheet.hidden,
            not header.has(*DEPTHS),
            header.known > 1,
        )

    best = max(map(fit, listing or tables))
    found = [table for table in listing or tables if fit(table) == best]
    if len(found) > 1 and listing:
        raise which_sheet("Several sheets could be meant", found)
    return found[0]


def named_logs(tables: list[Table], base: Record, options: Options) -> dict[str, list[Table]]:
    """Return the logs that say whose they are, under the foundation's own pile numbers."""
    logs: dict[str, list[Table]] = {}
    numbers = {pile_key(pile.number): pile.number for pile in base.piles}
    exact = {pile.number.casefold(): pile.number for pile in base.piles}
    for table in of_foundation([x for x in tables if x.pile], base, options):
        assert table.pile
        if table.also:
            raise FileError(f"{_two_names(table)} Correct one, or import that log alone (--pile).")
        number = exact.get(table.pile.casefold()) or numbers.setdefault(
            pile_key(table.pile), table.pile
        )
        logs.setdefault(number, []).append(table)
    return logs


def log_of_pile(tables: list[Table], base: Record, options: Options) -> list[Table]:
    """Return the tables that hold the log of `options.pile`: one, or its pages."""
    assert options.pile
    wanted = options.from_pile or options.pile
    logs = of_foundation([x for x in tables if x.header.has(*DEPTHS)], base, options)
    named = [x for x in logs if (x.pile or x.sheet.name).casefold() == wanted.casefold()]
    named = named or [
        x for x in logs if pile_key(wanted) in map(pile_key, filter(None, (x.pile, x.also)))
    ]
    if named:
        if (torn := next((x for x in named if x.also), None)) and not options.from_pile:
            raise FileError.asking(_two_names(torn), [Answer("from-pile", wanted)])
        return named
    piles = list(dict.fromkeys(x.pile for x in logs if x.pile))
    if piles and not any(x.lists_piles for x in logs):
        held = listed([f"Pile {shortened(each)}" for each in piles])
        cause = f"The file holds the log of {held}, not of pile {wanted}."
        raise FileError.asking(cause, (Answer("from-pile", each) for each in piles))

    def fit(table: Table) -> tuple[bool, ...]:
        header = table.header
        return (
            header.has(*MOVEMENT),
            not table.sheet.hidden,
            not table.lists_piles,
            header.known > 1,
        )

    unnamed = [x for x in logs or tables if not x.pile] or tables
    best = max(map(fit, unnamed))
    found = [table for table in unnamed if fit(table) == best]
    return found if logs else found[:1]


def _two_names(table: Table) -> str:
    return f"The sheet “{shortened(table.sheet.name)}” is headed Pile {table.pile}."
