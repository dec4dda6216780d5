"""Mn/DOT's pay columns and totals (Bridge Construction Manual, 5-393.165 to .169)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import cast

from ...engineering.rounding import fixed, half_up, plain, round_up, tidy
from ...engineering.units import Measures
from ...record import Foundation, PayMethod, Pile, Record
from ..results import PayLine, PilePay, PileResult, SetUp, Totals


@dataclass(frozen=True)
class MnDotPay(PilePay):
    final_authorized: float | None
    state_pieces: float
    """U: the state-owned length spliced into the pile."""
    state_cutoff: float | None
    state_cutoff_driven: float | None
    paid_splices: int
    delivered: float
    """What the pile adds to Piling Delivered."""
    driven: float
    """What it adds to Piling Driven."""

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        return [
            ("Final authorized", measures.of_length(self.final_authorized)),
            ("Mn/DOT cut-off", measures.of_length(self.state_cutoff)),
            ("Mn/DOT cut-off driven", measures.of_length(self.state_cutoff_driven)),
            ("Paid splices", str(self.paid_splices)),
        ]


@dataclass(frozen=True)
class MnDotTotals(Totals):
    piling_delivered: float
    piling_driven: float
    piles_placed: int
    piling_furnished_and_driven: float
    state_cutoffs_driven: float
    paid_splices: int
    redrives: int
    tip_protection: int
    test_piles: int
    average_length: float | None
    average_bearing: float | None
    setup_percent: float | None
    minimum_initial_bearing: float | None
    pay_method: str

    def described(self, measures: Measures) -> list[tuple[str, str]]:
        length = measures.of_length
        main = [
            ("Piling delivered", length(self.piling_delivered)),
            ("Piling driven", length(self.piling_driven)),
        ]
        if self.pay_method == PayMethod.PLACEMENT:
            main = [
                ("Pile placement", str(self.piles_placed)),
                ("Piling furnished and driven", length(self.piling_furnished_and_driven)),
            ]
        average = self.average_bearing
        rows = [
            *main,
            ("Mn/DOT cut-offs driven", length(self.state_cutoffs_driven)),
            ("Splices", str(self.paid_splices)),
            ("Redrives", str(self.redrives)),
            ("Test piles", str(self.test_piles)),
            ("Tip protection", str(self.tip_protection)),
            ("Average driven length", length(self.average_length)),
            ("Average bearing", f"{fixed(average, 0)} {measures.bearing}" if average else ""),
            ("Set-up", "" if self.setup_percent is None else f"{plain(self.setup_percent)}%"),
        ]
        return [row for row in rows if row[1]]


def _test_plan_length(foundation: Foundation, pile: Pile) -> float | None:
    return pile.plan_length or foundation.test_pile_plan_length


def authorized_length(foundation: Foundation, pile: Pile) -> float | None:
    if pile.test:
        return pile.authorized_length or _test_plan_length(foundation, pile)
    planned = pile.plan_length or foundation.plan_length
    return pile.authorized_length or foundation.authorized_length or planned


def _splices_for_length(foundation: Foundation, final_authorized: float) -> int:
    """Splices beyond those that the plan's longest test pile told the bidder to expect."""
    stock, planned = foundation.stock_length, foundation.test_pile_plan_length
    if stock is None or planned is None:
        return 0
    return max(0, int(round_up(final_authorized / stock) - round_up(planned / stock)))


def pile_pay(record: Record, result: PileResult) -> MnDotPay:
    """One pile's pay columns, in ft or m. U is the length of state-owned pieces spliced in.

    Final authorized  = the lesser of (length in leads - U) and the authorized length
    Mn/DOT cut-off    = final authorized + U - length below cut-off, and not under 0
    Cut-off driven    = length below cut-off - final authorized, between 0 and U

    A test pile is paid each, so only its lengths beyond the plan are delivered and driven.
    """
    foundation, pile = record.foundation, result.pile
    length, below = result.length_in_leads, result.below_cutoff
    pieces = tidy(sum(each.length for each in pile.state_cutoffs))
    splices = len(pile.state_cutoffs) + pile.authorized_splices
    if length is None:
        return MnDotPay(None, pieces, None, None, splices, 0.0, 0.0)

    authorized = authorized_length(foundation, pile) or length
    if pile.extra_length_directed and below is not None:
        authorized = max(authorized, below)
    final = tidy(max(0.0, min(length - pieces, authorized)))
    kept = reused = None
    if below is not None:
        kept = tidy(max(0.0, final + pieces - below))
        reused = tidy(min(max(0.0, below - final), pieces))

    delivered, driven = final, tidy((below or 0) - (reused or 0))
    if pile.test:
        planned = _test_plan_length(foundation, pile) or final
        delivered, driven = (tidy(max(0.0, each - planned)) for each in (delivered, driven))
    splices += _splices_for_length(foundation, final)
    return MnDotPay(final, pieces, kept, reused, splices, delivered, driven)


def pay_of(pile: PileResult) -> MnDotPay:
    return cast(MnDotPay, pile.pay)


def _redrives(pile: PileResult) -> int:
    return sum(each.observed for each in pile.redrives)


def _mean(values: Sequence[float | None], places: int) -> float | None:
    known = [value for value in values if value is not None]
    return half_up(fmean(known), places) if known else None


def totals(record: Record, results: Sequence[PileResult], setup: SetUp | None) -> MnDotTotals:
    piles = [pile for pile in results if pile.pile.started]
    pay = [pay_of(pile) for pile in piles]
    production = [pile for pile in piles if not pile.pile.test]
    driven = tidy(sum(each.driven for each in pay))
    return MnDotTotals(
        piling_delivered=tidy(sum(each.delivered for each in pay)),
        piling_driven=driven,
        piles_placed=len(production),
        piling_furnished_and_driven=driven,
        state_cutoffs_driven=tidy(sum(each.state_cutoff_driven or 0 for each in pay)),
        paid_splices=sum(each.paid_splices for each in pay),
        redrives=sum(map(_redrives, piles)),
        tip_protection=sum(pile.pile.tip_protection for pile in piles),
        test_piles=len(piles) - len(production),
        average_length=_mean([pile.below_cutoff for pile in production], 1),
        average_bearing=_mean([x.bearing for pile in production if (x := pile.last_driving)], 0),
        setup_percent=setup.percent if setup and not setup.withdrawn_by else None,
        minimum_initial_bearing=setup.minimum_initial_bearing if setup else None,
        pay_method=record.project.pay_method.value,
    )


def pay_lines(record: Record, result: PileResult) -> Iterator[PayLine]:
    pile, pay, unit = result.pile, pay_of(result), record.units.measures.length
    if pile.test:
        planned = _test_plan_length(record.foundation, pile)
        yield PayLine(f"Test pile, {plain(planned)} {unit}" if planned else "Test pile", "each", 1)
    if record.project.pay_method is PayMethod.PLACEMENT:
        yield PayLine("Pile placement", "each", 0 if pile.test else 1)
        yield PayLine("Piling furnished and driven", unit, pay.driven)
    else:
        yield PayLine("Piling delivered", unit, pay.delivered)
        yield PayLine("Piling driven", unit, pay.driven)
    yield PayLine("Mn/DOT cut-offs driven", unit, pay.state_cutoff_driven or 0)
    # Pile Placement's price covers splicing and tip reinforcement (5-393.153).
    if record.project.pay_method is not PayMethod.PLACEMENT:
        yield PayLine("Splices", "each", pay.paid_splices)
        yield PayLine("Tip protection", "each", int(pile.tip_protection))
    yield PayLine("Redrives", "each", _redrives(result))
