"""Minnesota DOT: the Test Pile Report and the Pile Driving Report."""

from collections.abc import Iterator, Sequence
from typing import cast

from ...engineering.equipment import Hammer, HammerKind
from ...engineering.formulas import FormulaId
from ...engineering.rounding import plain
from ...engineering.units import Units
from ...record import Foundation, Pile, Record
from ..base import BY_CRITERIA, Agency, ReviewOffice
from ..results import PayLine, PileResult, SetUp
from . import lengths, pay
from .checks import CHECKS
from .setup import setup_of

ASD_REFUSAL_PERCENT = 130
"""Of the design load, unless the special provisions say otherwise (5-393.161)."""

_RN = "The pile load table says “Required Nominal Pile Bearing Resistance, Rn”"


class MnDot(Agency):
    id = "mndot"
    name = "Mn/DOT"
    report_name = "Pile Driving Report (TP-02210)"
    units = (Units.US, Units.METRIC)
    formulas = {
        FormulaId.MNDOT_ASD: "The pile load table says “Design Load”",
        FormulaId.MNDOT_LRFD: f"{_RN}, by the Mn/DOT formula",
        FormulaId.MNDOT_MPF12: f"{_RN}, by MPF12",
        FormulaId.FHWA_GATES: "The contract names the FHWA modified Gates formula",
        FormulaId.WSDOT: "The contract names the WSDOT formula",
        FormulaId.AASHTO_ENR: "The contract names the AASHTO modified ENR formula",
        FormulaId.CONTRACT: "The special provisions give their own k, c and r",
        FormulaId.CRITERIA: BY_CRITERIA,
    }
    route = (ReviewOffice("Bridge Office", "Bridge Office", by_district=False),)
    districts = ("1", "2", "3", "4", "6", "7", "8", "Metro")
    bearing_places = 0
    counts_anvil = False
    full_rating_on_rock = True
    has_test_piles = True
    owns_cutoffs = True
    checks = (*CHECKS, *lengths.CHECKS)

    redrive = "redrive"
    labels = {
        "length": "Length in leads",
        "cutoff": "Actual cut-off",
        "set": "Penet. per blow",
        "depth": "Distance below cut-off",
    }
    entry_columns = ("number", "date", "length", "cutoff", "stroke", "set")
    pay_headings = (
        "Final auth.",
        "Mn/DOT cut-off",
        "Below cut-off",
        "Paid splices",
        "Cut-off driven",
    )
    log_columns = ("depth", "stroke", "blows_per_minute", "blows", "set", "length")
    unused_fields = frozenset({
        "anvil_weight", "design_number", "gross_weight", "welders", "welds",
        "circumferences", "owner_name",
    })  # fmt: skip

    def last_blows(self, hammer: Hammer) -> tuple[int, ...]:
        return (5,) if hammer.kind is HammerKind.GRAVITY else (10, 20)

    def refusal_bearing(self, foundation: Foundation) -> float | None:
        if foundation.refusal_percent is None and foundation.formula is FormulaId.MNDOT_ASD:
            return foundation.required_bearing * ASD_REFUSAL_PERCENT / 100
        return super().refusal_bearing(foundation)

    def starting_length(self, record: Record, pile: Pile) -> float | None:
        return pile.length

    def setup(self, record: Record, piles: Sequence[PileResult]) -> SetUp | None:
        return setup_of(record, piles)

    def pile_pay(self, record: Record, pile: PileResult) -> pay.MnDotPay:
        return pay.pile_pay(record, pile)

    def pay_cells(self, pile: PileResult) -> tuple[str, ...]:
        if not pile.pile.started:
            return ()
        paid = cast(pay.MnDotPay, pile.pay)
        lengths = (paid.final_authorized, paid.state_cutoff, pile.below_cutoff)
        return (
            *(plain(each, 1) for each in lengths),
            str(paid.paid_splices),
            plain(paid.state_cutoff_driven, 1),
        )

    def totals(
        self, record: Record, piles: Sequence[PileResult], setup: SetUp | None
    ) -> pay.MnDotTotals:
        return pay.totals(record, piles, setup)

    def pay_lines(self, record: Record, pile: PileResult) -> Iterator[PayLine]:
        return pay.pay_lines(record, pile)

    def notes(self, record: Record, pile: PileResult) -> Iterator[str]:
        unit = record.units.measures.length
        for piece in pile.pile.state_cutoffs:
            origin = f" from {piece.source}" if piece.source else ""
            heat = f" (heat {piece.heat_number})" if piece.heat_number else ""
            yield f"{plain(piece.length, 1)} {unit} Mn/DOT cut-off{origin}{heat}."
        authorized = pay.authorized_length(record.foundation, pile.pile)
        beyond = (pile.below_cutoff or 0) - authorized if authorized else 0
        if pile.pile.extra_length_directed and beyond > 0:
            yield f"Field authorized {plain(beyond, 1)} {unit} more."
        for each in pile.pile.extensions:
            yield f"Extended {plain(each.added, 1)} {unit}."
