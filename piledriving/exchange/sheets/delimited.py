"""CSV and pasted cells, in the encodings and with the separators that spreadsheets write."""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from ..limits import ANY_FILE, MOST_COLUMNS, SizeLimits
from ..outcome import FileError
from .aligned_text import aligned_rows
from .grid import Cell, Worksheet

SEPARATORS = "\t;,|"
SAMPLE_ROWS = 100
SAMPLE_LENGTH = 100_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_ACCENTED_UTF8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_INVISIBLE = re.compile("[\ufeff\u200b]")
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*\n', re.IGNORECASE)


def decode(content: bytes) -> tuple[str, list[str]]:
    """Return the text, and a note if its encoding had to be assumed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:1000]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        # UTF-8 with one bad byte would turn to nonsense as Windows-1252.
        if encoding or len(_ACCENTED_UTF8.findall(content)) > 1:
            row = content[: error.start].count(b"\n") + 1
            cause = f"This is not valid {(encoding or 'utf-8').upper()} text. Save the file again."
            raise FileError([(f"row {row}", cause)]) from None
    try:
        return content.decode("cp1252"), ["The file is not UTF-8, and was read as Windows-1252."]
    except UnicodeDecodeError as error:
        row = content[: error.start].count(b"\n") + 1
        cause = "This is not UTF-8, UTF-16 or Windows-1252 text. Save the file as CSV UTF-8."
        raise FileError([(f"row {row}", cause)]) from None


def read_delimited(
    content: bytes, is_heading: Callable[[str], bool], limits: SizeLimits = ANY_FILE
) -> Worksheet:
    text, notes = decode(content)
    text = re.sub(r"\r+\n|\r", "\n", _INVISIBLE.sub("", text).rstrip("\x00\x1a"))
    if binary := _BINARY.search(text):
        row = text.count("\n", 0, binary.start()) + 1
        cause = "This holds a control character, so it is not a text file. Save it as CSV or XLSX."
        raise FileError([(f"row {row}", cause)])
    first = 1
    if declared := _DECLARED.match(text):
        separator, text, first = declared[1], text[declared.end() :], 2
    else:
        separator = max(SEPARATORS, key=lambda each: _fit(text[:SAMPLE_LENGTH], each, is_heading))
    rows: Iterable[tuple[int, list[str]]] = _rows(text, separator, first)
    headings, alike = _fit(text[:SAMPLE_LENGTH], separator, is_heading)
    unseparated = not declared and headings < 2 and (separator == "," or alike < 2)
    if unseparated and (aligned := aligned_rows(text, is_heading)):
        rows, separator = aligned, ""
    sheet = Worksheet(separator=separator, notes=notes, limits=limits)
    for number, fields in rows:
        sheet.add(number, list[Cell](fields))
    return sheet


def _fit(sample: str, separator: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """Count the headings that this separator brings out, and the rows that it splits alike."""
    rows = [row for _, row in islice(_rows(sample, separator), SAMPLE_ROWS) if len(row) > 1]
    headings = (sum(map(is_heading, row[:MOST_COLUMNS])) for row in rows)
    return max(headings, default=0), max(Counter(map(len, rows)).values(), default=0)


def _rows(text: str, separator: str, number: int = 1) -> Iterator[tuple[int, list[str]]]:
    """Split rows as the csv module does, except that a lone quotation mark is a ditto mark.

    The csv module would take it to open a field, and swallow the rows that follow.
    """
    mark = re.escape(separator)
    end = rf" *+(?=[{mark}\n]|\Z)"
    field = re.compile(rf' *+"(?:(?!{end})|(?=,\d+"))((?:[^"]|"")*+)"{end}|([^{mark}\n]*)')
    blank = re.compile(rf"[{mark} \n]*\n")
    at = 0
    while at < len(text):
        if skipped := blank.match(text, at):
            number += text.count("\n", at, skipped.end())
            at = skipped.end()
            continue
        stop = text.find("\n", at)
        line = text[at:] if stop < 0 else text[at:stop]
        if '"' not in line:
            fields = line.split(separator, MOST_COLUMNS)
            fields[-1] = fields[-1].strip(separator)
            at += len(line) + 1
        else:
            fields = []
            while match := field.match(text, at):
                value = match[2] if match[1] is None else match[1].replace('""', '"')
                if len(fields) < MOST_COLUMNS or value.strip():
                    fields.append(value)
                at = match.end() + 1
                if text[at - 1 : at] != separator or len(fields) > MOST_COLUMNS:
                    break
        yield number, fields
        number += 1
