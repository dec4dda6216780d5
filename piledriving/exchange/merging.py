"""Lay a file's piles over a record's, so that importing twice changes nothing."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..engineering.readings import Reading
from ..record import Pile, Record
from ..record_file import as_data, changed, validate

_IN_TURN = ("redrives", "extensions")


def pile_numbered(record: Record, number: str) -> Pile:
    """The record's pile of this number, or a new one."""
    wanted = number.strip().casefold()
    found = next((pile for pile in record.piles if pile.number.casefold() == wanted), None)
    return found or validate(Pile, {"number": number})


def merged(known: Pile | None, given: Mapping[str, Any]) -> Pile:
    """What is given replaces what was known, and a blank erases nothing.

    A reading is replaced whole, since an old set beside new blows would give a false bearing.
    """
    if known is None:
        return validate(Pile, given)
    old = as_data(known)
    data = {**old, **given, "number": known.number}
    for key in _IN_TURN:
        before, now = old.get(key, []), given.get(key, [])
        kept = [
            _without_reading(x) if _has_reading(y) else x for x, y in zip(before, now, strict=False)
        ]
        data[key] = [x | y for x, y in zip(kept, now, strict=False)]
        data[key] += now[len(kept) :] or before[len(kept) :]
    return validate(Pile, data)


def _has_reading(part: Mapping[str, Any]) -> bool:
    return any(key in Reading.model_fields for key in part)


def _without_reading(part: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in part.items() if key not in Reading.model_fields}


def with_piles(record: Record, piles: Sequence[Pile], *, keep_others: bool) -> Record:
    """A pile takes the place of the one with its number. New ones go last."""
    everything = (*record.piles, *piles) if keep_others else piles
    return changed(record, piles=list({x.number.casefold(): x for x in everything}.values()))
