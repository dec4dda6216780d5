"""Forms for a foundation's settings, its welders and its first piles."""

from typing import Any

from django import forms
from django.utils.html import format_html

from piledriving import record
from piledriving.engineering.formulas import FORMULAS, FormulaId
from piledriving.engineering.units import Units
from piledriving.web.fields import CountField, LineField
from piledriving.web.record_forms import THE_REST, RecordForm

FORMULA_FIELDS = {
    "contract_k": FormulaId.CONTRACT,
    "contract_c": FormulaId.CONTRACT,
    "contract_r": FormulaId.CONTRACT,
    "wsdot_factor": FormulaId.WSDOT,
}
ON_THE_SKETCH = ("north", "north_given", "spacing_across", "spacing_down", "layout_plan")
FROM_CONTRACT = "For kE/(S + c) × (W + rM)/(W + M), with the result in {force}."


class FoundationForm(RecordForm):
    model = record.Foundation
    required_fields = ("name", "required_bearing")
    groups = (
        ("", ["name"]),
        ("Formula and bearing", ["formula", *FORMULA_FIELDS, "required_bearing"]),
        (
            "Lengths and elevations",
            ["plan_length", "test_pile_plan_length", "minimum_tip_elevation", "cutoff_elevation"],
        ),
    )
    only = tuple(name for _, names in groups for name in names)

    formula = forms.ChoiceField(
        label="What do the plans say?",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose one. The wrong formula builds an unsafe bridge."},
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

    model = record.Foundation
    exclude = (*FoundationForm.only, *ON_THE_SKETCH)
    groups = (
        (
            "Other lengths and elevations",
            [
                "authorized_length", "length_authorized_by", "stock_length", "scour_elevation",
                "vertical_datum",
            ],
        ),
        (
            "Acceptance",
            [
                "redrive_wait_days", "refusal_percent", "min_blows", "max_blows",
                THE_REST, "batter_all_hammers", "accept_setup",
            ],
        ),
        ("Analyzer (PDA)", ["factored_load", "analyzer_phi"]),
        (
            "For the report",
            ["station", "inspector", "inspector_phone", "latitude", "longitude", "remarks"],
        ),
    )  # fmt: skip

    def __init__(self, *args: Any, engineer: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "accept_setup" in self.fields:
            self.fields["accept_setup"].disabled = not engineer


class WelderForm(RecordForm):
    model = record.Welder
    column = "col-12 col-sm-4"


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
