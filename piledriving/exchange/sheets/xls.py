"""Excel 97-2003 workbooks."""

import datetime as dt
import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ..limits import MOST_SHEETS
from ..outcome import FileError
from .grid import EXCEL_EPOCH, MAC_EPOCH, Cell, Worksheet, spreadsheet_error, struck_out
from .number_formats import formatted


def read_xls(content: bytes) -> list[Worksheet]:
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
        sheets: list[Worksheet] = []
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
    """Raise on a looped chain of short sectors, which xlrd would follow until memory ran out."""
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


def _read_sheet(book: Any, index: int, cells_so_far: int) -> Worksheet:
    source = book.sheet_by_index(index)
    epoch = MAC_EPOCH if book.datemode else EXCEL_EPOCH
    sheet = Worksheet(source.name, epoch=epoch, hidden=bool(source.visibility), size=cells_so_far)
    for row in range(source.nrows):
        sheet.add(row + 1, [_cell(book, cell) for cell in source.row(row)])
    sheet.merge((top + 1, end, left, right - 1) for top, end, left, right in source.merged_cells)
    sheet.note_hidden({row + 1 for row, details in source.rowinfo_map.items() if details.hidden})
    return sheet


def _cell(book: Any, cell: Any) -> Cell:
    style = book.xf_list[cell.xf_index]
    code = getattr(book.format_map.get(style.format_key), "format_str", None) or "General"
    value = _value(cell.ctype, cell.value, book.datemode, code)
    return struck_out(value) if book.font_list[style.font_index].struck_out else value


def _value(kind: int, value: Any, datemode: int, code: str) -> Cell:
    match kind:
        case xlrd.XL_CELL_NUMBER:
            return formatted(value, code)
        case xlrd.XL_CELL_DATE:
            moment: dt.datetime = xlrd.xldate_as_datetime(value, datemode)
            return moment.time() if value < 1 else moment
        case xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        case xlrd.XL_CELL_ERROR:
            return spreadsheet_error(xlrd.error_text_from_code[value])
    return str(value)
