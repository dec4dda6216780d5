"""From parts of a Record to rows. Only other services call these, inside their transaction."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Model
from django.utils import timezone
from pydantic import BaseModel

from piledriving import models
from piledriving.engineering.criteria import Criteria, check_units
from piledriving.engineering.equipment import Hammer, PileType
from piledriving.engineering.errors import OutOfRange
from piledriving.engineering.units import Units
from piledriving.record_file import RecordError
from piledriving.services.access import require_editor
from piledriving.services.errors import Locked, Refused
from piledriving.services.records import StoredPile, columns, hammer_of, pile_type_of

SIGNED = "has been signed, so it cannot change. Withdraw the report or start a correction first."


def values(table: type[Model], part: BaseModel) -> dict[str, Any]:
    """A part of the record, as one table's columns."""
    names = set(columns(table, type(part)))
    return part.model_dump(mode="json", include=names, by_alias=False)


def lock_foundation(foundation: models.Foundation) -> models.Foundation:
    """Return the foundation as it is now, with its row locked until the transaction ends."""
    try:
        return models.Foundation.objects.select_for_update().get(pk=foundation.pk)
    except models.Foundation.DoesNotExist:
        raise Refused(f"{foundation} has been removed.") from None


hold = lock_foundation
"""Its released name."""


def open_for_writing(
    actor: models.User, foundation: models.Foundation
) -> tuple[models.Foundation, models.Role]:
    role = require_editor(actor, foundation.project_id)
    held = lock_foundation(foundation)
    if held.locked:
        raise Locked(f"{held} {SIGNED}")
    return held, role


def require_unsigned(stored: StoredPile) -> None:
    if stored.locked:
        raise Locked(f"Pile {stored.pile.number}'s report {SIGNED}")


def touch(foundation: models.Foundation, *, recount: bool = True) -> None:
    if recount:
        states = set(foundation.piles.order_by().values_list("driven", flat=True).distinct())
        foundation.finished = states == {True}
    foundation.changed_at = timezone.now()
    foundation.save(update_fields=["finished", "changed_at"])


def guard_decisions(
    role: models.Role, before: BaseModel | None, after: BaseModel, names: Sequence[str], where: str
) -> None:
    """Refuse a change to one of the engineer's decisions by anyone else."""
    if role is models.Role.ENGINEER:
        return
    for name in names:
        was = getattr(before, name) if before else type(after).model_fields[name].default
        if getattr(after, name) != was:
            raise RecordError([(where + name, "Only the project engineer can decide this.")])


def require_units(criteria: Criteria | None, units: Units, where: str = "") -> None:
    """Refuse a table in other units. A Record does this itself, but its parts cannot."""
    try:
        if criteria:
            check_units(criteria, units)
    except OutOfRange as error:
        raise RecordError([(f"{where}criteria.{error.field}", error.message)]) from None


def hammer_row(project_id: int, hammer: Hammer) -> models.Hammer:
    rows = models.Hammer.objects.filter(project=project_id, ram_weight=hammer.ram_weight)
    same = next((row for row in rows if hammer_of(row) == hammer), None)
    return same or rows.create(project_id=project_id, **values(models.Hammer, hammer))


def pile_type_row(project_id: int, pile_type: PileType) -> models.PileType:
    rows = models.PileType.objects.filter(project=project_id, size=pile_type.size)
    same = next((row for row in rows if pile_type_of(row) == pile_type), None)
    data = {**values(models.PileType, pile_type), "condition": pile_type.condition or ""}
    return same or rows.create(project_id=project_id, **data)
