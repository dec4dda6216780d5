"""Figures that may be true, but are likelier a slip. Confirming the reading clears these."""

from collections.abc import Iterator
from contextlib import suppress

from ...engineering.errors import OutOfRange
from ...engineering.formulas import DesignMethod
from ...engineering.readings import EnergySource, counted_set, timing_gives_stroke
from ...engineering.rounding import fixed, plain, tidy
from ...engineering.weights import pile_weight
from ..pile_results import PileResult, ReadingResult
from .peers import DOUBTFUL, Found, Peers, last_measured_energy


def sets(peers: Peers, pile: PileResult, result: ReadingResult) -> Iterator[Found]:
    set_, reading, limits = result.set, result.reading, peers.limits
    if set_ is None:
        return
    measures = peers.record.units.measures

    def shown(value: float) -> str:
        return f"{plain(value, at_most=measures.set_places)} {measures.set}"

    box, said = "reading.set", f"A set of {shown(set_)}"
    if reading.set is None:
        box = "reading.blows" if reading.penetration is None else box
        said += f", from {reading.blows} blows,"
    others = peers.median_set_without(pile)
    logged = next((row.set for row in reversed(pile.log) if row.set is not None), None)
    counted = counted_set(reading, peers.record.units) if reading.penetration else None
    if set_ < limits.least_set:
        said += " means that the pile barely moved: check the decimal point."
        yield "set-too-small", DOUBTFUL, box, said
    elif others and tidy(set_ * limits.unlike) < tidy(others):
        said += f" is under a third of the other piles' {shown(others)}."
        yield "set-unlike-others", DOUBTFUL, box, said
    elif logged and tidy(set_ * limits.unlike) < logged:
        said += f" is under a third of the log's last set, {shown(logged)}."
        yield "set-unlike-log", DOUBTFUL, box, said
    elif counted and counted > set_ and peers.fails(pile, result, set_=counted):
        said += f" passes, but its blows and penetration give {shown(counted)}, which fails."
        yield "set-unlike-count", DOUBTFUL, box, said


def energy(peers: Peers, pile: PileResult, result: ReadingResult) -> Iterator[Found]:
    if result.energy is None:
        return
    timed = result.reading.stroke_timed and result.energy.source is EnergySource.STROKE
    if timed and not timing_gives_stroke(pile.hammer, pile.pile.batter):
        said = "The stroke was timed, and timing does not hold for this hammer or batter."
        yield "timed-stroke-invalid", DOUBTFUL, "reading.stroke", said
    if result.stroke_is_carried:
        said = "The stroke was carried from other blows, and not seen on these."
        yield "stroke-carried", DOUBTFUL, "reading.stroke", said
    if not result.energy.assumed:
        return
    own = last_measured_energy(pile)
    measured = own or peers.median_energy
    if measured and peers.fails(pile, result, energy=measured):
        where = "last measured on it" if own else "measured on the other piles"
        powered = pile.hammer.kind.is_double_acting
        said = (
            f"With no {'measured energy' if powered else 'stroke'}, the energy is taken from "
            f"the rating, but the pile fails at the {fixed(measured, 0)} "
            f"{peers.record.units.measures.energy} {where}."
        )
        box = "reading.energy" if powered else "reading.stroke"
        yield "energy-assumed", DOUBTFUL, box, said


def weights(peers: Peers, pile: PileResult, result: ReadingResult) -> Iterator[Found]:
    weight, length, limits = result.pile_weight, result.length, peers.limits
    if not (weight and length and result.system and result.system.uses_weights):
        return
    measures = peers.record.units.measures
    typed = result.reading.weight or pile.pile.weight
    table, whose = _table_weight(peers, pile, length), "the table's"
    if table is None and peers.median_unit_weight:
        table, whose = peers.median_unit_weight * length, "the other piles'"
        # Timber varies from pile to pile, so only a gross difference counts.
        table = table if weight * limits.unlike < table else None
    light = table and tidy(weight) < tidy(limits.least_of_table_weight * table)
    if light and peers.fails(pile, result, weight=table):
        box = "reading.weight" if result.reading.weight else "pile.weight"
        said = (
            f"A typed weight of {fixed(weight, 0)} {measures.weight} is well under {whose} "
            f"{fixed(table, 0)}, at which the pile fails."
        )
        yield "weight-too-light", DOUBTFUL, box if typed else "pile_type.unit_weight", said
    if not typed and (longer := _likelier_length(peers, pile, length)):
        other, whose = longer
        if peers.fails(pile, result, weight=weight * other / length):
            said = (
                f"A length of {plain(length)} {measures.length} is well under {whose} "
                f"{plain(other)}, at whose weight the pile fails."
            )
            yield "length-too-short", DOUBTFUL, "pile.length", said


def _table_weight(peers: Peers, pile: PileResult, length: float) -> float | None:
    """By its designation or its typed weight per length, whichever is more."""
    weights = []
    for each in (pile.pile_type, pile.pile_type.model_copy(update={"unit_weight": None})):
        with suppress(OutOfRange):
            weights.append(pile_weight(each, length, peers.record.units).weight)
    return max(weights, default=None)


def _likelier_length(peers: Peers, pile: PileResult, length: float) -> tuple[float, str] | None:
    logged = max((row.length or 0 for row in pile.pile.log), default=0)
    if logged > (pile.length_in_leads or 0):
        return logged, "its log's"
    planned = pile.pile.plan_length or peers.record.foundation.plan_length
    if planned and length * peers.limits.unlike < planned:
        return planned, "the plan's"
    return None


def bearings(peers: Peers, pile: PileResult, result: ReadingResult) -> Iterator[Found]:
    required, limits = peers.record.foundation.required_bearing, peers.limits
    unit, middle = peers.agency.measures(peers.record.units).bearing, peers.median_bearing
    if middle and tidy(middle) > tidy(limits.most_median_of_required * required):
        box, advice = _foundation_suspect(peers, pile, result, middle)
        said = (
            f"The foundation's median bearing of {plain(middle, at_most=1)} {unit} is over "
            f"{limits.most_median_of_required:g} times the {plain(required)} required: check "
            f"{advice}."
        )
        yield "bearings-too-high", DOUBTFUL, box, said
    elif result.bearing and result.bearing > tidy(limits.most_of_required * required):
        said = (
            f"A bearing of {result.shown} {unit} is over {limits.most_of_required:g} times the "
            f"{plain(required)} required: check the reading."
        )
        yield "bearing-too-high", DOUBTFUL, "reading.set", said


def _foundation_suspect(
    peers: Peers, pile: PileResult, result: ReadingResult, middle: float
) -> tuple[str, str]:
    """The likeliest box to have lifted every bearing, and all the suspects in that order."""
    ratio = middle / peers.record.foundation.required_bearing
    lrfd = result.system is not None and result.system.formula.method is DesignMethod.LRFD
    if lrfd and ratio < 2 * peers.limits.unlike:
        return "foundation.formula", "the formula, since LRFD figures run 3 times ASD ones"
    # A rating would have shown a wrong ram to be impossible.
    if pile.hammer.rated_energy is None and ratio > 5 * peers.limits.unlike:
        return "hammer.ram_weight", "the ram's weight and the required bearing"
    return "foundation.required_bearing", "the required bearing, the ram and the readings"


CHECKS = (sets, energy, weights, bearings)
"""The likeliest cause comes first, since only the first doubt is shown."""
