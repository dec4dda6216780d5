"""Weights of H-piles, pipe and Iowa's cylindrical shells, from their written size."""

import math
import re
import unicodedata

from ..errors import OutOfRange
from ..rounding import plain
from ..units import Units
from .result import (
    KILOGRAMS_PER_POUND,
    METRES_PER_FOOT,
    MILLIMETRES_PER_INCH,
    PileWeight,
    by_length,
    feet,
    from_pounds,
)
from .steel_tables import H_SECTIONS, PIPES

# Weight per foot of one square inch of steel: the ratio of every row in Mn/DOT's pipe table.
STEEL_WEIGHT = {
    Units.US: 3.4,
    Units.METRIC: 3.4 * KILOGRAMS_PER_POUND / METRES_PER_FOOT / MILLIMETRES_PER_INCH**2,
}

# Iowa's Type II and VII shells, by diameter in inches: pounds per foot, and pounds per pile.
IOWA_SHELLS = {12: (18.94, 20), 14: (27.66, 33), 16: (36.87, 50)}

_NUMBER = r"(?:\d{1,3}[ -])?\d{1,2}/[1-9]\d?|\d{0,4}\.\d{1,6}|\d{1,4}"
_UNIT = r"""(?:\s*(?:"|''|”|″|inch(?:es)?|in\.?|mm))?(?:\s*(?:o\.?d\.?|dia\.?))?"""
_PAIR = re.compile(rf"(?<![\d./])({_NUMBER}){_UNIT}\s*[x×*]\s*({_NUMBER})(?![\d/]|[.,]\d)")
# No pile is 100 in across, and none is under 100 mm.
_SMALLEST_METRIC_SIZE = 100


def h_sections(units: Units) -> tuple[str, ...]:
    """The H-pile designations to offer. Others are weighed just the same."""
    return tuple(section.name for section in H_SECTIONS[units])


def shell_sizes(units: Units) -> tuple[str, ...]:
    """The pipe and shell sizes to offer. Other pipe is weighed from its area."""
    iowa = tuple(f"Iowa {diameter}" for diameter in IOWA_SHELLS) if units is Units.US else ()
    return tuple(pipe.name for pipe in PIPES[units]) + iowa


def h_pile_weight(size: str, length: float, units: Units) -> PileWeight:
    pair = _two_numbers(size)
    if pair is None:
        raise OutOfRange(
            "size",
            "Type the H-pile's size, such as HP 10x42 or HP 250x85, or its weight per length.",
        )
    depth, rate = pair
    if rate < depth < _SMALLEST_METRIC_SIZE:
        raise OutOfRange("size", f"Write the depth first, then the weight: HP {rate:g}x{depth:g}.")
    source = "The second number of an H-pile's designation is its weight per foot or meter."
    return by_length(rate, _units_of(depth), length, units, source=source)


def shell_weight(size: str, length: float, units: Units) -> PileWeight:
    """A pipe of a given diameter and wall, or Iowa's shell: lb/ft x length + its ends."""
    if pair := _two_numbers(size):
        return _pipe_weight(*pair, length, units)
    diameters = [int(number) for number in re.findall(r"\d{1,4}", size)]
    if "iowa" in size.casefold() and len(diameters) == 1 and diameters[0] in IOWA_SHELLS:
        rate, ends = IOWA_SHELLS[diameters[0]]
        run = feet(length, units)
        return from_pounds(
            rate * run + ends,
            units,
            working=f"{rate} lb/ft × {plain(run)} ft + {ends} lb",
            source="Iowa DOT, ENR pile tables: cylindrical steel shell piles (Type II or VII).",
        )
    raise OutOfRange(
        "size",
        "Type the shell's diameter and wall, such as 12 x 0.250 or 310 x 6.35; "
        "or Iowa 12, Iowa 14 or Iowa 16; or its weight per length.",
    )


def _pipe_weight(diameter: float, wall: float, length: float, units: Units) -> PileWeight:
    """From Mn/DOT's table (5-393.164), or else pi (D - t) t x 3.4 lb/ft for each in^2 of steel.

    D and t are both in inches or both in mm, and t is under D / 4.
    """
    size_units = _units_of(diameter)
    if wall >= diameter / 4:
        raise OutOfRange(
            "size",
            f"A {wall:g} wall is too thick for a pipe of diameter {diameter:g}. "
            "Type both in inches or both in millimeters.",
        )
    # The tables round sixteenths of an inch (5/16 is 0.312) and their metric equivalents.
    slack = 0.00051 if size_units is Units.US else 0.051
    for pipe in PIPES[size_units]:
        if pipe.diameter == diameter and abs(pipe.wall - wall) <= slack:
            source = "Mn/DOT Bridge Construction Manual 5-393.164, pipe pile table."
            return by_length(pipe.unit_weight, size_units, length, units, source=source)
    area = math.pi * (diameter - wall) * wall
    return by_length(
        area * STEEL_WEIGHT[size_units],
        size_units,
        length,
        units,
        lead=f"π × ({diameter:g} − {wall:g}) × {wall:g} = {plain(area, at_most=3)} "
        f"{'in²' if size_units is Units.US else 'mm²'} of steel; ",
        source="The steel's area, at the 3.4 lb/ft per in² of Mn/DOT's pipe pile table.",
    )


def _units_of(dimension: float) -> Units:
    return Units.US if dimension < _SMALLEST_METRIC_SIZE else Units.METRIC


def _two_numbers(size: str) -> tuple[float, float] | None:
    """Both numbers of "HP10X42", "12 x .250" or '12 3/4" × ⅜"'."""
    spelled = re.sub("[¼-¾⅛-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), size)
    match = _PAIR.search(" ".join(spelled.replace("\N{FRACTION SLASH}", "/").casefold().split()))
    if match is None:
        return None
    first, second = (_value(text) for text in match.groups())
    return (first, second) if first and second else None


def _value(text: str) -> float:
    if "/" not in text:
        return float(text)
    *whole, numerator, denominator = (int(part) for part in re.split(r"[ /-]", text))
    return sum(whole) + numerator / denominator
