"""Removing several piles at once, and bringing one back from the history."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet

from piledriving import models, record
from piledriving.agencies.confirmations import with_confirmations
from piledriving.models import Via
from piledriving.record_file import validate
from piledriving.services.errors import Refused
from piledriving.services.history import pile_saves
from piledriving.services.piles import remove_pile, save_pile
from piledriving.services.records import StoredPile


@transaction.atomic
def remove_piles(
    *,
    actor: models.User,
    foundation: models.Foundation,
    versions: Mapping[UUID, int],
    via: Via = Via.PAGE,
) -> None:
    """Remove all of these piles, each at the version that was seen, or none of them."""
    for uid, version in versions.items():
        remove_pile(actor=actor, foundation=foundation, uid=uid, version=version, via=via)


def removals_in(foundation: models.Foundation) -> QuerySet[models.Change]:
    """Return the removals of piles that have not come back, the latest first."""
    saves = pile_saves().filter(foundation_uid=foundation.uid)
    removals = saves.filter(action=models.Change.Action.REMOVED)
    return removals.exclude(pile_uid__in=foundation.piles.values("uid"))


def removed_pile(removal: models.Change) -> record.Pile:
    """Return the pile as it stood when it was removed."""
    data: dict[str, Any] = {}
    for each in removal.differences:
        name, row, _ = each["path"].partition("[")
        data[name] = [*data.get(name, ()), each["before"]] if row else each["before"]
    return validate(record.Pile, data)


def restore_pile(
    *, actor: models.User, foundation: models.Foundation, removal: int, via: Via = Via.PAGE
) -> StoredPile:
    """Add a removed pile again, with its readings. Raises Refused or RecordError."""
    found = removals_in(foundation).filter(pk=removal).first()
    if found is None:
        raise Refused("That pile is back already.")
    # The settings that it was confirmed against may have changed, and its files are gone.
    pile = with_confirmations(removed_pile(found), lambda *_: False)
    pile = pile.model_copy(update={"analyzer_report": ""})
    return save_pile(actor=actor, foundation=foundation, pile=pile, uid=found.pile_uid, via=via)
