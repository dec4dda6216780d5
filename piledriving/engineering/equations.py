"""The two shapes that every driving formula takes.

An equation is plain numbers, so field mode receives it as JSON and keeps no constant of its own.
Forces are in lb or N, energy in ft-lb or N-m, and sets in inches or mm.
"""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class ImpactEquation:
    """P = k E / (S + c) x (W + r M) / (W + M). With r = 1 the weights drop out."""

    k: float
    c: float
    r: float
    energy_unit: float = 1.0
    """E is divided by this first: Mn/DOT's metric gravity formula takes W H in kg-mm."""
    shape: Literal["impact"] = "impact"

    def weight_ratio(self, ram: float, driven: float) -> float:
        return (ram + self.r * driven) / (ram + driven)

    def numerator(self, energy: float, ram: float, driven: float) -> float:
        return self.k * (energy / self.energy_unit) * self.weight_ratio(ram, driven)

    def force(self, energy: float, set_: float, ram: float, driven: float) -> float | None:
        return self.numerator(energy, ram, driven) / (set_ + self.c)

    def set_for(self, force: float, energy: float, ram: float, driven: float) -> float:
        """S = k E (W + r M) / ((W + M) P) - c."""
        return self.numerator(energy, ram, driven) / force - self.c


@dataclass(frozen=True)
class LogarithmicEquation:
    """P = k E^power log10(10 / S) - offset, and never under 0. It has no value at S = 0."""

    k: float
    power: float
    offset: float = 0.0
    energy_cap: float | None = None
    shape: Literal["logarithmic"] = "logarithmic"

    def counted_energy(self, energy: float) -> float:
        return energy if self.energy_cap is None else min(energy, self.energy_cap)

    def _slope(self, energy: float) -> float:
        return self.k * math.pow(self.counted_energy(energy), self.power)

    def force(self, energy: float, set_: float, ram: float, driven: float) -> float | None:
        if set_ == 0:
            return None
        return max(0.0, self._slope(energy) * (1 - math.log10(set_)) - self.offset)

    def set_for(self, force: float, energy: float, ram: float, driven: float) -> float:
        """S = 10 / 10^((P + offset) / (k E^power))."""
        return math.pow(10, 1 - (force + self.offset) / self._slope(energy))


Equation = ImpactEquation | LogarithmicEquation
