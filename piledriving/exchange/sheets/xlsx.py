"""XLSX workbooks, transitional and strict, read a row at a time.

The XML is read here because no library's public reader gives all that decides a cell's meaning:
its number format, strike-through, merges, and whether a formula has a saved value.
"""

import datetime as dt
import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.utils.escape import unescape

from ..limits import ANY_FILE, MOST_COLUMNS, MOST_SHEETS, SizeLimits
from ..outcome import FileError
from .archive import Archive, attributes, local
from .grid import (
    EXCEL_EPOCH,
    MAC_EPOCH,
    Cell,
    Unreadable,
    Worksheet,
    spreadsheet_error,
    struck_out,
    without_struck_runs,
)
from .number_formats import formatted

NOT_CALCULATED = Unreadable(
    "=", "The cell's formula has no saved value. Open the workbook in a spreadsheet and save it."
)
_TRUE = ("1", "true")


@dataclass(frozen=True)
class _Style:
    code: str = "General"
    is_date: bool = False
    struck: bool = False


Runs = list[tuple[str, bool | None]]
"""A cell's text in pieces, each struck out, not struck out, or left to the cell's own font."""


def read_xlsx(content: bytes, limits: SizeLimits = ANY_FILE) -> list[Worksheet]:
    try:
        return _Workbook(Archive(content, limits), limits).worksheets()
    except FileError:
        raise
    except Exception as error:  # zipfile and the XML parser raise a dozen kinds on a damaged file.
        raise FileError(
            "This is not a readable XLSX workbook. Open it in a spreadsheet and save it as XLSX."
        ) from error


