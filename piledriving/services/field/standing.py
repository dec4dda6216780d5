"""What the server has of what a device remembers. After a restore, it may have less."""

from typing import Annotated, Any
from uuid import UUID

from pydantic import Field

from piledriving import models
from piledriving.engineering.values import Frozen
from piledriving.services.access import EDITORS

_KEYS = ("id", "uid", "version")


class Remembered(Frozen):
    """A foundation on a device. The first release kept no uid, so its piles or name must tell."""

    id: Annotated[int, Field(gt=-(2**31), lt=2**31)]
    uid: UUID | None = None
    piles: Annotated[tuple[UUID, ...], Field(max_length=100)] = ()
    name: str = ""
    project: str = ""


class Memory(Frozen):
    foundations: Annotated[tuple[Remembered, ...], Field(max_length=500)] = ()
    submissions: Annotated[tuple[UUID, ...], Field(max_length=20_000)] = ()


def standing_of(user: models.User, memory: Memory) -> dict[str, Any]:
    """Return each foundation's id, uid and version, or None, and the submissions received."""
    theirs = models.Foundation.objects.filter(
        project__memberships__user=user, project__memberships__role__in=EDITORS
    )
    uids = [each.uid for each in memory.foundations if each.uid]
    by_uid = {each["uid"]: each for each in theirs.filter(uid__in=uids).values(*_KEYS)}

    def found(each: Remembered) -> Any:
        if each.uid:
            return by_uid.get(each.uid)
        named = {"pk": each.id, "name": each.name, "project__number": each.project}
        same = theirs.filter(piles__uid__in=each.piles) if each.piles else theirs.filter(**named)
        return same.values(*_KEYS).first()

    received = models.FieldSubmission.objects.filter(uid__in=memory.submissions)
    return {
        "foundations": [found(each) for each in memory.foundations],
        "submissions": list(received.values_list("uid", flat=True)),
    }
