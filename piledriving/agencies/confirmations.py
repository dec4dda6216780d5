"""A confirmation belongs to the figures that were confirmed: changing one clears it."""

from collections.abc import Callable
from typing import Any, TypeVar

from ..engineering.readings import Reading
from ..record import Pile, Record

READING_FIGURES = (
    "stroke", "bounce", "energy", "set", "blows", "penetration", "blows_per_minute", "weight",
    "added", "depth",
)  # fmt: skip
PILE_FIGURES = ("length", "weight", "batter", "tip_on_rock", "hammer", "pile_type", "cap_weight")
LISTS = ("log", "redrives", "extensions")

AnyReading = TypeVar("AnyReading", bound=Reading)
Figures = tuple[Any, ...]


def readings_by_path(pile: Pile) -> dict[str, Reading]:
    """Under the paths that results and doubts use: "final", "redrives[0]"."""
    listed = {f"{name}[{i}]": x for name in LISTS for i, x in enumerate(getattr(pile, name))}
    return {"final": pile.final, **listed} if pile.final else listed


def with_confirmations(pile: Pile, confirmed: Callable[[str, Reading], bool]) -> Pile:
    """The pile with each reading confirmed or not, as `confirmed(path, reading)` says."""

    def marked(path: str, reading: AnyReading) -> AnyReading:
        wanted = confirmed(path, reading)
        same = wanted == reading.confirmed
        return reading if same else reading.model_copy(update={"confirmed": wanted})

    changes: dict[str, Any] = {"final": pile.final and marked("final", pile.final)}
    for name in LISTS:
        changes[name] = tuple(marked(f"{name}[{i}]", x) for i, x in enumerate(getattr(pile, name)))
    return pile.model_copy(update=changes)


def without_outdated_confirmations(before: Pile, after: Pile) -> Pile:
    """`after`, less any confirmation that came along with a changed figure.

    A confirmation is new, and stays, only where none of the same kind of reading has gone missing.
    """
    was = _confirmed(before)
    moved = {kind for kind, _ in was - _confirmed(after)}
    if not moved:
        return after
    return with_confirmations(
        after,
        lambda path, x: x.confirmed and (_kind(path) not in moved or _key(after, path, x) in was),
    )


def with_standing_confirmations(before: Pile, after: Pile) -> Pile:
    """`after`, confirmed just where `before` confirmed the same figures.

    For a form or file that has no box for a confirmation.
    """
    was = _confirmed(before)
    if not was:
        return after
    return with_confirmations(after, lambda path, x: _key(after, path, x) in was)


def confirmed_as_in(pile: Pile, *sources: Pile) -> Pile:
    """`pile`, less each confirmation whose figures none of `sources` confirmed."""
    vouched = set().union(*map(_confirmed, sources))
    if _confirmed(pile) <= vouched:
        return pile
    return with_confirmations(pile, lambda path, x: x.confirmed and _key(pile, path, x) in vouched)


def judged_alike(before: Record, after: Record, pile: Pile) -> bool:
    """Do two versions of a foundation's settings agree on all that a doubt is weighed against?"""

    def basis(record: Record) -> Figures:
        hammer = record.hammer_of(pile).model_dump(exclude={"name", "number", "cap_number"})
        foundation = record.foundation
        criteria = record.criteria_of(pile)
        method = (criteria.kind, criteria.rows) if criteria else foundation.formula
        return hammer, record.pile_type_of(pile), method, foundation.required_bearing

    return basis(before) == basis(after)


def _kind(path: str) -> str:
    return path.partition("[")[0]


def _key(pile: Pile, path: str, reading: Reading) -> tuple[str, Figures]:
    own = (getattr(reading, name, None) for name in READING_FIGURES)
    return _kind(path), (*own, *(getattr(pile, name) for name in PILE_FIGURES))


def _confirmed(pile: Pile) -> set[tuple[str, Figures]]:
    return {_key(pile, path, x) for path, x in readings_by_path(pile).items() if x.confirmed}
