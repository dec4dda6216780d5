"""Text whose columns are lined up with spaces, as a program prints a table."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from ..limits import MOST_COLUMNS
from ..outcome import FileError

Piece = tuple[int, int, str]
"""(start, end, text) of a run of a line."""

HEADER_WITHIN = 60
_WIDE = re.compile(r"\S+(?: \S+)*")
_NARROW = re.compile(
    r"\S+(?: (?:[(\[][^)\]]*[)\]]|no\b\.?|#|id\b|count\b|off\b|(?:per|/) \S+))*", re.IGNORECASE
)
_RULE = re.compile(r"[-=_+| ]*")
_FIGURE = re.compile(r"[-+]?[.,]?\d")


def _pieces(pattern: re.Pattern[str], line: str) -> list[Piece]:
    return [(x.start(), x.end(), x[0]) for x in islice(pattern.finditer(line), MOST_COLUMNS + 1)]


def aligned_rows(text: str, is_heading: Callable[[str], bool]) -> list[tuple[int, list[str]]]:
    """Return (line number, cells) for each line, or nothing if no line is a row of headings."""
    lines = [
        (number, line.expandtabs())
        for number, line in enumerate(text.replace("\xa0", " ").split("\n"), 1)
        if not _RULE.fullmatch(line)
    ]
    best, headings = (1, False), list[Piece]()
    start = 0
    for at, (_, line) in enumerate(lines[:HEADER_WITHIN]):
        pieces = _pieces(_WIDE, line)
        wide = len(pieces) > 1
        if not wide:
            pieces = _pieces(_NARROW, line)
        known = sum(is_heading(piece) for *_, piece in pieces)
        if 2 * known > len(pieces) and known > 1 and (known, wide) > best and not best[1] > wide:
            best, headings, start = (known, wide), pieces, at
        if best[1] and _FIGURE.match(line.lstrip()):
            break
    if not headings:
        return []
    headings = list(_split_crowded(headings, [line for _, line in lines[start + 1 :][:20]]))
    return [
        (
            number,
            [x for *_, x in headings]
            if at == start
            else _cells(number, line, headings, at > start),
        )
        for at, (number, line) in enumerate(lines)
    ]


def _split_crowded(headings: list[Piece], below: list[str]) -> Iterator[Piece]:
    """Split headings that have one space between them, where two columns of figures stand below."""
    for start, end, text in headings:
        parts = [(start + a, start + b, part) for a, b, part in _pieces(_NARROW, text)]
        counts = [
            sum(a < end and b > start for a, b, _ in _pieces(_WIDE, line))
            for line in below
            if _FIGURE.match(line.lstrip())
        ]
        if len(parts) > 1 and counts and 2 * counts.count(len(parts)) > len(counts):
            yield from parts
        else:
            yield start, end, text


def _cells(number: int, line: str, headings: list[Piece], in_body: bool) -> list[str]:
    wide, narrow = _pieces(_WIDE, line), _pieces(_NARROW, line)
    if len(wide) == len(headings):
        return [text for *_, text in wide]
    figures = sum(bool(_FIGURE.match(text)) for *_, text in narrow)
    is_data = in_body and figures > 0 and 2 * figures >= len(narrow[: len(headings)])
    if len(wide) > 1 and (placed := _under_headings(wide, headings)):
        return placed
    if len(narrow) == len(headings) and (is_data or (in_body and len(wide) == 1 and not figures)):
        return [text for *_, text in narrow]
    if not is_data or (len(narrow) == 2 and not _FIGURE.match(narrow[0][2])):  # "Pile 2"
        return [text for *_, text in wide]
    if len(narrow) == 1 and (placed := _under_headings(narrow, headings)):
        return placed
    cause = (
        f"The columns are separated by spaces, and this row's {len(narrow)} values do not line up "
        f"under the {len(headings)} headings. Separate them with commas or tabs."
    )
    raise FileError([(f"row {number}", cause)])


def _under_headings(pieces: list[Piece], headings: list[Piece]) -> list[str] | None:
    """Return each piece in the column whose heading it stands under, or None if that is unclear."""
    cells = [""] * len(headings)
    for start, end, text in pieces:
        above = [at for at, (a, b, _) in enumerate(headings) if start < b and end > a]
        if len(above) != 1 or cells[above[0]]:
            return None
        cells[above[0]] = text
    return cells
