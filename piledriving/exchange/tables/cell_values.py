"""What one cell says, given its column. A cell can give more than its column's one value."""

import datetime as dt
import re
from typing import Any

from ...engineering.units import Units
from ..outcome import shortened
from ..sheets.grid import Cell, Unreadable, text_of
from . import blow_counts
from .cells import Notation, tidied
from .fields import Part
from .formula_guard import unguarded
from .headings import Meaning, words_of
from .row_kinds import TEST_WORDS, part_named

_RANGE = re.compile(r"([\d.,]+) ?(?:-|–|to) ?([\d.,]+(?: ?(?:'|ft|m))?)")
_DATE = re.compile(r"\d\d?/\d\d?/\d\d(?:\d\d)?|\d{4}-\d\d-\d\d|\d\d?-[A-Z][a-z]{2}")
_STAGE = re.compile(
    r"[-\s(,/]*(?<![a-z])(?:(?P<redrives>re-?\s?(?:tap|drive|strike)\w*)"
    r"|ext(?:ension|ended)?)(?![a-z])[-\s.):]*",
    re.IGNORECASE,
)
LENGTHS = ((0, 600), (0, 180))
_POSSIBLE = {
    "stroke": ((0.3, 25), (90, 8_000)),
    "energy": ((300, 10**7), (400, 10**7)),
    "weight": ((30, 10**7), (15, 10**7)),
    **dict.fromkeys(("length", "plan_length", "added"), LENGTHS),
}
"""In US and in metric units. No pile or hammer is outside these, so the unit must be wrong."""


def values_of(cell: Cell, meaning: Meaning, habits: Notation, *, exact: bool) -> dict[str, Any]:
    """By field. "part" and "section_test" are what the cell says of its row. Raises ValueError."""
    assert meaning.field
    key, kind, text = meaning.key, meaning.field.kind, tidied(cell)
    if key in blow_counts.KEYS:
        return blow_counts.movement(cell, meaning, habits)
    if key == "row":
        if (part := part_named(words_of(text))) is None:
            raise ValueError(f"“{shortened(text)}” is not a pile, redrive, extension or log.")
        return {"part": part} | ({"section_test": True} if words_of(text) in TEST_WORDS else {})
    if key == "number" and not exact:
        return _pile_number(cell)
    if key in ("depth", "tip_elevation") and part_named(words_of(text)) is Part.FINAL:
        return {"part": Part.FINAL}
    if meaning.feet_and_inches:
        if re.fullmatch(r"\d+[.,]\d+", text):
            raise ValueError(f"“{text}” is unclear under feet and inches. Write it as 5'-6\".")
        cell = text = re.sub(r"^(\d+)[- ](\d[\d./ ]*)$", "\\1'-\\2\"", text)
    if key == "depth" and (ends := _RANGE.fullmatch(text)):
        top, bottom = (habits.quantity(end, kind, meaning.unit) for end in ends.groups())
        return {"depth_from": top, "depth": bottom}
    value = habits.value(cell, kind, meaning.unit)
    if key in _POSSIBLE and value > 0 and not exact:
        low, high = _POSSIBLE[key][habits.units is Units.METRIC]
        if not low <= value <= high:
            what, unit = meaning.field.label.lower(), getattr(habits.units.measures, kind)
            raise ValueError(
                f"{value:g} {unit} cannot be the {what}. Check the heading and its unit."
            )
    return {} if value is None else {key: value}


def _pile_number(cell: Cell) -> dict[str, Any]:
    """“4 (retap)” is a redrive of pile 4, and “Retap” one of the pile above."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell.cause)
    text = " ".join(unguarded(text_of(cell)).split())
    if isinstance(cell, dt.date | dt.time) or _DATE.fullmatch(text):
        raise ValueError(f"{text} is a date, not a pile number. Format the column as text.")
    stage = _STAGE.search(text[:100])
    if stage is None:
        return {"number": re.sub(r"^(\d+)\.0$", r"\1", text)}
    before, after = text[: stage.start()], text[stage.end() :]
    if after and not (before and re.fullmatch(r"#?\d\)?", after)):
        raise ValueError(f"“{shortened(text)}” is unclear. Put the pile first: 4 (retap).")
    part = Part.REDRIVE if stage["redrives"] else Part.EXTENSION
    return {"part": part} | ({"number": before} if before else {})
