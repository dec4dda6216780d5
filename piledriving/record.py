"""The record: one foundation as frozen, plain data. Its JSON is the product's file format.

Lengths and elevations are ft or m, strokes ft or mm, sets in or mm, weights lb or kg, and bearings
tons (for the general agency, kips) or kN. A record holds what was observed and decided, and never
a result.
"""

import datetime as dt
from collections import Counter
from enum import StrEnum
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from .engineering.criteria import Criteria, check_units
from .engineering.equipment import Hammer, PileType
from .engineering.errors import OutOfRange
from .engineering.facts import About, Measure, Topic
from .engineering.formulas import FormulaId, FormulaSettings
from .engineering.readings import Reading
from .engineering.tolerances import Tolerances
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
LONGEST_LOGO = 100_000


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
Logo = Annotated[
    str, Field(max_length=LONGEST_LOGO, pattern=r"^(data:image/png;base64,[A-Za-z0-9+/]+=*)?$")
]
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


class ShellCheck(StrEnum):
    UNCHECKED = "unchecked"
    SOUND = "sound"
    WATER = "water"
    SOIL = "soil"
    DAMAGED = "damaged"

    @property
    def label(self) -> str:
        return {
            "unchecked": "Not looked into",
            "sound": "Sound, clean and dry",
            "water": "Holds water",
            "soil": "Holds soil or debris",
            "damaged": "Bent, torn or collapsed",
        }[self]


class Project(Frozen):
    number: Annotated[Line, About("Project number")] = ""
    owner_name: Annotated[
        Line, About("Owner", help="The agency or company that the reports are headed with.")
    ] = ""
    county: Annotated[Line, About("County")] = ""
    district: Annotated[Line, About("District", help="It decides who reviews the reports.")] = ""
    design_number: Annotated[Line, About("Design number")] = ""
    bridge_number: Annotated[Line, About("Bridge number")] = ""
    location: Annotated[Line, About("Location")] = ""
    contractor: Annotated[Line, About("Contractor")] = ""
    owner: Annotated[Owner, About("Kind of project")] = Owner.STATE
    railroads: Annotated[
        tuple[Name, ...],
        Field(max_length=20),
        About("Railroads", help="Each gets a copy of the reports."),
    ] = ()
    pay_method: Annotated[PayMethod, About("Pay items")] = PayMethod.DELIVERED_AND_DRIVEN


