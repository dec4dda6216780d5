"""Merging a pile from a device with the office's changes to it, box by box."""

from dataclasses import dataclass
from typing import Any

from piledriving.agencies.confirmations import confirmed_as_in
from piledriving.engineering.facts import facts_of
from piledriving.record import Pile
from piledriving.record_file import changed

FIELD_KEYS = tuple(name for name, fact in facts_of(Pile).items() if not fact.office)
"""What a device may change: every field that is not declared to be the office's."""

_CLASH = object()


@dataclass(frozen=True)
class Merge:
    """Both sides' changes. The two piles differ only in the boxes that clash."""

    for_the_field: Pile
    for_the_office: Pile
    clashes: tuple[str, ...]

    @property
    def labels(self) -> str:
        return ", ".join(_label(name) for name in self.clashes)


def merge(base: Pile, field: Pile, office: Pile) -> Merge:
    """Return what both made of `base`. A reading is one box, so that none is ever half of each."""
    boxes = {x: _merged(*(getattr(each, x) for each in (base, field, office))) for x in FIELD_KEYS}
    clashes = tuple(name for name, value in boxes.items() if value is _CLASH)

    def preferring(side: Pile) -> Pile:
        pile = changed(office, **boxes | {name: getattr(side, name) for name in clashes})
        return confirmed_as_in(pile, field, office)

    ours = preferring(field)
    return Merge(ours, preferring(office) if clashes else ours, clashes)


def _merged(base: Any, field: Any, office: Any) -> Any:
    if field in (base, office):
        return office
    if office == base:
        return field
    # The office corrected a row while the field went on adding rows.
    if isinstance(base, tuple) and len(office) == len(base) and field[: len(base)] == base:
        return office + field[len(base) :]
    return _CLASH


def _label(name: str) -> str:
    return "the log" if name == "log" else facts_of(Pile)[name].label.lower()
