"""How much a file may hold. Each limit is far above real use, and checked before the work."""

MEGABYTE = 1024 * 1024

LARGEST_FILE = 10 * MEGABYTE
"""A table, workbook or DIGGS file. Record JSON and PDFs have `record_file.LARGEST_FILE`."""
LARGEST_UNPACKED = 50 * MEGABYTE
MOST_ARCHIVE_PARTS = 1000
MOST_ELEMENTS = 1_000_000
"""Of XML, in a workbook or a DIGGS file."""
MOST_SHEETS = 100
MOST_ROWS = 100_000
MOST_ROWS_UNREAD = 500
"""Totals, titles and footnotes under a table's headings."""
MOST_COLUMNS = 256
MOST_CELLS = 3_000_000
