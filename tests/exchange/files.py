"""Small files, written as people write them."""

import datetime as dt
import io
import re
import zipfile

import pytest
import xlwt
from openpyxl import Workbook

from piledriving.exchange import Options, import_file
from piledriving.record_file import RecordError, as_data
from tests.examples import example

IOWA = example("iowa-steel-diesel")
MNDOT = example("mndot-asd-h-pile")
METRIC = example("mndot-asd-metric")


def read(content, base=IOWA, name="table.csv", **options):
    content = content.encode() if isinstance(content, str) else content
    return import_file(name, content, Options(base, **options))


def piles(*arguments, **options):
    return [as_data(pile) for pile in read(*arguments, **options).record.piles]


def log(content, base=MNDOT, pile="T-1", **options):
    record = read(content, base, pile=pile, **options).record
    return [as_data(row) for each in record.piles if each.number == pile for row in each.log]


def notes(*arguments, **options):
    return "\n".join(read(*arguments, **options).notes)


def refusal(*arguments, **options):
    with pytest.raises(RecordError) as raised:
        read(*arguments, **options)
    return str(raised.value)


def xlsx(rows, merges=(), **more_sheets):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merges:
        book.active.merge_cells(cells)
    for title, more in more_sheets.items():
        sheet = book.create_sheet(title)
        for row in more:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def xls(rows):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Piles")
    dated = xlwt.easyxf(num_format_str="M/D/YY")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if value == "#DIV/0!":
                sheet.row(down).set_cell_error(across, 7)
            elif value is not None:
                sheet.write(down, across, value, *[dated] * isinstance(value, dt.date))
    book.save(saved)
    return saved.getvalue()


def with_part(workbook, name, change):
    """The workbook with one of its XML parts rewritten."""
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for part in source.namelist():
            content = source.read(part)
            target.writestr(part, change(content) if part == name else content)
    return saved.getvalue()


def calculated(workbook, *values):
    """As a spreadsheet saves it: each formula with its value."""
    results = iter(values)

    def change(xml):
        return re.sub(rb"</f><v ?(?:/>|></v>)", lambda _: b"</f><v>%a</v>" % next(results), xml)

    return with_part(workbook, "xl/worksheets/sheet1.xml", change)
