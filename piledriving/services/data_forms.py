"""Writing load tests, equipment forms and quantity estimates.

None of them is part of a signed report, so signing a foundation does not lock them.
"""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.db import transaction
from django.utils import timezone
from pydantic import BaseModel

from piledriving.calculators.equipment_form import Approval, EquipmentData
from piledriving.calculators.load_test import Conclusion, DialReading, LoadTestData
from piledriving.calculators.quantities import QuantitiesInput
from piledriving.engineering.rounding import plain
from piledriving.models import EquipmentForm, LoadTest, Pile, Project, QuantityEstimate, User, Via
from piledriving.record_file import RecordError, as_data, changed
from piledriving.services.access import require_editor, require_engineer
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.services.history import Data, record_change
from piledriving.services.storing import lock_foundation

FORMAT = 1
Row = LoadTest | EquipmentForm | QuantityEstimate
DecidedT = TypeVar("DecidedT", LoadTest, EquipmentForm)
_DECISION = ("approved", "failure_load", "decision_note", "decided_by", "licence_number")


@transaction.atomic
def create_load_test(
    *, actor: User, pile: Pile, contents: LoadTestData, via: Via = Via.PAGE
) -> LoadTest:
    require_editor(actor, pile.foundation.project_id)
    if not lock_foundation(pile.foundation).piles.filter(pk=pile.pk).exists():
        raise Refused(f"{pile} has been removed.")
    test = LoadTest.objects.create(pile=pile, data=_stored(contents))
    remember_change(actor, test, None, _state(test), via)
    return test


@transaction.atomic
def update_load_test(*, actor: User, test: LoadTest, version: int, contents: LoadTestData) -> None:
    """Replace the data sheet. The log stays as it is."""
    test = _open(actor, test, version)
    _save(actor, test, data=_stored(changed(contents, readings=test.contents.readings)))


@transaction.atomic
def put_dial_readings(
    *, actor: User, test: LoadTest, version: int, at: slice, readings: Sequence[DialReading]
) -> None:
    """Put `readings` in place of a slice of the log: this adds, corrects and removes."""
    test = _open(actor, test, version)
    log = list(test.contents.readings)
    log[at] = readings
    _save(actor, test, data=_stored(changed(test.contents, readings=log)))


@transaction.atomic
def conclude_load_test(
    *, actor: User, test: LoadTest, version: int, conclusion: Conclusion
) -> None:
    require_engineer(actor, project_id_of(test))
    test = _open(actor, test, version)
    greatest = max((reading.load for reading in test.contents.readings), default=0)
    if not greatest:
        raise Refused("The log has no reading under load yet.")
    if (conclusion.failure_load or 0) > greatest:
        message = f"The test went no higher than {plain(greatest)}."
        raise RecordError([("failure_load", message)])
    _decide(actor, test, conclusion.note, failure_load=conclusion.failure_load)


@transaction.atomic
def create_equipment_form(
    *, actor: User, project: Project, contents: EquipmentData, via: Via = Via.PAGE
) -> EquipmentForm:
    require_editor(actor, project)
    form = EquipmentForm.objects.create(project=project, data=_stored(contents))
    remember_change(actor, form, None, _state(form), via)
    return form


@transaction.atomic
def update_equipment_form(
    *, actor: User, form: EquipmentForm, version: int, contents: EquipmentData
) -> None:
    _save(actor, _open(actor, form, version), data=_stored(contents))


@transaction.atomic
def decide_equipment_form(
    *, actor: User, form: EquipmentForm, version: int, approval: Approval
) -> None:
    require_engineer(actor, form.project_id)
    _decide(actor, _open(actor, form, version), approval.note, approved=approval.approved)


@transaction.atomic
def replace_contents(
    *, actor: User, row: DecidedT, version: int, contents: LoadTestData | EquipmentData, via: Via
) -> None:
    """Replace all that a load test or an equipment form holds, unless it holds just that."""
    require_editor(actor, project_id_of(row))
    if contents != row.contents:
        _save(actor, _open(actor, row, version), via, data=_stored(contents))


@transaction.atomic
def withdraw_decision(*, actor: User, row: DecidedT, version: int) -> None:
    """Reopen a load test or an equipment form. The history keeps the decision."""
    require_engineer(actor, project_id_of(row))
    verdict = "failure_load" if isinstance(row, LoadTest) else "approved"
    blank = {verdict: None, "decided_on": None}
    _save(
        actor, locked_at(row, version), decision_note="", decided_by="", licence_number="", **blank
    )


@transaction.atomic
def remove_data_form(*, actor: User, row: DecidedT, version: int, via: Via = Via.PAGE) -> None:
    """Remove a load test or an equipment form. The history keeps everything that it held."""
    row = _open(actor, row, version)
    if row.seals.exists():
        raise Refused("It has been signed and sealed, so it must be kept.")
    remember_change(actor, row, _state(row), None, via)
    row.delete()


@transaction.atomic
def save_quantity_estimate(
    *, actor: User, project: Project, version: int, contents: QuantitiesInput, via: Via = Via.PAGE
) -> None:
    """`version` is 0 for a project's first estimate."""
    require_editor(actor, project)
    data = _stored(changed(contents, driven=()))
    rows = QuantityEstimate.objects.select_for_update()
    row, created = rows.get_or_create(project=project, defaults={"data": data})
    if created:
        remember_change(actor, row, None, _state(row), via)
    elif row.data != data:
        _require_version(row, version)
        _save(actor, row, via, data=data)


def _stored(contents: BaseModel) -> Data:
    return {"format": FORMAT, **as_data(contents)}


def project_id_of(row: Row) -> int:
    return row.pile.foundation.project_id if isinstance(row, LoadTest) else row.project_id


def _require_version(row: Row, version: int) -> None:
    if row.version != version:
        raise Stale(
            "This was saved again after you opened it, so your changes were not saved. "
            "Look at it as it is now before you repeat them."
        )


def locked_at(row: DecidedT, version: int) -> DecidedT:
    held = type(row).objects.select_for_update().filter(pk=row.pk).first()
    if held is None:
        raise Refused(f"{row} has been removed.")
    _require_version(held, version)
    return held


def _open(actor: User, row: DecidedT, version: int) -> DecidedT:
    require_editor(actor, project_id_of(row))
    row = locked_at(row, version)
    if row.decided_on:
        raise Locked("The engineer has decided on this, and must withdraw that before it changes.")
    return row


def _decide(actor: User, row: Row, note: str, **verdict: float | bool | None) -> None:
    _save(
        actor,
        row,
        decision_note=note,
        decided_by=str(actor),
        licence_number=actor.licence_number,
        decided_on=timezone.localdate(),
        **verdict,
    )


def _save(actor: User, row: Row, via: Via = Via.PAGE, /, **columns: Any) -> None:
    before = _state(row)
    for name, value in columns.items():
        setattr(row, name, value)
    row.version += 1
    row.save()
    remember_change(actor, row, before, _state(row), via)


def _state(row: Row) -> Data:
    decision = {name: getattr(row, name, None) for name in _DECISION}
    state = row.data | decision | {"format": None}
    return {name: value for name, value in state.items() if value is not None and value != ""}


def remember_change(
    actor: User, row: Row, before: Data | None, after: Data | None, via: Via = Via.PAGE
) -> None:
    pile = row.pile if isinstance(row, LoadTest) else None
    record_change(
        actor=actor,
        via=via,
        project=project_id_of(row),
        foundation=pile.foundation if pile else None,
        pile=pile,
        subject=f"{pile}: {row}" if pile else str(row),
        before=before,
        after=after,
    )
