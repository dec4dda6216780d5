"""Timber pile weights: Iowa's from circumference and species, Mn/DOT's from the end diameters."""

import math
import re
from collections.abc import Collection, Sequence
from itertools import product
from statistics import fmean

from ..equipment import TimberCondition
from ..errors import OutOfRange
from ..rounding import half_up, plain
from ..units import Units
from .result import (
    KILOGRAMS_PER_POUND,
    PileWeight,
    feet,
    from_pounds,
    inches,
)
from .timber_tables import DENSITIES, TREATED_WEIGHTS

SPECIES = tuple(DENSITIES)

PRESERVATIVE_DENSITY = 12  # lb/ft³, added to the air-dry density
TREATED_SOFTWOOD_DENSITY = 45  # lb/ft³, the density that Mn/DOT's table works out to
AIR_DRY_FACTOR = 0.80


def iowa_volume(circumference: float, length: float) -> float:
    """Cubic feet as Iowa's volume table prints them, from inches at midpoint and feet.

    >>> iowa_volume(32.34, 30)
    17.4
    """
    to_quarter_inch = half_up(circumference * 4, 0) / 4
    diameter = half_up(to_quarter_inch / 3.1416, 1)
    return half_up(3 * length * diameter**2 * 0.001818, 1)


def iowa_timber_weight(
    species: str,
    condition: TimberCondition | None,
    circumferences: Sequence[float],
    length: float,
    units: Units,
) -> PileWeight:
    """The mean `iowa_volume` x the species' density, from Iowa DOT's ENR pile tables."""
    density = _density(species, condition)
    volumes = [iowa_volume(inches(each, units), feet(length, units)) for each in circumferences]
    if not all(volumes):
        raise OutOfRange(
            "circumferences",
            "That circumference and length hold no measurable volume. Type the circumference in "
            f"{'inches' if units is Units.US else 'millimeters'}.",
        )
    volume = fmean(volumes)
    listed = " + ".join(map(str, volumes))
    mean = listed if len(volumes) == 1 else f"({listed}) ÷ {len(volumes)}"
    return from_pounds(
        volume * density,
        units,
        working=f"{mean} ft³ × {density} lb/ft³",
        source="Iowa DOT, ENR pile tables: volume of round piles and weight of species of wood.",
        cubic_feet=volume,
    )


def mndot_timber_weight(
    butt: float, tip: float, condition: TimberCondition | None, length: float, units: Units
) -> PileWeight:
    """Interpolate Mn/DOT's table. Beyond it, use the cone that it tabulates, and say so."""
    if tip > butt:
        raise OutOfRange("tip_diameter", "The tip is the small end: type a tip under the butt.")
    mass, run, across = units.measures.weight, units.measures.length, units.measures.set
    working = f"{plain(length)} {run}, butt {plain(butt)} {across}, tip {plain(tip)} {across}"
    weight = _interpolate((length, tip, butt), units)
    if weight is None:
        big, small = inches(butt, units) / 12, inches(tip, units) / 12
        cubic_feet = math.pi / 12 * feet(length, units) * (big**2 + big * small + small**2)
        weight = cubic_feet * TREATED_SOFTWOOD_DENSITY
        weight *= 1 if units is Units.US else KILOGRAMS_PER_POUND
        working += f", beyond the table, so a cone at {TREATED_SOFTWOOD_DENSITY} lb/ft³"
    working += f": {plain(weight, at_most=1)} {mass}"
    if condition is TimberCondition.AIR_DRY:
        weight *= AIR_DRY_FACTOR
        working += f" × {AIR_DRY_FACTOR:.2f} for air-dry wood = {plain(weight, at_most=1)} {mass}"
    source = "Mn/DOT Bridge Construction Manual 5-393.164, treated or green softwood piles."
    return PileWeight(weight, working, source)


def _interpolate(point: tuple[float, float, float], units: Units) -> float | None:
    table = TREATED_WEIGHTS[units]
    sides = [_neighbours(value, {key[axis] for key in table}) for axis, value in enumerate(point)]
    shares = {
        (length, tip, butt): a * b * c for (length, a), (tip, b), (butt, c) in product(*sides)
    }
    if not shares or not shares.keys() <= table.keys():
        return None
    return sum(table[corner] * share for corner, share in shares.items())


def _neighbours(value: float, marks: Collection[float]) -> list[tuple[float, float]]:
    """The marks on either side of a value, each with its share; none beyond the ends."""
    below = max((mark for mark in marks if mark <= value), default=None)
    above = min((mark for mark in marks if mark >= value), default=None)
    if below is None or above is None:
        return []
    if below == above:
        return [(below, 1)]
    share = (value - below) / (above - below)
    return [(below, 1 - share), (above, share)]


def listed_species(species: str) -> str | None:
    """Return the name that Iowa's table gives a species, or None if the table lacks it."""
    return next((name for name in SPECIES if _words(name) == _words(species)), None)


def _density(species: str, condition: TimberCondition | None) -> int:
    density = DENSITIES.get(listed_species(species) or "")
    if density is None:
        raise OutOfRange(
            "species",
            "Choose a species from Iowa's table, such as Pine-Southern Yellow, "
            "or type the pile's weight.",
        )
    match condition:
        case TimberCondition.GREEN:
            return density.green
        case TimberCondition.AIR_DRY:
            return density.air_dry
        case TimberCondition.TREATED:
            return density.air_dry + PRESERVATIVE_DENSITY
    raise OutOfRange("condition", "Say whether the wood is green, air-dry or treated.")


def _words(name: str) -> frozenset[str]:
    """Lets "Douglas fir" match "Fir-Douglas", and Iowa's own spelling "Tamarak" match."""
    return frozenset(re.findall(r"[a-z]+", name.casefold().replace("tamarak", "tamarack")))
