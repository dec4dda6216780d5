"""What a column can hold, and the headings that people give it."""

from dataclasses import dataclass
from enum import StrEnum

from ...engineering.units import Units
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


_L, _N, _T, _F = Kind.LENGTH, Kind.NUMBER, Kind.TEXT, Kind.FLAG

# fmt: off
_FIELDS = (
    Field("foundation", "Foundation", _T, "substructure, foundation name, foundation description"),
    Field("number", "Pile No.", _T, "pile, pile id, pile mark, pile name, test pile no"),
    Field("row", "Row type", _T, "type, pile type, stage, event, drive type, reading, kind"),
    Field("test", "Test pile", _F, "test, is test"),
    Field("date", "Date", Kind.DATE, "drive date, date installed, install date, date time, driven"),
    Field("length", "Length in leads", _L, "length, leads, total length, total in leads, "
          "total length in leads, actual total, starting length, length furnished"),
    Field("cutoff", "Cut-off", _L, "cutoff length, cut, length cut"),
    Field("depth", "Depth", _L, "distance below cutoff, length below cutoff, below cutoff, "
          "depth below cutoff, penetration below cutoff, tip depth, depth to, to, end depth, "
          "penetration depth, length in structure, length in place, driven length, embedment"),
    Field("depth_from", "Depth from", _L, "start depth, from"),
    Field("tip_elevation", "Tip elevation", _L, "elevation, toe elevation, tip"),
    Field("stroke", "Stroke", Kind.STROKE, "h, stroke h"),
    Field("set", "Set", Kind.SET, "s, set s, set per blow, penetration per blow, per blow, "
          "set penetration, penetration per blow s, set last blows"),
    Field("blows", "Blows", _N, "blow count, no of blows, last blows, hammer blows, n"),
    Field("penetration", "Penetration", Kind.SET, "total penetration, penetration last blows, "
          "total penetration last blows, penetration increment, increment, "
          "total set, movement"),
    Field("energy", "Energy", Kind.ENERGY, "energy per blow, hammer energy, e, gauge energy"),
    Field("bounce", "Bounce", Kind.STROKE, "ram bounce, hammer bounce, bounce height"),
    Field("blows_per_minute", "Blows per minute", _N, "per minute, blow rate"),
    Field("stroke_timed", "Stroke timed", _F),
    Field("reported_bearing", "Reported bearing", Kind.BEARING, "bearing, p, bearing capacity, "
          "nominal bearing, formula bearing, bearing p, ultimate bearing, rn"),
    Field("reading_weight", "Weight at reading", Kind.WEIGHT),
    Field("note", "Reading note", _T),
    Field("confirmed", "Reading confirmed", _F),
    Field("added", "Length added", _L, "added, added length, splice length", Part.EXTENSION),
    Field("welds", "Welds", _N, "weld count, no of welds", Part.EXTENSION),
    Field("welder", "Welder", _T, "welder name", Part.EXTENSION),
    Field("authorized_by", "Authorized by", _T, "", Part.EXTENSION),
    Field("piece", "State cut-off used", _L, "mndot cutoff used, state piece", Part.PIECE),
    Field("source", "State cut-off source", _T, "state cutoff from", Part.PIECE),
    Field("minutes", "Down time", Kind.MINUTES, "downtime, delay", Part.STOPPAGE),
    Field("weight", "Weight of pile", Kind.WEIGHT, "weight"),
    Field("batter", "Batter", Kind.BATTER, "batter ratio, batter n, rake, battered, "
          "slope, inclination"),
    Field("plan_length", "Plan length", _L),
    Field("authorized_length", "Authorized length", _L),
    Field("cutoff_elevation", "Cut-off elevation", _L),
    Field("log_top_elevation", "Log top elevation", _L, "reference elevation"),
    Field("extra_length_directed", "Extra length directed", _F, "directed"),
    Field("authorized_splices", "Extra splices authorized", _N),
    Field("tip_protection", "Tip protection", _F, "pile point, pile shoe"),
    Field("tip_on_rock", "Tip on rock", _F, "on rock"),
    Field("heat_numbers", "Heat No.", _T, "heat"),
    Field("cap_weight", "Weight of cap", Kind.WEIGHT, "helmet weight"),
    Field("cap_number", "Cap No.", _T),
    Field("start_time", "Start time", Kind.TIME, "start driving time"),
    Field("end_time", "End time", Kind.TIME, "finish time, stop time"),
    Field("driving_minutes", "Net driving time", Kind.MINUTES, "driving time, net time, "
          "total driving time, driving"),
    Field("preboring", "Preboring", _T, "prebore"),
    Field("jetting", "Jetting", _T),
    Field("logged", "Logged", _F),
    Field("x", "Sketch x", _N),
    Field("y", "Sketch y", _N),
    Field("orientation", "Sketch orientation", _N),
    Field("batter_direction", "Batter direction", _N),
    Field("latitude", "Latitude", _N, "lat"),
    Field("longitude", "Longitude", _N, "lon, long, lng"),
    Field("accepted_reason", "Accepted because", _T),
    Field("accepted_by", "Accepted by", _T),
    Field("analyzer_resistance", "Analyzer resistance", Kind.BEARING, "pda resistance"),
    Field("analyzer_date", "Analyzer date", Kind.DATE, "pda date"),
    Field("analyzer_report", "Analyzer report", _T),
    Field("hammer", "Own hammer (JSON)", Kind.JSON),
    Field("pile_type", "Own pile type (JSON)", Kind.JSON),
    Field("remarks", "Remarks", _T, "remarks redrives, other remarks, inspector remarks"),
)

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
    "total blows, cumulative blows, blow no, ground elevation, minimum tip elevation, formula, "
    "plan tip elevation, scour elevation, verdict, time, fuel setting"
)
"""Headings that belong to the foundation or are results, so that no pile has a place for them."""
# fmt: on

FIELDS = {field.key: field for field in (*_FIELDS, *PAY_FIELDS)}
READING_KEYS = frozenset({
    "stroke", "set", "blows", "penetration", "energy", "bounce", "blows_per_minute",
    "stroke_timed", "reported_bearing", "reading_weight", "note", "confirmed",
})  # fmt: skip
GROUP_KEYS = {
    Part.REDRIVE: READING_KEYS | {"date"},
    Part.EXTENSION: READING_KEYS | {"date", "added", "cutoff", "welds", "welder", "authorized_by"},
}
"""What may stand under a form's Retap and Extensions headings."""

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