class Foundation(FormulaSettings):
    name: Annotated[Line, About("Foundation", help="North Abutment, Pier 2.")] = ""
    station: Annotated[Line, About("Station")] = ""
    formula: Annotated[FormulaId, About("Formula")]
    """There is no default: LRFD figures run 3 to 3.5 times ASD ones."""
    criteria: Annotated[Criteria | None, About("Driving criteria")] = None
    """The table that the formula "criteria" reads."""
    required_bearing: Annotated[Positive, About("Required bearing", Measure.BEARING)]
    plan_length: Annotated[Positive | None, About("Plan length", Measure.LENGTH)] = None
    authorized_length: Annotated[
        Positive | None,
        About(
            "Authorized length", Measure.LENGTH, help="Filled in when the test piles are answered."
        ),
    ] = None
    length_authorized_by: Annotated[
        Line, About("Length authorized by", help="Only if it is not the Bridge Office's length.")
    ] = ""
    test_pile_plan_length: Annotated[
        Positive | None, About("Test pile plan length", Measure.LENGTH, help="The longest.")
    ] = None
    stock_length: Annotated[
        Positive | None,
        About("Stock length", Measure.LENGTH, help="The longest piece that needs no splice."),
    ] = None
    cutoff_elevation: Annotated[Signed | None, About("Cut-off elevation", Measure.LENGTH)] = None
    minimum_tip_elevation: Annotated[
        Signed | None, About("Minimum tip elevation", Measure.LENGTH)
    ] = None
    scour_elevation: Annotated[Signed | None, About("Scour elevation", Measure.LENGTH)] = None
    vertical_datum: Annotated[VerticalDatum, About("Datum of elevations")] = VerticalDatum.UNSTATED
    accept_setup: Annotated[
        bool,
        About(
            "Count set-up for the piles that were not redriven",
            help="The project engineer decides this.",
        ),
    ] = False
    redrive_wait_days: Annotated[
        Count, Field(le=365), About("Wait before striking again", Measure.DAYS)
    ] = 1
    batter_all_hammers: Annotated[
        bool, About("Apply the batter factor with every kind of hammer")
    ] = False
    refusal_percent: Annotated[
        Annotated[Positive, Field(ge=100, le=1000)] | None,
        About(
            "Substantial refusal",
            Measure.PERCENT,
            help="Of the required bearing, if the contract says.",
        ),
    ] = None
    min_blows: Annotated[
        Positive | None,
        About("Fewest blows", Measure.BLOW_COUNT, help="Where the contract limits the formula."),
    ] = None
    max_blows: Annotated[
        Positive | None,
        About("Most blows", Measure.BLOW_COUNT, help="Where the contract limits the formula."),
    ] = None
    factored_load: Annotated[Positive | None, About("Factored design load", Measure.BEARING)] = None
    analyzer_phi: Annotated[
        Fraction | None, About("Resistance factor φ", help="From the plan's pile load table.")
    ] = None
    """An analyzer result must reach the factored load divided by this."""
    north: Annotated[
        Degrees, About("North arrow", Measure.DEGREES, help="Clockwise from the top of the sketch.")
    ] = 0
    north_given: Annotated[bool, About("North was given")] = False
    """Tells a north of 0 that someone gave from one that was assumed."""
    spacing_across: Annotated[
        Positive | None, About("Spacing across", Measure.LENGTH, help="Between piles in a row.")
    ] = None
    spacing_down: Annotated[
        Positive | None, About("Spacing down", Measure.LENGTH, help="Between rows.")
    ] = None
    layout_plan: Annotated[Line, About("Layout plan")] = ""
    """The attached plan's file name."""
    tolerances: Annotated[Tolerances, About("Tolerances")] = Tolerances()
    latitude: Annotated[
        Latitude | None, About("Latitude", help="Decimal degrees, for DIGGS files.")
    ] = None
    longitude: Annotated[Longitude | None, About("Longitude", help="Negative in the Americas.")] = (
        None
    )
    inspector: Annotated[Line, About("Inspector during driving")] = ""
    inspector_phone: Annotated[Line, About("Inspector's phone")] = ""
    remarks: Annotated[Paragraph, About("Remarks")] = ""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.min_blows and self.max_blows and self.min_blows > self.max_blows:
            raise OutOfRange("max_blows", "The most blows cannot be fewer than the fewest.")
        top, tip = self.cutoff_elevation, self.minimum_tip_elevation
        if top is not None and tip is not None and tip >= top:
            raise OutOfRange("minimum_tip_elevation", "The tip must be below the cut-off.")
        return self


class Welder(Frozen):
    name: Annotated[Name, About("Welder's name")]
    certificate: Annotated[Line, About("Certificate (lab) number")] = ""
    expires: Annotated[Date | None, About("Certificate expires")] = None


class CertifiedWelder(Welder):
    """One certificate of one of the project's welders. A renewal is another entry."""

    issued: Annotated[Date | None, About("Certificate issued")] = None
    document: Annotated[
        Line, About("Copy of the certificate", help="Where it is filed, if it is not attached.")
    ] = ""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.issued and self.expires and self.expires < self.issued:
            raise OutOfRange("expires", "It cannot expire before it was issued.")
        return self


class Heat(Frozen):
    """One melt of steel. Each document is a reference, or the name of an attached file."""

    number: Annotated[Label, About("Heat number")]
    mill: Annotated[Line, About("Mill")] = ""
    mill_report: Annotated[
        Line, About("Mill test report", help="Its number, if it is not attached.")
    ] = ""
    form_2415: Annotated[
        Line, About("Mn/DOT Form 2415", help="Its number or date, if it is not attached.")
    ] = ""
    domestic: Annotated[bool, About("Domestic origin is certified")] = False


