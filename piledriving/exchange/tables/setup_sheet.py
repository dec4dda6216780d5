"""The workbook's sheet of everything but the piles, so that it comes back without a base."""

import json
from collections.abc import Iterator
from typing import Any

from ...engineering.facts import fact_for
from ...record import Record
from ...record_file import as_data, validate
from ..outcome import FileError
from ..sheets.grid import Worksheet, text_of

SETUP_SHEET = "Set-up"
SETUP_HEADINGS = ("Foundation", "Key", "Value")
LONGEST_CELL = 30_000
"""Excel holds 32,767 characters. A longer list runs on into the next columns."""


def setup_rows(record: Record) -> Iterator[list[Any]]:
    data = as_data(record.model_copy(update={"piles": ()}))
    for section, held in data.items():
        for key, value in held.items() if isinstance(held, dict) else [("", held)]:
            cells = _as_json(value) if isinstance(value, list | dict) else [value]
            yield [record.foundation.name, f"{section}.{key}".rstrip("."), *cells]


def _as_json(value: Any) -> list[str]:
    text = json.dumps(value, ensure_ascii=False)
    if len(text) > LONGEST_CELL:  # A cell loses the spaces at its ends, so leave none.
        text = json.dumps(value, separators=(",", ":")).replace(" ", r"\u0020")
    return [text[at : at + LONGEST_CELL] for at in range(0, len(text), LONGEST_CELL)]


def read_setup(sheet: Worksheet) -> Record:
    rows = sheet.rows[1:]
    if len({row[0] for row in rows}) > 1:
        raise FileError("This workbook holds several foundations. Import it into one of them.")
    data: dict[str, Any] = {}
    for row in rows:
        section, _, key = text_of(row[1]).partition(".")
        value: Any = int(x) if isinstance(x := row[2], float) and x.is_integer() else x
        try:
            if _holds_json(section, key):
                value = json.loads("".join(map(text_of, row.cells[2:])))
            (data.setdefault(section, {}) if key else data)[key or section] = value
        except (ValueError, TypeError, RecursionError):
            place = f"sheet {SETUP_SHEET}, row {row.number}, column C"
            raise FileError([(place, "This value does not fit its key.")]) from None
    return validate(Record, data)


def _holds_json(section: str, key: str) -> bool:
    """Return whether a row's field is a list, or has fields of its own."""
    fact = fact_for(Record, section)
    if key and fact and fact.part:
        fact = fact_for(fact.part, key)
    return bool(fact and (fact.many or fact.part))
