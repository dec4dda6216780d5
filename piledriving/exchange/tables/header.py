"""Find a sheet's header among its title lines, and say what each column is headed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...engineering.units import Units
from ..outcome import shortened
from ..sheets.grid import Cell, Row, Worksheet, letter_of, text_of
from .fields import GROUP_KEYS, Part
from .headings import Meaning, group_of, is_heading, meaning_of, qualifies, words_of

DEEPEST_START = 60
MOST_HEADER_ROWS = 6

_FIGURE = re.compile(r"[-+−]?[.,]?\d|[¼½¾⅛⅜⅝⅞]")
_NUMBERED_HEADING = re.compile(r"\d{1,2}[.)]\s+[^\W\d]")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    meaning: Meaning
    chosen: bool = False
    """The user said what it is."""
    inches: int | None = None
    """The index of the column that holds the inches, where this one holds whole feet."""

    @property
    def key(self) -> str:
        return self.meaning.key

    @property
    def slot(self) -> tuple[Part | None, int, str]:
        return self.meaning.part, self.meaning.index, self.key

    def __str__(self) -> str:
        heading = f" ({shortened(self.heading)})" if self.heading else ""
        return f"column {letter_of(self.index)}{heading}"

    def meant(self, meaning: Meaning) -> "Column":
        return replace(self, meaning=meaning)


@dataclass(frozen=True)
class Header:
    sheet: Worksheet
    start: int
    end: int
    """The header is `sheet.rows[start:end]`."""
    columns: tuple[Column, ...]

    @property
    def rows(self) -> list[Row]:
        return self.sheet.rows[self.start : self.end]

    @property
    def known(self) -> int:
        return sum(column.meaning.known for column in self.columns)

    @property
    def score(self) -> tuple[int, int]:
        meanings = [column.meaning for column in self.columns if column.meaning.field]
        return self.known, sum(bool(each.unit) + bool(each.part) for each in meanings)

    @property
    def is_ours(self) -> bool:
        """Exported by this product: each row says what it is, and its cells are exact."""
        headings = {column.heading.casefold() for column in self.columns}
        return {"row type", "formula"} <= headings

    def has(self, *keys: str) -> bool:
        return any(column.key in keys for column in self.columns)


def is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(_FIGURE.match(cell)) and not _NUMBERED_HEADING.match(cell)
    return cell is not None


def _numbers_columns(row: Row) -> bool:
    """Mn/DOT's form has 1 to 13 above its headings."""
    texts = list(dict.fromkeys(text_of(cell) for cell in row.filled))
    return len(texts) > 4 and texts == [str(number + 1) for number in range(len(texts))]


def _may_be_header(row: Row) -> bool:
    return 4 * sum(map(is_figure, row.filled)) <= len(row.filled) or _numbers_columns(row)


def _continues_header(row: Row) -> bool:
    """A row of units or of second halves belongs to the header, even if it spoils a match."""
    texts = [text_of(cell) for cell in row.filled if words_of(text_of(cell))]
    bracketed = [text for text in texts if re.fullmatch(r"[(\[].{1,20}[)\]]", text)]
    fitting = [text for text in texts if is_heading(text) and not re.search(r"\d$", text)]
    # Alone on its row, "Test piles" or "Retaps" begins a section, and "Blows" ends a heading.
    section = len(texts) == 1 and bool({"pile", "test", "redrive"} & set(words_of(texts[0])))
    enough = not section and len(fitting) >= min(2, len(texts)) and 2 * len(fitting) >= len(texts)
    return _numbers_columns(row) or (_may_be_header(row) and (enough or bool(bracketed)))


def find_header(sheet: Worksheet) -> Header:
    """The rows that name the most columns. With none, the columns are left for the user."""
    rows = sheet.rows
    best = _header(sheet, 0, 0)
    for end, last in enumerate(rows[:DEEPEST_START], 1):
        if not _may_be_header(last) or not any(is_heading(text_of(x)) for x in last.filled):
            continue
        if (alone := _header(sheet, end - 1, end)).is_ours:
            return alone
        header = _tallest(sheet, alone)
        if header.score > best.score:
            best = header
        if _has_data(best):  # A later header, however good, begins another table.
            break
    if not best.known:
        start = next((at for at, row in enumerate(rows) if len(row.filled) > 1), 0)
        best = _header(sheet, start, start + any(map(_may_be_header, rows[start : start + 1])))
    while best.end < min(len(rows), best.start + MOST_HEADER_ROWS + 2):
        if not _continues_header(rows[best.end]):
            break
        best = _header(sheet, best.start, best.end + 1)
    return best


def _has_data(header: Header) -> bool:
    below = header.sheet.rows[header.end : header.end + 1]
    keyed = header.has("number", "depth", "tip_elevation")
    return (
        keyed and header.has("set", "blows", "penetration") and not all(map(_may_be_header, below))
    )


