"""Sets and blow counts, which people write in one column or across two."""

import re
from typing import Any

from ...engineering.rounding import half_up
from ..measures import UNITS, convert
from ..outcome import shortened
from ..sheets.grid import Cell
from .cells import Notation, tidied
from .fields import Kind
from .headings import Meaning, meaning_of

KEYS = ("set", "penetration", "blows")

_BY = r" ?(?:/|\bper\b|\bfor\b|\bin\b|\bover\b|@) ?"
_UNIT = r"(?:\"|'|in\.?|inch(?:es)?|ft\.?|[cm]?m)"
_BLOWS = r" ?(?:blows?|bl\.?)"
_MOVED_FIRST = (
    re.compile(rf"(?P<moved>.+?{_UNIT}){_BY}(?P<blows>\d+)(?:{_BLOWS})?"),
    re.compile(rf"(?P<moved>.+?){_BY}(?P<blows>\d+){_BLOWS}"),
)
_BLOWS_FIRST = re.compile(rf"(?P<blows>\d+){_BLOWS}{_BY}(?P<moved>.+)")
_IN_A_BLOWS_COLUMN = re.compile(rf"(?P<blows>\d+){_BY}(?P<moved>.+{_UNIT})")
# With no unit, only over the usual numbers of blows, so that 3/4 stays a fraction.
_IN_A_SET_COLUMN = re.compile(rf"(?P<moved>.+?){_BY}(?P<blows>5|10|20)")
_BRACKETED = re.compile(rf"(?P<blows>\d+)(?:{_BLOWS})? ?[(\[](?:{_BY})?(?P<moved>.+?{_UNIT})[)\]]")
_RATE = re.compile(rf"([\d.]+) ?(bpf|bpi|(?:{_BLOWS}|b)? ?(?:/|per )(?:ft|foot|in|inch|m)\.?)")
# The pile went down with no blow.
_SANK = re.compile(
    r"w ?o ?[hrp]|w[hr]|sank|sunk|push(?:ed)?|r[au]n|free ?fall|self ?(?:weight|wt)|"
    r"(?:own|dead) ?(?:weight|wt)|(?:weight|wt) (?:of )?(?:hammer|ram|rods?|pile)"
)


def movement(cell: Cell, meaning: Meaning, habits: Notation) -> dict[str, Any]:
    """The reading's fields that this cell gives. 3/4"/10 is ¾ in over ten blows."""
    text, in_blows = tidied(cell).lower(), meaning.key == "blows"
    if _SANK.fullmatch(re.sub(r"[./]", "", text).replace("-", " ")):
        return {"blows": 0}
    if rate := _RATE.fullmatch(text):
        stated = meaning_of(f"Blows {rate[2]}" if rate[2][0] not in "b " else rate[2])
        if stated.per:
            return _counted(habits.value(rate[1], Kind.NUMBER), stated, habits)
    unit = None if in_blows else meaning.unit
    if isinstance(cell, str) and len(text) <= 40:
        patterns = (
            _BRACKETED,
            _BLOWS_FIRST,
            *_MOVED_FIRST,
            _IN_A_BLOWS_COLUMN if in_blows else _IN_A_SET_COLUMN,
        )
        match = next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None)
        if match and not re.fullmatch(r"\d+[- ]\d+/\d+", text):
            moved = habits.quantity(match["moved"], Kind.SET, unit)
            return {"penetration": moved, "blows": int(match["blows"])}
        # Nobody writes a fraction of a millimeter, so 15/16 is a distance over some blows.
        in_mm = (unit or Kind.SET.unit(habits.units)) is UNITS["mm"] and text[-1:].isdecimal()
        if "/" in text and (in_blows or in_mm):
            raise ValueError(
                f'“{shortened(text)}” is unclear. Give the distance its unit: 3/4"/10 or 20 mm/10.'
            )
    if not in_blows:
        value = habits.value(cell, Kind.SET, unit)
        return {meaning.key: value} | ({"blows": meaning.over} if meaning.over else {})
    if isinstance(cell, str):
        cell = re.sub(rf"(?<=\d){_BLOWS}$", "", text)
    return _counted(habits.value(cell, Kind.NUMBER), meaning, habits)


def _counted(blows: float, meaning: Meaning, notation: Notation) -> dict[str, Any]:
    if not (meaning.per and meaning.unit):
        return {"blows": blows}
    measures = notation.units.measures
    moved = convert(meaning.per, meaning.unit, UNITS[measures.set])
    if blows > 0.001 and not blows.is_integer():  # A rate, worked out from a shorter count.
        return {"set": half_up(moved / blows, measures.set_places)}
    if moved == measures.interval_penetration:
        return {"blows": blows}
    return {"blows": blows, "penetration": moved}
