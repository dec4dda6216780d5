"""What reading a file gives: a record and what to tell the user, or the reasons why not."""

import hashlib
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self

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
    from_pile: str | None = None
    """What the file calls the pile whose log becomes `pile`'s."""


@dataclass(frozen=True)
class ColumnMatch:
    letter: str
    heading: str
    samples: tuple[str, ...]
    read_as: str
    """A heading that means the same, or "" if the column is not read."""
    unit: str


@dataclass(frozen=True)
class ShownRow:
    """A row of the user's sheet, and the pile and depth that it was read as."""

    number: int
    cells: tuple[str, ...]
    """One for each of `Matching.columns`."""
    pile: str = ""
    depth: float | None = None


@dataclass(frozen=True)
class Matching:
    """How a table was understood, so that the user can correct it."""

    sheets: tuple[str, ...] = ()
    sheet: str = ""
    columns: tuple[ColumnMatch, ...] = ()
    rows: tuple[ShownRow, ...] = ()
    more_rows: int = 0
    transposed: bool = False

    @property
    def layout(self) -> str:
        """A key that sheets share when the same headings stand over the same columns."""
        headings = [(each.letter, each.heading.casefold()) for each in self.columns]
        return hashlib.sha256(repr(headings).encode()).hexdigest() if headings else ""


@dataclass(frozen=True)
class Answer:
    """One way to read what is unclear. It sets one of the `Options`."""

    option: Literal["column", "sheet", "from-pile"]
    value: str
    """For a column, its letter, "=" and a heading."""
    outcome: str = ""
    """The bearing that this reading gives, or why it gives none."""

    @property
    def label(self) -> str:
        if self.option == "column":
            heading = self.value.partition("=")[2]
            return "Leave the column out" if heading == "ignore" else heading
        return f"{self.option.removeprefix('from-').capitalize()} “{shortened(self.value)}”"

    @property
    def flag(self) -> str:
        return f"--{self.option} {shlex.quote(self.value)}"

    def given(self, options: Options) -> Options:
        if self.option == "column":
            letter, _, heading = self.value.partition("=")
            return replace(options, columns={**options.columns, letter: heading})
        if self.option == "sheet":
            return replace(options, sheet=self.value)
        return replace(options, from_pile=self.value)


@dataclass(frozen=True)
class Question:
    """Something that can be read in several ways, of which the user must choose one."""

    place: str
    cause: str
    answers: tuple[Answer, ...]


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

    def __init__(
        self, problems: Iterable[tuple[str, str]] | str, questions: Iterable[Question] = ()
    ) -> None:
        super().__init__([("", problems)] if isinstance(problems, str) else problems)
        self.matching = Matching()
        self.questions = tuple(questions)
        """Those of the problems that a choice settles."""

    @classmethod
    def asking(cls, cause: str, answers: Iterable[Answer]) -> Self:
        return cls(cause, [Question("", cause, tuple(answers))])


def without_flags(message: str) -> str:
    """Return a message without its hints for the command line, such as "(--sheet)"."""
    return re.sub(r" \(--[^)]*\)", "", message)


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
