"""The answer to a test pile report: the lengths that the other piles may be.

Only this module writes a foundation's `office_lengths`, so the field can change the length that a
pile is driven to, but never what the Bridge Office said.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from piledriving.engineering.rounding import plain
from piledriving.engineering.values import Frozen, Positive
from piledriving.models import Foundation, Pile, Project, User, Via
from piledriving.record import OfficeLength
from piledriving.record_file import as_data, validate
from piledriving.services.access import EDITORS, require_editor
from piledriving.services.errors import Locked, Refused
from piledriving.services.history import record_change
from piledriving.services.mail import send_mail
from piledriving.services.review.offices import may_authorize_lengths
from piledriving.services.storing import lock_foundation, touch


class _Length(Frozen):
    authorized_length: Positive


@dataclass(frozen=True)
class Lengths:
    """In feet or meters."""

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
    """Write the Bridge Office's lengths into a foundation. Call it while holding the foundation."""
    _write(actor, foundation, lengths, given_by=str(actor), provisional=False)


@transaction.atomic
def authorize_project_lengths(
    *, actor: User, project: Project, lengths: Mapping[Foundation, Lengths]
) -> None:
    """Give, confirm or amend the lengths of several foundations at once, all or nothing."""
    if not may_authorize_lengths(actor, project):
        raise PermissionDenied("Only the office that reviews the test piles can do that.")
    for foundation, given in _held(project, lengths):
        authorize_lengths(actor=actor, foundation=foundation, lengths=given)
    transaction.on_commit(lambda: _announce(actor, project, lengths), robust=True)


@transaction.atomic
def record_phoned_lengths(
    *, actor: User, project: Project, lengths: Mapping[Foundation, Lengths], given_by: str
) -> None:
    """Record lengths as provisional. They apply at once, and replace none given in writing."""
    if not may_authorize_lengths(actor, project):
        require_editor(actor, project)
    if not project.rules.has_test_piles:
        raise Refused(f"{project.rules.name} does not authorize lengths from test piles.")
    if not given_by.strip():
        raise Refused("Say who gave the lengths by phone.")
    for foundation, given in _held(project, lengths):
        _write(actor, foundation, given, given_by=given_by, provisional=True)


def _held(
    project: Project, lengths: Mapping[Foundation, Lengths]
) -> list[tuple[Foundation, Lengths]]:
    """Lock the foundations in one order, so that two callers cannot deadlock."""
    given = sorted((each for each in lengths if lengths[each]), key=lambda each: each.pk)
    if not given:
        raise Refused("Give a length for at least one foundation.")
    if any(each.project_id != project.pk for each in given):
        raise Refused("That foundation belongs to another project.")
    return [(lock_foundation(each), lengths[each]) for each in given]


def _write(
    actor: User, foundation: Foundation, lengths: Lengths, *, given_by: str, provisional: bool
) -> None:
    if foundation.locked:
        raise Locked(
            f"{foundation}’s own report has been signed, so its lengths cannot change. Leave "
            "them blank."
        )
    general = {} if lengths.others is None else {"": lengths.others}
    given = {**general, **lengths.by_pile}
    call = {"given_by": given_by[:200], "date": timezone.localdate(), "provisional": provisional}
    kept = [
        each
        for each in foundation.office_lengths
        if each.get("pile", "") not in given or (provisional and not each.get("provisional"))
    ]
    office_lengths = kept + [
        as_data(validate(OfficeLength, {"length": length, "pile": number, **call}))
        for number, length in given.items()
    ]

    def change(row: Foundation | Pile, length: float | None, **more: Any) -> None:
        own = {} if length is None else {"authorized_length": length, "length_authorized_by": ""}
        before, after = {name: getattr(row, name) for name in own}, own
        pile = row if isinstance(row, Pile) else None
        if pile is None:
            before = {"foundation": before, **{name: getattr(row, name) for name in more}}
            after = {"foundation": after, **more}
        record_change(
            actor=actor,
            via=Via.PAGE if provisional else Via.REVIEW,
            project=foundation.project_id,
            foundation=foundation,
            pile=pile,
            subject=str(row),
            before=before,
            after=after,
        )
        type(row).objects.filter(pk=row.pk).update(**own, **more, version=F("version") + 1)

    change(foundation, lengths.others, office_lengths=office_lengths)
    piles = {pile.number: pile for pile in foundation.piles.filter(locked=False)}
    for number, length in lengths.by_pile.items():
        if number not in piles:
            raise Refused(f"Pile {number} has been removed or signed. Leave its length blank.")
        change(piles[number], length)
    touch(foundation)


def _announce(actor: User, project: Project, lengths: Mapping[Foundation, Lengths]) -> None:
    unit = project.measures.length
    lines = [f"{each}: {given.in_words(unit)}" for each, given in lengths.items() if given]
    crew = User.objects.filter(memberships__project=project, memberships__role__in=EDITORS)
    send_mail(
        to=list(crew),
        subject=f"Authorized lengths: {project}",
        body="\n".join([f"{actor} has authorized these lengths.", "", *lines, ""]),
    )
