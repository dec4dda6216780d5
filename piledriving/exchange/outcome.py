"""What reading a file gives: a record and what to tell the user, or the reasons why not."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..record import Record
from ..record_file import RecordError

MOST_LISTED = 8


@dataclass(frozen=True)
class Options:
    """What the user says about a file."""

    base: Record | None = None
    """Supplies what a table or DIGGS file lacks."""
    pile: str | None = None
    """The file is this pile's log."""
    merge: bool = False
    """Keep the base's other piles, and whatever the file leaves blank."""
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """A column's letter or heading, to the heading to read it under, or to "ignore"."""


@dataclass(frozen=True)
class ColumnMatch:
    letter: str
    heading: str
    samples: tuple[str, ...]
    read_as: str
    """A heading that means the same, or "" if the column is not read."""
    unit: str


@dataclass(frozen=True)
class Matching:
    """How a table was understood, so that the user can correct it."""

    sheets: tuple[str, ...] = ()
    sheet: str = ""
    columns: tuple[ColumnMatch, ...] = ()


@dataclass(frozen=True)
class Imported:
    record: Record
    piles: tuple[str, ...]
    """The numbers of the piles that came from the file."""
    notes: tuple[str, ...] = ()
    """Whatever was left out, converted or assumed."""
    matching: Matching = Matching()


class FileError(RecordError):
    """Why a file cannot be read: (place, cause) pairs."""

    def __init__(self, problems: Iterable[tuple[str, str]] | str) -> None:
        super().__init__([("", problems)] if isinstance(problems, str) else problems)
        self.matching = Matching()


def listed(items: Sequence[object]) -> str:
    """The first few, as a sentence lists them."""
    shown = ", ".join(map(str, items[:MOST_LISTED]))
    more = len(items) - MOST_LISTED
    return f"{shown} and {more:,} more" if more > 0 else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shortened(text: str, longest: int = 60) -> str:
    text = " ".join(text.split())
    text = "".join(letter if letter.isprintable() else "?" for letter in text[: longest + 1])
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
