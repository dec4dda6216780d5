"""Hammers and pile types."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from .facts import About, Measure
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

    name: Annotated[Line, About("Make and model")] = ""
    kind: Annotated[HammerKind, About("Kind of hammer")]
    number: Annotated[Line, About("Hammer number")] = ""
    ram_weight: Annotated[Positive, About("Weight of ram", Measure.WEIGHT)]
    """W. For Iowa's gravity hammer, its effective weight."""
    gross_weight: Annotated[Positive | None, About("Gross weight of hammer", Measure.WEIGHT)] = None
    anvil_weight: Annotated[NonNegative | None, About("Weight of anvil", Measure.WEIGHT)] = None
    cap_weight: Annotated[
        NonNegative | None, About("Weight of cap", Measure.WEIGHT, help="0 for no cap.")
    ] = None
    cap_number: Annotated[Line, About("Cap number")] = ""
    rated_energy: Annotated[Positive | None, About("Maximum rated energy", Measure.ENERGY)] = None
    max_stroke: Annotated[Positive | None, About("Maximum stroke", Measure.STROKE)] = None

    @property
    def description(self) -> str:
        kind = self.kind.label
        return kind if self.name.casefold() in kind.casefold() else f"{self.name} · {kind}"


class MonotubeSection(Frozen):
    type: Annotated[Label, About("Type")]
    length: Annotated[Positive, About("Length", Measure.LENGTH)]


class PileType(Frozen):
    """What a pile is made of, with whatever is needed to weigh it."""

    material: Annotated[Material, About("Material")]
    size: Annotated[Line, About("Size", help="The report prints it.")] = ""
    unit_weight: Annotated[
        Positive | None, About("Weight", Measure.UNIT_WEIGHT, help="Leave blank to use the tables.")
    ] = None
    side: Annotated[Positive | None, About("Side of the square", Measure.SET)] = None
    species: Annotated[Line, About("Species")] = ""
    condition: Annotated[TimberCondition | None, About("Condition")] = None
    circumferences: Annotated[
        tuple[Positive, ...],
        Field(max_length=50),
        About(
            "Midpoint circumferences", Measure.SET, help="Of two or more timber piles: 32 1/4, 33."
        ),
    ] = ()
    butt_diameter: Annotated[Positive | None, About("Butt diameter", Measure.SET)] = None
    tip_diameter: Annotated[Positive | None, About("Tip diameter", Measure.SET)] = None
    gauge: Annotated[Count | None, About("Gauge")] = None
    sections: Annotated[
        tuple[MonotubeSection, ...],
        Field(max_length=20),
        About("Sections", help="From the tip up: Y 15, N14 25."),
    ] = ()

    @property
    def description(self) -> str:
        sections = " + ".join(f"{each.type} × {each.length:g}" for each in self.sections)
        monotube = f"{self.gauge} gauge {sections}".strip() if self.gauge else ""
        square = f"{self.side:g} × {self.side:g}" if self.side else ""
        detail = self.size or self.species or monotube or square
        return f"{self.material.label}, {detail}" if detail else self.material.label
