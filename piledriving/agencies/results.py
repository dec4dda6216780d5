"""What evaluating a record gives. Every number on a page, in a PDF or in an export is here."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..engineering.driving import DrivingSystem
from ..engineering.equipment import Hammer, PileType
from ..engineering.errors import OutOfRange
from ..engineering.formulas import Formula
from ..engineering.readings import Energy, Reading
from ..engineering.rounding import fixed
from ..engineering.units import Measures
from ..record import Pile, Record

if TYPE_CHECKING:
    from .base import Agency


class Stage(StrEnum):
    """The values are the record's keys."""

    LOG = "log"
    FINAL = "final"
    REDRIVE = "redrives"
    EXTENSION = "extensions"


class Verdict(StrEnum):
    PENDING = "pending"
    PASS = "pass"
    PASS_WITH_SETUP = "pass-with-setup"
    REFUSAL = "refusal"
    ACCEPTED = "accepted"
    FAIL = "fail"
    SHORT = "short"

    @property
    def label(self) -> str:
        return _VERDICTS[self]

    @property
    def tone(self) -> str:
        """pass, fail or pending: the three colours of a sketch."""
        if self is Verdict.PENDING:
            return "pending"
        return "fail" if self in (Verdict.FAIL, Verdict.SHORT) else "pass"


_VERDICTS = {
    Verdict.PENDING: "No bearing yet",
    Verdict.PASS: "Pass",
    Verdict.PASS_WITH_SETUP: "Pass with set-up",
    Verdict.REFUSAL: "Refusal",
    Verdict.ACCEPTED: "Accepted by the engineer",
    Verdict.FAIL: "Fail",
    Verdict.SHORT: "Short of minimum tip",
}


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
    passing_set: float | None = None
    """The largest set that passes at this energy. None if unknown, or if none would."""
    passing_blows: int | None = None
    problem: OutOfRange | None = None
    """Why there is no bearing, though there is a set."""

    @property
    def sank(self) -> bool:
        return self.reading.blows == 0

    @property
    def observed(self) -> bool:
        return self.set is not None or self.sank

    @property
    def resistance(self) -> float | None:
        """Only for comparing readings: a pile that sank ranks lowest, and refusal highest."""
        if self.refusal:
            return math.inf
        return 0.0 if self.sank and self.bearing is None else self.bearing

    def weaker_than(self, other: ReadingResult) -> bool:
        mine, theirs = self.resistance, other.resistance
        return mine is not None and theirs is not None and mine < theirs

    @property
    def shown(self) -> str:
        """The bearing as a form prints it."""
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
    def gain(self) -> float | None:
        """Last redrive / final drive - 1, from the printed bearings."""
        redrive = self.last_redrive
        if redrive is None or redrive.bearing is None or not self.bearing:
            return None
        if redrive.date and self.pile.date and redrive.date < self.pile.date:
            return None
        return redrive.bearing / self.bearing - 1

    @property
    def lost_on_redrive(self) -> bool:
        """True also where no gain can be worked out, as when it sank."""
        redrive = self.last_redrive
        return bool(redrive and self.final and redrive.weaker_than(self.final))


@dataclass(frozen=True)
class SetUp:
    percent: float
    minimum_initial_bearing: float | None
    accepted: bool
    note: str
    """The paragraph that the report prints."""


@dataclass(frozen=True)
class Evaluation:
    record: Record
    agency: Agency
    formula: Formula
    piles: tuple[PileResult, ...]
    totals: Totals
    setup: SetUp | None
    analyzer_required: float | None
    refusal_bearing: float | None
    problems: tuple[tuple[str, str], ...] = ()
    """(field, message) for whatever kept a bearing from being worked out."""
    findings: tuple[Finding, ...] = field(default=())

    @property
    def measures(self) -> Measures:
        return self.record.units.measures

    @property
    def required(self) -> float:
        return self.record.foundation.required_bearing

    @cached_property
    def started(self) -> tuple[PileResult, ...]:
        """The piles that are more than planned."""
        return tuple(each for each in self.piles if each.pile.started)

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.level is Level.ERROR)

    @property
    def grouped_findings(self) -> list[tuple[Finding, list[str]]]:
        """Each distinct sentence once, with the piles that it is said of."""
        groups: dict[tuple[Level, str], tuple[Finding, list[str]]] = {}
        for each in self.findings:
            _, piles = groups.setdefault((each.level, each.message), (each, []))
            if each.pile:
                piles.append(each.pile)
        return list(groups.values())

    @property
    def finished(self) -> bool:
        """Every pile has a verdict."""
        return bool(self.piles) and all(p.verdict is not Verdict.PENDING for p in self.piles)

    @property
    def equations(self) -> tuple[str, ...]:
        """Each written form of the formula that a reading used."""
        systems = (each.system for pile in self.piles for each in pile.readings)
        return tuple(dict.fromkeys(system.text for system in systems if system))

    def pile(self, number: str) -> PileResult:
        return next(each for each in self.piles if each.number == number)

    def with_unit(self, bearing: float | None) -> str:
        return f"{fixed(bearing, self.agency.bearing_places)} {self.measures.bearing}"

    def as_data(self) -> dict[str, Any]:
        """What `piledriving check --json` prints."""
        return {
            "agency": self.agency.id,
            "units": self.record.units.value,
            "formula": self.formula.id.value,
            "bearing_unit": self.measures.bearing,
            "required_bearing": self.required,
            "piles": [_pile_data(pile) for pile in self.piles],
            "totals": asdict(self.totals),
            "findings": [{**asdict(each), "level": each.level.value} for each in self.findings],
        }


def _pile_data(pile: PileResult) -> dict[str, Any]:
    return {
        "number": pile.number,
        "bearing": pile.bearing,
        "log": [each.bearing for each in pile.log],
        "redrives": [each.bearing for each in pile.redrives],
        "extensions": [each.bearing for each in pile.extensions],
        "governing": pile.governing.path if pile.governing else None,
        "governing_bearing": pile.credited_bearing,
        "verdict": pile.verdict.value,
        "weight": pile.weight,
        "below_cutoff": pile.below_cutoff,
        "tip_elevation": pile.tip_elevation,
        **asdict(pile.pay),
        "notes": list(pile.notes),
    }
