"""The formats that records go out in."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..agencies import evaluate
from ..record import Record
from ..record_file import as_json
from .outcome import FileError
from .tables.writing import as_csv, as_xlsx


@dataclass(frozen=True)
class Format:
    ending: str
    media_type: str


FORMATS = {
    each.ending: each
    for each in (
        Format("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        Format("csv", "text/csv; charset=utf-8"),
        Format("json", "application/json"),
        Format("xml", "application/xml"),
    )
}


def export_file(ending: str, records: Sequence[Record], *, pile: str | None = None) -> bytes:
    """Only a table holds several records. With `pile`, a table holds only that pile's log."""
    if ending in ("csv", "xlsx"):
        write = as_csv if ending == "csv" else as_xlsx
        return write([evaluate(record) for record in records], pile)
    (record,) = records
    if ending == "json":
        return as_json(record).encode()
    if ending == "xml":
        from .diggs.writing import as_diggs

        return as_diggs(evaluate(record))
    raise FileError(f"Cannot write .{ending} files. Choose from: {', '.join(FORMATS)}.")
