"""The boxes and sentences that Mn/DOT's two forms share."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ....agencies.mndot.outcomes import short_of
from ....agencies.results import Evaluation, PileResult, ReadingResult, Stage
from ....engineering.equipment import Hammer, HammerKind, Material, PileType
from ....engineering.formulas import DesignMethod
from ....engineering.rounding import fixed, plain
from ....engineering.units import Units
from ..parts import amount, equations, timber


def head(evaluation: Evaluation, hammer: Hammer, piles: Sequence[PileResult]) -> dict[str, Any]:
    record, measures = evaluation.record, evaluation.measures
    name, metric = record.foundation.name.casefold(), record.units is Units.METRIC
    drop, double = hammer.kind is HammerKind.GRAVITY, hammer.kind.is_double_acting
    single = not (drop or double or hammer.kind is HammerKind.VIBRATORY)
    return {
        "metric": metric,
        "district": re.sub(r"(?i)^dist(?:rict\b|\.)\s*", "", record.project.district),
        "weight_word": "Mass" if metric else "Weight",
        "hammer": hammer,
        "hammer_kinds": [
            ("Drop (Gravity)", drop),
            ("Single Acting (Power)", single),
            ("Double Acting (Power)", double),
        ],
        "rated_energy": amount(hammer.rated_energy, measures.energy),
        "ram_weight": amount(hammer.ram_weight, measures.weight),
        "cap_weight": amount(hammer.cap_weight, measures.weight),
        "methods": [(each.value, each is evaluation.formula.method) for each in DesignMethod],
        "equations": equations(piles),
        "substructures": [("Abutment", "abut" in name), ("Pier", "pier" in name)],
        "required": plain(evaluation.required),
    }


def size_of(evaluation: Evaluation, pile_type: PileType) -> str:
    """Return the Size box. A timber's has its condition and diameters, which the forms ask for."""
    if pile_type.material is Material.TIMBER:
        return timber(evaluation, pile_type)
    square = f"{amount(pile_type.side, evaluation.measures.set)} square" if pile_type.side else ""
    return pile_type.size or square


def shown_energy(reading: ReadingResult) -> str:
    return fixed(reading.energy.value, 0) if reading.energy and reading.observed else ""


def later_note(pile: PileResult, reading: ReadingResult) -> str:
    """What a reading after the final drive was: "Redrive after 1 day: 47% gain"."""
    if reading.stage is Stage.EXTENSION:
        return f"After {reading.label}"
    note, before = reading.label.capitalize(), pile.driving_before(reading)
    driven = before.date if before else pile.pile.date
    if reading.date and driven:
        days = (reading.date - driven).days
        note += {0: " on the same day", 1: " after 1 day"}.get(days, f" after {days} days")
    if reading is pile.last_redrive and pile.gain is not None:
        note += f": {fixed(abs(pile.gain) * 100, 0)}% {'loss' if pile.gain < 0 else 'gain'}"
    return note


def of_hardware(evaluation: Evaluation, pile: PileResult) -> Iterator[str]:
    if ordered := short_of(evaluation.record, pile):
        whose = "plan" if pile.pile.test else "authorized"
        yield f"Actual length short of the {whose} {amount(ordered, evaluation.measures.length)}."
    if pile.pile.tip_protection:
        yield "Tip protection."
    factors = (each.system.batter_factor for each in pile.readings if each.system)
    if (factor := next(factors, 1)) != 1:
        yield f"Bearing includes the batter factor, {fixed(factor, 5)}."
