"""The declarations of a pile's fields, as field mode's forms take them."""

from typing import Any

from piledriving.engineering.facts import Fact, Kind, facts_of
from piledriving.record import Pile

Data = dict[str, Any]


def field_boxes() -> dict[str, dict[str, Data]]:
    """Return the boxes of a pile ("pile") and of each part inside it ("log"), by field name.

    They are the same for every job: `static/field/ui/facts.js` fills in the units.
    """
    parts = {"pile": Pile} | {name: x.part for name, x in facts_of(Pile).items() if x.part}
    return {
        where: {name: _box(fact) for name, fact in facts_of(part).items() if not fact.part}
        for where, part in parts.items()
    }


def _box(fact: Fact) -> Data:
    box = {
        "label": fact.label,
        "kind": _kind(fact),
        "unit": fact.measure and fact.measure.value,
        "hint": fact.help,
        "longest": fact.limits.get("max_length"),
        "most": fact.limits.get("le") if fact.kind in (Kind.NUMBER, Kind.COUNT) else None,
        "choices": fact.choices,
        "office": fact.office,
        "many": fact.many,
        "topic": fact.topic and fact.topic.label,
    }
    return {key: value for key, value in box.items() if value}


def _kind(fact: Fact) -> str:
    if fact.kind is Kind.NUMBER:
        return "signed" if fact.signed else "positive" if "gt" in fact.limits else "zero-up"
    return "paragraph" if fact.is_paragraph else fact.kind.value
