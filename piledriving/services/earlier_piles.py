"""A pile as it stood at an earlier version, worked back from the history."""

import re
from itertools import takewhile
from typing import Any

from piledriving import record
from piledriving.models import Change
from piledriving.record_file import RecordError, as_data, validate
from piledriving.services.history import pile_saves
from piledriving.services.records import StoredPile


def pile_at(stored: StoredPile, version: int) -> record.Pile | None:
    """Return the pile at `version`, or None if the history cannot vouch for it."""
    if version == stored.version:
        return stored.pile
    saves = pile_saves().filter(pile_uid=stored.uid)
    since_added = list(takewhile(lambda each: each.action == Change.Action.CHANGED, saves))
    if not 1 <= version < stored.version or len(since_added) != stored.version - 1:
        return None
    data = as_data(stored.pile)
    try:
        for save in since_added[: stored.version - version]:
            for each in save.differences:
                _put(data, re.findall(r"[^.\[\]]+", each["path"]), each["before"])
        return validate(record.Pile, _without_blanks(data))
    except (RecordError, TypeError, AttributeError):
        return None


def _put(holder: Any, path: list[str], value: Any) -> None:
    name, *rest = path
    key: Any = int(name) if name.isdigit() else name
    if isinstance(holder, list):
        holder.extend([None] * (key + 1 - len(holder)))
    if not rest:
        holder[key] = value
        return
    if (holder[key] if isinstance(holder, list) else holder.get(key)) is None:
        holder[key] = [] if rest[0].isdigit() else {}
    _put(holder[key], rest, value)


def _without_blanks(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_blanks(x) for key, x in data.items() if x is not None}
    return [_without_blanks(x) for x in data if x is not None] if isinstance(data, list) else data
