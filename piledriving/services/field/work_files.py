"""Importing the file that field mode saves, for work that its own device can no longer send."""

import json
from collections.abc import Sequence
from typing import Any
from uuid import UUID, uuid5

from django.db import transaction
from pydantic import BaseModel, ConfigDict

from piledriving import models
from piledriving.agencies.confirmations import with_confirmations
from piledriving.engineering.equipment import Hammer
from piledriving.record import Pile
from piledriving.record_file import RecordError, as_data, validate
from piledriving.services.errors import Refused
from piledriving.services.field.clocks import pile_from_device
from piledriving.services.field.submissions import Submission, receive
from piledriving.services.history import record_change

KIND = "piledriving-field-work"


class _Lenient(BaseModel):
    """The file holds much that only a device needs."""

    model_config = ConfigDict(frozen=True, extra="ignore")


class SavedPile(_Lenient):
    uid: UUID
    foundation: int
    version: int | None = None
    pile: dict[str, Any]
    base: dict[str, Any] | None = None
    drivenWith: Hammer | None = None

    @property
    def read(self) -> Pile:
        return pile_from_device(self.pile)


class _Listed(_Lenient):
    uid: UUID


class _Measures(_Lenient):
    length: str


class SavedFoundation(_Lenient):
    id: int
    uid: UUID | None = None
    name: str
    project: str
    formula: str
    measures: _Measures
    hammer: Hammer | None = None
    piles: tuple[_Listed, ...] = ()

    def is_(self, foundation: models.Foundation) -> bool:
        if self.uid:
            return self.uid == foundation.uid
        return foundation.piles.filter(uid__in=[each.uid for each in self.piles]).exists()


class WorkFile(_Lenient):
    kind: str
    format: int
    name: str | None = None
    """Whose work it is."""
    foundations: tuple[SavedFoundation, ...]
    drafts: tuple[SavedPile, ...]

    def piles_of(self, saved: SavedFoundation) -> list[SavedPile]:
        return [each for each in self.drafts if each.foundation == saved.id]


def read_work_file(content: bytes | str) -> WorkFile:
    """Raises Refused, with the cause."""
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        raise Refused("This file is damaged, or is not a file of field work.") from None
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise Refused("This is not a file that field mode saved.")
    if data.get("format") != 1:
        raise Refused("A newer version saved this file. Upgrade this installation first.")
    try:
        work = validate(WorkFile, data)
        for each in work.drafts:
            pile_from_device(each.pile)
    except RecordError as error:
        raise Refused(f"This file is damaged. {error}") from None
    return work


@transaction.atomic
def import_work(
    *, actor: models.User, foundation: models.Foundation, work: WorkFile, source: SavedFoundation
) -> Sequence[models.FieldSubmission]:
    """Take one foundation's piles as if its device had sent them. Doing so twice adds nothing.

    In another foundation they are new piles, which merge with any of the same number.
    """
    if source.measures.length != foundation.project.measures.length:
        raise Refused(f"That work is in {source.measures.length}, and this project is not.")
    same, taken = source.is_(foundation), []
    for each in work.piles_of(source):
        pile = each.read if same else with_confirmations(each.read, lambda *_: False)
        submission = Submission(
            format=1,
            id=uuid5(foundation.uid, json.dumps([str(each.uid), each.pile], sort_keys=True)),
            person="",
            uid=each.uid if same else uuid5(foundation.uid, str(each.uid)),
            version=each.version if same else None,
            pile=as_data(pile),
            base=each.base if same else None,
            driven_with=each.drivenWith or (None if same else source.hammer),
        )
        taken.append(receive(actor=actor, foundation=foundation, submission=submission))
    record_change(
        actor=actor,
        via=models.Via.IMPORT,
        project=foundation.project_id,
        foundation=foundation,
        subject="File of field work",
        before=None,
        after={
            "logged_by": work.name,
            "logged_under": f"{source.project} {source.name}".strip(),
            "numbers": ", ".join(each.pile_number for each in taken),
        },
    )
    return taken
