"""Forms for a hammer and a pile type."""

import json
import re
from typing import Any

from django import forms

from piledriving import models
from piledriving.engineering.equipment import Hammer, Material, PileType
from piledriving.engineering.errors import OutOfRange
from piledriving.engineering.facts import facts_of
from piledriving.engineering.rounding import plain
from piledriving.engineering.typed_input import parse_number
from piledriving.engineering.weights import (
    MONOTUBE_GAUGES,
    SPECIES,
    h_sections,
    pile_weight,
    shell_sizes,
)
from piledriving.engineering.weights.timber import listed_species
from piledriving.services import access
from piledriving.services.records import hammer_of
from piledriving.web.fields import CHOOSE, TypedField, as_typed, field_for
from piledriving.web.record_forms import THE_REST, RecordForm

MOST_REUSED = 30

# The fields that only one material has. The page hides the others, and they are not saved.
MATERIAL_FIELDS = {
    "side": Material.CONCRETE,
    "species": Material.TIMBER,
    "condition": Material.TIMBER,
    "circumferences": Material.TIMBER,
    "butt_diameter": Material.TIMBER,
    "tip_diameter": Material.TIMBER,
    "gauge": Material.MONOTUBE,
    "sections": Material.MONOTUBE,
}


class HammerForm(RecordForm):
    prefix = "hammer"
    model = Hammer
    required_fields = ("kind", "ram_weight", "cap_weight")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].help_text = "Type, then pick from the catalog."
        self.fields["name"].widget.attrs |= {"list": "hammer-catalogue", "autocomplete": "off"}
        if "gross_weight" in self.fields:
            self.fields["ram_weight"].help_text = "For a gravity hammer, its effective weight."
            self.fields["gross_weight"].widget.attrs["data-when"] = (
                f"{self['kind'].html_name}=gravity"
            )


def hammers_used_by(user: models.User, project: models.Project) -> list[tuple[str, str]]:
    """(description, fields as JSON) of the hammers on this person's jobs, newest first."""
    rows = models.Hammer.objects.filter(
        project__in=access.projects_for(user).filter(units=project.units)
    ).order_by("-pk")
    unit = project.measures.weight
    hammers: dict[Hammer, None] = dict.fromkeys(hammer_of(row) for row in rows[:MOST_REUSED])
    offered = []
    for each in hammers:
        weights = f"ram {plain(each.ram_weight)} {unit}, cap {plain(each.cap_weight or 0)} {unit}"
        fields = json.dumps({name: as_typed(value) for name, value in each})
        offered.append((f"{each.name or each.kind.label}: {weights}", fields))
    return offered


class SectionsField(TypedField):
    def parse(self, text: str) -> Any:
        found = [re.fullmatch(r"\s*(\w+)\s+(.+)", part) for part in re.split("[,;]", text)]
        if not all(found):
            raise ValueError("Write each section's type and length, as in Y 15, N14 25.")
        return tuple({"type": x[1].upper(), "length": parse_number(x[2])} for x in found if x)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        sections = (dict(each) for each in value)
        return ", ".join(f"{each['type']} {as_typed(each['length'])}" for each in sections)


class PileTypeForm(RecordForm):
    prefix = "pile_type"
    model = PileType
    required_fields = ("material",)
    groups = (("", [THE_REST, "unit_weight"]),)

    gauge = field_for(
        facts_of(PileType)["gauge"],
        forms.TypedChoiceField,
        choices=CHOOSE + [(str(gauge), str(gauge)) for gauge in MONOTUBE_GAUGES],
        coerce=int,
        empty_value=None,
    )
    sections = field_for(facts_of(PileType)["sections"], SectionsField)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["species"].widget.attrs["list"] = "species"
        for name, material in MATERIAL_FIELDS.items():
            if name in self.fields:
                when = f"{self['material'].html_name}={material}"
                self.fields[name].widget.attrs["data-when"] = when

    @property
    def suggestions(self) -> dict[str, list[str]]:
        return {
            f"sizes-{Material.STEEL_H}": list(h_sections(self.units)),
            f"sizes-{Material.STEEL_SHELL}": list(shell_sizes(self.units)),
            "species": list(SPECIES),
        }

    def clean(self) -> None:
        for name, material in MATERIAL_FIELDS.items():
            if self.cleaned_data.get("material") != material:
                self.cleaned_data[name] = None
                self.errors.pop(name, None)
        typed = self.cleaned_data
        # Whoever measures circumferences, or types no weight, relies on the table's density.
        weighed = "circumferences" in self.fields and not typed.get("unit_weight")
        species = typed.get("species") or ""
        if weighed and (species or typed.get("circumferences")) and not listed_species(species):
            self.add_error(
                "species", "Choose a species from the list, or type a weight per length."
            )

    def queries(self) -> list[str]:
        questions = super().queries()
        typed = self.cleaned_data
        if len(typed.get("circumferences") or ()) == 1 and "circumferences" in self.changed_data:
            questions.append("Timber weights should be averaged over at least two piles.")
        kept = typed["unit_weight"] and typed["unit_weight"] == self.initial.get("unit_weight")
        if kept and (typed["size"], typed["material"]) != (
            self.initial["size"],
            self.initial["material"],
        ):
            questions.append(
                f"The pile type changed, but its typed weight of {plain(typed['unit_weight'])} "
                "did not. Clear that to use the tables."
            )
        return questions

    @property
    def first_error(self) -> str:
        return next((f"{box.label}: {box.errors[0]}" for box in self if box.errors), "")

    def weighed(self, pile_type: PileType, length: float) -> str:
        """A sentence with the weight of one pile, or with what is still needed to find it."""
        measures = self.units.measures
        try:
            found = pile_weight(pile_type, length, self.units)
        except OutOfRange as error:
            return error.message
        weight = f"{plain(found.weight, at_most=1)} {measures.weight}"
        return f"A {plain(length)} {measures.length} pile weighs {weight}: {found.working}."