def changed_column(row: Row, columns: Sequence[Column], units: Units) -> Column | None:
    """If this row is a second header, a column that it heads differently."""
    texts = [text_of(cell) for cell in row.filled]
    if 2 * sum(map(is_heading, texts)) <= len(texts) or group_of(" ".join(texts)):
        return None
    for column in columns:
        was, now = column.meaning, meaning_of(text_of(row[column.index]))
        unit = was.unit or (was.field and was.field.kind.unit(units))
        renamed = len(texts) > 1 and now.field and now.label != meaning_of(column.heading).label
        if renamed or (now.unit and now.unit != unit):
            return column
        if len(texts) > 1 and was.field and row[column.index] and not (now.field or now.unit):
            return column
    return None


def _tallest(sheet: Worksheet, best: Header) -> Header:
    """A one-row header, with each row above that adds to its meaning."""
    end = best.end
    for start in range(end - 2, max(end - MOST_HEADER_ROWS, 0) - 1, -1):
        row = sheet.rows[start]
        texts = [text_of(cell) for cell in row.filled]
        if not _may_be_header(row) or any(text.endswith(":") for text in texts):
            break
        if len(texts) == 1 and not is_heading(texts[0]):
            break
        taller = _header(sheet, start, end)
        changed = [x.meaning for x in taller.columns] != [x.meaning for x in best.columns]
        # "Pile type, HP 10x42" is a title line, though half of it looks like a heading.
        fitting = 2 * sum(map(is_heading, texts)) > len(texts) or any(map(group_of, texts))
        if taller.known > best.known or (changed and fitting and _is_spread(row, taller, best)):
            best = taller
    return best


def _is_spread(row: Row, taller: Header, shorter: Header) -> bool:
    """A lone cell that spoils a heading is a title. Several are part of the header."""
    spoils = taller.known < shorter.known or taller.has("number") < shorter.has("number")
    return len(row.filled) > 1 or not spoils


def _header(sheet: Worksheet, start: int, end: int) -> Header:
    rows = [row for row in sheet.rows[start:end] if not _numbers_columns(row)]
    width = max((len(row.cells) for row in sheet.rows[start : end + DEEPEST_START]), default=0)
    spread = [list(_spread(sheet, row, width)) for row in rows[:-1]]
    columns = []
    for index in range(width):
        own = [text_of(row[index]) for row in rows]
        columns.append(_column(index, own, [each[index] for each in spread] + own[-1:]))
    for row, above in zip(rows, spread, strict=False):
        columns = _grouped(columns, above, row)
    return Header(sheet, start, end, tuple(columns))


def _spread(sheet: Worksheet, row: Row, width: int) -> Iterator[str]:
    """Each cell's text, carried over the blank cells that it may stand above."""
    text, last = "", width
    for index in range(width):
        if words_of(text_of(row[index])):
            text, last = text_of(row[index]), sheet.spans.get((row.number, index), width)
        yield text if index <= last else ""


def _column(index: int, own: list[str], spread: list[str]) -> Column:
    def joined(texts: Sequence[str]) -> str:
        return " ".join(dict.fromkeys(text for text in texts if words_of(text)))

    if not joined(own):
        return Column(index, " ".join(own).strip(), Meaning())
    # A group's name is dealt with later, since it may cover columns that it does not stand over.
    last = max(at for at, text in enumerate(own) if words_of(text))
    own, spread = (
        [text for at, text in enumerate(texts) if at >= last or not group_of(text)]
        for texts in (own[: last + 1], spread[: last + 1])
    )
    alone, under = meaning_of(joined(own)), meaning_of(joined(spread))
    if under.known and (not alone.known or (alone.key == under.key and not alone.unit)):
        return Column(index, joined(spread), under)
    for top in range(len(own)):
        if (meaning := meaning_of(joined(own[top:]))).known:
            return Column(index, joined(own[top:]), meaning)
        if qualifies(own[top]):
            break
    return Column(index, joined(own), alone)


def _grouped(columns: list[Column], above: list[str], row: Row) -> list[Column]:
    """Put columns under the "Retap" or "Extensions" that stands above them or to their left."""
    grouped: list[Column] = []
    taken: set[str] | None = None
    for column, text in zip(columns, above, strict=True):
        group = group_of(text)
        if row[column.index] is not None and words_of(text_of(row[column.index])):
            taken = set()
        if group and taken is not None and column.heading and column.heading != text:
            meaning = meaning_of(f"{text} {column.heading}")
            if column.key == "number":
                pass
            elif meaning.key in taken or (
                column.key and taken and (meaning.key not in GROUP_KEYS[group[0]] - {"note"})
            ):
                taken = None  # The group has ended.
            else:
                column = Column(column.index, f"{text} {column.heading}", meaning)
                taken |= {meaning.key} - {""}
        grouped.append(column)
    return grouped
