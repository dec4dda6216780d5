"""How much a file may hold. Each limit is far above real use, and checked before the work."""

from dataclasses import dataclass

MEGABYTE = 1024 * 1024

LARGEST_FILE = 10 * MEGABYTE
"""A table, workbook or DIGGS file. Record JSON and PDFs have `record_file.LARGEST_FILE`."""
LARGEST_UNPACKED = 50 * MEGABYTE
MOST_ARCHIVE_PARTS = 1000
MOST_ELEMENTS = 1_000_000
"""Of XML, in a workbook or a DIGGS file."""
MOST_SHEETS = 300
MOST_ROWS = 100_000
MOST_ROWS_UNREAD = 500
"""Totals, titles and footnotes under a table's headings."""
MOST_COLUMNS = 256
MOST_CELLS = 3_000_000


@dataclass(frozen=True)
class SizeLimits:
    file: int = LARGEST_FILE
    unpacked: int = LARGEST_UNPACKED
    elements: int = MOST_ELEMENTS
    rows: int = MOST_ROWS
    cells: int = MOST_CELLS
    tree: int = MOST_ELEMENTS
    """Elements of one XML document that is held in memory whole."""


ANY_FILE = SizeLimits()
OWN_EXPORT = SizeLimits(50 * MEGABYTE, 250 * MEGABYTE, 10_000_000, 250_000, 15_000_000, 2_000_000)
"""An export spells out every result, so it is far larger than the table that it came from."""
