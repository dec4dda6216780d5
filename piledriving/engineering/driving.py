"""A formula, a hammer and a pile put together: bearing from set, and set from bearing."""

import math
from dataclasses import dataclass
from typing import Self

from .equations import Equation, ImpactEquation
from .equipment import Hammer, Material
from .formulas import FORMULAS, Formula, FormulaId, FormulaSettings, Job
from .readings import batter_factor
from .rounding import half_up, round_down
from .units import Measures, Units


@dataclass(frozen=True)
class DrivingSystem:
    """Everything in a bearing except the energy and the set.

    >>> d22 = Hammer(kind="diesel", ram_weight=4850, anvil_weight=1600, cap_weight=2100)
    >>> system = DrivingSystem.of(
    ...     FormulaId.IOWA_ENR, Units.US, d22, Material.STEEL_H, pile_weight=1764
    ... )
    >>> half_up(system.bearing(energy=4850 * 5, set_=0.362), 1)
    37.0
    >>> system.passing_set(35, energy=4850 * 5)
    0.388
    """

    formula: Formula
    equation: Equation
    text: str
    """The equation as it is written on a form."""
    units: Units
    ram_weight: float
    pile_weight: float
    cap_weight: float
    anvil_weight: float
    """0 where the agency leaves the anvil out of M."""
    batter_factor: float
    agency_measures: Measures | None = None
    """Where bearings are not in tons or kN."""

    @classmethod
    def of(
        cls,
        formula: FormulaId,
        units: Units,
        hammer: Hammer,
        material: Material,
        *,
        pile_weight: float,
        settings: FormulaSettings | None = None,
        counts_anvil: bool | None = None,
        batter: float | None = None,
        measures: Measures | None = None,
    ) -> Self:
        """Raises OutOfRange where the formula does not apply.

        Pass `batter` only where the batter factor is to be applied.
        """
        chosen = FORMULAS[formula]
        job = Job(units, hammer, material, settings or FormulaSettings())
        equation, text = chosen.written_for(job)
        if counts_anvil is None:
            counts_anvil = chosen.counts_anvil
        return cls(
            formula=chosen,
            equation=equation,
            text=text,
            units=units,
            ram_weight=hammer.ram_weight,
            pile_weight=pile_weight,
            cap_weight=hammer.cap_weight or 0.0,
            anvil_weight=(hammer.anvil_weight or 0.0) if counts_anvil else 0.0,
            batter_factor=1.0 if batter is None else batter_factor(batter),
            agency_measures=measures,
        )

    @property
    def measures(self) -> Measures:
        return self.agency_measures or self.units.measures

    @property
    def driven_weight(self) -> float:
        """M."""
        return self.pile_weight + self.cap_weight + self.anvil_weight

    @property
    def uses_weights(self) -> bool:
        return isinstance(self.equation, ImpactEquation) and self.equation.r != 1

    @property
    def weight_ratio(self) -> float | None:
        """(W + rM) / (W + M), for the formulas that have it."""
        if isinstance(self.equation, ImpactEquation) and self.uses_weights:
            return self.equation.weight_ratio(self.ram_weight, self.driven_weight)
        return None

    def bearing(self, energy: float, set_: float) -> float | None:
        """Unrounded, in tons or kN. None means refusal: the formula has no value at S = 0."""
        force = self.equation.force(energy, set_, self.ram_weight, self.driven_weight)
        if force is None:
            return None
        return force * self.batter_factor / self.measures.force_per_bearing

    def set_for(self, bearing: float, energy: float) -> float:
        """The exact inverse of `bearing`. Under 0 when no set would give so much."""
        force = bearing * self.measures.force_per_bearing / self.batter_factor
        return self.equation.set_for(force, energy, self.ram_weight, self.driven_weight)

    def passing_set(self, required: float, energy: float) -> float | None:
        """The largest printed set that reaches `required`. None when this energy cannot."""
        set_ = round_down(self.set_for(required, energy), self.measures.set_places)
        return set_ if set_ > 0 else None

    def passing_blows(self, required: float, energy: float) -> int | None:
        """The fewest blows per foot or 0.25 m whose printed set reaches `required`."""
        set_ = self.passing_set(required, energy)
        if set_ is None:
            return None
        measures = self.measures
        moved, places = measures.interval_penetration, measures.set_places
        blows = max(1, math.floor(moved / (set_ + 0.5 / 10**places)))
        while half_up(moved / blows, places) > set_:
            blows += 1
        return blows
