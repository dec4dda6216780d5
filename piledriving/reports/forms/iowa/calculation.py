"""The back of the original: the weight factor for each pile weight, then 3WH for each ram rise."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....agencies.results import Evaluation, PileResult, ReadingResult
from ....engineering.driving import DrivingSystem
from ....engineering.equations import ImpactEquation
from ....engineering.equipment import PileType
from ....engineering.errors import OutOfRange
from ....engineering.readings import BATTER_FRICTION, Energy, EnergySource
from ....engineering.rounding import fixed, plain, tidy
from ....engineering.weights import pile_weight
from ..parts import Part, amount
from ..remarks import piles_named
from .log import FORM

MOST_WEIGHTS_IN_A_PART = 60

_ENERGY_SOURCES = {
    EnergySource.MEASURED: "measured",
    EnergySource.RATED: "75% of rated",
    EnergySource.RATED_ON_ROCK: "rated",
}


@dataclass(frozen=True, order=True)
class Drop:
    """One ram rise, vertical or at one batter, down to a formula with only S left in it."""

    order: tuple[float, float]
    rise: str
    energy: str
    bearing: str
    passing_set: str


@dataclass(frozen=True)
class Weight:
    heading: str
    piles: str
    formula: str
    weighing: str
    terms: list[tuple[str, str]]
    total: str
    factor: str
    drops: list[Drop]


Used = list[tuple[PileResult, ReadingResult]]


def calculation(evaluation: Evaluation, piles: Sequence[PileResult]) -> Iterator[Part]:
    used: dict[tuple[DrivingSystem, PileType, float | None], Used] = {}
    batters = {}
    for pile in piles:
        for each in pile.readings:
            if each.system is None or each.bearing is None:
                continue
            vertical = replace(each.system, batter_factor=1.0)
            used.setdefault((vertical, pile.pile_type, each.length), []).append((pile, each))
            if pile.pile.batter and each.system != vertical:
                batters[pile.pile.batter] = each.system.batter_factor
    weights = [
        _weight(evaluation, system, system.equation, readings)
        for (system, *_), readings in used.items()
        if isinstance(system.equation, ImpactEquation)
    ]
    factors = [_batter_factor(*pair) for pair in sorted(batters.items())]
    for start in range(0, max(len(weights), 1), MOST_WEIGHTS_IN_A_PART):
        context = {
            "weights": weights[start : start + MOST_WEIGHTS_IN_A_PART],
            "batters": [] if start else factors,
            "required": amount(evaluation.required, evaluation.measures.bearing),
        }
        yield Part("reports/iowa/calculation.html", FORM, "Calculation of pile bearing", context)


def _weight(
    evaluation: Evaluation, system: DrivingSystem, equation: ImpactEquation, used: Used
) -> Weight:
    pile, reading = used[0]
    ram, driven = system.ram_weight, system.driven_weight
    terms = {
        "W (ram)": ram,
        "Cap": system.cap_weight,
        "Anvil": system.anvil_weight,
        "Pile": system.pile_weight,
    }
    total = plain(ram + driven, at_most=1)
    above = "W" if equation.r == 0 else f"(W + {equation.r:g}M)"
    ratio = fixed(equation.weight_ratio(ram, driven), 4)
    drops = {
        _drop(each.system, equation, each.energy, owner.pile.batter, each.passing_set)
        for owner, each in used
        if each.system and each.energy
    }
    length = amount(reading.length, evaluation.measures.length)
    return Weight(
        heading=f"{length} {pile.pile_type.description}".strip(),
        piles=piles_named(list(dict.fromkeys(owner.number for owner, _ in used))),
        formula=system.text,
        weighing=_weighing(evaluation, pile, reading),
        terms=[(name, plain(weight, at_most=1)) for name, weight in terms.items() if weight],
        total=total,
        factor=f"{above}/(W + M) = {plain(ram + equation.r * driven, at_most=1)}/{total} = {ratio}",
        drops=sorted(drops),
    )


def _weighing(evaluation: Evaluation, pile: PileResult, reading: ReadingResult) -> str:
    """The sum behind the pile's weight, unless the weight was typed."""
    if reading.length is None:
        return "as entered"
    try:
        found = pile_weight(pile.pile_type, reading.length, evaluation.record.units)
    except OutOfRange:
        return "as entered"
    return found.working if tidy(found.weight) == reading.pile_weight else "as entered"


def _drop(
    system: DrivingSystem,
    equation: ImpactEquation,
    energy: Energy,
    batter: float | None,
    passing_set: float | None,
) -> Drop:
    """In tons: the one place where Iowa's method turns pounds into them."""
    measures, ram, k = system.units.measures, system.ram_weight, f"{equation.k:g}"
    ton = measures.force_per_bearing
    term = fixed(equation.k * energy.value / ton, 2)
    if energy.drop is None:
        rise = _ENERGY_SOURCES[energy.source]
        working = f"{k}E = {k}({fixed(energy.value, 0)}/{plain(ton)}) = {term}"
    else:
        rise = amount(energy.drop, measures.stroke, at_least=1)
        working = f"{k}WH = {k}({plain(ram / ton, at_most=4)})({plain(energy.drop, 1)}) = {term}"

    below = f"/(S + {equation.c:g})"
    numerator = equation.numerator(energy.value, ram, system.driven_weight) / ton
    factors = fixed(equation.weight_ratio(ram, system.driven_weight), 4)
    if system.batter_factor != 1:
        rise += f", batter 1:{plain(batter)}"
        factors += f" × {fixed(system.batter_factor, 5)}"
    numerator *= system.batter_factor
    return Drop(
        order=(energy.value, -system.batter_factor),
        rise=rise,
        energy=working,
        bearing=f"P = {term}{below} × {factors} = {fixed(numerator, 3)}{below}",
        passing_set=fixed(passing_set, measures.set_places) or "none",
    )


def _batter_factor(batter: float, factor: float) -> str:
    slope = math.hypot(1, batter)
    return (
        f"Batter factor (1:{plain(batter)}) = cos a − f sin a = {fixed(batter / slope, 5)} − "
        f"({fixed(BATTER_FRICTION, 2)})({fixed(1 / slope, 5)}) = {fixed(factor, 5)}"
    )
