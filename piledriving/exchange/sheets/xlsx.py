"""XLSX workbooks, read a row at a time."""

import datetime as dt
import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ..limits import (
    LARGEST_UNPACKED,
    MEGABYTE,
    MOST_ARCHIVE_PARTS,
    MOST_COLUMNS,
    MOST_ELEMENTS,
    MOST_SHEETS,
)
from ..outcome import FileError, listed
from .grid import Cell, Sheet, Unreadable, as_shown, spreadsheet_error

NOT_CALCULATED = Unreadable(
    "=", "The cell's formula has no saved value. Open the workbook in a spreadsheet and save it."
)
_XML = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+<")
_DOCTYPE = re.compile(rb"<\0?!\0?D\0?O\0?C\0?T\0?Y\0?P\0?E")


def read_xlsx(content: bytes) -> list[Sheet]:
    try:
        _check_archive(content)
        with warnings.catch_warnings(action="ignore"):  # About formatting that is not read.
            book = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            if len(book.worksheets) > MOST_SHEETS:
                raise FileError(f"The workbook is over the limit of {MOST_SHEETS} sheets.")
            sheets: list[Sheet] = []
            for worksheet in book.worksheets:
                sheets.append(_read_sheet(book, worksheet, sheets[-1].size if sheets else 0))
            return sheets
    except FileError:
        raise
    except Exception as error:  # zipfile and openpyxl raise a dozen kinds on a damaged file.
        raise FileError(
            "This is not a readable XLSX workbook. Open it in a spreadsheet and save it as XLSX."
        ) from error


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        # zipfile stops at a part's declared size, so the declared sizes can be trusted.
        unpacked = sum(part.file_size for part in parts)
        if len(parts) > MOST_ARCHIVE_PARTS or unpacked > LARGEST_UNPACKED:
            raise FileError(
                f"The workbook unpacks to more than the limit of {LARGEST_UNPACKED // MEGABYTE} MB "
                f"in {MOST_ARCHIVE_PARTS:,} parts."
            )
        elements = 0
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(part) as file:
                data = file.read(part.file_size + 1)
            if not _XML.match(data):
                continue
            if _DOCTYPE.search(data):
                raise FileError("The workbook declares XML entities, which are not allowed.")
            elements += data.count(b"<") - data.count(b"</")
            if elements > MOST_ELEMENTS:
                raise FileError(f"The workbook unpacks to over {MOST_ELEMENTS:,} XML elements.")


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's public reader pads sparse sheets, and hides merged cells and unsaved formulas."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        cell["formula"] = element.find(FORMULA_TAG) is not None
        cell["text_result"] = element.get("t") == "str"
        return cell


def _read_sheet(book: Any, worksheet: Any, cells_so_far: int) -> Sheet:
    hidden = worksheet.sheet_state != "visible"
    sheet = Sheet(worksheet.title, epoch=book.epoch.date(), hidden=hidden, size=cells_so_far)
    formulas: list[tuple[int, int, Cell]] = []
    with worksheet._get_source() as source:
        parser = _Parser(
            source,
            worksheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, found in parser.parse():
            values = {min(x["column"] - 1, MOST_COLUMNS): x for x in found if _holds_something(x)}
            cells: list[Cell] = [None] * (max(values, default=-1) + 1)
            for column, cell in values.items():
                cells[column] = _value(cell)
                if cell["formula"]:
                    formulas.append((number, column, cells[column]))
            sheet.count(1)
            sheet.add(number, cells)
    if getattr(book.calculation, "fullCalcOnLoad", False):
        _mark_placeholders(sheet, formulas)
    merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
    sheet.merge((x.min_row, x.max_row, x.min_col - 1, x.max_col - 1) for x in merged)
    rows = {
        int(n) for n, row in parser.row_dimensions.items() if row.get("hidden") in ("1", "true")
    }
    if unseen := [row.number for row in sheet.rows if row.number in rows]:
        sheet.notes.append(f"Hidden rows were read like the others: {listed(unseen)}.")
    return sheet


def _holds_something(cell: dict[str, Any]) -> bool:
    return cell["value"] is not None or (cell["formula"] and not cell["text_result"])


def _value(cell: dict[str, Any]) -> Cell:
    value = cell["value"]
    if value is None:
        return NOT_CALCULATED
    if cell["data_type"] == "e":
        return spreadsheet_error(str(value))
    if isinstance(value, bool | dt.date | dt.time | dt.timedelta):
        return value
    return as_shown(value) if isinstance(value, int | float) else str(unescape(str(value)))


def _mark_placeholders(sheet: Sheet, formulas: list[tuple[int, int, Cell]]) -> None:
    """Some programs save 0 for every formula, and leave the sums to the spreadsheet."""
    if all(value == 0 for _, _, value in formulas):
        rows = {row.number: row for row in sheet.rows}
        for number, column, _ in formulas:
            rows[number].cells[column] = NOT_CALCULATED
