"""A hammer and a pile type under a foundation's formula, as field mode needs them."""

from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from piledriving.agencies.bearings import NO_CRITERIA, TAPERED, PileInLeads
from piledriving.engineering.equipment import Hammer, HammerKind
from piledriving.engineering.errors import OutOfRange
from piledriving.engineering.formulas import FormulaId, require_impact_hammer
from piledriving.services.field.weight_points import weight_points

Data = dict[str, Any]


def rig_of(leads: PileInLeads) -> Data:
    """Return the constants behind this pile's bearings, and under `kinds`, another hammer's."""
    hammer = leads.hammer
    return {
        "ram_weight": hammer.ram_weight,
        "rated_energy": hammer.rated_energy,
        "max_stroke": hammer.max_stroke,
        **_weights(leads),
        **_by_hammer(leads),
        "kinds": {kind.value: _by_hammer(_with_unit_hammer(leads, kind)) for kind in HammerKind},
    }


def _with_unit_hammer(leads: PileInLeads, kind: HammerKind) -> PileInLeads:
    """Every figure of it is 1, so each constant is a share of the real hammer's figure."""
    hammer = Hammer(kind=kind, ram_weight=1, rated_energy=1, cap_weight=1, anvil_weight=1)
    return replace(leads, pile=leads.pile.model_copy(update={"hammer": hammer, "cap_weight": None}))


def _by_hammer(leads: PileInLeads) -> Data:
    hammer, agency = leads.hammer, leads.agency
    rig: Data = {
        "timed": hammer.kind is HammerKind.DIESEL,
        "bounces": hammer.kind is HammerKind.GRAVITY,
        "powered": hammer.kind.is_double_acting,
        "needs_anvil": agency.counts_anvil and hammer.kind.is_diesel,
        "last_blows": agency.last_blows(hammer),
        "applies_batter_factor": agency.applies_batter_factor(leads.record.foundation, hammer),
    }
    try:
        if leads.record.foundation.formula is FormulaId.CRITERIA:
            require_impact_hammer(hammer)
            return {**rig, "equation": None, "problem": None if leads.criteria else NO_CRITERIA}
        system = leads.system(0.0)
    except OutOfRange as error:
        return {**rig, "equation": None, "problem": error.message}
    return {
        **rig,
        "equation": asdict(system.equation),
        "cap_weight": system.cap_weight,
        "anvil_weight": system.anvil_weight,
        "uses_weights": system.uses_weights,
        "problem": None,
    }


def _weights(leads: PileInLeads) -> Data:
    pile_type, units = leads.pile_type, leads.record.units
    weights = by_designation = None
    with suppress(OutOfRange):
        weights = weight_points(pile_type, units)
    if pile_type.unit_weight:
        with suppress(OutOfRange):
            untyped = pile_type.model_copy(update={"unit_weight": None})
            by_designation = weight_points(untyped, units)
    return {
        "weights": weights,
        "weights_by_designation": by_designation,
        "uniform": bool(pile_type.unit_weight) or pile_type.material not in TAPERED,
    }
