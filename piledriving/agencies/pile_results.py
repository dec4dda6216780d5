"""What is worked out for one reading and one pile, and what each agency adds to them."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass
from enum import StrEnum
from itertools import takewhile

from ..engineering.criteria_reading import Lookup
from ..engineering.driving import DrivingSystem
from ..engineering.equipment import Hammer, PileType
from ..engineering.errors import OutOfRange
from ..engineering.readings import Energy, EnergySource, Reading
from ..engineering.rounding import fixed
from ..engineering.units import Measures
from ..record import Pile
from .verdicts import Doubt, Verdict


class Stage(StrEnum):
    """The values are the record's keys."""

    LOG = "log"
    FINAL = "final"
    REDRIVE = "redrives"
    EXTENSION = "extensions"


class Level(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True)
class Finding:
    code: str
    level: Level
    pile: str | None
    """The pile's number, or None for the whole foundation."""
    message: str
    """For a screen: what is so, and what to do about it."""
    fact: str = ""
    """For a printed form: only what is so."""


@dataclass(frozen=True)
class ReadingResult:
    stage: Stage
    index: int
    label: str
    """As a sentence names it: "final drive", "retap 2", "log at 10 ft"."""
    reading: Reading
    date: dt.date | None
    places: int
    """Decimals in the printed bearing."""
    length: float | None
    """The length whose weight was used."""
    depth: float | None = None
    """Log rows only."""
    tip_elevation: float | None = None
    pile_weight: float | None = None
    set: float | None = None
    blows_per_interval: float | None = None
    """Per foot or 0.25 m, whichever way the set was measured."""
    energy: Energy | None = None
    system: DrivingSystem | None = None
    bearing: float | None = None
    """As printed."""
    refusal: bool = False
    """The pile did not move, and the formula has no value for that."""
    passes: bool | None = None
    """None where there is no bearing, and where the pass is withheld."""
    passing_set: float | None = None
    """The largest set that passes at this energy. None if unknown, or if none would."""
    passing_blows: int | None = None
    problem: OutOfRange | None = None
    """Why there is no bearing, though there is a set."""
    doubted: bool = False
    """It reaches the required bearing, but on a figure that is in doubt."""
    misread_length: bool = False
    """A log row whose typed length cannot be the whole length, and so is not used."""
    lookup: Lookup | None = None
    """Under driving criteria, in place of `system`."""

    @property
    def equation(self) -> str:
        """The formula as it is written on a form, or the criteria's name."""
        if self.lookup:
            return self.lookup.criteria.description
        return self.system.text if self.system else ""

    @property
    def below_table(self) -> bool:
        """Its blows or its stroke are under the criteria's first row, so it has no bearing."""
        return self.lookup is not None and self.bearing is None and self.lookup.below_table

    @property
    def sank(self) -> bool:
        return self.reading.blows == 0

    @property
    def stroke(self) -> float | None:
        """As it was read, or as the blows per minute give it."""
        return self.reading.stroke or (self.energy.timed_stroke if self.energy else None)

    @property
    def stroke_is_carried(self) -> bool:
        """Its energy comes from a stroke that was seen on other blows."""
        by_stroke = self.energy is not None and self.energy.source is not EnergySource.MEASURED
        return by_stroke and self.reading.stroke is not None and self.reading.stroke_carried

    @property
    def tone(self) -> str:
        """As a verdict's: pass, fail, unconfirmed or pending."""
        if self.doubted:
            return Verdict.UNCONFIRMED.tone
        return {True: "pass", False: "fail", None: "pending"}[self.passes]

    @property
    def observed(self) -> bool:
        return self.set is not None or self.sank

    @property
    def resistance(self) -> float | None:
        """Only for comparing readings: a pile that sank ranks lowest, and refusal highest."""
        if self.refusal:
            return math.inf
        return 0.0 if self.bearing is None and (self.sank or self.below_table) else self.bearing

    def weaker_than(self, other: ReadingResult) -> bool:
        mine, theirs = self.resistance, other.resistance
        return mine is not None and theirs is not None and mine < theirs

    @property
    def shown(self) -> str:
        """The bearing as a form prints it."""
        if self.below_table:
            return "below table"
        return "refusal" if self.refusal else fixed(self.bearing, self.places)

    @property
    def path(self) -> str:
        return "final" if self.stage is Stage.FINAL else f"{self.stage}[{self.index}]"


