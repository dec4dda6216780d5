"""Any file that the product takes, to a record."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from .. import record_file
from ..agencies import Evaluation, agency_for, evaluate
from ..engineering.readings import EnergySource
from ..engineering.rounding import plain
from . import limits
from .answers import try_answers
from .outcome import FileError, Imported, Options, counted, shortened
from .own_exports import size_limits_for
from .sheets.delimited import read_delimited
from .sheets.grid import Worksheet
from .tables.headings import is_heading
from .tables.reading import read_table

RECORD_ENDINGS = (".json", ".pdf")
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".prn")
DIGGS_ENDINGS = (".xml", ".diggs")


def ending_of(name: str) -> str:
    return PurePath(name).suffix.lower()


def largest_size(name: str, content: bytes | None = None) -> int:
    """Return the most bytes that a file may have. This product's own exports may be larger."""
    if ending_of(name) in RECORD_ENDINGS:
        return record_file.LARGEST_FILE
    return limits.LARGEST_FILE if content is None else size_limits_for(content).file


def import_file(name: str, content: bytes, options: Options | None = None) -> Imported:
    """Read a file by its name's ending. Raises RecordError, naming the place and the cause."""
    options, ending = options or Options(), ending_of(name)
    if len(content) > (most := largest_size(name, content)):
        raise FileError(f"The file is over the limit of {most // limits.MEGABYTE} MB.")
    if ending in RECORD_ENDINGS:
        return _read_record(ending, content)
    if ending in TABLE_ENDINGS:
        read = partial(read_table, read_sheets(content))
        try:
            imported = read(options)
        except FileError as error:
            try_answers(error, options, read)
            raise
    elif ending in DIGGS_ENDINGS:
        from .diggs.reading import read_diggs

        imported = read_diggs(content, options)
    else:
        endings = ", ".join((*TABLE_ENDINGS, *DIGGS_ENDINGS, *RECORD_ENDINGS))
        raise FileError(f"“{shortened(name)}” cannot be read. Its name must end in {endings}.")
    notes = _in_place_of_strokes(evaluate(imported.record), set(imported.piles))
    return replace(imported, notes=(*imported.notes, *notes))


def _read_record(ending: str, content: bytes) -> Imported:
    if ending == ".pdf":
        from .pdf_attachment import attached_record

        content = attached_record(content)
    record = record_file.parse_record(content)
    agency_for(record.agency)
    return Imported(record, tuple(pile.number for pile in record.piles))


def read_sheets(content: bytes) -> list[Worksheet]:
    """Read by what the file is, since programs often save one kind under another's ending."""
    if content.startswith(b"PK\x03\x04"):
        from .sheets.ods import is_ods, read_ods
        from .sheets.xlsx import read_xlsx

        if is_ods(content):
            return read_ods(content)
        return read_xlsx(content, size_limits_for(content))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from .sheets.xls import read_xls

        return read_xls(content)
    if content[:100].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith((b"<?xml", b"<html", b"<!d")):
        raise FileError("This is a web page or XML, not a table. Save it as CSV or XLSX.")
    return [read_delimited(content, is_heading, size_limits_for(content))]


def _in_place_of_strokes(evaluation: Evaluation, numbers: set[str]) -> Iterator[str]:
    unit = evaluation.measures.energy
    used: Counter[str] = Counter()
    for pile in evaluation.piles:
        for each in pile.readings if pile.number in numbers else ():
            if each.reading.stroke is not None or each.set is None:
                continue
            if each.energy is None:
                used["nothing could be used in its place, so there is no bearing"] += 1
            elif each.energy.timed_stroke:
                used["it was worked out from the blows per minute"] += 1
            elif each.energy.source is EnergySource.MEASURED:
                used["the energy in the file was used in its place"] += 1
            else:
                share = "75% of" if each.energy.source is EnergySource.RATED else "all of"
                value = f"{plain(each.energy.value, at_most=0)} {unit}"
                used[f"{share} the hammer's rated energy ({value}) was used in its place"] += 1
    for what, count in used.items():
        yield f"The stroke is missing from {counted(count, 'reading')}: {what}."
