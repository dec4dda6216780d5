"""The answer to a test pile report: the lengths that the other piles may be."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import F

from piledriving.engineering.rounding import plain
from piledriving.engineering.values import Frozen, Positive
from piledriving.models import Foundation, Pile, User, Via
from piledriving.record_file import validate
from piledriving.services.errors import Locked, Refused
from piledriving.services.history import record_change
from piledriving.services.storing import touch


class _Length(Frozen):
    authorized_length: Positive


@dataclass(frozen=True)
class Lengths:
    """In feet or metres."""

    others: float | None = None
    """For every pile without a length of its own."""
    by_pile: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for length in (self.others, *self.by_pile.values()):
            if length is not None:
                validate(_Length, {"authorized_length": length})

    def __bool__(self) -> bool:
        return self.others is not None or bool(self.by_pile)

    def in_words(self, unit: str) -> str:
        """As the form prints them: "Piles 1, 2: 70 ft; all others 65 ft"."""
        groups: dict[float, list[str]] = {}
        for number, length in self.by_pile.items():
            groups.setdefault(length, []).append(number)
        parts = [
            f"pile{'s' if numbers[1:] else ''} {', '.join(numbers)}: {plain(length)} {unit}"
            for length, numbers in groups.items()
        ]
        if self.others is not None:
            parts.append(f"all {'others ' if parts else ''}{plain(self.others)} {unit}")
        words = "; ".join(parts)
        return words[:1].upper() + words[1:]


def authorize_lengths(*, actor: User, foundation: Foundation, lengths: Lengths) -> None:
    """The one way a reviewer changes a foundation. Call it while holding the foundation."""
    if foundation.locked:
        raise Locked(
            f"{foundation}’s own report has been signed, so its lengths cannot change. Accept "
            "this one without lengths."
        )

    def remember(row: Foundation | Pile, length: float) -> None:
        before: dict[str, Any] = {"authorized_length": row.authorized_length}
        after: dict[str, Any] = {"authorized_length": length}
        pile = row if isinstance(row, Pile) else None
        record_change(
            actor=actor,
            via=Via.REVIEW,
            project=foundation.project_id,
            foundation=foundation,
            pile=pile,
            subject=str(row),
            before=before if pile else {"foundation": before},
            after=after if pile else {"foundation": after},
        )
        type(row).objects.filter(pk=row.pk).update(**after, version=F("version") + 1)

    if lengths.others is not None:
        remember(foundation, lengths.others)
    piles = {pile.number: pile for pile in foundation.piles.filter(locked=False)}
    for number, length in lengths.by_pile.items():
        if number not in piles:
            raise Refused(f"Pile {number} has been removed or signed. Leave its length blank.")
        remember(piles[number], length)
    touch(foundation)
