"""What a pile weighs."""

from ..engineering.equipment import Material, PileType
from ..engineering.errors import OutOfRange
from ..engineering.rounding import tidy
from ..engineering.units import Units
from ..engineering.values import Positive
from ..engineering.weights import pile_weight
from .definition import Calculator, Result, required, steps, unusual


class WeightInput(PileType):
    units: Units = Units.US
    length: Positive | None = None
    """ft or m. For a monotube, the sum of its sections if blank."""
    circumference: Positive | None = None
    """One timber pile's midpoint circumference, in place of `circumferences`."""


class WeightResult(Result):
    units: Units
    weight: float
    """lb or kg."""
    volume: float | None
    """ft³ or m³, where the method finds one."""
    length: float


def weigh(given: WeightInput) -> WeightResult:
    if given.circumference:
        if given.circumferences:
            raise OutOfRange("circumference", "Give this or the list of circumferences, not both.")
        given = given.model_copy(update={"circumferences": (given.circumference,)})
    length = given.length
    if length is None and given.material is Material.MONOTUBE:
        whole = tidy(sum(section.length for section in given.sections))
        length = required(whole or None, "sections", "a monotube's weight")
    length = required(length, "length", "the pile's weight")
    weighed = pile_weight(given, length, given.units)
    lone = given.material is Material.TIMBER and weighed.volume and len(given.circumferences) == 1
    warnings = unusual(given.units, length=length)
    if lone:
        warnings.append("Iowa averages at least two piles of each length and species.")
    return WeightResult(
        units=given.units,
        weight=weighed.weight,
        volume=weighed.volume,
        length=length,
        working=steps((given.description, weighed.working)),
        warnings=tuple(warnings),
        source=weighed.source,
    )


PILE_WEIGHT = Calculator(
    name="pile-weight",
    title="Pile weight",
    summary="H-piles, pipe, shells, monotubes, timber and concrete, by both agencies' tables.",
    source="Iowa DOT's ENR pile tables, and Mn/DOT Bridge Construction Manual 5-393.164.",
    input=WeightInput,
    result=WeightResult,
    function=weigh,
)
