"""Iowa DOT: the Log of Piling Driven by Formula, Form 830210."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import cast

from ...engineering.equipment import Hammer, HammerKind
from ...engineering.formulas import FormulaId
from ...engineering.rounding import plain, tidy
from ...engineering.units import Measures, Units
from ...record import Foundation, Pile, Record
from ..base import BY_CRITERIA, Agency, ReviewOffice
from ..results import PayLine, PilePay, PileResult, SetUp, Totals
from .checks import CHECKS, WIDEST_LOG_INTERVAL


@dataclass(frozen=True)
class IowaPay(PilePay):
    plan_length: float | None
    length_added: float
    welds: int

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        return [
            ("Plan length", measures.of_length(self.plan_length)),
            ("Length added", measures.of_length(self.length_added)),
            ("Welds", str(self.welds)),
        ]


@dataclass(frozen=True)
class IowaTotals(Totals):
    plan_length: float
    extensions: float
    total_length: float
    welds: int

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        return [
            ("Total plan length", measures.of_length(self.plan_length)),
            ("Extensions", measures.of_length(self.extensions)),
            ("Total", measures.of_length(self.total_length)),
            ("Total welds", str(self.welds)),
        ]


def _plan_length(record: Record, pile: Pile) -> float | None:
    return pile.plan_length or record.foundation.plan_length or pile.length


def _pay(record: Record, pile: Pile) -> IowaPay:
    return IowaPay(
        plan_length=_plan_length(record, pile),
        length_added=tidy(sum(each.added for each in pile.extensions)),
        welds=sum(each.welds for each in pile.extensions),
    )


class Iowa(Agency):
    id = "iowa"
    name = "Iowa DOT"
    report_name = "Log of Piling Driven (Form 830210)"
    units = (Units.US,)
    formulas = {
        FormulaId.IOWA_ENR: "The plan gives a design bearing for wood, H or shell piles",
        FormulaId.CONTRACT: "The special provisions give a formula (concrete piles, LRFD designs)",
        FormulaId.CRITERIA: BY_CRITERIA,
    }
    route = (
        ReviewOffice("District Local Systems Engineer", "DLSE", by_district=True),
        ReviewOffice("Office of Bridges and Structures", "Bridges office", by_district=False),
    )
    districts = ("1", "2", "3", "4", "5", "6")
    prints_calculations = True
    bearing_places = 1
    counts_anvil = True
    extensions_ignored_up_to = 10.0
    checks = CHECKS

    redrive = "retap"
    labels = {
        "stroke": "Ram rise",
        "set": "Avg. penetration",
        "length": "Length",
        "cutoff": "Length cut off",
        "required_bearing": "Plan driving resistance",
        "ram_weight": "Driving parts",
    }
    entry_columns = ("number", "date", "length", "cutoff", "set", "stroke")
    log_columns = ("depth", "set", "stroke")
    log_step = WIDEST_LOG_INTERVAL
    unused_fields = frozenset({
        "accept_setup", "authorized_length", "authorized_splices", "extra_length_directed",
        "owner", "pay_method", "railroads", "scour_elevation", "state_cutoffs", "stock_length",
        "test", "test_pile_plan_length", "tip_on_rock", "tip_protection", "wsdot_factor",
        "length_authorized_by", "owner_name", "form_2415",
        "inspector_phone", "butt_diameter", "tip_diameter",
    })  # fmt: skip

    def last_blows(self, hammer: Hammer) -> tuple[int, ...]:
        return (5,) if hammer.kind is HammerKind.GRAVITY else (10,)

    def applies_batter_factor(self, foundation: Foundation, hammer: Hammer) -> bool:
        return hammer.kind is HammerKind.GRAVITY or foundation.batter_all_hammers

    def starting_length(self, record: Record, pile: Pile) -> float | None:
        return pile.length or _plan_length(record, pile)

    def pile_pay(self, record: Record, pile: PileResult) -> IowaPay:
        return _pay(record, pile.pile)

    def totals(
        self, record: Record, piles: Sequence[PileResult], setup: SetUp | None
    ) -> IowaTotals:
        paid = [cast(IowaPay, pile.pay) for pile in piles if pile.pile.started]
        plan = tidy(sum(each.plan_length or 0 for each in paid))
        added = tidy(sum(each.length_added for each in paid))
        return IowaTotals(plan, added, tidy(plan + added), sum(each.welds for each in paid))

    def pay_lines(self, record: Record, pile: PileResult) -> Iterator[PayLine]:
        pay, unit = cast(IowaPay, pile.pay), record.units.measures.length
        yield PayLine("Piling, plan length", unit, pay.plan_length or 0)
        yield PayLine("Extensions", unit, pay.length_added)
        yield PayLine("Welds", "each", pay.welds)

    def notes(self, record: Record, pile: PileResult) -> Iterator[str]:
        length, plan = pile.pile.length, _plan_length(record, pile.pile)
        if length is not None and length != plan:
            yield f"Started at {plain(length)} ft; the plan length is {plain(plan)} ft."
        for each in pile.pile.extensions:
            by = f" by {each.welder}" if each.welder else ""
            if each.welds and each.date:
                yield f"Welded {each.date:%m/%d/%Y}{by}."
            if each.authorized_by:
                yield f"Extension of {plain(each.added)} ft authorized by {each.authorized_by}."
