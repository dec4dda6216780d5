"""The entry screen's rows: a pile, a log row, a redrive and an extension."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.forms import TextInput

from piledriving import record
from piledriving.engineering.facts import facts_of
from piledriving.engineering.readings import Reading
from piledriving.engineering.typed_input import parse_last_blows
from piledriving.web.fields import LineField, NumberField, as_typed, field_for
from piledriving.web.record_forms import RecordForm

LAST_BLOWS = (5, 10, 20)
PILE = facts_of(record.Pile)


@dataclass(frozen=True)
class LastBlows:
    penetration: float
    blows: int


class SetField(NumberField):
    """A set, or the penetration of the last blows as it is written down: 3/4"/10."""

    def parse(self, text: str) -> Any:
        try:
            return super().parse(text)
        except ValueError:
            if measured := parse_last_blows(text, self.unit, LAST_BLOWS):
                return LastBlows(*measured)
            raise


class ReadingRow(RecordForm):
    """One form object reads every row of its kind, which keeps a long log quick."""

    kind: ClassVar[str]
    title: ClassVar[str]
    after_result: Sequence[str] = ()
    """Always shown too, to the right of the bearing."""
    exclude = ("confirmed",)  # Confirm is a button beside the doubt, and never a box to check.

    set = field_for(facts_of(Reading)["set"], SetField)
    # The grid holds only text boxes and check boxes.
    counted = field_for(
        facts_of(Reading)["counted"],
        widget=TextInput,
        error_messages={"invalid_choice": "Write heard, tapped or typed, or leave it blank."},
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.help_text = ""  # A cell has no room for it.

    @property
    def columns(self) -> Sequence[str]:
        """Always shown, in the paper form's order. The rest appear on request or when filled."""
        raise NotImplementedError

    def read(self, typed: dict[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
        """One row's values, blanks included, and its errors by field."""
        values, errors = {}, {}
        for name, field in self.fields.items():
            text = typed.get(name)
            try:
                values[name] = field.clean(text) if text not in (None, "") else None
            except ValidationError as error:
                errors[name] = error.messages[0]
        if isinstance(measured := values.get("set"), LastBlows):
            values |= {"set": None, "penetration": measured.penetration, "blows": measured.blows}
        return values, errors

    def write(self, values: dict[str, Any]) -> dict[str, Any]:
        """Stored values as they appear in the row's boxes."""
        typed = {
            name: value if value is True else str(self.fields[name].prepare_value(value))
            for name, value in values.items()
            if name in self.fields and value is not None and value is not False and value != ""
        }
        counted = values.get("blows") in LAST_BLOWS and "penetration" in typed
        if counted and "set" not in typed and "blows" not in self.columns:
            moved = as_typed(values["penetration"])
            mark = '"' if self.units.measures.set == "in" else f" {self.units.measures.set}"
            typed["set"] = f"{moved}{mark}/{typed.pop('blows')}"
            del typed["penetration"]
        return typed


class PileRow(ReadingRow):
    """The pile and its final drive share a line, as they do on paper."""

    kind, title = "pile", "Pile"
    model = Reading

    number = field_for(PILE["number"])
    date = field_for(PILE["date"])
    length = field_for(PILE["length"])
    cutoff = field_for(PILE["cutoff"])
    batter = field_for(PILE["batter"])
    pile_weight = field_for(PILE["weight"], label=f"{PILE['weight'].label}, if typed")
    heat_numbers = field_for(PILE["heat_numbers"])
    driving_minutes = field_for(PILE["driving_minutes"])
    remarks = field_for(PILE["remarks"], LineField, widget=forms.Textarea({"rows": 1}))

    after_result = ("batter", "heat_numbers", "remarks")
    field_order = ["pile_weight", "driving_minutes"]

    @property
    def columns(self) -> Sequence[str]:
        return self.agency.entry_columns

    @staticmethod
    def is_reading(name: str) -> bool:
        return name in Reading.model_fields


class LogRow(ReadingRow):
    kind, title = "log", "Log row"
    model = record.LogRow

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        measures = self.units.measures
        self.fields["blows"].label = f"Blows per {measures.interval_name}"
        # The agency's word for a pile's length could be read here as the length added.
        whole = facts_of(record.LogRow)["length"].label
        self.fields["length"].label = f"{whole} ({measures.length})"
        self.fields["penetration"].label = f"Short step ({measures.set})"

    @property
    def columns(self) -> Sequence[str]:
        return self.agency.log_columns


class RedriveRow(ReadingRow):
    kind = "redrives"
    model = record.Redrive

    @property
    def title(self) -> str:  # type: ignore[override]
        return self.agency.redrive.capitalize()

    @property
    def columns(self) -> Sequence[str]:
        return ["date", "stroke", "set"]


class ExtensionRow(ReadingRow):
    kind, title = "extensions", "Extension"
    model = record.Extension

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.after_result = [x for x in ("welds", "welder", "authorized_by") if x in self.fields]

    @property
    def columns(self) -> Sequence[str]:
        return ["date", "added", "cutoff", "stroke", "set"]
