"""Forms for a foundation's settings, its welders and its first piles."""

from typing import Any

from django import forms
from django.utils.html import format_html

from piledriving import record
from piledriving.engineering.formulas import FORMULAS, FormulaId
from piledriving.engineering.units import Units
from piledriving.models.columns import choices
from piledriving.record import VerticalDatum
from piledriving.web.fields import (
    CountField,
    DateField,
    FlagField,
    LineField,
    NumberField,
    ParagraphField,
)
from piledriving.web.record_forms import RecordForm

FORMULA_FIELDS = {
    "contract_k": FormulaId.CONTRACT,
    "contract_c": FormulaId.CONTRACT,
    "contract_r": FormulaId.CONTRACT,
    "wsdot_factor": FormulaId.WSDOT,
}
FROM_CONTRACT = "For kE/(S + c) × (W + rM)/(W + M), with the result in {force}."


class FoundationForm(RecordForm):
    groups = (
        ("", ["name", "station"]),
        ("Formula and bearing", ["formula", *FORMULA_FIELDS, "required_bearing"]),
        (
            "Lengths and elevations",
            [
                "plan_length", "test_pile_plan_length", "authorized_length", "stock_length",
                "cutoff_elevation", "minimum_tip_elevation", "scour_elevation", "vertical_datum",
            ],
        ),
    )  # fmt: skip

    name = LineField("Foundation", required=True, help_text="North Abutment, Pier 2.")
    station = LineField("Station")
    formula = forms.ChoiceField(
        label="What do the plans say?",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose one. The wrong formula builds an unsafe bridge."},
    )
    contract_k = NumberField("k")
    contract_c = NumberField("c", "set")
    contract_r = NumberField("r", help_text="0 for W/(W + M).")
    wsdot_factor = NumberField("Hammer efficiency factor F", help_text="From the contract.")
    required_bearing = NumberField("Required bearing", "bearing", required=True)
    plan_length = NumberField("Plan length", "length")
    test_pile_plan_length = NumberField("Test pile plan length", "length", help_text="The longest.")
    authorized_length = NumberField(
        "Authorized length", "length", help_text="Filled in when the test piles are answered."
    )
    stock_length = NumberField(
        "Stock length", "length", help_text="The longest piece that needs no splice."
    )
    cutoff_elevation = NumberField("Cut-off elevation", "length", signed=True)
    minimum_tip_elevation = NumberField("Minimum tip elevation", "length", signed=True)
    scour_elevation = NumberField("Scour elevation", "length", signed=True)
    vertical_datum = forms.ChoiceField(
        label="Datum of elevations", choices=choices(VerticalDatum), required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["formula"].choices = [  # type: ignore[attr-defined]
            (formula.value, self._choice(formula, says))
            for formula, says in self.agency.formulas.items()
            if self.units is Units.US or FORMULAS[formula].metric
        ]
        force = "lb" if self.units is Units.US else "N"
        self.fields["contract_k"].help_text = FROM_CONTRACT.format(force=force)
        for name, formula in FORMULA_FIELDS.items():
            if name in self.fields:
                self.fields[name].widget.attrs["data-when"] = f"formula={formula}"

    @staticmethod
    def _choice(formula: FormulaId, says: str) -> str:
        chosen = FORMULAS[formula]
        caution = " Confirm it against your contract." if chosen.unconfirmed else ""
        return format_html("{}: <strong>{}</strong>.{}", says, chosen.name, caution)


class ContractForm(RecordForm):
    """The settings that most jobs leave alone."""

    groups = (
        (
            "Acceptance",
            [
                "redrive_wait_days", "refusal_percent", "min_blows", "max_blows",
                "batter_all_hammers", "accept_setup",
            ],
        ),
        ("Analyzer (PDA)", ["factored_load", "analyzer_phi"]),
        ("For the report", ["inspector", "inspector_phone", "latitude", "longitude", "remarks"]),
    )  # fmt: skip

    redrive_wait_days = CountField("Wait before striking again", unit="days", initial=1)
    refusal_percent = NumberField(
        "Substantial refusal", unit="%", help_text="Of the required bearing, if the contract says."
    )
    min_blows = NumberField("Fewest blows")
    max_blows = NumberField("Most blows")
    batter_all_hammers = FlagField("Apply the batter factor with every kind of hammer")
    accept_setup = FlagField(
        "Count set-up for the piles that were not redriven",
        help_text="The project engineer decides this.",
    )
    factored_load = NumberField("Factored design load", "bearing")
    analyzer_phi = NumberField("Resistance factor φ", help_text="From the plan's pile load table.")
    inspector = LineField("Inspector during driving")
    inspector_phone = LineField("Inspector's phone")
    latitude = NumberField("Latitude", signed=True, help_text="Decimal degrees, for DIGGS files.")
    longitude = NumberField("Longitude", signed=True, help_text="Negative in the Americas.")
    remarks = ParagraphField("Remarks")

    def __init__(self, *args: Any, engineer: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("min_blows", "max_blows"):
            field = self.fields[name]
            field.label = f"{field.label} per {self.units.measures.interval_name}"
            field.help_text = "Where the contract limits the formula."
        if "accept_setup" in self.fields:
            self.fields["accept_setup"].disabled = not engineer


class WelderForm(RecordForm):
    column = "col-12 col-sm-4"

    name = LineField("Welder's name")
    certificate = LineField("Certificate (lab) number")
    expires = DateField("Certificate expires")


WelderFormSet = forms.formset_factory(WelderForm, extra=1, max_num=100, validate_max=True)


class PileCountForm(RecordForm):
    count = CountField("Piles 1 to", help_text="More can be added at any time.")
    test_count = CountField("Test piles T-1 to T-")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.agency.has_test_piles:
            del self.fields["test_count"]

    def clean(self) -> None:
        for name, count in list(self.cleaned_data.items()):
            if count is not None and not 0 <= count <= record.MOST_PILES:
                self.add_error(name, f"Give a number from 0 to {record.MOST_PILES:,}.")

    def piles(self) -> list[record.Pile]:
        tests, others = (self.cleaned_data.get(name) or 0 for name in ("test_count", "count"))
        return [
            *(record.Pile(number=f"T-{n + 1}", test=True) for n in range(tests)),
            *(record.Pile(number=str(n + 1)) for n in range(others)),
        ]


class CopyForm(RecordForm):
    column = "col-12"

    name = LineField("Name of the new foundation", required=True)
