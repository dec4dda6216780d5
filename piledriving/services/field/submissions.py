"""Taking in a pile from a device exactly once, and settling the ones that clash."""

import hashlib
import json
import re
from typing import Any, Literal
from uuid import UUID

from django.db import IntegrityError, transaction
from django.utils import timezone

from piledriving import models, record
from piledriving.engineering.equipment import Hammer
from piledriving.engineering.values import Frozen
from piledriving.models import FieldSubmission, Via
from piledriving.record_file import RecordError, as_data, changed, validate
from piledriving.services.access import require_editor
from piledriving.services.earlier_piles import pile_at
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.services.field.clocks import pile_from_device
from piledriving.services.field.merging import FIELD_KEYS as FIELD_KEYS
from piledriving.services.field.merging import Merge, merge
from piledriving.services.piles import PileEdit, save_piles
from piledriving.services.records import StoredPile, hammer_of, stored_piles
from piledriving.services.storing import lock_foundation

Outcome = FieldSubmission.Outcome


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
    base: dict[str, Any] | None = None
    """The pile that the device started from. Without it, the history must tell."""
    driven_with: Hammer | None = None
    """The foundation's hammer as the device knew it when the pile was started."""

    def digest(self, foundation: models.Foundation) -> str:
        # As the first release made it, so that what it took is still known when sent again.
        body = self.model_dump(exclude={"base", "driven_with"})
        canonical = json.dumps([foundation.pk, body], sort_keys=True, default=str)
        return hashlib.sha256(canonical.encode()).hexdigest()


@transaction.atomic
def receive(
    *, actor: models.User, foundation: models.Foundation, submission: Submission
) -> FieldSubmission:
    """Save the pile, or keep it for a person to choose. A repeat gets the first one's outcome.

    Raises IdReused, RecordError, Refused or PermissionDenied, and then nothing is stored.
    """
    require_editor(actor, foundation.project_id)
    sent = pile_from_device(submission.pile)
    foundation = lock_foundation(foundation)
    digest = submission.digest(foundation)
    try:
        with transaction.atomic():
            row = FieldSubmission.objects.create(
                uid=submission.id,
                digest=digest,
                foundation=foundation,
                sender=actor,
                pile_uid=submission.uid,
                pile_number=sent.number,
                outcome=Outcome.WAITING,
            )
    except IntegrityError:
        first = FieldSubmission.objects.get(uid=submission.id)
        if first.digest != digest:
            raise IdReused("Something else has already been sent under this id.") from None
        return first

    theirs = office_version(row)
    base = _base(submission, row, theirs)
    pile = _with_its_hammer(sent, submission.driven_with, foundation, theirs)
    try:
        saved = _save(actor, row, _unopposed(submission, pile, base, theirs), theirs)
    except (Stale, Locked) as clash:
        row.pile, row.base, row.reason = as_data(pile), base and as_data(base), str(clash)
    else:
        row.pile = None if saved.pile == sent else as_data(sent)
    row.save()
    if submission.replaces:
        earlier = foundation.field_submissions.filter(uid=submission.replaces, sender=actor)
        earlier.filter(outcome=Outcome.WAITING).update(outcome=Outcome.SUPERSEDED, pile=None)
    return row


def _base(
    submission: Submission, row: FieldSubmission, theirs: StoredPile | None
) -> record.Pile | None:
    """Return the pile that both sides started from, if that is known."""
    if theirs is None:
        return None
    if theirs.uid != submission.uid:
        return record.Pile(number=theirs.pile.number)
    if submission.base is not None:
        return pile_from_device(submission.base)
    if submission.version is None:
        return None
    # A device that has not yet fetched a merged pile goes on from what it sent.
    merged = row.foundation.field_submissions.filter(
        pile_uid=theirs.uid, sender=row.sender, saved_version=submission.version
    )
    sent = merged.values_list("pile", flat=True).last()
    return validate(record.Pile, sent) if sent else pile_at(theirs, submission.version)


def _with_its_hammer(
    pile: record.Pile,
    hammer: Hammer | None,
    foundation: models.Foundation,
    theirs: StoredPile | None,
) -> record.Pile:
    """Return the pile with the hammer that drove it, if the office has set another since."""
    own = pile.hammer or (theirs and theirs.pile.hammer)
    if own or hammer is None or hammer == hammer_of(foundation.hammer):
        return pile
    return pile.model_copy(update={"hammer": hammer})


