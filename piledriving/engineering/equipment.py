"""Hammers and pile types."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from .values import Count, Frozen, Label, Line, NonNegative, Positive


class HammerKind(StrEnum):
    GRAVITY = "gravity"
    DIESEL = "diesel"
    CLOSED_END_DIESEL = "closed-end-diesel"
    AIR_STEAM = "air-steam"
    DOUBLE_ACTING = "double-acting"
    HYDRAULIC = "hydraulic"
    VIBRATORY = "vibratory"

    @property
    def label(self) -> str:
        return _KIND_LABELS[self]

    @property
    def is_diesel(self) -> bool:
        return self in (HammerKind.DIESEL, HammerKind.CLOSED_END_DIESEL)

    @property
    def is_double_acting(self) -> bool:
        return self in (HammerKind.CLOSED_END_DIESEL, HammerKind.DOUBLE_ACTING)


_KIND_LABELS = {
    HammerKind.GRAVITY: "Gravity (drop)",
    HammerKind.DIESEL: "Diesel, open-end",
    HammerKind.CLOSED_END_DIESEL: "Diesel, closed-end",
    HammerKind.AIR_STEAM: "Air or steam, single-acting",
    HammerKind.DOUBLE_ACTING: "Air or steam, double-acting",
    HammerKind.HYDRAULIC: "Hydraulic",
    HammerKind.VIBRATORY: "Vibratory",
}


class Material(StrEnum):
    STEEL_H = "steel-h"
    STEEL_SHELL = "steel-shell"
    MONOTUBE = "monotube"
    TIMBER = "timber"
    CONCRETE = "concrete"

    @property
    def label(self) -> str:
        return "Steel H" if self is Material.STEEL_H else self.replace("-", " ").capitalize()

    @property
    def is_steel(self) -> bool:
        return self not in (Material.TIMBER, Material.CONCRETE)


class TimberCondition(StrEnum):
    GREEN = "green"
    AIR_DRY = "air-dry"
    TREATED = "treated"

    @property
    def label(self) -> str:
        return self.replace("-", " ").capitalize()


class Hammer(Frozen):
    """A hammer with its cap. Weights are lb or kg."""

    name: Line = ""
    kind: HammerKind
    number: Line = ""
    ram_weight: Positive
    """W. For Iowa's gravity hammer, its effective weight."""
    gross_weight: Positive | None = None
    anvil_weight: NonNegative | None = None
    cap_weight: NonNegative | None = None
    cap_number: Line = ""
    rated_energy: Positive | None = None
    """The maker's maximum, ft-lb or N-m."""
    max_stroke: Positive | None = None
    """ft or mm."""

    @property
    def description(self) -> str:
        kind = self.kind.label
        return kind if self.name.casefold() in kind.casefold() else f"{self.name} · {kind}"


class MonotubeSection(Frozen):
    type: Label
    length: Positive


class PileType(Frozen):
    """What a pile is made of, with whatever is needed to weigh it."""

    material: Material
    size: Line = ""
    unit_weight: Positive | None = None
    """lb/ft or kg/m. When typed, it is used in place of any table."""
    side: Positive | None = None
    """Of a square concrete pile, in or mm."""
    species: Line = ""
    condition: TimberCondition | None = None
    circumferences: Annotated[tuple[Positive, ...], Field(max_length=50)] = ()
    """Measured at the midpoints of sample timber piles, in inches (Iowa's method)."""
    butt_diameter: Positive | None = None
    """Of a timber pile, in or mm (Mn/DOT's method)."""
    tip_diameter: Positive | None = None
    gauge: Count | None = None
    sections: Annotated[tuple[MonotubeSection, ...], Field(max_length=20)] = ()

    @property
    def description(self) -> str:
        sections = " + ".join(f"{each.type} × {each.length:g}" for each in self.sections)
        monotube = f"{self.gauge} gauge {sections}".strip() if self.gauge else ""
        square = f"{self.side:g} × {self.side:g}" if self.side else ""
        detail = self.size or self.species or monotube or square
        return f"{self.material.label}, {detail}" if detail else self.material.label
