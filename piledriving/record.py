"""The record: one foundation as frozen, plain data. Its JSON is the product's file format.

Lengths and elevations are ft or m, strokes ft or mm, sets in or mm, weights lb or kg, and bearings
tons or kN. A record holds what was observed and decided, and never a result.
"""

import datetime as dt
from collections import Counter
from enum import StrEnum
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from .engineering.equipment import Hammer, PileType
from .engineering.errors import OutOfRange
from .engineering.formulas import FormulaId, FormulaSettings
from .engineering.readings import Reading
from .engineering.units import Units
from .engineering.values import (
    Count,
    Degrees,
    Fraction,
    Frozen,
    Label,
    Latitude,
    Line,
    Longitude,
    Name,
    NonNegative,
    Paragraph,
    Positive,
    Signed,
)

MOST_PILES = 2000
MOST_LOG_ROWS = 2000
MOST_PER_PILE = 50
"""Redrives, extensions, spliced pieces or stoppages."""


def _written_out(value: Any) -> Any:
    # Pydantic would take a bare number for seconds since 1970.
    if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
        raise ValueError("must be written out, as in 2006-05-24 or 13:30")
    return value


def _wall_clock(value: dt.time) -> dt.time:
    if value.tzinfo is not None:
        raise ValueError("must be the time on the site's clock, with no zone")
    return value


Date = Annotated[
    dt.date, Field(ge=dt.date(1900, 1, 1), le=dt.date(2200, 12, 31)), BeforeValidator(_written_out)
]
Time = Annotated[dt.time, BeforeValidator(_written_out), AfterValidator(_wall_clock)]
Batter = Annotated[Positive, Field(ge=1)]


class Owner(StrEnum):
    STATE = "state"
    LOCAL = "local"

    @property
    def label(self) -> str:
        return "State project" if self is Owner.STATE else "County or municipal project"


class PayMethod(StrEnum):
    DELIVERED_AND_DRIVEN = "delivered-and-driven"
    PLACEMENT = "placement"

    @property
    def label(self) -> str:
        if self is PayMethod.PLACEMENT:
            return "Pile Placement, and Piling Furnished and Driven"
        return "Piling Delivered, and Piling Driven"


class VerticalDatum(StrEnum):
    UNSTATED = "unstated"
    NAVD88 = "navd88"
    NGVD29 = "ngvd29"

    @property
    def label(self) -> str:
        return {"navd88": "NAVD 88", "ngvd29": "NGVD 29"}.get(self, "Not stated")


class Project(Frozen):
    number: Line = ""
    county: Line = ""
    district: Line = ""
    design_number: Line = ""
    bridge_number: Line = ""
    location: Line = ""
    contractor: Line = ""
    owner: Owner = Owner.STATE
    railroads: Annotated[tuple[Name, ...], Field(max_length=20)] = ()
    """Each gets a copy of the reports."""
    pay_method: PayMethod = PayMethod.DELIVERED_AND_DRIVEN


class Foundation(FormulaSettings):
    name: Line = ""
    station: Line = ""
    formula: FormulaId
    """There is no default: LRFD figures run 3 to 3.5 times ASD ones."""
    required_bearing: Positive
    plan_length: Positive | None = None
    authorized_length: Positive | None = None
    test_pile_plan_length: Positive | None = None
    """Of the longest test pile in the plan."""
    stock_length: Positive | None = None
    """The longest piece that is delivered without a splice."""
    cutoff_elevation: Signed | None = None
    minimum_tip_elevation: Signed | None = None
    scour_elevation: Signed | None = None
    vertical_datum: VerticalDatum = VerticalDatum.UNSTATED
    accept_setup: bool = False
    redrive_wait_days: Annotated[Count, Field(le=365)] = 1
    batter_all_hammers: bool = False
    """Apply the batter factor whatever the hammer."""
    refusal_percent: Annotated[Positive, Field(ge=100, le=1000)] | None = None
    """Substantial refusal as a percent of the required bearing, where the contract sets it."""
    min_blows: Positive | None = None
    """The range of blows per foot or 0.25 m over which the contract trusts the formula."""
    max_blows: Positive | None = None
    factored_load: Positive | None = None
    analyzer_phi: Fraction | None = None
    """An analyzer result must reach the factored load divided by this."""
    north: Degrees = 0
    """Where the sketch's north arrow points, clockwise from the top of the page."""
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    inspector: Line = ""
    inspector_phone: Line = ""
    remarks: Paragraph = ""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.min_blows and self.max_blows and self.min_blows > self.max_blows:
            raise OutOfRange("max_blows", "The most blows cannot be fewer than the fewest.")
        top, tip = self.cutoff_elevation, self.minimum_tip_elevation
        if top is not None and tip is not None and tip >= top:
            raise OutOfRange("minimum_tip_elevation", "The tip must be below the cut-off.")
        return self


class Welder(Frozen):
    name: Name
    certificate: Line = ""
    expires: Date | None = None


class LogRow(Reading):
    depth: NonNegative
    """Of the tip, along the pile, at the end of this row's blows."""
    length: Positive | None = None
    """The length in the leads from this row on."""


class Redrive(Reading):
    date: Date | None = None