class Materials(Frozen):
    """The project's heats and welders, which piles and splices name."""

    heats: Annotated[tuple[Heat, ...], Field(max_length=MOST_PILES), About("Heat")] = ()
    welders: Annotated[tuple[CertifiedWelder, ...], Field(max_length=200), About("Welder")] = ()
    keeps_heats: Annotated[bool, About("The project keeps its heats")] = False
    """Needed only where `heats` is empty, as in a report that uses none of them."""


class LogRow(Reading):
    depth: Annotated[
        NonNegative,
        About(
            "Depth",
            Measure.LENGTH,
            help="Of the tip, along the pile, at the end of this row's blows.",
            headings="distance below cutoff, length below cutoff, below cutoff, depth below "
            "cutoff, penetration below cutoff, tip depth, depth to, to, end depth, "
            "penetration depth, length in structure, length in place, driven length, "
            "embedment, depth below ground, embedded length, footage, foot mark, depth of tip",
        ),
    ]
    length: Annotated[
        Positive | None,
        About(
            "Whole length",
            Measure.LENGTH,
            help="In the leads from this row on. After a splice, the total: not the length added.",
        ),
    ] = None


class Redrive(Reading):
    date: Annotated[Date | None, About("Date")] = None
    wait_hours: Annotated[
        NonNegative | None,
        About("Wait", Measure.HOURS, help="Since the pile was last driven.", column="Hours waited"),
    ] = None
    warm_up_blows: Annotated[
        Count | None, About("Warm-up blows", help="Struck on another pile, just before.")
    ] = None


class Extension(Reading):
    """A length welded on, and the reading taken after driving it."""

    added: Annotated[
        Positive,
        About("Length added", Measure.LENGTH, headings="added, added length, splice length"),
    ]
    cutoff: Annotated[NonNegative | None, About("Cut-off", Measure.LENGTH)] = None
    welds: Annotated[Count, About("Welds", headings="weld count, no of welds")] = 0
    date: Annotated[Date | None, About("Date welded")] = None
    welder: Annotated[Line, About("Welder", headings="welder name")] = ""
    """The name of one of the record's welders."""
    authorized_by: Annotated[Line, About("Authorized by")] = ""
    added_heat: Annotated[Line, About("Heat of the piece")] = ""


class StateCutoff(Frozen):
    """A state-owned piece spliced into a pile. It is part of the length in the leads."""

    length: Annotated[
        Positive,
        About(
            "Length",
            Measure.LENGTH,
            column="State cut-off used",
            headings="mndot cutoff used, state piece",
        ),
    ]
    source: Annotated[
        Line,
        Field(alias="from"),
        About("From", column="State cut-off source", headings="state cutoff from"),
    ] = ""
    """The pile it was cut from ("T-2", or "Pier 1 / T-2"), or a stockpile label."""
    heat_number: Annotated[Line, About("Heat number")] = ""


class Stoppage(Frozen):
    minutes: Annotated[NonNegative, About("Down time", Measure.MINUTES, headings="downtime, delay")]
    reason: Annotated[Line, About("Reason")] = ""
    depth: Annotated[NonNegative | None, About("At depth", Measure.LENGTH)] = None


