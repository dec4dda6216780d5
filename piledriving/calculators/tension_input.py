"""A concrete pile and its driving system, as Goble's method describes them."""

import math
from typing import Annotated

from pydantic import Field

from ..engineering.values import Count, Fraction, Frozen, NonNegative, Positive
from .pulse import GRAVITY, PulseConstants, wave_speed

SHORTENED_THICKNESS = 0.75
MOST_SHEETS = 40
MOST_PRESTRESS_KSI = 5
"""This product's own limit, far above any pile's. It catches a figure in psi."""


class ConcretePile(Frozen):
    area_in2: Positive = Field(title="Pile area (in²)")
    modulus_ksi: Positive = Field(title="Concrete modulus (ksi)")
    length_ft: Positive = Field(title="Pile length (ft)")
    prestress_ksi: NonNegative = Field(title="Prestress (ksi)")
    unit_weight_pcf: Positive = Field(default=150, title="Concrete weight (lb/ft³)")

    @property
    def speed(self) -> float:
        """The wave speed c, in ft/ms."""
        return wave_speed(self.modulus_ksi, self.unit_weight_pcf) / 1000

    @property
    def impedance(self) -> float:
        """EA/c, in kip·s/ft."""
        return self.modulus_ksi * self.area_in2 / (self.speed * 1000)

    @property
    def return_time(self) -> float:
        """2L/c, in ms."""
        return 2 * self.length_ft / self.speed

    @property
    def doubts(self) -> list[str]:
        """A prestress in the wrong unit would pass any tension."""
        if self.prestress_ksi <= MOST_PRESTRESS_KSI:
            return []
        return [
            f"A prestress of {self.prestress_ksi:g} ksi is unusual. Is it in psi, or the strands'?"
        ]


class TensionInput(ConcretePile):
    ram_kips: Positive | None = Field(default=None, title="Ram (kips)")
    stroke_ft: Positive = Field(title="Stroke (ft)")
    efficiency: Fraction = Field(title="Hammer efficiency", description="0.8 is 80%.")
    helmet_kips: Positive | None = Field(default=None, title="Helmet (kips)")
    capblock_kips_per_in: Positive | None = Field(
        default=None, title="Capblock stiffness (kips/in)"
    )
    side_resistance_kips: NonNegative = Field(default=0, title="Side resistance (kips)")
    toe_effect_kips: NonNegative = Field(
        default=0,
        title="Fs from toe resistance (kips)",
        description="Added to half the side resistance.",
    )
    damping: NonNegative = Field(title="Case damping Jc", le=2)
    cushion_kips_per_in: Positive | None = Field(
        default=None,
        title="Cushion stiffness (kips/in)",
        description="Or type the sheets. With neither, the fewest sheets that pass are used.",
    )
    plywood_sheets: Annotated[Count, Field(ge=1, le=MOST_SHEETS)] | None = Field(
        default=None, title="Plywood sheets"
    )
    sheet_thickness_in: Positive = Field(default=0.75, title="Sheet thickness (in)")
    plywood_modulus_ksi: Positive = Field(default=30, title="Plywood modulus (ksi)")
    cushion_area_in2: Positive | None = Field(
        default=None,
        title="Cushion area (in²)",
        description="The pile's area if blank. For a hollow pile, type its solid top's area.",
    )
    pulse: PulseConstants | None = None

    @property
    def velocity(self) -> float:
        return math.sqrt(2 * GRAVITY * self.stroke_ft * self.efficiency)

    def plywood_stiffness(self, sheets: int) -> float:
        thickness = sheets * self.sheet_thickness_in * SHORTENED_THICKNESS
        return (self.cushion_area_in2 or self.area_in2) * self.plywood_modulus_ksi / thickness