class Extension(Reading):
    """A length welded on, and the reading taken after driving it."""

    added: Positive
    cutoff: NonNegative | None = None
    welds: Count = 0
    date: Date | None = None
    welder: Line = ""
    """The name of one of the record's welders."""
    authorized_by: Line = ""


class StateCutoff(Frozen):
    """A state-owned piece spliced into a pile. It is part of the length in the leads."""

    length: Positive
    source: Annotated[Line, Field(alias="from")] = ""
    """The pile it was cut from ("T-2", or "Pier 1 / T-2"), or a stockpile label."""
    heat_number: Line = ""


class Stoppage(Frozen):
    minutes: NonNegative
    reason: Line = ""
    depth: NonNegative | None = None


class Pile(Frozen):
    number: Label
    test: bool = False
    date: Date | None = None
    length: Positive | None = None
    """In the leads, before any extension."""
    cutoff: NonNegative | None = None
    weight: Positive | None = None
    """Typed. It is used in place of the pile type's."""
    batter: Batter | None = None
    """The n of 1:n."""
    plan_length: Positive | None = None
    authorized_length: Positive | None = None
    cutoff_elevation: Signed | None = None
    log_top_elevation: Signed | None = None
    """Where the log's depths are measured from, if not from the cut-off."""
    extra_length_directed: bool = False
    authorized_splices: Count = 0
    tip_protection: bool = False
    tip_on_rock: bool = False
    heat_numbers: Line = ""

    hammer: Hammer | None = None
    """Where it is not the foundation's."""
    pile_type: PileType | None = None
    cap_weight: NonNegative | None = None
    cap_number: Line = ""

    x: Signed | None = None
    """Place on the sketch, in pile spacings from the left."""
    y: Signed | None = None
    """Place on the sketch, in pile spacings from the top."""
    orientation: Degrees = 0
    """How far an H is turned on the sketch, clockwise."""
    batter_direction: Degrees | None = None
    """Which way the tip leans on the sketch, clockwise from the top of the page."""
    logged: bool = False
    """Chosen to be logged all the way down."""
    latitude: Latitude | None = None
    longitude: Longitude | None = None

    start_time: Time | None = None
    end_time: Time | None = None
    stoppages: Annotated[tuple[Stoppage, ...], Field(max_length=MOST_PER_PILE)] = ()
    driving_minutes: NonNegative | None = None
    """Net time. When blank it comes from the clock times, less the stoppages."""
    preboring: Line = ""
    jetting: Line = ""
    remarks: Paragraph = ""

    accepted_reason: Paragraph = ""
    """Why the engineer accepts the pile on grounds other than the formula."""
    accepted_by: Line = ""
    analyzer_resistance: Positive | None = None
    analyzer_date: Date | None = None
    analyzer_report: Line = ""
    """The attached report's file name."""

    state_cutoffs: Annotated[tuple[StateCutoff, ...], Field(max_length=MOST_PER_PILE)] = ()
    log: Annotated[tuple[LogRow, ...], Field(max_length=MOST_LOG_ROWS)] = ()
    final: Reading | None = None
    redrives: Annotated[tuple[Redrive, ...], Field(max_length=MOST_PER_PILE)] = ()
    extensions: Annotated[tuple[Extension, ...], Field(max_length=MOST_PER_PILE)] = ()

    @property
    def started(self) -> bool:
        """False for a pile that is only planned."""
        readings = self.final or self.log or self.redrives or self.extensions
        return bool(readings or self.date or self.cutoff is not None)

    @property
    def is_logged(self) -> bool:
        return self.logged or bool(self.log)


class Record(Frozen):
    format: Literal[1] = 1
    agency: Label
    units: Units
    project: Project = Project()
    foundation: Foundation
    pile_type: PileType
    hammer: Hammer
    welders: Annotated[tuple[Welder, ...], Field(max_length=100)] = ()
    piles: Annotated[tuple[Pile, ...], Field(max_length=MOST_PILES)] = ()

    @model_validator(mode="after")
    def _piles_differ(self) -> Self:
        counts = Counter(pile.number.casefold() for pile in self.piles)
        for index, pile in reversed(list(enumerate(self.piles))):
            if counts[pile.number.casefold()] > 1:
                raise OutOfRange(f"piles[{index}].number", f"Pile {pile.number} appears twice.")
        return self

    def hammer_of(self, pile: Pile) -> Hammer:
        """The hammer that drove this pile, with the cap that it had."""
        hammer = pile.hammer or self.hammer
        if pile.cap_weight is None:
            return hammer
        cap = {"cap_weight": pile.cap_weight, "cap_number": pile.cap_number}
        return hammer.model_copy(update=cap)

    def pile_type_of(self, pile: Pile) -> PileType:
        return pile.pile_type or self.pile_type

    def cutoff_elevation_of(self, pile: Pile) -> float | None:
        own = pile.cutoff_elevation
        return self.foundation.cutoff_elevation if own is None else own

    def log_top_of(self, pile: Pile) -> float | None:
        """The elevation of depth 0 in this pile's log."""
        own = pile.log_top_elevation
        return self.cutoff_elevation_of(pile) if own is None else own
