"""The project's forms."""

from decimal import Decimal
from typing import Any

from django import forms

from piledriving import record
from piledriving.agencies import AGENCIES
from piledriving.engineering.units import Units
from piledriving.models import Role
from piledriving.web.fields import FlagField, LineField, NumberField
from piledriving.web.record_forms import RecordForm


def kinds() -> dict[str, str]:
    """Each agency in each of its systems of units."""
    return {
        f"{agency.id}.{units}": f"{agency.name}, {units.label} units"
        for agency in AGENCIES.values()
        for units in agency.units
    }


class ProjectForm(RecordForm):
    model = record.Project
    required_fields = ("number",)
    column = "col-12 col-sm-6"


class NewProjectForm(ProjectForm):
    role = forms.ChoiceField(
        label="Your role",
        choices=[(role.value, role.label) for role in (Role.INSPECTOR, Role.ENGINEER)],
        widget=forms.RadioSelect,
        initial=Role.INSPECTOR,
    )


class PriceField(NumberField):
    def parse(self, text: str) -> Any:
        price = Decimal(str(super().parse(text.removeprefix("$"))))
        if not 0 <= price < 10**9 or price != round(price, 2):
            raise ValueError("Give a price in dollars and cents.")
        return price


class StockPieceForm(RecordForm):
    column = "col-6 col-md-3"

    label = LineField("Where it came from", required=True)
    size = LineField("Pile size")
    piece_length = NumberField("Length", "length", required=True)
    heat_number = LineField("Heat number")


class SpliceForm(RecordForm):
    column = "col-12 col-md-6"

    piece = forms.ChoiceField(
        label="Piece", error_messages={"invalid_choice": "That piece is no longer in stock."}
    )
    pile = forms.ChoiceField(
        label="Into pile",
        error_messages={"invalid_choice": "That pile has just been changed. Choose it again."},
    )
    lengthen = FlagField(
        "Add the piece to the pile's length in leads",
        help_text="Leave this off if the length already typed includes the piece.",
    )

    def __init__(
        self, *args: Any, pieces: list[tuple[str, str]], piles: list[tuple[str, str]], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        for name, options in (("piece", pieces), ("pile", piles)):
            self.fields[name].choices = [("", "Choose"), *options]  # type: ignore[attr-defined]


def units_of(kind: str) -> tuple[str, Units]:
    agency, _, units = kind.rpartition(".")
    return agency, Units(units)
