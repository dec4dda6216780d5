"""Excel 97-2003 workbooks."""

import datetime as dt
import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ..limits import MOST_SHEETS
from ..outcome import FileError
from .grid import EXCEL_EPOCH, Cell, Sheet, as_shown, spreadsheet_error

MAC_EPOCH = dt.date(1904, 1, 1)


def read_xls(content: bytes) -> list[Sheet]:
    try:
        _refuse_loops(content)
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        if book.nsheets > MOST_SHEETS:
            raise FileError(f"The workbook is over the limit of {MOST_SHEETS} sheets.")
        sheets: list[Sheet] = []
        for index in range(book.nsheets):
            sheets.append(_read_sheet(book, index, sheets[-1].size if sheets else 0))
            book.unload_sheet(index)
    except FileError:
        raise
    except Exception as error:  # xlrd raises a dozen kinds on a damaged file.
        raise FileError(
            "This is not a readable XLS workbook. It may be damaged, or locked with a password. "
            "Open it in a spreadsheet and save it as XLSX."
        ) from error
    return sheets


def _refuse_loops(content: bytes) -> None:
    """xlrd would follow a looped chain of short sectors until memory ran out."""
    document = CompDoc(content, logfile=io.StringIO())
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and (
            entry.tot_size < document.min_size_std_stream
        ):
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("The sectors form a loop.")
                seen.add(sector)
                sector = document.SSAT[sector]


def _read_sheet(book: Any, index: int, cells_so_far: int) -> Sheet:
    source = book.sheet_by_index(index)
    epoch = MAC_EPOCH if book.datemode else EXCEL_EPOCH
    sheet = Sheet(source.name, epoch=epoch, hidden=bool(source.visibility), size=cells_so_far)
    for row in range(source.nrows):
        cells = zip(source.row_types(row), source.row_values(row), strict=True)
        sheet.add(row + 1, [_value(kind, value, book.datemode) for kind, value in cells])
    sheet.merge((top + 1, end, left, right - 1) for top, end, left, right in source.merged_cells)
    return sheet


def _value(kind: int, value: Any, datemode: int) -> Cell:
    match kind:
        case xlrd.XL_CELL_NUMBER:
            return as_shown(value)
        case xlrd.XL_CELL_DATE:
            moment: dt.datetime = xlrd.xldate_as_datetime(value, datemode)
            return moment.time() if value < 1 else moment
        case xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        case xlrd.XL_CELL_ERROR:
            return spreadsheet_error(xlrd.error_text_from_code[value])
    return str(value)
