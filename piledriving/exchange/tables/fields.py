"""What a column can hold, and the headings that people give it.

The columns come from the declarations of the record's fields: see `engineering.facts`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from pydantic import BaseModel

from ...engineering import facts
from ...engineering.facts import Fact, facts_of
from ...engineering.units import Units
from ...record import Pile
from ..measures import UNITS, Unit


class Kind(StrEnum):
    """The first six are the names of a system's measures."""

    LENGTH = "length"
    STROKE = "stroke"
    SET = "set"
    WEIGHT = "weight"
    ENERGY = "energy"
    BEARING = "bearing"
    MINUTES = "minutes"
    NUMBER = "number"
    BATTER = "batter"
    DATE = "date"
    TIME = "time"
    FLAG = "flag"
    TEXT = "text"
    JSON = "json"

    def unit(self, units: Units) -> Unit | None:
        """The unit that a record keeps this in."""
        if self is Kind.MINUTES:
            return UNITS["min"]
        return UNITS.get(getattr(units.measures, self.value, ""))

    @property
    def is_figure(self) -> bool:
        return self not in (Kind.FLAG, Kind.TEXT, Kind.JSON)


class Part(StrEnum):
    """What a row or a group of columns is about. The values are the record's keys."""

    PILE = "pile"
    FINAL = "final"
    LOG = "log"
    REDRIVE = "redrives"
    EXTENSION = "extensions"
    PIECE = "state_cutoffs"
    STOPPAGE = "stoppages"

    @property
    def label(self) -> str:
        return "state cut-off" if self is Part.PIECE else self.value.removesuffix("s")


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    kind: Kind
    aliases: str = ""
    """Separated by commas. Word order, case, punctuation, units and abbreviations do not matter."""
    part: Part | None = None
    """Where it can belong to one part only."""


RENAMED: dict[Part, dict[str, str]] = {
    Part.PIECE: {"piece": "length", "heat_numbers": "heat_number"},
    Part.STOPPAGE: {"remarks": "reason"},
    Part.PILE: {},
    **{
        part: {"reading_weight": "weight", "remarks": "note"}
        for part in (Part.FINAL, Part.LOG, Part.REDRIVE, Part.EXTENSION)
    },
}
"""Where a part's own name for a column differs from the column's key."""

_L, _N, _T = Kind.LENGTH, Kind.NUMBER, Kind.TEXT
_KIND_OF = {
    facts.Kind.NUMBER: _N,
    facts.Kind.COUNT: _N,
    facts.Kind.FLAG: Kind.FLAG,
    facts.Kind.DATE: Kind.DATE,
    facts.Kind.TIME: Kind.TIME,
}


def _facts_by_key(part: Part) -> dict[str, Fact]:
    """Return a part's fields under the keys of their columns."""
    model: type[BaseModel] = Pile if part is Part.PILE else facts_of(Pile)[part].type
    keys = {name: key for key, name in RENAMED[part].items() if name != "note"}
    own = (fact for fact in facts_of(model).values() if fact.name not in tuple(Part))
    return {keys.get(fact.name, fact.name): fact for fact in own}


def _column(key: str, fact: Fact, part: Part | None) -> Field:
    kind = _KIND_OF.get(fact.kind, _T)
    if fact.many or fact.kind is facts.Kind.PART:
        kind = Kind.JSON
    elif fact.measure:
        kind = Kind.__members__.get(fact.measure.name, _N)
    return Field(key, fact.heading, kind, fact.headings, part)


def _declared() -> Iterator[Field]:
    """Yield a column for each field of a pile and its rows. The first to use a key names it."""
    seen: set[str] = set()
    for part in Part:
        owner = None if part in (Part.PILE, Part.FINAL, Part.LOG) else part
        for key, fact in _facts_by_key(part).items():
            if key not in seen:
                seen.add(key)
                yield _column(key, fact, owner)


# fmt: off
_NOT_IN_A_PILE = (
    Field("foundation", "Foundation", _T, "substructure, foundation name, foundation description"),
    Field("row", "Row type", _T, "type, pile type, stage, event, drive type, reading, kind"),
    Field("depth_from", "Depth from", _L, "start depth, from"),
    Field("tip_elevation", "Tip elevation", _L, "elevation, toe elevation, tip"),
)
_FIRST = (
    "foundation", "number", "row", "test", "date", "length", "cutoff", "depth", "depth_from",
    "tip_elevation", "stroke", "set", "blows", "penetration", "energy", "bounce",
    "blows_per_minute", "stroke_timed", "reported_bearing", "reading_weight", "note", "confirmed",
    "added", "welds", "welder", "authorized_by", "piece", "source", "minutes",
)
"""An export opens with these columns and ends with the remarks."""

# The paper forms print these, and the evaluation works them out again. They are compared.
PAY_FIELDS = (
    Field("final_authorized", "Final authorized", _L, "final authorized length, "
          "final authorized length in leads"),
    Field("state_cutoff", "Mn/DOT cut-off", _L, "state cutoff"),
    Field("state_cutoff_driven", "Mn/DOT cut-off driven", _L, "state cutoff driven"),
    Field("paid_splices", "Paid splices", _N, "authorized splices, splices, no of splices"),
)

UNUSED = (
    "required bearing, design bearing, plan bearing, minimum bearing, design load, ram weight, "
    "hammer weight, anvil weight, rated energy, maximum rated energy, maximum stroke, hammer, "
    "total blows, ground elevation, minimum tip elevation, formula, "
    "plan tip elevation, scour elevation, verdict, time"
)
"""Headings that belong to the foundation or are results, so that no pile has a place for them."""
# fmt: on

_ALL = {field.key: field for field in (*_NOT_IN_A_PILE, *_declared())}
_ORDER = (*_FIRST, *(key for key in _ALL if key not in (*_FIRST, "remarks")), "remarks")
FIELDS = {key: _ALL[key] for key in _ORDER} | {field.key: field for field in PAY_FIELDS}
READING_KEYS = frozenset(_facts_by_key(Part.FINAL))
GROUP_KEYS = {part: frozenset(_facts_by_key(part)) for part in (Part.REDRIVE, Part.EXTENSION)}
"""What may stand under a form's Retap and Extensions headings."""