def _unopposed(
    submission: Submission, pile: record.Pile, base: record.Pile | None, theirs: StoredPile | None
) -> record.Pile:
    """Return the pile with both sides' changes. Raises Stale where a person must choose."""
    if theirs is None:
        if models.Pile.objects.filter(uid=submission.uid).exists():
            raise Refused("That pile belongs to another foundation.")
        if submission.version is not None:
            raise Stale(f"Pile {pile.number} has been removed by someone else.")
        return field_version(pile, None)
    if base is None:
        if field_version(pile, theirs) != theirs.pile:
            raise Stale(f"Pile {pile.number} has been changed by someone else.")
        return theirs.pile
    both = merge(base, pile, theirs.pile)
    if both.clashes:
        raise Stale(f"Both the field and someone else have changed {both.labels}.")
    return both.for_the_field


def office_version(submission: FieldSubmission) -> StoredPile | None:
    """The stored pile that a submission is about: by uid, or failing that by number."""
    piles = submission.foundation.piles
    found = stored_piles(piles.filter(uid=submission.pile_uid)) or stored_piles(
        piles.filter(number__iexact=submission.pile_number)
    )
    return found[0] if found else None


def field_version(sent: record.Pile, theirs: StoredPile | None) -> record.Pile:
    """The pile as it would stand with every one of the field's boxes taken."""
    base = theirs.pile if theirs else record.Pile(number=sent.number)
    return changed(base, **{key: getattr(sent, key) for key in FIELD_KEYS})


def merge_of(submission: FieldSubmission, theirs: StoredPile | None) -> Merge:
    """Return a kept submission merged with the pile as it is now."""
    sent = validate(record.Pile, submission.pile)
    if theirs and submission.base:
        return merge(validate(record.Pile, submission.base), sent, theirs.pile)
    whole = field_version(sent, theirs)
    return Merge(whole, whole, ())


def _save(
    actor: models.User, submission: FieldSubmission, pile: record.Pile, theirs: StoredPile | None
) -> StoredPile:
    uid, version = (theirs.uid, theirs.version) if theirs else (submission.pile_uid, None)
    edits = [PileEdit(pile, uid, version, read=theirs)]
    try:
        (saved,) = save_piles(
            actor=actor, foundation=submission.foundation, edits=edits, via=Via.FIELD
        )
    except RecordError as error:
        return _save(actor, submission, _with_piece_to_check(pile, error), theirs)
    submission.outcome = Outcome.SAVED
    submission.pile_uid, submission.saved_version = saved.uid, saved.version
    return saved


def _with_piece_to_check(pile: record.Pile, error: RecordError) -> record.Pile:
    """A piece that the stock disowns is in the pile all the same, and must not hold up its log."""
    field, why = error.problems[0]
    if not (found := re.fullmatch(r"state_cutoffs\[(\d+)\]\.from", field)):
        raise error
    pieces = list(pile.state_cutoffs)
    piece = pieces[int(found[1])]
    pieces[int(found[1])] = changed(piece, source=f"To check: {piece.source}"[:200])
    return changed(pile, state_cutoffs=pieces, remarks=f"{pile.remarks}\n{why}".strip())


@transaction.atomic
def keep_field_version(
    *,
    actor: models.User,
    submission: FieldSubmission,
    version: int | None,
    except_clashes: bool = False,
) -> None:
    """Take the field's changes. With `except_clashes`, a box that both changed stays the office's.

    `version` is the office version that the person saw. It stays in the pile's history.
    """
    submission = _undecided(actor, submission)
    theirs = office_version(submission)
    if version != (theirs and theirs.version):
        raise Stale(f"Pile {submission.pile_number} has been changed by someone else.")
    both = merge_of(submission, theirs)
    _save(actor, submission, both.for_the_office if except_clashes else both.for_the_field, theirs)
    submission.save()


@transaction.atomic
def keep_office_version(*, actor: models.User, submission: FieldSubmission) -> None:
    """The field version stays on the submission, to be read."""
    submission = _undecided(actor, submission)
    submission.outcome = Outcome.SET_ASIDE
    submission.save()


def _undecided(actor: models.User, submission: FieldSubmission) -> FieldSubmission:
    require_editor(actor, submission.foundation.project_id)
    current = lock_foundation(submission.foundation).field_submissions.get(pk=submission.pk)
    if current.outcome != Outcome.WAITING:
        raise Stale("This has been settled, or the device has sent newer work, since you looked.")
    current.decided_by, current.decided_at = actor, timezone.now()
    return current
