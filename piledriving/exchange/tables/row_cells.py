"""A row's cell as its reader sees it: with its format's words, and with its inches."""

from collections.abc import Sequence

from ..sheets.grid import Cell, Formatted, Row, Unreadable, is_error_text, text_of
from .blow_counts import KEYS as MOVEMENT
from .cells import Notation, is_blank, is_ditto
from .fields import Kind
from .header import Column, is_figure

_WORKED_OUT = frozenset({*MOVEMENT, "stroke", "energy", "reported_bearing", "tip_elevation"})


def cell_in(row: Row, column: Column, notation: Notation) -> Cell:
    """Return what the row holds under this column. Raises ValueError."""
    assert column.meaning.field
    cell, kind = row[column.index], column.meaning.field.kind
    if column.inches is not None and not is_blank(row[column.inches], kind):
        return _feet_and_inches(cell, row[column.inches], notation)
    if not isinstance(cell, Formatted):
        return cell
    if kind is Kind.TEXT:
        return cell.shown
    return float(cell) if cell.exact == text_of(cell) or kind is Kind.DATE else cell.exact


def _feet_and_inches(feet: Cell, inches: Cell, notation: Notation) -> Cell:
    if is_ditto(feet) and is_ditto(inches):
        return feet
    whole = 0 if is_blank(feet, Kind.NUMBER) else notation.value(feet, Kind.NUMBER)
    rest = notation.value(inches, Kind.NUMBER)
    if whole != int(whole) or whole < 0 or rest < 0 or (whole and rest >= 12):
        raise ValueError(
            f"{whole:g} ft and {rest:g} in are not whole feet and the inches over. If one column "
            "repeats the other, ignore it."
        )
    return f"{12 * whole + rest:.10f} in"


def without_errors(row: Row, columns: Sequence[Column]) -> Row:
    """Return an unused row without the errors, such as #DIV/0!, that its formulas show."""
    errors = [x for x in columns if x.key in _WORKED_OUT and _is_error(row[x.index])]
    if not errors:
        return row
    readings = [x for x in columns if x.key in (*MOVEMENT, "stroke") and x not in errors]
    empty = [x for x in readings if not is_figure(row[x.index]) or text_of(row[x.index]) == "0"]
    counts = [x for x in readings if x.key in MOVEMENT]
    # An error beside a count may hide a set that disagrees with it.
    if not readings or any(x not in empty for x in counts or readings):
        return row
    cleared = {x.index for x in errors}
    cleared |= {x.index for x in columns if x.key in _WORKED_OUT - {"blows"} and row[x.index] == 0}
    return Row(row.number, [None if at in cleared else x for at, x in enumerate(row.cells)])


def _is_error(cell: Cell) -> bool:
    return is_error_text(cell.shown if isinstance(cell, Unreadable) else cell)
