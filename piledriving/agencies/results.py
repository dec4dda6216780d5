"""What evaluating a record gives. Every number on a page, in a PDF or in an export is here."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from ..engineering.criteria import Criteria
from ..engineering.formulas import Formula, FormulaId
from ..engineering.rounding import fixed
from ..engineering.units import Measures
from ..record import Record
from .base import Agency
from .pile_results import (
    Finding,
    Level,
    PayLine,
    PilePay,
    PileResult,
    ReadingResult,
    SetUp,
    Stage,
    Totals,
)
from .verdicts import Doubt, DoubtKind, Verdict

__all__ = [
    "Doubt",
    "DoubtKind",
    "Evaluation",
    "Finding",
    "Level",
    "PayLine",
    "PilePay",
    "PileResult",
    "ReadingResult",
    "SetUp",
    "Stage",
    "Totals",
    "Verdict",
]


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
    unjudged: tuple[PileResult, ...] = field(default=(), repr=False, compare=False)
    """Each pile's bearings before any verdict, for `evaluate(earlier=)`. Never show these."""

    @property
    def measures(self) -> Measures:
        return self.agency.measures(self.record.units)

    @property
    def required(self) -> float:
        return self.record.foundation.required_bearing

    @cached_property
    def started(self) -> tuple[PileResult, ...]:
        """The piles that are more than planned."""
        return tuple(each for each in self.piles if each.pile.started)

    @property
    def unconfirmed(self) -> tuple[PileResult, ...]:
        return tuple(each for each in self.piles if each.verdict is Verdict.UNCONFIRMED)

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
        written = (each.equation for pile in self.piles for each in pile.readings)
        return tuple(dict.fromkeys(filter(None, written)))

    def pile(self, number: str) -> PileResult:
        return next(each for each in self.piles if each.number == number)

    @cached_property
    def criteria(self) -> dict[Criteria, list[PileResult]]:
        """Each table in use with its started piles. The foundation's own comes last."""
        found: dict[Criteria, list[PileResult]] = {}
        for pile in self.started:
            if criteria := self.record.criteria_of(pile.pile):
                found.setdefault(criteria, []).append(pile)
        current = self.record.foundation.criteria
        if current and self.formula.id is FormulaId.CRITERIA:
            found[current] = found.pop(current, [])
        return found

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
        "doubts": [{**asdict(each), "kind": each.kind.value} for each in pile.doubts],
        "weight": pile.weight,
        "below_cutoff": pile.below_cutoff,
        "tip_elevation": pile.tip_elevation,
        **asdict(pile.pay),
        "notes": list(pile.notes),
    }
