"""OpenDocument spreadsheets, as LibreOffice saves them."""

import datetime as dt
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..limits import ANY_FILE, MOST_COLUMNS, MOST_SHEETS
from ..outcome import FileError
from .archive import Archive, attributes, local
from .grid import (
    Cell,
    Formatted,
    Worksheet,
    as_shown,
    is_error_text,
    spreadsheet_error,
    struck_out,
    without_struck_runs,
)
from .xlsx import NOT_CALCULATED

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_SHOWN_NUMBER = re.compile(r"[-−]?\d[\d.,/ ]*(?:E[-+]\d+)?(?<! )|[-−]?[.,]\d+")


def is_ods(content: bytes) -> bool:
    """Return whether this ZIP is an OpenDocument spreadsheet."""
    return MEDIA_TYPE in content[:200] or b"META-INF/manifest.xml" in content[-20_000:]


def read_ods(content: bytes) -> list[Worksheet]:
    try:
        return _Spreadsheet(Archive(content, ANY_FILE)).worksheets()
    except FileError:
        raise
    except Exception as error:  # zipfile and the XML parser raise a dozen kinds on a damaged file.
        raise FileError(
            "This is not a readable ODS spreadsheet. It may be damaged, or locked with a password."
        ) from error


class _Spreadsheet:
    def __init__(self, archive: Archive) -> None:
        self.root = archive.tree("content.xml")
        self.styles: dict[str, dict[str, str]] = {}
        for root in (archive.tree("styles.xml"), self.root):
            for style in root.iterfind(".//{*}style"):
                said = attributes(style)
                inherited = self.styles.get(said.get("parent-style-name", ""), {})
                own = {key: value for part in style for key, value in attributes(part).items()}
                self.styles[said.get("name", "")] = inherited | own

    def _struck(self, style: str, otherwise: bool = False) -> bool:
        line = self.styles.get(style, {}).get("text-line-through-style")
        return otherwise if line is None else line != "none"

    def worksheets(self) -> list[Worksheet]:
        tables = self.root.findall("{*}body/{*}spreadsheet/{*}table")
        if not tables:
            raise ValueError("The document is not a spreadsheet.")
        if len(tables) > MOST_SHEETS:
            raise FileError(f"The workbook is over the limit of {MOST_SHEETS} sheets.")
        sheets: list[Worksheet] = []
        for table in tables:
            said = attributes(table)
            hidden = self.styles.get(said.get("style-name", ""), {}).get("display") == "false"
            sheet = Worksheet(said["name"], hidden=hidden, size=sheets[-1].size if sheets else 0)
            self._fill(sheet, table)
            sheets.append(sheet)
        return sheets

    def _fill(self, sheet: Worksheet, table: Element) -> None:
        defaults: list[str] = []
        for each in map(attributes, table.iterfind(".//{*}table-column")):
            repeats = min(int(each.get("number-columns-repeated", 1)), MOST_COLUMNS - len(defaults))
            defaults += [each.get("default-cell-style-name", "")] * repeats
        merges, hidden, number = [], set(), 1
        for row in table.iterfind(".//{*}table-row"):
            cells: list[Cell] = []
            column = 0
            for element in row:
                said = attributes(element)
                end = column + int(said.get("number-columns-repeated", 1))
                if local(element.tag) == "table-cell" and (
                    len(element) or "value-type" in said or "formula" in said
                ):
                    for at in range(min(column, MOST_COLUMNS), min(end, MOST_COLUMNS + 1)):
                        style = said.get("style-name") or "".join(defaults[at : at + 1])
                        cells += [None] * (at - len(cells))
                        cells.append(self._cell(element, said, style, sheet, number, at))
                    down, across = (
                        int(said.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns")
                    )
                    if down * across > 1:
                        merges.append((number, number + down - 1, column, column + across - 1))
                column = end
            said = attributes(row)
            repeats = int(said.get("number-rows-repeated", 1))
            # Blank rows are repeated to the end of the sheet.
            for copy in (
                range(number, number + repeats) if any(x is not None for x in cells) else ()
            ):
                sheet.count(1)
                sheet.add(copy, cells)
                if said.get("visibility", "visible") != "visible":
                    hidden.add(copy)
            number += repeats
        sheet.merge(merges)
        sheet.note_hidden(hidden)

    def _cell(
        self, element: Element, said: dict[str, str], style: str, sheet: Worksheet, *place: int
    ) -> Cell:
        struck = self._struck(style)
        runs = [
            run
            for paragraph in element.iterfind("{*}p")
            for run in (*self._runs(paragraph, struck), ("\n", False))
        ][:-1]
        shown = "".join(text for text, _ in runs).strip()
        cell: Cell
        if "formula" in said and is_error_text(shown):
            cell = spreadsheet_error(shown)
        elif "value" in said:
            cell = _number(as_shown(float(said["value"])), shown)
        elif "date-value" in said:
            cell = dt.datetime.fromisoformat(said["date-value"])
        elif length := _DURATION.fullmatch(said.get("time-value", "")):
            days, hours, minutes, seconds = (float(each or 0) for each in length.groups())
            cell = dt.timedelta(days, seconds, minutes=minutes, hours=hours)
            cell = cell if cell.days else (dt.datetime.min + cell).time()  # noqa: DTZ901
        elif "boolean-value" in said:
            cell = said["boolean-value"] == "true"
        elif "formula" in said and "value-type" not in said and not len(element):
            cell = NOT_CALCULATED
        else:
            return without_struck_runs(runs, sheet, *place) if shown else None
        return struck_out(cell) if struck else cell

    def _runs(self, element: Element, struck: bool) -> Iterator[tuple[str, bool]]:
        yield element.text or "", struck
        for child in element:
            said = attributes(child)
            match local(child.tag):
                case "s":
                    yield " " * min(int(said.get("c", 1)), 100), struck
                case "tab":
                    yield "\t", struck
                case "line-break":
                    yield "\n", struck
                case _:
                    yield from self._runs(child, self._struck(said.get("style-name", ""), struck))
            yield child.tail or "", struck


def _number(value: float, shown: str) -> float:
    """Return the value, with the words and padding that its format shows."""
    plain = f"{value:.15g}"
    if shown == plain or not (digits := _SHOWN_NUMBER.search(shown)):
        return value
    before, after = shown[: digits.start()], shown[digits.end() :]
    if "%" in after or re.search(r"\d", before + after):
        return Formatted(value, shown, shown)
    try:
        is_padding = float(digits[0].replace(",", ".")) == value
    except ValueError:
        is_padding = False
    padded = digits[0].replace(",", ".") if is_padding else plain
    return Formatted(value, f"{before}{padded}{after}", f"{before}{plain}{after}")
