"""Cut a worksheet into plain tables: headings across the top, and at most one pile's log."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from ..limits import MOST_COLUMNS
from ..outcome import FileError, shortened
from ..sheets.grid import Row, Worksheet, letter_of, shown_text, text_of
from .blow_counts import KEYS as MOVEMENT
from .columns import plain_numbers
from .header import DEEPEST_START, Column, Header, find_header, is_figure
from .headings import hints_of, meaning_of
from .names import is_pile_label, is_pile_number, is_short_name, pile_in, pile_key, pile_of_sheet

DEPTHS = ("depth", "tip_elevation")


@dataclass(frozen=True)
class Table:
    header: Header
    pile: str | None = None
    """The pile whose log this is, where the sheet says."""
    also: str | None = None
    """A different pile, that the sheet's name gives."""

    @property
    def sheet(self) -> Worksheet:
        return self.header.sheet

    @property
    def lists_piles(self) -> bool:
        return self.header.has("number") and not self.pile


@dataclass(frozen=True)
class _Label:
    """A cell that names a pile."""

    row: Row
    column: int
    pile: str
    rest: str = ""
    """What else the cell says."""
    beside: int | None = None
    """The column of the number, where that has a cell of its own."""


def tables_in(sheet: Worksheet) -> list[Table]:
    header = find_header(sheet)
    if header.is_ours:
        return [Table(header)]
    if _runs_sideways(sheet, header):
        sheet = _transposed(sheet)
        header = find_header(sheet)
    numbered = any(x.key == "number" and not x.meaning.is_serial for x in header.columns)
    if numbered and header.known > 1:
        return [Table(header)]
    named = pile_of_sheet(sheet.name)
    tables = list(_by_label(sheet))
    if not tables:
        return [Table(header, named if header.has(*DEPTHS) else None)]
    if named and len(tables) == 1 and pile_key(named) != pile_key(tables[0].pile or ""):
        return [replace(tables[0], also=named)]
    return tables


def _runs_sideways(sheet: Worksheet, header: Header) -> bool:
    """Whether the headings are down the first column, with a pile or a depth in each other."""
    rows = [row for row in sheet.rows[:DEEPEST_START] if len(row.filled) > 1]
    keys = {
        meaning_of(text_of(row.filled[0])).key for row in rows if any(map(is_figure, row.filled))
    }
    keys |= {meaning_of(text_of(row.filled[0])).key for row in rows[:1]}
    keys -= {""}
    across = len({column.key for column in header.columns} - {""})
    return bool(keys & {"number", *DEPTHS}) and len(keys) > 1 and across < 2


def _transposed(sheet: Worksheet) -> Worksheet:
    if sheet.rows[-1].number > MOST_COLUMNS:
        raise FileError("The piles run across the top of a long sheet. Give each pile a row.")
    turned = replace(sheet, rows=[], spans={}, separator="", size=0, transposed=True)
    turned.notes = [*sheet.notes, "The headings run down the side, and the sheet was read so."]
    rows = {row.number: row for row in sheet.rows if len(row.filled) > 1}
    turned.notes += [
        f"Row {row.number} has only “{shortened(text_of(row.filled[0]))}”, and was not read."
        for row in sheet.rows
        if row.number not in rows
    ]
    for column in range(max(len(row.cells) for row in sheet.rows)):
        cells = [rows[x][column] if x in rows else None for x in range(1, max(rows) + 1)]
        turned.add(column + 1, cells)
    return turned


def _depth_columns(row: Row) -> list[int]:
    texts = {at: x for at, x in enumerate(row.cells) if isinstance(x, str) and not is_figure(x)}
    keys = {at: meaning_of((pile_in(x) or ("", x))[1]).key for at, x in texts.items()}
    return next(filter(None, ([at for at in keys if keys[at] == key] for key in DEPTHS)), [])


def _labels_in(row: Row) -> list[_Label]:
    filled = [(at, shown_text(cell)) for at, cell in enumerate(row.cells) if cell is not None]
    depths = _depth_columns(row)
    others = [(at, text) for at, text in filled if at not in depths]
    # "Depth, P1, P2", or "Pile No., 1, 2": a column for each pile.
    if len(depths) == 1 or is_pile_label(filled[0][1]):
        names = [(at, text) for at, text in others if is_pile_number(text) or is_short_name(text)]
        rest = {meaning_of(text).key for at, text in others if (at, text) not in names}
        if (
            len(names) > 1
            and rest <= {"number", "remarks", "tip_elevation"}
            and not (not depths and sum(is_pile_label(text) for _, text in filled) > 1)
        ):
            return [_Label(row, at, text.lstrip("#")) for at, text in names]
    if all(is_short_name(text) for _, text in filled):
        return [_Label(row, at, text.lstrip("#")) for at, text in filled]
    labels = []
    for (at, text), (after, following) in pairwise([*filled, (0, "")]):
        if named := pile_in(text):
            labels.append(_Label(row, at, *named))
        elif is_pile_label(text) and (is_pile_number(following) or is_short_name(following)):
            test = text.lower().startswith("test") and following[0].isdecimal()
            labels.append(_Label(row, at, f"{'T-' * test}{following.lstrip('#')}", beside=after))
    return labels


