"""The Pile and Driving Equipment Data Form (Mn/DOT figure A 5-393.161), in its US units."""

from typing import Literal, Self

from pydantic import model_validator

from ..engineering.errors import OutOfRange
from ..engineering.rounding import fixed, tidy
from ..engineering.units import Units
from ..engineering.values import Count, Frozen, Line, Name, Paragraph, Positive
from ..record import Date
from .definition import unusual

# Makers round both the rating and the stroke.
_ENERGY_SLACK = 1.02


class Cushion(Frozen):
    material: Line = ""
    area: Positive | None = None
    thickness: Positive | None = None
    """Of one plate or sheet."""
    layers: Count | None = None

    @property
    def total_thickness(self) -> float | None:
        return tidy(self.thickness * self.layers) if self.thickness and self.layers else None


class EquipmentData(Frozen):
    format: Literal[1] = 1
    structure: Line = ""
    contractor: Line = ""

    manufacturer: Name
    model: Line = ""
    hammer_type: Line = ""
    serial_number: Line = ""
    rated_energy: Positive | None = None
    rated_stroke: Positive | None = None
    least_energy: Positive | None = None
    most_energy: Positive | None = None
    least_stroke: Positive | None = None
    most_stroke: Positive | None = None
    ram_weight: Positive | None = None
    modifications: Paragraph = ""

    striker_weight: Positive | None = None
    striker_diameter: Positive | None = None
    striker_thickness: Positive | None = None
    hammer_cushion: Cushion = Cushion()
    second_hammer_cushion: Cushion = Cushion()
    """The other material of a composite cushion."""
    helmet_weight: Positive | None = None
    pile_cushion: Cushion = Cushion()

    pile_type: Line = ""
    wall_thickness: Positive | None = None
    taper: Line = ""
    pile_area: Positive | None = None
    pile_unit_weight: Positive | None = None
    ordered_length: Positive | None = None
    design_load: Positive | None = None
    """Kips, like the nominal resistance."""
    nominal_resistance: Positive | None = None
    splice: Paragraph = ""
    driving_shoe: Paragraph = ""

    submitted_by: Line = ""
    submitted_on: Date | None = None
    telephone: Line = ""
    fax: Line = ""

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        for name in ("energy", "stroke"):
            least, most = getattr(self, f"least_{name}"), getattr(self, f"most_{name}")
            if least and most and least > most:
                raise OutOfRange(f"most_{name}", f"The range of {name} must run from low to high.")
        return self

    @property
    def hammer_name(self) -> str:
        return f"{self.manufacturer} {self.model}".strip()

    @property
    def hammer_cushion_thickness(self) -> float | None:
        parts = (self.hammer_cushion, self.second_hammer_cushion)
        return tidy(sum(part.total_thickness or 0 for part in parts)) or None

    @property
    def warnings(self) -> list[str]:
        """Figures that an engineer would question before approving."""
        warnings = unusual(
            Units.US,
            rated_energy=self.rated_energy,
            max_stroke=self.rated_stroke,
            ram_weight=self.ram_weight,
        )
        if self.rated_energy and self.ram_weight and self.rated_stroke:
            fall = self.ram_weight * self.rated_stroke
            if self.rated_energy > fall * _ENERGY_SLACK:
                warnings.append(
                    f"The rated energy is more than ram × stroke, {fixed(fall, 0)} ft-lb. "
                    "That is possible only for a double-acting hammer."
                )
        if self.rated_energy and self.most_energy and self.most_energy > self.rated_energy:
            warnings.append("The operating energy runs above the maximum rated energy.")
        return warnings


class Approval(Frozen):
    """The engineer's decision, made on the contractor's wave equation analysis."""

    approved: bool
    note: Paragraph = ""

    @model_validator(mode="after")
    def _a_refusal_has_a_reason(self) -> Self:
        if not self.approved and not self.note:
            raise OutOfRange("note", "Say why the equipment is not approved.")
        return self


EquipmentSheet = EquipmentData
"""The released name."""
