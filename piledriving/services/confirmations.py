"""Confirming a doubted reading, and taking confirmations back when the settings change."""

from collections.abc import Collection
from uuid import UUID

from piledriving import models, record
from piledriving.agencies.confirmations import judged_alike, readings_by_path, with_confirmations
from piledriving.models import Via
from piledriving.services.errors import Stale
from piledriving.services.piles import PileEdit, save_pile, save_piles
from piledriving.services.records import StoredPile, stored_piles


def confirm_reading(
    *,
    actor: models.User,
    foundation: models.Foundation,
    uid: UUID,
    version: int,
    reading: str,
    via: Via = Via.PAGE,
) -> StoredPile:
    """Vouch for one reading, such as "final" or "redrives[0]", as it stood at `version`.

    Raises Stale, Locked or PermissionDenied.
    """
    stored = next(iter(stored_piles(foundation.piles.filter(uid=uid))), None)
    if stored is None or reading not in readings_by_path(stored.pile):
        raise Stale("That reading has been removed by someone else.")
    pile = with_confirmations(stored.pile, lambda path, each: each.confirmed or path == reading)
    return save_pile(
        actor=actor, foundation=foundation, pile=pile, uid=uid, version=version, via=via
    )


def clear_outdated_confirmations(
    *,
    actor: models.User,
    foundation: models.Foundation,
    before: record.Record,
    after: record.Record,
    sparing: Collection[UUID] = (),
    via: Via = Via.PAGE,
) -> None:
    """A reading was confirmed against one hammer, pile type, formula and required bearing."""
    edits = [
        PileEdit(with_confirmations(each.pile, lambda *_: False), each.uid, each.version)
        for each in stored_piles(foundation.piles.filter(locked=False))
        if each.uid not in sparing and not judged_alike(before, after, each.pile)
    ]
    save_piles(actor=actor, foundation=foundation, edits=edits, via=via)
