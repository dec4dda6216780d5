"""Everything about a pile that is not a reading."""

from typing import Any

from django import forms

from piledriving.services.piles import ENGINEERS_DECISIONS
from piledriving.web.fields import (
    BatterField,
    CountField,
    DateField,
    FlagField,
    LineField,
    NumberField,
    ParagraphField,
    TimeField,
)
from piledriving.web.record_forms import RecordForm


class PileForm(RecordForm):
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
                "plan_length", "authorized_length", "cutoff_elevation", "latitude", "longitude",
                "log_top_elevation",
            ],
        ),
        (
            "Driving",
            ["start_time", "end_time", "driving_minutes", "preboring", "jetting", "remarks"],
        ),
        ("Analyzer (PDA)", ["analyzer_resistance", "analyzer_date", "report"]),
        ("The project engineer's decisions", ["authorized_splices", "accepted_reason"]),
    )  # fmt: skip

    number = LineField("Pile no.", required=True, max_length=40)
    batter = BatterField("Batter", help_text="1:4. Blank for a vertical pile.")
    weight = NumberField("Weight", "weight", help_text="Leave blank to use the pile type's.")
    heat_numbers = LineField("Heat numbers")
    test = FlagField("Test pile")
    tip_protection = FlagField("It has tip protection")
    tip_on_rock = FlagField(
        "Its tip is known to be on rock",
        help_text="With no stroke, the full rated energy is then used.",
    )
    extra_length_directed = FlagField("The inspector directed driving past the authorized length")
    plan_length = NumberField("Plan length", "length")
    authorized_length = NumberField("Authorized length", "length")
    cutoff_elevation = NumberField("Cut-off elevation", "length", signed=True)
    log_top_elevation = NumberField(
        "Log top elevation",
        "length",
        signed=True,
        help_text="Where depth 0 is, if the log is not measured from the cut-off.",
    )
    latitude = NumberField("Latitude", signed=True)
    longitude = NumberField("Longitude", signed=True)
    start_time = TimeField("Start time")
    end_time = TimeField("End time")
    driving_minutes = NumberField(
        "Net driving time", unit="min", help_text="Leave blank to work it out from the times."
    )
    preboring = LineField("Preboring")
    jetting = LineField("Jetting")
    remarks = ParagraphField("Remarks")
    analyzer_resistance = NumberField("Measured resistance", "bearing")
    analyzer_date = DateField("Date tested")
    report = forms.FileField(
        label="Attach its report",
        required=False,
        help_text="PDF, PNG or JPEG, up to 10 MB.",
        widget=forms.FileInput({"accept": ".pdf,.png,.jpg,.jpeg"}),
    )
    authorized_splices = CountField("Other splices authorized for pay")
    accepted_reason = ParagraphField(
        "Reason for accepting this pile on other grounds",
        help_text="Refusal on rock, an analyzer result or a load test. The report prints it.",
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
    column = "col-4"

    minutes = NumberField("Down time", unit="min")
    depth = NumberField("At", "length")
    reason = LineField("Reason")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["depth"].label = f"At depth ({self.units.measures.length})"


StoppageFormSet = forms.formset_factory(StoppageForm, extra=1, max_num=50, validate_max=True)
