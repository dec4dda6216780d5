"""Taking in a pile from a device exactly once, and settling the ones that clash."""

import hashlib
import json
from typing import Any, Literal
from uuid import UUID

from django.db import IntegrityError, transaction
from django.utils import timezone

from piledriving import models, record
from piledriving.engineering.facts import facts_of
from piledriving.engineering.values import Frozen
from piledriving.models import FieldSubmission, Via
from piledriving.record_file import as_data, changed, validate
from piledriving.services.access import require_editor
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.services.piles import save_pile
from piledriving.services.records import StoredPile, stored_piles
from piledriving.services.storing import hold

Outcome = FieldSubmission.Outcome

FIELD_KEYS = tuple(name for name, fact in facts_of(record.Pile).items() if not fact.office)
"""What a device's pile replaces: every field that is not declared to be the office's."""


class IdReused(Refused):
    """Something else has already been sent under this id."""


class Submission(Frozen):
    """What a device sends. Devices hold these for any length of time, so format 1 must stay."""

    format: Literal[1]
    id: UUID
    person: str
    """Whose store on the device it came from."""
    uid: UUID
    version: int | None
    """Of the pile that the device started from. None for a pile made on the device."""
    pile: dict[str, Any]
    replaces: UUID | None = None
    """An earlier submission, still waiting, that this one carries on from."""

    def digest(self, foundation: models.Foundation) -> str:
        canonical = json.dumps([foundation.pk, self.model_dump()], sort_keys=True, default=str)
        return hashlib.sha256(canonical.encode()).hexdigest()


@transaction.atomic
def receive(
    *, actor: models.User, foundation: models.Foundation, submission: Submission
) -> FieldSubmission:
    """Save the pile, or keep it for a person to choose. A repeat gets the first one's outcome.

    Raises IdReused, RecordError, Refused or PermissionDenied, and then nothing is stored.
    """
    require_editor(actor, foundation.project_id)
    pile = validate(record.Pile, submission.pile)
    foundation = hold(foundation)
    digest = submission.digest(foundation)
    try:
        with transaction.atomic():
            row = FieldSubmission.objects.create(
                uid=submission.id,
                digest=digest,
                foundation=foundation,
                sender=actor,
                pile_uid=submission.uid,
                pile_number=pile.number,
                outcome=Outcome.WAITING,
            )
    except IntegrityError:
        first = FieldSubmission.objects.get(uid=submission.id)
        if first.digest != digest:
            raise IdReused("Something else has already been sent under this id.") from None
        return first

    theirs = office_version(row)
    namesake = theirs is not None and theirs.uid != submission.uid
    try:
        _save(actor, row, pile, theirs, None if namesake else submission.version)
    except (Stale, Locked) as clash:
        row.pile = as_data(pile)
        row.reason = f"Someone else has added a pile {pile.number}." if namesake else str(clash)
    row.save()
    if submission.replaces:
        earlier = foundation.field_submissions.filter(uid=submission.replaces, sender=actor)
        earlier.filter(outcome=Outcome.WAITING).update(outcome=Outcome.SUPERSEDED, pile=None)
    return row


def office_version(submission: FieldSubmission) -> StoredPile | None:
    """The stored pile that a submission is about: by uid, or failing that by number."""
    piles = submission.foundation.piles
    found = stored_piles(piles.filter(uid=submission.pile_uid)) or stored_piles(
        piles.filter(number__iexact=submission.pile_number)
    )
    return found[0] if found else None


def field_version(sent: record.Pile, theirs: StoredPile | None) -> record.Pile:
    """The pile as it would stand with the field's work taken."""
    base = theirs.pile if theirs else record.Pile(number=sent.number)
    return changed(base, **{key: getattr(sent, key) for key in FIELD_KEYS})


def _save(
    actor: models.User,
    submission: FieldSubmission,
    sent: record.Pile,
    theirs: StoredPile | None,
    version: int | None,
) -> None:
    saved = save_pile(
        actor=actor,
        foundation=submission.foundation,
        pile=field_version(sent, theirs),
        uid=theirs.uid if theirs else submission.pile_uid,
        version=version,
        via=Via.FIELD,
    )
    submission.outcome = Outcome.SAVED
    submission.pile_uid, submission.saved_version = saved.uid, saved.version


@transaction.atomic
def keep_field_version(
    *, actor: models.User, submission: FieldSubmission, version: int | None
) -> None:
    """`version` is the office version that the person saw. It stays in the pile's history."""
    submission = _undecided(actor, submission)
    sent = validate(record.Pile, submission.pile)
    _save(actor, submission, sent, office_version(submission), version)
    submission.save()


@transaction.atomic
def keep_office_version(*, actor: models.User, submission: FieldSubmission) -> None:
    """The field version stays on the submission, to be read."""
    submission = _undecided(actor, submission)
    submission.outcome = Outcome.SET_ASIDE
    submission.save()


def _undecided(actor: models.User, submission: FieldSubmission) -> FieldSubmission:
    require_editor(actor, submission.foundation.project_id)
    current = hold(submission.foundation).field_submissions.get(pk=submission.pk)
    if current.outcome != Outcome.WAITING:
        raise Stale("This has been settled, or the device has sent newer work, since you looked.")
    current.decided_by, current.decided_at = actor, timezone.now()
    return current
