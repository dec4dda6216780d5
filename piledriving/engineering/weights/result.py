"""The result of weighing a pile, and the exact factors between the two unit systems."""

from dataclasses import dataclass

from ..rounding import plain
from ..units import Units

METRES_PER_FOOT = 0.3048
MILLIMETRES_PER_INCH = 25.4
KILOGRAMS_PER_POUND = 0.45359237


@dataclass(frozen=True)
class PileWeight:
    """A pile's unrounded weight (lb or kg), its volume (ft³ or m³) and how they were found."""

    weight: float
    working: str
    source: str
    volume: float | None = None


def feet(length: float, units: Units) -> float:
    return length if units is Units.US else length / METRES_PER_FOOT


def inches(dimension: float, units: Units) -> float:
    return dimension if units is Units.US else dimension / MILLIMETRES_PER_INCH


def from_pounds(
    pounds: float, units: Units, *, working: str, source: str, cubic_feet: float | None = None
) -> PileWeight:
    """Finish a sum that its source gives in US units only."""
    working = f"{working} = {plain(pounds, at_most=1)} lb"
    if units is Units.US:
        return PileWeight(pounds, working, source, cubic_feet)
    kilograms = pounds * KILOGRAMS_PER_POUND
    volume = None if cubic_feet is None else cubic_feet * METRES_PER_FOOT**3
    return PileWeight(kilograms, f"{working} = {plain(kilograms, at_most=1)} kg", source, volume)


def by_length(
    rate: float, rate_units: Units, length: float, units: Units, *, source: str, lead: str = ""
) -> PileWeight:
    """Weigh a uniform pile whose weight per foot or meter may be in the other unit system."""
    if rate_units is not units:
        factor = KILOGRAMS_PER_POUND / METRES_PER_FOOT
        rate = rate * factor if units is Units.METRIC else rate / factor
    mass, run = units.measures.weight, units.measures.length
    weight = rate * length
    working = (
        f"{plain(rate)} {mass}/{run} × {plain(length)} {run} = {plain(weight, at_most=1)} {mass}"
    )
    return PileWeight(weight, lead + working, source)
