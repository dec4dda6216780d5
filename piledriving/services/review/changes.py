"""Changes in words: the history's, and those between two revisions.

Both work on stored JSON, so they can describe a record that this release would no longer accept.
"""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from piledriving import record
from piledriving.agencies import agency_for
from piledriving.engineering.facts import Fact, fact_for, name_in_words, value_in_words
from piledriving.engineering.units import Measures, Units
from piledriving.models import Change, Snapshot
from piledriving.services.history import differences

Data = dict[str, Any]
Part = type[BaseModel]

_STEP = re.compile(r"([^.\[]+)(?:\[(\d+)\])?")
"""One step of a path such as `log[2].stroke`."""
_SUBJECTS: dict[str, Part] = {"Project": record.Project, "Stock piece": record.StateCutoff}


@dataclass(frozen=True)
class Line:
    what: str
    before: str
    after: str


def change_in_words(change: Change, measures: Measures) -> list[Line]:
    """Return one entry of the history as lines."""
    named = (part for start, part in _SUBJECTS.items() if change.subject.startswith(start))
    part = None if change.foundation_uid else next(named, None)
    return in_words(change.differences, measures, part)


def in_words(found: Iterable[Data], measures: Measures, part: Part | None = None) -> list[Line]:
    """Return a line for each {path, before, after}, with the declared labels and units.

    The paths start from `part`. Without one, they start from a record or a pile if they fit it.
    """
    found = list(found)
    part = part or _part_holding([each["path"] for each in found])
    lines = []
    for each in found:
        what, fact = _follow(part, each["path"])
        before, after = (value_in_words(fact, each[x], measures) for x in ("before", "after"))
        lines.append(Line(what, before, after))
    return lines


def path_in_words(path: str) -> str:
    """Return a field of the record as people name it: "Log row 3, stroke"."""
    return _follow(_part_holding([path]), path)[0]


def _part_holding(paths: list[str]) -> Part | None:
    keys = {path.partition(".")[0].partition("[")[0] for path in paths}
    parts: tuple[Part, ...] = (record.Record, record.Pile)
    return next((part for part in parts if keys <= part.model_fields.keys()), None)


def _follow(part: Part | None, path: str) -> tuple[str, Fact | None]:
    """Return a path in words, and the declaration of the field at its end."""
    names, fact = [], None
    for key, index in _STEP.findall(path):
        fact = fact_for(part, key) if part else None
        part = fact.part if fact else None
        if key != "foundation":
            names.append(f"{name_in_words(fact, key)} {int(index) + 1 if index else ''}".strip())
    what = ", ".join(names) or "settings"
    return what[:1].upper() + what[1:], fact


def between(old: Snapshot, new: Snapshot) -> list[tuple[str, list[Line]]]:
    """Return (subject, lines) for the settings and each pile that differs, results included."""
    before, after = json.loads(old.record), json.loads(new.record)
    measures = agency_for(after["agency"]).measures(Units(after["units"]))
    piles = _by_number(before.pop("piles", [])), _by_number(after.pop("piles", []))
    results = [_by_number(json.loads(each.sheet)["piles"]) for each in (old, new)]
    groups = [("Project and settings", in_words(differences(before, after), measures))]
    for earlier, later in _pairs(*results):
        was, now = piles[0].get(earlier, {}), piles[1].get(later, {})
        lines = in_words(differences(was, now), measures)
        lines += _results(results[0].get(earlier, {}), results[1].get(later, {}))
        event = "" if was and now else " (added)" if now else " (removed)"
        groups.append((f"Pile {later or earlier}{event}", lines))
    return [group for group in groups if group[1]]


def _pairs(old: dict[str, Data], new: dict[str, Data]) -> Iterator[tuple[str, str]]:
    """Yield each pile's number before and after, or blank. A uid follows a renumbered pile."""
    by_uid = {pile["uid"]: number for number, pile in old.items() if pile.get("uid")}
    known = {number: by_uid[x["uid"]] for number, x in new.items() if x.get("uid") in by_uid}
    rest = [number for number in old if number not in known.values()]
    for number in new:
        yield known.get(number, number if number in rest else ""), number
    yield from ((number, "") for number in rest if number not in new or number in known)


def _by_number(piles: list[Data]) -> dict[str, Data]:
    return {pile["number"]: pile for pile in piles}


def _results(was: Data, now: Data) -> Iterator[Line]:
    before, after = (
        {
            **{f"Bearing at {x['label']}": x["bearing"] for x in pile.get("readings", ())},
            "Result": pile.get("verdict", ""),
        }
        for pile in (was, now)
    )
    for what in after | before:
        if before.get(what) != after.get(what):
            yield Line(what, before.get(what, ""), after.get(what, ""))