@dataclass(frozen=True)
class PilePay:
    """One pile's pay columns. Each agency adds its own."""

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        """(label, figure with its unit) for each column, in the form's order."""
        return []


@dataclass(frozen=True)
class Totals:
    """A foundation's totals. Each agency adds its own."""

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        """(label, figure with its unit) for each total, in the form's order."""
        return []


@dataclass(frozen=True)
class PayLine:
    item: str
    unit: str
    quantity: float


@dataclass(frozen=True)
class PileResult:
    pile: Pile
    hammer: Hammer
    pile_type: PileType
    log: tuple[ReadingResult, ...]
    final: ReadingResult | None
    redrives: tuple[ReadingResult, ...]
    extensions: tuple[ReadingResult, ...]
    timeline: tuple[ReadingResult, ...]
    """The final drive, redrives and extensions, earliest first."""
    length_in_leads: float | None
    """With its extensions."""
    weight: float | None
    """Before any extension."""
    cutoff: float | None
    """Everything cut from it. None until it is cut."""
    below_cutoff: float | None
    final_depth: float | None
    """The same point, measured as the log's depths are."""
    tip_elevation: float | None
    down_minutes: float
    driving_minutes: float | None
    holds_from_depth: float | None
    """The depth from which the log's bearing stays at or above the required one."""
    verdict: Verdict = Verdict.PENDING
    credited_bearing: float | None = None
    """The governing bearing, with any accepted set-up."""
    analyzer_passes: bool | None = None
    pay: PilePay = PilePay()
    pay_lines: tuple[PayLine, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences that the report prints in Remarks, ahead of the inspector's own."""
    doubts: tuple[Doubt, ...] = ()
    """Why its verdict is unconfirmed, the gravest first. Empty for any other verdict."""

    @property
    def number(self) -> str:
        return self.pile.number

    @property
    def bearing(self) -> float | None:
        """At the final drive."""
        return self.final.bearing if self.final else None

    @property
    def readings(self) -> tuple[ReadingResult, ...]:
        return self.log + self.timeline

    @property
    def governing(self) -> ReadingResult | None:
        return next((each for each in reversed(self.timeline) if each.observed), None)

    @property
    def last_redrive(self) -> ReadingResult | None:
        redrives = (each for each in reversed(self.timeline) if each.stage is Stage.REDRIVE)
        return next((each for each in redrives if each.observed), None)

    @property
    def last_driving(self) -> ReadingResult | None:
        """The final drive, or after a splice, the latest extension's reading."""
        return self.driving_before(None)

    def driving_before(self, redrive: ReadingResult | None) -> ReadingResult | None:
        """The last driving before the wait that `redrive` ended."""
        earlier = takewhile(lambda each: each is not redrive, self.timeline)
        drivings = [each for each in earlier if each.stage is not Stage.REDRIVE and each.observed]
        return drivings[-1] if drivings else None

    @property
    def gain(self) -> float | None:
        """Last redrive / the last driving before it - 1, from the printed bearings."""
        redrive = self.last_redrive
        before = redrive and self.driving_before(redrive)
        if redrive is None or redrive.bearing is None or before is None or not before.bearing:
            return None
        return redrive.bearing / before.bearing - 1

    @property
    def lost_on_redrive(self) -> bool:
        """True also where no gain can be worked out, as when it sank."""
        redrive = self.last_redrive
        before = redrive and self.driving_before(redrive)
        return bool(redrive and before and redrive.weaker_than(before))


@dataclass(frozen=True)
class SetUp:
    percent: float
    minimum_initial_bearing: float | None
    accepted: bool
    note: str
    """The paragraph that the report prints."""
    gains: tuple[tuple[str, float], ...] = ()
    """(pile number, gain) for each pile in the mean."""
    withdrawn_by: tuple[str, ...] = ()
    """The piles whose loss on a redrive withdraws set-up. It is then never `accepted`."""

    def credit(self, pile: PileResult) -> float:
        """What this pile's bearing is multiplied by: 1 + set-up, if accepted and not redriven."""
        return 1 + self.percent / 100 if self.accepted and pile.last_redrive is None else 1.0
