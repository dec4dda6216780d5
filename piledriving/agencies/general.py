"""Any owner in any state: a pile driving log and a foundation summary, with no agency's form.

Bearings are in kips or kN, to the whole unit. The quantities are plain sums, since each contract
pays in its own way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import cast

from ..engineering.equipment import Hammer, HammerKind
from ..engineering.formulas import FormulaId
from ..engineering.rounding import plain, tidy
from ..engineering.units import US_IN_KIPS, Measures, Units
from ..record import Pile, Record
from .base import BY_CRITERIA, Agency, ReviewOffice
from .pile_results import PayLine, PilePay, PileResult, SetUp, Totals


@dataclass(frozen=True)
class GeneralPay(PilePay):
    furnished: float | None
    """The length in the leads, with its extensions."""
    driven: float | None
    """The length below the cut-off."""
    cut_off: float | None
    splices: int

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        return [
            ("Furnished", measures.of_length(self.furnished)),
            ("Driven", measures.of_length(self.driven)),
            ("Cut off", measures.of_length(self.cut_off)),
            ("Splices", str(self.splices)),
        ]


@dataclass(frozen=True)
class GeneralTotals(Totals):
    piles: int
    furnished: float
    driven: float
    cut_off: float
    splices: int
    redrives: int

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        return [
            ("Length furnished", measures.of_length(self.furnished)),
            ("Length driven", measures.of_length(self.driven)),
            ("Length cut off", measures.of_length(self.cut_off)),
            ("Splices", str(self.splices)),
            ("Redrives", str(self.redrives)),
        ]


def _redrives(pile: PileResult) -> int:
    return sum(each.observed for each in pile.redrives)


def _splices(pile: Pile) -> int:
    """Count the extensions, and each shorter length that the log starts with."""
    first = pile.log[0].length if pile.log else None
    within = {x.length for x in pile.log if first and x.length and x.length < (pile.length or 0)}
    return len(within) + len(pile.extensions)


class General(Agency):
    id = "general"
    name = "Any other owner"
    report_name = "Pile Driving Log and Foundation Summary"
    units = (Units.US, Units.METRIC)
    formulas = {
        FormulaId.CRITERIA: BY_CRITERIA,
        FormulaId.FHWA_GATES: "The contract names the FHWA modified Gates formula",
        FormulaId.WSDOT: "The contract names the WSDOT formula",
        FormulaId.AASHTO_ENR: "The contract names the AASHTO modified ENR formula",
        FormulaId.CONTRACT: "The special provisions give their own k, c and r",
    }
    route = (ReviewOffice("Owner's reviewer", "Reviewer", by_district=False),)
    has_own_forms = False
    bearing_places = 0
    counts_anvil = False
    checks = ()

    redrive = "redrive"
    labels = {"length": "Length furnished"}
    entry_columns = ("number", "date", "length", "cutoff", "stroke", "set")
    log_columns = ("depth", "stroke", "blows_per_minute", "blows", "set")
    header_fields = ("number",)
    unused_fields = frozenset({
        "accept_setup", "anvil_weight", "authorized_length", "authorized_splices", "circumferences",
        "design_number", "district", "extra_length_directed", "gross_weight",
        "length_authorized_by", "owner", "pay_method", "railroads", "state_cutoffs",
        "stock_length", "test", "test_pile_plan_length", "tip_on_rock", "form_2415",
    })  # fmt: skip

    def measures(self, units: Units) -> Measures:
        return US_IN_KIPS if units is Units.US else units.measures

    def last_blows(self, hammer: Hammer) -> tuple[int, ...]:
        return (5, 10) if hammer.kind is HammerKind.GRAVITY else (10, 20)

    def starting_length(self, record: Record, pile: Pile) -> float | None:
        return pile.length or pile.plan_length or record.foundation.plan_length

    def pile_pay(self, record: Record, pile: PileResult) -> GeneralPay:
        return GeneralPay(pile.length_in_leads, pile.below_cutoff, pile.cutoff, _splices(pile.pile))

    def totals(
        self, record: Record, piles: Sequence[PileResult], setup: SetUp | None
    ) -> GeneralTotals:
        started = [pile for pile in piles if pile.pile.started]
        paid = [self.pile_pay(record, pile) for pile in started]
        return GeneralTotals(
            piles=len(started),
            furnished=tidy(sum(each.furnished or 0 for each in paid)),
            driven=tidy(sum(each.driven or 0 for each in paid)),
            cut_off=tidy(sum(each.cut_off or 0 for each in paid)),
            splices=sum(each.splices for each in paid),
            redrives=sum(map(_redrives, started)),
        )

    def pay_lines(self, record: Record, pile: PileResult) -> Iterator[PayLine]:
        pay, unit = cast(GeneralPay, pile.pay), record.units.measures.length
        yield PayLine("Piling furnished", unit, pay.furnished or 0)
        yield PayLine("Piling driven", unit, pay.driven or 0)
        yield PayLine("Piling cut off", unit, pay.cut_off or 0)
        yield PayLine("Splices", "each", pay.splices)
        yield PayLine("Redrives", "each", _redrives(pile))
        yield PayLine("Tip protection", "each", int(pile.pile.tip_protection))

    def notes(self, record: Record, pile: PileResult) -> Iterator[str]:
        unit = record.units.measures.length
        if pile.pile.started and pile.pile.length is None and pile.length_in_leads:
            yield "Length taken as the plan length."
        for each in pile.pile.extensions:
            by = f", welded by {each.welder}" if each.welder else ""
            authority = f", authorized by {each.authorized_by}" if each.authorized_by else ""
            yield f"Extended {plain(each.added, 1)} {unit}{by}{authority}."
        if pile.pile.tip_protection:
            yield "Tip protection."