def _by_label(sheet: Worksheet) -> Iterator[Table]:
    """Yield a table for each pile that is named above its rows or over its columns."""
    sections: list[tuple[list[_Label], list[Row]]] = [([], [])]
    has_data = False
    for at, row in enumerate(sheet.rows):
        is_data = is_figure(row.filled[0]) and not _depth_columns(row)
        labels = [] if is_data else _labels_in(row)
        # Among the readings, "Pile 3 heaved" is a remark.
        if has_data and any(x.rest for x in labels) and not _begins_log(sheet, at):
            labels = []
        if labels and has_data:
            sections.append((labels, []))
            has_data = False
        elif labels and (not sections[-1][0] or len(labels) > len(sections[-1][0])):
            sections[-1] = (labels, sections[-1][1])
        sections[-1][1].append(row)
        has_data |= is_data and len(row.filled) > 1
    if not any(labels for labels, _ in sections):
        return
    headings: list[Row] = []
    for labels, rows in sections:
        rows = [_without(row, labels) for row in rows]
        if not any(map(_depth_columns, rows)):  # The headings may be given once, for all.
            rows = [*headings, *rows]
        header = find_header(_part(sheet, rows))
        headings = header.rows or headings
        if len(labels) > 1:
            yield from _side_by_side(_part(sheet, rows), labels)
        elif header.has(*DEPTHS) and header.end < len(header.sheet.rows):
            yield Table(header, labels[0].pile if labels else None)


def _begins_log(sheet: Worksheet, at: int) -> bool:
    """Whether new headings follow this row, or depths that begin again."""
    for later in sheet.rows[at : at + 6]:
        if _depth_columns(later):
            return True
        if is_figure(later.filled[0]):
            above = next((x for x in reversed(sheet.rows[:at]) if is_figure(x.filled[0])), later)
            depths = plain_numbers([above.filled[0], later.filled[0]])
            return bool(depths) and depths[1] <= depths[0]
    return False


def _without(row: Row, labels: list[_Label]) -> Row:
    cells = list(row.cells)
    for label in labels:
        if label.row is row:
            cells[label.column] = label.rest or None
            if label.beside is not None:
                cells[label.beside] = None
    if labels and labels[0].row is row:
        cells = [None if is_pile_label(text_of(cell)) else cell for cell in cells]
    return Row(row.number, cells)


def _part(sheet: Worksheet, rows: list[Row], columns: Collection[int] | None = None) -> Worksheet:
    """Return some of a sheet's cells, each still in its own row and column."""
    if columns is not None:
        rows = [
            Row(x.number, [c if at in columns else None for at, c in enumerate(x.cells)])
            for x in rows
        ]
    return replace(sheet, rows=[row for row in rows if row.filled], notes=list(sheet.notes))


def _side_by_side(sheet: Worksheet, labels: list[_Label]) -> Iterator[Table]:
    width = max(len(row.cells) for row in sheet.rows)
    heading = next(filter(_depth_columns, sheet.rows), None)
    if heading is None:
        return
    depths = _depth_columns(heading)
    own_depths = len(depths) > 1
    starts = [label.column for label in labels]
    if own_depths and depths[0] <= starts[0]:
        # A name may be centered over its block, which begins at its depth column.
        starts = [max((at for at in depths if at <= x), default=x) for x in starts]
    shared = set() if own_depths else set(range(starts[0]))
    by_pile: dict[str, set[int]] = {}
    for label, (start, end) in zip(labels, pairwise([*starts, width]), strict=True):
        by_pile.setdefault(label.pile, set()).update(range(start, end))
    for pile, columns in by_pile.items():
        header = find_header(_part(sheet, sheet.rows, shared | columns))
        if heading[min(columns)] is None and not (header.has(*MOVEMENT) and header.has(*DEPTHS)):
            below = [row for row in sheet.rows if row.number >= heading.number]
            header = _headed(
                sheet, find_header(_part(sheet, below, shared | columns)), min(columns)
            )
        yield Table(header, pile)


def _headed(whole: Worksheet, header: Header, index: int) -> Header:
    """Head a column that has only its pile's name, by the title above it or else as blows."""
    titles = [
        text_of(x) for row in whole.rows if row.number <= header.rows[-1].number for x in row.filled
    ]
    titles = [x for x in (*titles, whole.name) if meaning_of(x).key not in (*DEPTHS, "remarks")]
    about = [x for x in titles if hints_of(x) & {"set", "stroke", "energy"}]
    heading = about[0] if about else "Blows"
    meaning = meaning_of(heading)
    if not about:
        header.sheet.notes.append(
            f"Column {letter_of(index)} has only a pile's name, and was read as blows."
        )
    columns = list(header.columns)
    columns[index] = Column(index, heading, meaning)
    return replace(header, columns=tuple(columns))