class _Workbook:
    def __init__(self, archive: Archive, limits: SizeLimits) -> None:
        self.archive, self.limits = archive, limits
        main = next(path for _, kind, path in self._links("") if kind == "officeDocument")
        self.root, links = archive.tree(main), list(self._links(main))
        self.paths = {name: path for name, kind, path in links if kind == "worksheet"}
        parts = {kind: path for _, kind, path in links}
        settings = self.root.find("{*}workbookPr")
        mac = settings is not None and settings.get("date1904") in _TRUE
        self.epoch = MAC_EPOCH if mac else EXCEL_EPOCH
        styles = archive.tree(parts.get("styles", ""))
        self.styles = list(_styles(styles))
        self.strikes_by_rule = any(map(_strikes, styles.iterfind("{*}dxfs/*/{*}font")))
        self.strings = [_runs(each) for each in archive.tree(parts.get("sharedStrings", ""))]

    def _links(self, part: str) -> Iterator[tuple[str, str, str]]:
        """Yield (id, kind, path) for each part that this one refers to."""
        folder, name = posixpath.split(part)
        for link in self.archive.tree(posixpath.join(folder, "_rels", f"{name}.rels")):
            path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            yield link.attrib["Id"], link.attrib["Type"].rpartition("/")[2], path

    def worksheets(self) -> list[Worksheet]:
        listed = [attributes(each) for each in self.root.iterfind("{*}sheets/{*}sheet")]
        if not listed:
            raise ValueError("The workbook lists no sheets.")
        if len(listed) > MOST_SHEETS:
            raise FileError(f"The workbook is over the limit of {MOST_SHEETS} sheets.")
        sheets: list[Worksheet] = []
        unread = set(self.paths.values())
        for each in listed:
            if (path := self.paths.get(each["id"])) is None:  # A chart has no cells.
                continue
            unread.remove(path)  # One part listed many times would multiply the work.
            sheet = Worksheet(
                each["name"],
                epoch=self.epoch,
                hidden=each.get("state", "visible") != "visible",
                size=sheets[-1].size if sheets else 0,
                limits=self.limits,
            )
            self._fill(sheet, path)
            sheets.append(sheet)
        return sheets

    def _fill(self, sheet: Worksheet, path: str) -> None:
        formulas: list[tuple[int, int, Cell]] = []
        merges, hidden, number = [], set(), 0
        for _, element in self.archive.stream(path):
            tag = local(element.tag)
            if tag == "row":
                number = int(float(element.get("r", number + 1)))
                cells: list[Cell] = []
                for column, cell, is_formula in self._cells(element, sheet, number):
                    cells += [None] * (column + 1 - len(cells))
                    cells[column] = cell
                    formulas += [(number, column, cell)] * is_formula
                sheet.count(1)
                sheet.add(number, cells)
                if element.get("hidden") in _TRUE:
                    hidden.add(number)
                element.clear()
            elif tag == "mergeCell":
                left, top, right, bottom = range_boundaries(element.attrib["ref"])
                merges.append((top, bottom, left - 1, right - 1))
            elif tag == "cfRule" and self.strikes_by_rule:
                sheet.notes.append(
                    "A conditional format may strike rows out. They were read like the others."
                )
        calculation = self.root.find("{*}calcPr")
        if calculation is not None and calculation.get("fullCalcOnLoad") in _TRUE:
            _mark_placeholders(sheet, formulas)
        sheet.merge(merges)
        sheet.note_hidden(hidden)

    def _cells(
        self, row: Element, sheet: Worksheet, number: int
    ) -> Iterator[tuple[int, Cell, bool]]:
        """Yield (column, value, whether it is a formula's) for each cell that holds something."""
        column = -1
        for element in row:
            letters = element.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) - 1 if letters else column + 1
            parts = {local(each.tag): each for each in element}
            index, kind = int(element.get("s") or 0), element.get("t", "n")
            style = self.styles[index] if index < len(self.styles) else _Style()
            text = parts["v"].text if "v" in parts else None
            cell: Cell
            if "is" in parts or (text and kind == "s"):
                runs = _runs(parts["is"]) if "is" in parts else self.strings[int(text or 0)]
                pieces = [(x, style.struck if struck is None else struck) for x, struck in runs]
                cell = without_struck_runs(pieces, sheet, number, column)
            elif text:
                cell = self._value(text, kind, style)
                cell = struck_out(cell) if style.struck else cell
            elif "f" in parts and kind != "str":
                cell = NOT_CALCULATED
            else:
                continue
            yield min(column, MOST_COLUMNS), cell, "f" in parts

    def _value(self, text: str, kind: str, style: _Style) -> Cell:
        moment: Cell
        match kind:
            case "e":
                return spreadsheet_error(text)
            case "b":
                return text in _TRUE
            case "d":
                moment = from_ISO8601(text)
                return moment
            case "n" if style.is_date:
                start = dt.datetime.combine(self.epoch, dt.time.min)
                try:
                    moment = from_excel(float(text), start, is_timedelta_format(style.code))
                except (OverflowError, ValueError):
                    return spreadsheet_error("#VALUE!")
                return moment
            case "n":
                return formatted(float(text), style.code)
        return str(unescape(text))


def _strikes(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _TRUE


def _styles(root: Element) -> Iterator[_Style]:
    own = root.iterfind("{*}numFmts/{*}numFmt")
    codes = BUILTIN_FORMATS | {int(x.attrib["numFmtId"]): x.get("formatCode", "") for x in own}
    struck = {at for at, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _strikes(font)}
    for style in root.iterfind("{*}cellXfs/{*}xf"):
        code = codes.get(int(style.get("numFmtId", 0)), "General")
        yield _Style(code, is_date_format(code), int(style.get("fontId", 0)) in struck)


def _runs(string: Element) -> Runs:
    runs: Runs = []
    for part in string:
        if local(part.tag) == "t":
            runs.append((unescape(part.text or ""), None))
        elif local(part.tag) == "r":
            font = part.find("{*}rPr")
            text = unescape(part.findtext("{*}t") or "")
            runs.append((text, None if font is None else _strikes(font)))
    return runs


def _mark_placeholders(sheet: Worksheet, formulas: list[tuple[int, int, Cell]]) -> None:
    """Mark formulas as unsaved where a program saved 0 for every one of them."""
    if all(value == 0 for _, _, value in formulas):
        rows = {row.number: row for row in sheet.rows}
        for number, column, _ in formulas:
            rows[number].cells[column] = NOT_CALCULATED
