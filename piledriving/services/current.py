"""A foundation's piles and evaluation, remembered between one request and the next.

A stale verdict would be a false Pass, so nothing here is trusted until the database agrees: the
settings are read afresh each time, and so are the foundation's time of change and every pile's
version. The memory belongs to one process, and ends with it at an upgrade or a restore.
"""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from threading import Lock
from uuid import UUID

from cachetools import LRUCache
from django.utils import timezone
from django.utils.safestring import SafeString

from piledriving import models, record
from piledriving.agencies import Evaluation, evaluate
from piledriving.reports import sketch_svg
from piledriving.services.records import StoredPile, setup_of, stored_piles, with_piles

MOST_READINGS_KEPT = 20_000
"""In all the foundations together. Each takes about 3 kB."""


@dataclass(frozen=True)
class CurrentFoundation:
    stored: tuple[StoredPile, ...]
    evaluation: Evaluation
    changed_at: dt.datetime | None
    """Unlike a version number, it does not come round again after a backup is restored."""
    day: dt.date
    """A finding may turn on today's date."""

    def pile(self, uid: UUID) -> StoredPile | None:
        return next((each for each in self.stored if each.uid == uid), None)

    def trying(self, uid: UUID, pile: record.Pile) -> Evaluation:
        """Return the evaluation of one unsaved pile, judged among the stored ones."""
        others = (x.pile for x in self.stored if x.uid != uid and x.pile.number != pile.number)
        whole = with_piles(self.evaluation.record, [pile, *others])
        return evaluate(whole, earlier=self.evaluation, only=pile.number)

    @cached_property
    def sketch(self) -> SafeString:
        return sketch_svg(self.evaluation, coloured=True)

    @property
    def size(self) -> int:
        return 1 + sum(1 + len(each.log) + len(each.timeline) for each in self.evaluation.piles)


_remembered: LRUCache[UUID, CurrentFoundation] = LRUCache(MOST_READINGS_KEPT, lambda x: x.size)
_guard = Lock()


def current_foundation(
    foundation: models.Foundation,
    *,
    since: CurrentFoundation | None = None,
    saved: StoredPile | None = None,
) -> CurrentFoundation:
    """Return the foundation as the database has it now.

    `since` is what this same request read before it wrote, and `saved` is what it wrote. Only
    the piles that someone else has changed meanwhile are then read again.
    """
    with _guard:
        earlier = since or _remembered.get(foundation.uid)
    rows = list(foundation.piles.values_list("uid", "version", "locked", "foundation__changed_at"))
    changed_at, day = rows[0][3] if rows else None, timezone.now().date()
    setup = since.evaluation.record if since else setup_of(foundation)
    trusted = earlier.stored if earlier and (since or earlier.changed_at == changed_at) else ()
    known = {(each.uid, each.version, each.locked): each for each in trusted}
    unchanged = [row[:3] for row in rows] == list(known)
    if saved:
        known[saved.uid, saved.version, saved.locked] = saved

    if earlier and unchanged:
        same = (earlier.changed_at, earlier.day) == (changed_at, day)
        if same and earlier.evaluation.record.same_settings(setup):
            return earlier
    moved = [row[0] for row in rows if row[:3] not in known]
    piles = foundation.piles.filter(uid__in=moved) if known else foundation.piles.all()
    read = {each.uid: each for each in stored_piles(piles)} if moved else {}
    stored = tuple(filter(None, (known.get(row[:3]) or read.get(row[0]) for row in rows)))
    evaluation = evaluate(
        with_piles(setup, (each.pile for each in stored)),
        earlier=earlier.evaluation if earlier else None,
    )
    current = CurrentFoundation(stored, evaluation, changed_at, day)
    if current.size <= MOST_READINGS_KEPT:
        with _guard:
            _remembered[foundation.uid] = current
    return current