class Pile(Frozen):
    number: Annotated[
        Label,
        About(
            "Pile no.",
            column="Pile No.",
            headings="pile, pile id, pile mark, pile name, test pile no",
        ),
    ]
    test: Annotated[bool, About("Test pile", headings="test, is test")] = False
    date: Annotated[
        Date | None,
        About(
            "Date driven",
            column="Date",
            headings="drive date, date installed, install date, date time, driven",
        ),
    ] = None
    length: Annotated[
        Positive | None,
        About(
            "Length in leads",
            Measure.LENGTH,
            help="Before any extension.",
            headings="length, leads, total length, total in leads, total length in leads, actual"
            " total, starting length, length furnished",
        ),
    ] = None
    cutoff: Annotated[
        NonNegative | None,
        About("Cut-off", Measure.LENGTH, headings="cutoff length, cut, length cut"),
    ] = None
    weight: Annotated[
        Positive | None,
        About(
            "Pile weight",
            Measure.WEIGHT,
            help="Leave blank to use the pile type's.",
            column="Weight of pile",
            headings="weight",
        ),
    ] = None
    batter: Annotated[
        Batter | None,
        About(
            "Batter",
            Measure.BATTER,
            help="1:4. Blank for a vertical pile.",
            headings="batter ratio, batter n, rake, battered, slope, inclination",
        ),
    ] = None
    plan_length: Annotated[Positive | None, About("Plan length", Measure.LENGTH, office=True)] = (
        None
    )
    authorized_length: Annotated[
        Positive | None, About("Authorized length", Measure.LENGTH, office=True)
    ] = None
    length_authorized_by: Annotated[
        Line,
        About(
            "Length authorized by",
            help="Only if it is not the Bridge Office's length.",
            office=True,
        ),
    ] = ""
    cutoff_elevation: Annotated[Signed | None, About("Cut-off elevation", Measure.LENGTH)] = None
    log_top_elevation: Annotated[
        Signed | None,
        About(
            "Log top elevation",
            Measure.LENGTH,
            help="Where depth 0 is, if the log is not measured from the cut-off.",
            headings="reference elevation",
            office=True,
        ),
    ] = None
    extra_length_directed: Annotated[
        bool,
        About(
            "Extra length directed",
            help="The inspector directed driving past the authorized length.",
            headings="directed",
            office=True,
        ),
    ] = False
    authorized_splices: Annotated[
        Count,
        About("Other splices authorized for pay", column="Extra splices authorized", office=True),
    ] = 0
    tip_protection: Annotated[bool, About("Tip protection", headings="pile point, pile shoe")] = (
        False
    )
    tip_on_rock: Annotated[
        bool,
        About(
            "Tip known to be on rock",
            help="With no stroke, the full rated energy is then used.",
            column="Tip on rock",
            headings="on rock",
            office=True,
        ),
    ] = False
    heat_numbers: Annotated[Line, About("Heat numbers", column="Heat No.", headings="heat")] = ""

    hammer: Annotated[Hammer | None, About("Hammer", column="Own hammer (JSON)")] = None
    """Where it is not the foundation's."""
    pile_type: Annotated[
        PileType | None, About("Pile type", column="Own pile type (JSON)", office=True)
    ] = None
    criteria: Annotated[
        Criteria | None, About("Driving criteria", column="Own criteria (JSON)", office=True)
    ] = None
    """Those that it was driven to, where the foundation's have since been revised."""
    cap_weight: Annotated[
        NonNegative | None,
        About("Weight of cap", Measure.WEIGHT, headings="helmet weight", office=True),
    ] = None
    cap_number: Annotated[Line, About("Cap number", column="Cap No.", office=True)] = ""

    x: Annotated[
        Signed | None,
        About(
            "Sketch, across", help="In pile spacings from the left.", column="Sketch x", office=True
        ),
    ] = None
    y: Annotated[
        Signed | None,
        About(
            "Sketch, down", help="In pile spacings from the top.", column="Sketch y", office=True
        ),
    ] = None
    orientation: Annotated[
        Degrees,
        About(
            "Sketch orientation",
            Measure.DEGREES,
            help="How far an H is turned, clockwise.",
            office=True,
        ),
    ] = 0
    batter_direction: Annotated[
        Degrees | None,
        About(
            "Batter direction",
            Measure.DEGREES,
            help="Which way the tip leans, clockwise from the top of the sketch.",
            office=True,
        ),
    ] = None
    logged: Annotated[
        bool, About("Logged", help="Chosen to be logged all the way down.", office=True)
    ] = False
    latitude: Annotated[Latitude | None, About("Latitude", headings="lat", office=True)] = None
    longitude: Annotated[
        Longitude | None, About("Longitude", headings="lon, long, lng", office=True)
    ] = None

    start_time: Annotated[Time | None, About("Start time", headings="start driving time")] = None
    end_time: Annotated[Time | None, About("End time", headings="finish time, stop time")] = None
    stoppages: Annotated[
        tuple[Stoppage, ...], Field(max_length=MOST_PER_PILE), About("Stoppage")
    ] = ()
    driving_minutes: Annotated[
        NonNegative | None,
        About(
            "Net driving time",
            Measure.MINUTES,
            help="Leave blank to work it out from the times.",
            headings="driving time, net time, total driving time, driving",
        ),
    ] = None
    preboring: Annotated[
        Line,
        About("Preboring", help="Depth and auger size.", headings="prebore", topic=Topic.DRIVING),
    ] = ""
    jetting: Annotated[Line, About("Jetting", help="To what depth.", topic=Topic.DRIVING)] = ""
    fuel_setting: Annotated[
        Line, About("Fuel setting", help="With any change: 2; 4 from 40 ft.", topic=Topic.DRIVING)
    ] = ""
    cushions: Annotated[
        Line, About("Cushions", help="Material and thickness.", topic=Topic.DRIVING)
    ] = ""
    weather: Annotated[Line, About("Weather", topic=Topic.DRIVING)] = ""
    last_inches: Annotated[
        tuple[Count, ...],
        Field(max_length=12),
        About(
            "Last foot, inch by inch",
            help="The blows for each inch or 25 mm, deepest last: 4, 4, 5, 7.",
            column="Inch by inch",
            topic=Topic.DRIVING,
        ),
    ] = ()
    new_cushion_depth: Annotated[
        NonNegative | None,
        About(
            "New cushion at depth",
            Measure.LENGTH,
            help="The latest pile cushion. The log then counts the blows on it.",
            topic=Topic.CUSHION,
        ),
    ] = None
    new_cushion_blows: Annotated[
        Count | None,
        About(
            "Blows on the new cushion",
            help="Before the last set, where the log does not hold them all.",
            column="New cushion count",
            topic=Topic.CUSHION,
        ),
    ] = None

    offset_north: Annotated[
        Signed | None,
        About("Offset north", Measure.SET, help="From plan. South is minus.", topic=Topic.POSITION),
    ] = None
    offset_east: Annotated[
        Signed | None,
        About("Offset east", Measure.SET, help="From plan. West is minus.", topic=Topic.POSITION),
    ] = None
    lean: Annotated[
        Annotated[NonNegative, Field(le=100)] | None,
        About(
            "Lean",
            Measure.PERCENT,
            help="From plumb, or from the plan batter. 1 in 50 is 2.",
            headings="out of plumb",
            topic=Topic.POSITION,
        ),
    ] = None
    built_elevation: Annotated[
        Signed | None,
        About(
            "Top as built",
            Measure.LENGTH,
            help="The elevation at which it was cut off.",
            headings="as built cutoff elevation",
            topic=Topic.POSITION,
        ),
    ] = None
    heave: Annotated[
        NonNegative | None,
        About("Heave", Measure.SET, help="How far it rose after driving.", topic=Topic.POSITION),
    ] = None
    heave_date: Annotated[Date | None, About("Heave measured on", topic=Topic.POSITION)] = None
    damage: Annotated[
        Line, About("Damage", help="Blank if there is none.", topic=Topic.CONDITION)
    ] = ""
    shell_check: Annotated[
        ShellCheck, About("Inside of the shell", help="Before concrete.", topic=Topic.CONDITION)
    ] = ShellCheck.UNCHECKED
    splice_welder: Annotated[
        Line,
        About(
            "Spliced by",
            help="The welder of any splice that is not listed as an extension.",
            topic=Topic.CONDITION,
        ),
    ] = ""
    remarks: Annotated[
        Paragraph, About("Remarks", headings="remarks redrives, other remarks, inspector remarks")
    ] = ""

    accepted_reason: Annotated[
        Paragraph,
        About(
            "Reason for accepting this pile on other grounds",
            help="Refusal on rock, an analyzer result or a load test. The report prints it.",
            column="Accepted because",
            office=True,
        ),
    ] = ""
    accepted_by: Annotated[Line, About("Accepted by", office=True)] = ""
    analyzer_resistance: Annotated[
        Positive | None,
        About("Analyzer resistance", Measure.BEARING, headings="pda resistance", office=True),
    ] = None
    analyzer_date: Annotated[
        Date | None, About("Analyzer date", headings="pda date", office=True)
    ] = None
    analyzer_report: Annotated[Line, About("Analyzer report", office=True)] = ""
    """The attached report's file name."""

    state_cutoffs: Annotated[
        tuple[StateCutoff, ...],
        Field(max_length=MOST_PER_PILE),
        About("Spliced piece"),
    ] = ()
    log: Annotated[tuple[LogRow, ...], Field(max_length=MOST_LOG_ROWS), About("Log row")] = ()
    final: Annotated[Reading | None, About("Final drive")] = None
    redrives: Annotated[tuple[Redrive, ...], Field(max_length=MOST_PER_PILE), About("Redrive")] = ()
    extensions: Annotated[
        tuple[Extension, ...], Field(max_length=MOST_PER_PILE), About("Extension")
    ] = ()

    @property
    def started(self) -> bool:
        """False for a pile that is only planned."""
        readings = self.final or self.log or self.redrives or self.extensions
        return bool(readings or self.date or self.cutoff is not None)

    @property
    def is_logged(self) -> bool:
        return self.logged or bool(self.log)


