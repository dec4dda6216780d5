"""The form that takes a table of criteria, typed, pasted or from a spreadsheet."""

from typing import Any

from django import forms

from piledriving import models, record
from piledriving.agencies.criteria_equipment import naming_equipment
from piledriving.engineering.criteria import Criteria, CriteriaKind
from piledriving.engineering.units import Measures
from piledriving.exchange.criteria_table import COLUMNS, read_criteria, sheet_of_text
from piledriving.exchange.importing import read_sheets
from piledriving.exchange.limits import LARGEST_FILE
from piledriving.exchange.outcome import FileError
from piledriving.record_file import RecordError, validate
from piledriving.services.criteria import may_share
from piledriving.services.criteria_keeping import is_driven
from piledriving.services.storing import require_units
from piledriving.web.fields import CHOOSE, LineField, ParagraphField, as_typed
from piledriving.web.materials.forms import file_box

KINDS = {
    CriteriaKind.STROKE_TABLE: "the least blows for the required bearing at each stroke",
    CriteriaKind.GRAPH: "one curve, each row with the stroke that the analysis predicts",
    CriteriaKind.CURVES: "bearing against blows, once for each stroke",
}


def as_text(criteria: Criteria) -> str:
    return "\n".join("\t".join(as_typed(getattr(row, x)) for x in COLUMNS) for row in criteria.rows)


class CriteriaForm(forms.Form):
    kind = forms.ChoiceField(
        label="Kind of table",
        widget=forms.RadioSelect,
        choices=[(kind.value, f"{kind.label}: {says}") for kind, says in KINDS.items()],
    )
    source = LineField("Source", required=True, help_text="Who issued it, and when.")
    table = ParagraphField("The table", strip=False)
    spreadsheet = forms.FileField(
        label="Or a spreadsheet",
        required=False,
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xls,.ods"}),
    )
    # No default: a table in kips, read as tons, would double every bearing.
    bearing_unit = forms.ChoiceField(
        label="Its bearings are in", choices=[*CHOOSE, *((x, x) for x in ("kips", "tons", "kN"))]
    )
    letter_file = file_box("The letter that it came in")
    letter = forms.CharField(required=False, max_length=200, widget=forms.HiddenInput)
    apply_to = forms.MultipleChoiceField(
        label="Judge these driven piles by it too",
        help_text="The others keep the criteria that they were driven to.",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    share_with = forms.MultipleChoiceField(
        label="Give it to these foundations too",
        help_text="They have the same hammer and pile type. Driven piles keep their criteria.",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(
        self, *args: Any, foundation: models.Foundation, current: record.Record, **kwargs: Any
    ) -> None:
        self.measures: Measures = foundation.project.measures
        if now := current.foundation.criteria:
            typed = {"table": as_text(now), "bearing_unit": self.measures.bearing}
            kwargs["initial"] = {
                "kind": now.kind,
                "source": now.source,
                "letter": now.letter,
                **typed,
            }
        super().__init__(*args, **kwargs)
        self.current, self.notes = current, list[str]()
        self.fields["table"].widget.attrs["rows"] = 8
        self.fields["table"].help_text = (
            f"A line for each row: bearing, blows per {self.measures.interval_name}, and stroke in "
            f"{self.measures.stroke}. Or paste it with its headings, in any order."
        )
        self.others = {str(each.pk): each for each in may_share(foundation)}
        driven = [x.number for x in current.piles if is_driven(x) and current.criteria_of(x)]
        lists = {"apply_to": {x: f"Pile {x}" for x in driven}, "share_with": self.others}
        for name, choices in lists.items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]
            if not choices:
                del self.fields[name]

    def build(self) -> Criteria | None:
        """Return the criteria, or None with the problem beside its box."""
        if not self.is_valid():
            return None
        typed = self.cleaned_data
        try:
            table = read_criteria(self._sheet(), self.measures, typed["bearing_unit"])
            given = {name: typed[name] for name in ("kind", "source", "letter")}
            criteria = validate(Criteria, given | {"rows": table.rows})
            require_units(criteria, self.current.units)
        except RecordError as error:
            self.add_error("spreadsheet" if typed["spreadsheet"] else "table", _said(error))
            return None
        self.notes = table.notes
        return naming_equipment(self.current, criteria)

    def _sheet(self) -> Any:
        if not (upload := self.cleaned_data["spreadsheet"]):
            return sheet_of_text(self.cleaned_data["table"])
        if upload.size > LARGEST_FILE:
            raise FileError(f"The file is over the limit of {LARGEST_FILE // 2**20} MB.")
        sheets = [each for each in read_sheets(upload.read()) if each.rows and not each.hidden]
        if len(sheets) != 1:
            raise FileError(
                "The workbook must have just one sheet. Or copy the table and paste it."
            )
        return sheets[0]


def _said(error: RecordError) -> str:
    field, message = error.problems[0]
    row = field.partition("rows[")[2].partition("]")[0]
    return message if not row or message.startswith("Row") else f"Row {int(row) + 1}: {message}"
