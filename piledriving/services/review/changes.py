"""Changes in words: the history's, and those between two revisions.

Both work on stored JSON, so they can describe a record that this release would no longer accept.
"""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from piledriving.engineering.rounding import plain
from piledriving.engineering.units import Measures, Units
from piledriving.models import Snapshot
from piledriving.services.history import differences

Data = dict[str, Any]

_MEASURED_IN = {
    "length": r"(\w+_)?length|cutoff|\w+_elevation|depth|added",
    "stroke": r"(max_)?stroke|bounce",
    "set": r"set|penetration",
    "weight": r"(?!unit_)(\w+_)?weight",
    "energy": r"(rated_)?energy",
    "bearing": r"\w+_bearing|analyzer_resistance|factored_load",
}
_WORDS = {
    "foundation": "",
    "final": "final drive",
    "log": "log row",
    "redrives": "redrive",
    "extensions": "extension",
    "stoppages": "stoppage",
    "welders": "welder",
    "state_cutoffs": "spliced piece",
    "cutoff": "cut-off",
    "cutoff_elevation": "cut-off elevation",
    "accept_setup": "set-up accepted",
    "test": "test pile",
    "x": "sketch, across",
    "y": "sketch, down",
}


@dataclass(frozen=True)
class Line:
    what: str
    before: str
    after: str


def in_words(found: Iterable[Data], measures: Measures) -> list[Line]:
    """`found` is a list of {path, before, after}."""
    lines = []
    for each in found:
        key = each["path"].rpartition(".")[2].partition("[")[0]
        before, after = (_value(key, each[side], measures) for side in ("before", "after"))
        lines.append(Line(path_in_words(each["path"]), before, after))
    return lines


def path_in_words(path: str) -> str:
    """A field of the record, as people name it: "Log row 3, stroke"."""
    parts = re.findall(r"([^.\[]+)(?:\[(\d+)\])?", path)
    names = (f"{_word(key)} {int(index) + 1}" if index else _word(key) for key, index in parts)
    what = ", ".join(filter(None, names)) or "set-up"
    return what[0].upper() + what[1:]


def _word(key: str) -> str:
    return _WORDS.get(key, key.replace("_", " "))


def _value(key: str, value: Any, measures: Measures) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case dict():
            # PostgreSQL keeps no order of keys.
            keys = sorted(value, key=lambda each: (each != "depth", each))
            return ", ".join(f"{_word(x)} {_value(x, value[x], measures)}" for x in keys)
        case list():
            return "; ".join(_value(key, each, measures) for each in value)
        case int() | float():
            kinds = (kind for kind, names in _MEASURED_IN.items() if re.fullmatch(names, key))
            unit = getattr(measures, next(kinds, ""), "")
            return f"{'1:' if key == 'batter' else ''}{plain(value, at_most=7)} {unit}".strip()
    return str(value)


def between(old: Snapshot, new: Snapshot) -> list[tuple[str, list[Line]]]:
    """(subject, lines) for the set-up and each pile that differs, with its bearing and result."""
    before, after = json.loads(old.record), json.loads(new.record)
    measures = Units(after["units"]).measures
    piles = _by_number(before.pop("piles", [])), _by_number(after.pop("piles", []))
    results = [_by_number(json.loads(each.sheet)["piles"]) for each in (old, new)]
    groups = [("Project and set-up", in_words(differences(before, after), measures))]
    for earlier, later in _pairs(*results):
        was, now = piles[0].get(earlier, {}), piles[1].get(later, {})
        lines = in_words(differences(was, now), measures)
        lines += _results(results[0].get(earlier, {}), results[1].get(later, {}))
        event = "" if was and now else " (added)" if now else " (removed)"
        groups.append((f"Pile {later or earlier}{event}", lines))
    return [group for group in groups if group[1]]


def _pairs(old: dict[str, Data], new: dict[str, Data]) -> Iterator[tuple[str, str]]:
    """Each pile's number before and after, blank where it is absent. A uid follows renumbering."""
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
