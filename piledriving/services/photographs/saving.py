"""Adding, captioning and removing photographs.

A signature covers only those that the report prints. Others can still come and go.
"""

import hashlib
from typing import Any
from uuid import UUID, uuid4

from django.db import IntegrityError, transaction
from pydantic import Field, NaiveDatetime

from piledriving.engineering.values import Frozen, Line
from piledriving.models import Photograph, Pile, User, Via
from piledriving.record_file import RecordError
from piledriving.services.access import require_editor
from piledriving.services.errors import Locked, Refused
from piledriving.services.history import record_change
from piledriving.services.photographs.pictures import as_jpeg
from piledriving.services.storing import SIGNED, lock_foundation

MOST_PER_PILE = 50
MOST_IN_A_REPORT = 100
ID_REUSED = "Another photograph already has this uid."


class PhotographDetails(Frozen):
    caption: Line = ""
    in_report: bool = Field(True, description="Print it in the appendix of the report.")


class NewPhotograph(PhotographDetails):
    uid: UUID | None = Field(None, description="Your own. Sending it again adds nothing.")
    taken: NaiveDatetime | None = Field(
        None, description="On the site's clock, with no zone. If left out, the file's own is used."
    )


def add_photograph(
    *, actor: User, pile: Pile, upload: bytes, details: NewPhotograph, via: Via = Via.PAGE
) -> Photograph:
    """Store a picture once, however often its uid is sent.

    If the report is signed or its appendix is full, the picture is kept but not printed.
    Raises RecordError, Refused or PermissionDenied.
    """
    require_editor(actor, pile.foundation.project_id)
    jpeg, digest = as_jpeg(upload), hashlib.sha256(upload).hexdigest()
    taken = details.taken or jpeg.taken
    with transaction.atomic():
        pile = _held(pile)
        if details.uid and (earlier := Photograph.objects.filter(uid=details.uid).first()):
            if (earlier.pile_id, earlier.sha256) != (pile.pk, digest):
                raise Refused(ID_REUSED)
            return earlier
        if pile.photographs.current().count() >= MOST_PER_PILE:
            raise RecordError([("picture", f"A pile holds at most {MOST_PER_PILE} photographs.")])
        try:
            photograph = pile.photographs.create(
                uid=details.uid or uuid4(),
                caption=details.caption,
                date=taken.date() if taken else None,
                time=taken.time().replace(microsecond=0) if taken else None,
                in_report=details.in_report and not (is_signed(pile) or _appendix_is_full(pile)),
                content=jpeg.content,
                width=jpeg.width,
                height=jpeg.height,
                sha256=digest,
                added_by=actor,
            )
        except IntegrityError:  # The same uid, at the same moment, on another foundation.
            raise Refused(ID_REUSED) from None
        _record(actor, via, photograph, None, _described(photograph))
    return photograph


@transaction.atomic
def change_photograph(
    *, actor: User, photograph: Photograph, details: PhotographDetails, via: Via = Via.PAGE
) -> Photograph:
    """Change its caption, and whether it is printed. Raises Locked, Refused or PermissionDenied."""
    photograph = _open_for_writing(actor, photograph)
    if details.in_report and not photograph.in_report:
        _require_unsigned(photograph.pile)
        if _appendix_is_full(photograph.pile):
            raise Refused(f"A report prints at most {MOST_IN_A_REPORT} photographs.")
    before = _described(photograph)
    photograph.caption, photograph.in_report = details.caption, details.in_report
    photograph.save(update_fields=["caption", "in_report"])
    _record(actor, via, photograph, before, _described(photograph))
    return photograph


@transaction.atomic
def remove_photograph(*, actor: User, photograph: Photograph, via: Via = Via.PAGE) -> None:
    """Erase the picture. Revisions that printed it keep their own copies."""
    photograph = _open_for_writing(actor, photograph)
    _record(actor, via, photograph, _described(photograph), None)
    photograph.removed, photograph.in_report, photograph.content = True, False, b""
    photograph.save(update_fields=["removed", "in_report", "content"])


def is_signed(pile: Pile) -> bool:
    return pile.locked or pile.foundation.locked


def _held(pile: Pile) -> Pile:
    """Return the pile as it is now, with other writers and signers kept waiting."""
    found = lock_foundation(pile.foundation).piles.filter(pk=pile.pk).first()
    if found is None:
        raise Refused(f"{pile} has been removed.")
    return found


def _open_for_writing(actor: User, photograph: Photograph) -> Photograph:
    require_editor(actor, photograph.pile.foundation.project_id)
    found = _held(photograph.pile).photographs.current().filter(pk=photograph.pk).first()
    if found is None:
        raise Refused("That photograph has been removed.")
    if found.in_report:
        _require_unsigned(found.pile)
    return found


def _require_unsigned(pile: Pile) -> None:
    if is_signed(pile):
        raise Locked(f"{pile}'s report {SIGNED}")


def _appendix_is_full(pile: Pile) -> bool:
    printed = Photograph.objects.filter(pile__foundation=pile.foundation_id, in_report=True)
    return printed.count() >= MOST_IN_A_REPORT


def _described(photograph: Photograph) -> dict[str, Any]:
    return {"caption": photograph.caption or None, "in_report": photograph.in_report}


def _record(
    actor: User,
    via: Via,
    photograph: Photograph,
    before: dict[str, Any] | None,
    after: dict[str, Any] | None,
) -> None:
    pile = photograph.pile
    record_change(
        actor=actor,
        via=via,
        project=pile.foundation.project_id,
        foundation=pile.foundation,
        pile=pile,
        subject=str(photograph),
        before=before,
        after=after,
    )