class OfficeLength(Frozen):
    """A length as the Bridge Office gave it. No page, import or API call of the field writes it."""

    length: Annotated[Positive, About("Length", Measure.LENGTH)]
    pile: Annotated[Line, About("Pile no.")] = ""
    """Blank for every pile that is given no length of its own."""
    given_by: Annotated[Line, About("Given by")] = ""
    date: Annotated[Date | None, About("Date")] = None
    provisional: Annotated[bool, About("Provisional")] = False
    """Given by phone, and not yet confirmed."""


class Record(Frozen):
    format: Annotated[Literal[1], About("Format")] = 1
    agency: Annotated[Label, About("Agency")]
    units: Annotated[Units, About("Units")]
    project: Annotated[Project, About("Project")] = Project()
    logo: Annotated[Logo, About("Owner's logo")] = ""
    """A PNG as a data URL, so that the record alone prints the same report."""
    foundation: Annotated[Foundation, About("Foundation")]
    pile_type: Annotated[PileType, About("Pile type")]
    hammer: Annotated[Hammer, About("Hammer")]
    welders: Annotated[tuple[Welder, ...], Field(max_length=100), About("Welder")] = ()
    materials: Annotated[Materials, About("Materials")] = Materials()
    office_lengths: Annotated[
        tuple[OfficeLength, ...], Field(max_length=MOST_PILES), About("Bridge Office length")
    ] = ()
    piles: Annotated[tuple[Pile, ...], Field(max_length=MOST_PILES), About("Pile")] = ()

    @model_validator(mode="after")
    def _piles_differ(self) -> Self:
        counts = Counter(pile.number.casefold() for pile in self.piles)
        for index, pile in reversed(list(enumerate(self.piles))):
            if counts[pile.number.casefold()] > 1:
                raise OutOfRange(f"piles[{index}].number", f"Pile {pile.number} appears twice.")
        return self

    @model_validator(mode="after")
    def _criteria_in_its_units(self) -> Self:
        owners = {f"piles[{index}]": pile.criteria for index, pile in enumerate(self.piles)}
        for owner, criteria in {"foundation": self.foundation.criteria, **owners}.items():
            try:
                if criteria:
                    check_units(criteria, self.units)
            except OutOfRange as error:
                raise OutOfRange(f"{owner}.criteria.{error.field}", error.message) from None
        return self

    def criteria_of(self, pile: Pile) -> Criteria | None:
        """Return the table that this pile is judged by. None under a formula."""
        if self.foundation.formula is not FormulaId.CRITERIA:
            return None
        return pile.criteria or self.foundation.criteria

    @property
    def welder_names(self) -> list[str]:
        """The foundation's welders and the project's, each once."""
        return list(dict.fromkeys(each.name for each in (*self.welders, *self.materials.welders)))

    def same_settings(self, other: "Record") -> bool:
        """Return whether two records agree on everything but their piles."""
        return all(value == getattr(other, name) for name, value in self if name != "piles")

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
