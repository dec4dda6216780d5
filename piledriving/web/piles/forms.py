"""Everything about a pile that is not a reading."""

from typing import Any

from django import forms

from piledriving import record
from piledriving.engineering.facts import facts_of
from piledriving.services.piles import ENGINEERS_DECISIONS
from piledriving.web.record_forms import THE_REST, RecordForm

IN_THE_GRID = ("date", "length", "cutoff")
ON_THE_SKETCH = ("x", "y", "orientation", "batter_direction", "logged")
WITH_THE_HAMMER = ("cap_weight", "cap_number")
FILLED_IN = ("accepted_by", "analyzer_report")
AS_BUILT = tuple(name for name, fact in facts_of(record.Pile).items() if fact.topic)


class PileForm(RecordForm):
    model = record.Pile
    exclude = (*IN_THE_GRID, *ON_THE_SKETCH, *WITH_THE_HAMMER, *FILLED_IN, *AS_BUILT)
    required_fields = ("number",)
    groups = (
        (
            "The pile",
            [
                "number", "batter", "weight", "heat_numbers", "test", "tip_protection",
                "tip_on_rock", "extra_length_directed",
            ],
        ),
        (
            "Where it differs from the foundation",
            [
                "plan_length", "authorized_length", "length_authorized_by", "cutoff_elevation",
                "latitude", "longitude", "log_top_elevation",
            ],
        ),
        ("Driving", ["start_time", "end_time", "driving_minutes", THE_REST, "remarks"]),
        ("Analyzer (PDA)", ["analyzer_resistance", "analyzer_date", "report"]),
        ("The project engineer's decisions", ["authorized_splices", "accepted_reason"]),
    )  # fmt: skip

    report = forms.FileField(
        label="Attach its report",
        required=False,
        help_text="PDF, PNG or JPEG, up to 10 MB.",
        widget=forms.FileInput({"accept": ".pdf,.png,.jpg,.jpeg"}),
    )

    def __init__(self, *args: Any, engineer: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ENGINEERS_DECISIONS:
            if name in self.fields:
                self.fields[name].disabled = not engineer

    def queries(self) -> list[str]:
        """Only of the times: the pile's findings already query its figures."""
        start, end = self.cleaned_data.get("start_time"), self.cleaned_data.get("end_time")
        if start and end and end < start:
            return ["The end time is before the start, so it counts as the next day. Is it pm?"]
        return []


class StoppageForm(RecordForm):
    model = record.Stoppage
    column = "col-4"
    field_order = ["minutes", "depth"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The agency's word for a log's depth is too long to stand here.
        label = facts_of(record.Stoppage)["depth"].label
        self.fields["depth"].label = f"{label} ({self.units.measures.length})"


StoppageFormSet = forms.formset_factory(StoppageForm, extra=1, max_num=50, validate_max=True)
