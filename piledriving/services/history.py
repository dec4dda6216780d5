"""Writing the history. Every service that changes field data calls `record_change`."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from django.db.models import QuerySet

from piledriving.models import Change, Foundation, Pile, Project, User, Via

Data = dict[str, Any]


def differences(before: Any, after: Any, path: str = "") -> Iterator[Data]:
    """Each value that differs between two pieces of JSON data. Whole rows come and go whole."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key in {**before, **after}:
            yield from differences(before.get(key), after.get(key), f"{path}.{key}".lstrip("."))
    elif _rows(before) and _rows(after):
        for index, pair in enumerate(zip_longest(before or (), after or ())):
            yield from differences(*pair, f"{path}[{index}]")
    elif before != after:
        yield {"path": path, "before": before, "after": after}


def _rows(value: Any) -> bool:
    return value is None or (isinstance(value, list) and all(isinstance(x, dict) for x in value))


def pile_saves() -> QuerySet[Change]:
    """Return the changes to piles themselves, without those to their files and load tests."""
    about_piles = Change.objects.filter(pile_uid__isnull=False, subject__startswith="Pile ")
    return about_piles.exclude(subject__endswith="'s attachment").exclude(subject__contains=": ")


def record_change(
    *,
    actor: User,
    via: Via,
    project: Project | int,
    subject: str,
    before: Data | None,
    after: Data | None,
    foundation: Foundation | None = None,
    pile: Pile | None = None,
) -> None:
    """Call inside the transaction that makes the change. None means "did not exist"."""
    found = list(differences(before or {}, after or {}))
    if not found:
        return
    action = Change.Action.CHANGED
    if before is None or after is None:
        action = Change.Action.ADDED if before is None else Change.Action.REMOVED
    Change.objects.create(
        project_id=project if isinstance(project, int) else project.pk,
        foundation_uid=foundation.uid if foundation else None,
        pile_uid=pile.uid if pile else None,
        subject=subject[:250],
        action=action,
        differences=found,
        actor=actor,
        via=via,
    )
