"""Saving piles. A pile is written whole, with its readings, whichever way it came in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import Max, Model, ProtectedError, RestrictedError
from pydantic import BaseModel

from piledriving import models, record
from piledriving.agencies.confirmations import without_outdated_confirmations
from piledriving.engineering.units import Units
from piledriving.models import Via
from piledriving.record_file import RecordError, as_data
from piledriving.services.errors import Refused, Stale
from piledriving.services.history import record_change
from piledriving.services.records import StoredPile, stored_piles
from piledriving.services.splicing import require_uncited, splice_pieces
from piledriving.services.storing import (
    guard_decisions,
    hammer_row,
    open_for_writing,
    pile_type_row,
    require_units,
    require_unsigned,
    touch,
    values,
)

ENGINEERS_DECISIONS = ("accepted_reason", "accepted_by", "authorized_splices", "criteria")


@dataclass(frozen=True)
class PileEdit:
    pile: record.Pile
    uid: UUID | None = None
    """Of the pile to replace. A new pile may bring its own."""
    version: int | None = None
    """The version that the edit started from. None for a new pile."""
    read: StoredPile | None = None
    """The pile as the caller last read it. If it is still so, it need not be read again."""


def save_pile(
    *,
    actor: models.User,
    foundation: models.Foundation,
    pile: record.Pile,
    uid: UUID | None = None,
    version: int | None = None,
    via: Via = Via.PAGE,
) -> StoredPile:
    """Add or replace one pile. Raises Stale, Locked, RecordError or PermissionDenied.

    Saving what is already stored succeeds whatever the version, so a repeat is harmless.
    """
    edit = PileEdit(pile, uid, version)
    return save_piles(actor=actor, foundation=foundation, edits=[edit], via=via)[0]


@transaction.atomic
def save_piles(
    *,
    actor: models.User,
    foundation: models.Foundation,
    edits: Sequence[PileEdit],
    via: Via = Via.PAGE,
) -> list[StoredPile]:
    """Add or replace several piles, all or nothing."""
    foundation, role = open_for_writing(actor, foundation)
    current = _current(edits)
    if any(each.foundation_id != foundation.pk for each in current.values()):
        raise Refused("That pile belongs to another foundation.")

    before = [current.get(edit.uid) if edit.uid else None for edit in edits]
    edits = [
        replace(edit, pile=without_outdated_confirmations(was.pile, edit.pile)) if was else edit
        for edit, was in zip(edits, before, strict=True)
    ]
    due = [(e, was) for e, was in zip(edits, before, strict=True) if not was or was.pile != e.pile]
    for edit, was in due:
        _check(edit, was, role)
        if edit.pile.criteria:
            require_units(edit.pile.criteria, Units(foundation.project.units))
    position = _make_room(foundation, due)

    written = []
    for offset, (edit, was) in enumerate(due):
        row = _write(foundation, edit, was, position + offset)
        record_change(
            actor=actor,
            via=via,
            project=foundation.project_id,
            foundation=foundation,
            pile=row,
            subject=str(row),
            before=as_data(was.pile) if was else None,
            after=as_data(edit.pile),
        )
        written.append(row)
    # Last, since a piece may come from a pile that was only just written.
    for row, (edit, was) in zip(written, due, strict=True):
        if edit.pile.state_cutoffs != (was.pile.state_cutoffs if was else ()):
            splice_pieces(foundation, row, edit.pile)
    if due:
        settled = all(was and _driven(was.pile) == _driven(edit.pile) for edit, was in due)
        touch(foundation, recount=not settled)

    saved = (
        StoredPile(row.pk, row.uid, row.version, False, foundation.pk, edit.pile)
        for row, (edit, _) in zip(written, due, strict=True)
    )
    return [
        was if was and was.pile == edit.pile else next(saved)
        for edit, was in zip(edits, before, strict=True)
    ]


@transaction.atomic
def add_piles(
    *,
    actor: models.User,
    foundation: models.Foundation,
    piles: Sequence[record.Pile],
    via: Via = Via.PAGE,
) -> list[StoredPile]:
    """Add those whose numbers the foundation lacks, so that asking twice adds nothing."""
    foundation, _ = open_for_writing(actor, foundation)
    taken = {number.casefold() for number in foundation.piles.values_list("number", flat=True)}
    edits = [PileEdit(pile) for pile in piles if pile.number.casefold() not in taken]
    return save_piles(actor=actor, foundation=foundation, edits=edits, via=via)


def _current(edits: Sequence[PileEdit]) -> dict[UUID, StoredPile]:
    rows = models.Pile.objects.filter(uid__in=[edit.uid for edit in edits if edit.uid])
    read = {edit.read.uid: edit.read for edit in edits if edit.read}
    states = {(each.uid, each.version, each.locked) for each in read.values()}
    if read and set(rows.values_list("uid", "version", "locked")) == states:
        return read
    return {each.uid: each for each in stored_piles(rows)}


def _driven(pile: record.Pile) -> bool:
    readings = (pile.final, *pile.redrives, *pile.extensions)
    return any(each and (each.set is not None or each.blows) for each in readings)


def _check(edit: PileEdit, was: StoredPile | None, role: models.Role) -> None:
    number = edit.pile.number
    if was is None and edit.version is not None:
        raise Stale(f"Pile {number} has been removed by someone else.")
    if was:
        require_unsigned(was)
    if was and was.version != edit.version:
        raise Stale(f"Pile {number} has been changed by someone else.")
    if was and was.pile.number.casefold() != number.casefold():
        require_uncited(models.StateCutoff.objects.filter(origin=was.pk), "number")
    guard_decisions(role, was.pile if was else None, edit.pile, ENGINEERS_DECISIONS, "")


def _make_room(
    foundation: models.Foundation, due: Sequence[tuple[PileEdit, StoredPile | None]]
) -> int:
    """Check new numbers against the others, and give the next free position."""
    named = [(e, was) for e, was in due if not was or was.pile.number != e.pile.number]
    if not named:
        return 0
    taken = {number.casefold() for number in foundation.piles.values_list("number", flat=True)}
    for edit, was in named:
        if was:
            taken.discard(was.pile.number.casefold())
        if edit.pile.number.casefold() in taken:
            raise RecordError([("number", f"There is already a pile {edit.pile.number}.")])
        taken.add(edit.pile.number.casefold())
    if len(taken) > record.MOST_PILES:
        raise RecordError([("number", f"A foundation holds at most {record.MOST_PILES:,} piles.")])
    last: int | None = foundation.piles.aggregate(last=Max("position"))["last"]
    return 0 if last is None else last + 1


def _write(
    foundation: models.Foundation, edit: PileEdit, was: StoredPile | None, position: int
) -> models.Pile:
    pile, project = edit.pile, foundation.project_id
    data = {
        **values(models.Pile, pile),
        "hammer": pile.hammer and hammer_row(project, pile.hammer),
        "pile_type": pile.pile_type and pile_type_row(project, pile.pile_type),
        "driven": _driven(pile),
        "version": was.version + 1 if was else 1,
    }
    row = models.Pile(foundation=foundation, position=position, uid=edit.uid or uuid4(), **data)
    if was:
        row.pk = was.pk
        before = vars(was.pile)
        same = {name for name, value in pile if value == before[name]}
        row.save(update_fields=data.keys() - same)
    else:
        row.save()
    old = was.pile if was else record.Pile(number=pile.number)
    _write_rows(models.DrivingRecord, row, [old.final], [pile.final], final=True)
    _write_rows(models.DrivingRecord, row, old.log, pile.log, first_position=1)
    _write_rows(models.Redrive, row, old.redrives, pile.redrives)
    _write_rows(models.Extension, row, old.extensions, pile.extensions)
    return row


def _write_rows(
    table: type[Model],
    pile: models.Pile,
    old: Sequence[BaseModel | None],
    new: Sequence[BaseModel | None],
    first_position: int = 0,
    **marks: bool,
) -> None:
    """Replace only the rows that differ, so one more row on a long log is one insert."""
    pairs = enumerate(zip_longest(old, new), first_position)
    differing = [(i, a, b) for i, (a, b) in pairs if a != b]
    if gone := [index for index, was, _ in differing if was is not None]:
        table._default_manager.filter(pile=pile, position__in=gone).delete()
    table._default_manager.bulk_create(
        table(pile=pile, position=index, **marks, **values(table, part))
        for index, _, part in differing
        if part is not None
    )


@transaction.atomic
def remove_pile(
    *,
    actor: models.User,
    foundation: models.Foundation,
    uid: UUID,
    version: int,
    via: Via = Via.PAGE,
) -> None:
    """Remove a pile. The history keeps everything that it held."""
    foundation, _ = open_for_writing(actor, foundation)
    for was in stored_piles(foundation.piles.filter(uid=uid)):
        _check(PileEdit(was.pile, uid, version), was, models.Role.ENGINEER)
        row = foundation.piles.get(pk=was.pk)
        record_change(
            actor=actor,
            via=via,
            project=foundation.project_id,
            foundation=foundation,
            pile=row,
            subject=str(row),
            before=as_data(was.pile),
            after=None,
        )
        try:
            row.delete()
        except (ProtectedError, RestrictedError):
            raise Refused(
                f"{row} cannot be removed: a report, a load test or a spliced cut-off refers to it."
            ) from None
        touch(foundation)
