"""What a pile weighs, by the tables of Iowa DOT and Mn/DOT."""

import math
from functools import lru_cache

from ..equipment import Material, PileType
from ..errors import OutOfRange
from ..rounding import plain
from ..units import Units
from .monotube import (
    MONOTUBE_GAUGES,
    MONOTUBE_SECTIONS,
    monotube_weight,
)
from .result import (
    PileWeight,
    by_length,
    feet,
    from_pounds,
    inches,
)
from .steel import (
    h_pile_weight,
    h_sections,
    shell_sizes,
    shell_weight,
)
from .timber import (
    SPECIES,
    iowa_timber_weight,
    mndot_timber_weight,
)

__all__ = [
    "MONOTUBE_GAUGES",
    "MONOTUBE_SECTIONS",
    "SPECIES",
    "PileWeight",
    "h_sections",
    "pile_weight",
    "shell_sizes",
]

CONCRETE_DENSITY = 150  # lb/ft³


@lru_cache(maxsize=1024)  # Most of a foundation's piles are alike.
def pile_weight(pile_type: PileType, length: float, units: Units) -> PileWeight:
    """The weight in lb or kg of `length` ft or m of pile. A typed weight per length always wins.

    Raises OutOfRange, saying what to type, when the pile type does not settle the weight.
    """
    if not 0 < length < math.inf:
        raise OutOfRange("length", "Type the pile's length, greater than zero.")
    if pile_type.unit_weight:
        source = "The weight per length that was typed."
        return by_length(pile_type.unit_weight, units, length, units, source=source)
    match pile_type.material:
        case Material.STEEL_H:
            return h_pile_weight(pile_type.size, length, units)
        case Material.STEEL_SHELL:
            return shell_weight(pile_type.size, length, units)
        case Material.MONOTUBE:
            return monotube_weight(pile_type.gauge, pile_type.sections, length, units)
        case Material.TIMBER:
            return _timber_weight(pile_type, length, units)
        case Material.CONCRETE:
            return _concrete_weight(pile_type.side, length, units)


def _timber_weight(timber: PileType, length: float, units: Units) -> PileWeight:
    if timber.circumferences:
        return iowa_timber_weight(
            timber.species, timber.condition, timber.circumferences, length, units
        )
    if timber.butt_diameter and timber.tip_diameter:
        return mndot_timber_weight(
            timber.butt_diameter, timber.tip_diameter, timber.condition, length, units
        )
    raise OutOfRange(
        "circumferences",
        "Type the timber's midpoint circumference and species (Iowa), "
        "its butt and tip diameters (Mn/DOT), or its weight.",
    )


def _concrete_weight(side: float | None, length: float, units: Units) -> PileWeight:
    """A square pile: side^2 x length x 150 lb/ft^3, from Iowa DOT's ENR pile tables."""
    if not side:
        raise OutOfRange("side", "Type the side of the square pile, or its weight per length.")
    width, run = inches(side, units), feet(length, units)
    volume = (width / 12) ** 2 * run
    return from_pounds(
        volume * CONCRETE_DENSITY,
        units,
        working=f"({plain(width)} in ÷ 12)² × {plain(run)} ft × {CONCRETE_DENSITY} lb/ft³",
        source="Iowa DOT, ENR pile tables: concrete piles weigh 150 lb/ft³.",
        cubic_feet=volume,
    )
