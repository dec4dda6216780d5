"""Inputs that a foundation already knows, as plain data to start a calculator or a sheet from."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..agencies.results import Evaluation, PileResult
from ..engineering.equipment import PileType
from ..engineering.errors import OutOfRange
from ..engineering.formulas import POUNDS_PER_KIP, POUNDS_PER_TON, DesignMethod, FormulaSettings
from ..engineering.readings import vertical_share
from ..engineering.rounding import half_up, tidy
from ..engineering.units import Units
from ..engineering.weights import pile_weight
from ..record_file import as_data
from .quantities import Driven

Data = dict[str, Any]


def driving_inputs(evaluation: Evaluation, pile: PileResult | None = None) -> Data:
    """What the weight, stroke and bearing calculators take. Each picks the keys that it has."""
    record, agency = evaluation.record, evaluation.agency
    foundation = record.foundation
    hammer = pile.hammer if pile else record.hammer
    pile_type = pile.pile_type if pile else record.pile_type
    latest = pile.governing if pile else None
    length, weight = _length_and_weight(evaluation, pile, pile_type)
    data = {
        **as_data(pile_type),
        **{name: getattr(foundation, name) for name in FormulaSettings.model_fields},
        "formula": foundation.formula.value,
        "required_bearing": foundation.required_bearing,
        "percent": foundation.refusal_percent,
        "hammer": as_data(hammer),
        "hammer_kind": hammer.kind.value,
        "ram_weight": hammer.ram_weight,
        "max_stroke": hammer.max_stroke,
        "counts_anvil": agency.counts_anvil,
        "batter_all_hammers": agency.applies_batter_factor(foundation, hammer),
        "length": length,
        "pile_weight": weight,
    }
    if agency.bearing_places != evaluation.formula.bearing_places:
        data["bearing_places"] = agency.bearing_places
    if pile:
        data["batter"] = pile.pile.batter
        data["tip_on_rock"] = pile.pile.tip_on_rock and agency.full_rating_on_rock
    if latest:
        observed = {"stroke", "bounce", "energy", "set", "blows", "penetration"}
        data |= latest.reading.model_dump(include=observed)
    return _known(data)


def concrete_inputs(evaluation: Evaluation, pile: PileResult | None = None) -> Data:
    """What Goble's method takes. It is in US units only."""
    if evaluation.record.units is not Units.US:
        return {}
    given = driving_inputs(evaluation, pile)
    cap = given["hammer"].get("cap_weight")
    return _known(
        {
            "area_in2": given.get("side", 0) ** 2 or None,
            "length_ft": given.get("length"),
            "ram_kips": given["ram_weight"] / POUNDS_PER_KIP,
            "stroke_ft": given.get("stroke") or given.get("max_stroke"),
            "helmet_kips": cap / POUNDS_PER_KIP if cap else None,
        }
    )


def equipment_inputs(evaluation: Evaluation) -> Data:
    record, given = evaluation.record, driving_inputs(evaluation)
    hammer = record.hammer
    make, _, model = hammer.name.partition(" ")
    data: Data = {
        "structure": record.project.bridge_number or record.project.design_number,
        "contractor": record.project.contractor,
        "manufacturer": make,
        "model": model,
        "hammer_type": hammer.kind.label,
        "serial_number": hammer.number,
        "pile_type": record.pile_type.description,
    }
    if record.units is Units.US:
        load = (
            "nominal_resistance"
            if evaluation.formula.method is DesignMethod.LRFD
            else "design_load"
        )
        data |= {
            "rated_energy": hammer.rated_energy,
            "rated_stroke": hammer.max_stroke,
            "ram_weight": hammer.ram_weight,
            "helmet_weight": hammer.cap_weight or None,
            "pile_unit_weight": record.pile_type.unit_weight,
            "ordered_length": given.get("length"),
            load: evaluation.required * POUNDS_PER_TON / POUNDS_PER_KIP,
        }
    return _known(data)


def load_test_inputs(evaluation: Evaluation, pile: PileResult) -> Data:
    # An LRFD foundation's required bearing is a nominal resistance, not a design load.
    allowable = evaluation.formula.method is DesignMethod.ASD
    return _known(
        {
            "design_load": evaluation.required if allowable else None,
            "length": pile.below_cutoff or pile.length_in_leads,
            "width": pile.pile_type.side,
            "inspector": evaluation.record.foundation.inspector,
        }
    )


def _planned_groups(location: str, evaluation: Evaluation) -> Iterator[Data]:
    """A foundation's piles as rows of an estimate: one for each top, plan length and batter."""
    record = evaluation.record
    groups = Counter(
        (record.cutoff_elevation_of(p), p.plan_length or record.foundation.plan_length, p.batter)
        for p in record.piles
    )
    for (top, length, batter), count in groups.items():
        known = top is not None and length
        tip = half_up((top or 0) - (length or 0) * vertical_share(batter), 2) if known else None
        yield _known(
            {"location": location, "top": top, "tip": tip, "count": count, "batter": batter}
        )


def quantity_inputs(evaluation: Evaluation, pile: PileResult | None = None) -> Data:
    project, name = evaluation.record.project, evaluation.record.foundation.name
    return {
        "structure": project.location,
        "bridge_number": project.bridge_number,
        "district": project.district,
        "county": project.county,
        "rows": list(_planned_groups(name, evaluation)),
    }


def driven_at(location: str, evaluation: Evaluation) -> Driven | None:
    """The piles that have been cut off, test piles included."""
    lengths = [pile.below_cutoff for pile in evaluation.piles if pile.below_cutoff is not None]
    if not lengths:
        return None
    return Driven(location=location, count=len(lengths), length=max(tidy(sum(lengths)), 0))


def _length_and_weight(
    evaluation: Evaluation, pile: PileResult | None, pile_type: PileType
) -> tuple[float | None, float | None]:
    """One pile's own, or else the foundation's heaviest: more weight gives less bearing."""
    if pile and pile.governing and pile.governing.pile_weight:
        return pile.governing.length, pile.governing.pile_weight
    foundation = evaluation.record.foundation
    piles = [pile] if pile else [each for each in evaluation.piles if not each.pile.test]
    known = [(each.pile.length, each.weight) for each in piles if each.weight]
    if known:
        return max(known, key=lambda pair: pair[1])
    length = foundation.authorized_length or foundation.plan_length
    try:
        return length, tidy(pile_weight(pile_type, length or 0, evaluation.record.units).weight)
    except OutOfRange:
        return length, None


def _known(data: Data) -> Data:
    return {name: value for name, value in data.items() if value is not None and value != ""}
