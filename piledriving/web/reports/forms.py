"""The sketch editor's forms: one for north, one for the spacing, and one for each pile."""

from typing import Any, TypedDict, cast
from uuid import UUID

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import QueryDict
from pydantic import ValidationError

from piledriving import record
from piledriving.engineering.equipment import Material
from piledriving.engineering.facts import facts_of
from piledriving.models import Foundation
from piledriving.record_file import RecordError, validate
from piledriving.reports import symbols
from piledriving.reports.layout import Place, places
from piledriving.reports.sketch import shown_number
from piledriving.services.records import StoredPile, setup_of, stored_piles
from piledriving.services.sketches import Change, Placement, Survey
from piledriving.web.fields import BatterField, FlagField, NumberField, field_for

FARTHEST = 2000
"""From the top left, in pile spacings."""
NOT_SEEN = "The page did not say what it was showing. Reload it and try again."


def _within(least: float, most: float) -> list[Any]:
    message = f"Give a figure from {least:,} to {most:,}."
    return [MinValueValidator(least, message), MaxValueValidator(most, message)]


def _place(label: str) -> NumberField:
    return NumberField(label, required=True, signed=True, validators=_within(-FARTHEST, FARTHEST))


def _angle(label: str, **options: Any) -> NumberField:
    return NumberField(label, validators=_within(0, 360), **options)


class NorthForm(forms.Form):
    use_required_attribute = False

    north = _angle("North (°)", required=True)
    seen = forms.FloatField(
        widget=forms.HiddenInput, error_messages={"required": NOT_SEEN, "invalid": NOT_SEEN}
    )


class SurveyForm(forms.Form):
    prefix = "survey"

    spacing_across = field_for(facts_of(record.Foundation)["spacing_across"])
    spacing_down = field_for(facts_of(record.Foundation)["spacing_down"])
    north_given = FlagField("North is as the arrow shows")
    layout_plan = forms.ChoiceField(label="Or an attached plan", required=False)
    seen = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: QueryDict | None, foundation: Foundation, now: Survey) -> None:
        # A page that was opened before these boxes existed does not send them.
        posted = data if data is not None and "survey-seen" in data else None
        super().__init__(posted, initial={**dict(now), "seen": now.model_dump_json()})
        unit = foundation.project.measures.length
        for name in ("spacing_across", "spacing_down"):
            box = cast(NumberField, self.fields[name])
            box.unit, box.label = unit, f"{box.label} ({unit})"
        names = [*foundation.project.files.values_list("filename", flat=True), now.layout_plan]
        choices = {"": "None", **{name: name for name in names if name}}
        self.fields["layout_plan"].choices = choices  # type: ignore[attr-defined]
        self.change: Change[Survey] | None = None

    def clean(self) -> None:
        if self.errors:
            return
        try:
            wanted = validate(Survey, {x: self.cleaned_data[x] for x in Survey.model_fields})
            self.change = Change(Survey.model_validate_json(self.cleaned_data["seen"]), wanted)
        except RecordError as error:
            self.add_error(*error.problems[0])
        except ValidationError:
            self.add_error(None, NOT_SEEN)


class PlacementForm(forms.Form):
    # The browser could not show its own message on a pile that is not the selected one.
    use_required_attribute = False

    x = _place("Across")
    y = _place("Down")
    orientation = _angle("Turned (°)")
    batter = BatterField("Batter, as in 1:4")
    batter_direction = _angle("Toward (°)")
    logged = FlagField("Logged pile")
    seen = forms.CharField(widget=forms.HiddenInput, error_messages={"required": NOT_SEEN})

    def __init__(
        self, data: QueryDict | None, stored: StoredPile, place: Place, material: Material
    ) -> None:
        now = Placement.of(stored.pile)
        initial = {**dict(now), "x": place[0], "y": place[1], "seen": now.model_dump_json()}
        # A pile that was added since the page was opened has nothing in `data`.
        posted = data is not None and f"{stored.uid.hex}-x" in data and not stored.locked
        super().__init__(data if posted else None, prefix=stored.uid.hex, initial=initial)
        self.stored, self.number = stored, shown_number(stored.pile)
        self.section = symbols.section(material)
        if stored.pile.log:
            self.fields["logged"].help_text = "It has a log, so it is marked in any case."
        for field in self.fields.values():
            field.disabled = stored.locked

    def clean_seen(self) -> Placement:
        try:
            return Placement.model_validate_json(self.cleaned_data["seen"])
        except ValidationError:
            raise forms.ValidationError(NOT_SEEN) from None

    def clean(self) -> None:
        if self.errors:
            return
        typed = {x: self.cleaned_data[x] for x in Placement.model_fields}
        try:
            wanted = validate(Placement, {x: y for x, y in typed.items() if y is not None})
        except RecordError as error:
            for field, message in error.problems:
                self.add_error(field, message)
        else:
            self.change = Change(self.cleaned_data["seen"], wanted)


class Changes(TypedDict):
    north: Change[float]
    placements: dict[UUID, Change[Placement]]
    survey: Change[Survey] | None


class SketchEditor:
    ring, arrow, needle = symbols.ring(), symbols.arrow(), symbols.needle()

    def __init__(self, foundation: Foundation, data: QueryDict | None) -> None:
        setup, stored = setup_of(foundation), stored_piles(foundation.piles.all())
        north = setup.foundation.north
        self.north = NorthForm(data, initial={"north": north, "seen": north})
        self.survey = SurveyForm(data, foundation, Survey.of(setup.foundation))
        self.piles = [
            PlacementForm(data, each, place, setup.pile_type_of(each.pile).material)
            for each, place in zip(stored, places([x.pile for x in stored]), strict=True)
        ]

    @property
    def faulty(self) -> list[str]:
        """The numbers of the piles whose forms have errors."""
        return [form.number for form in self.piles if form.errors]

    def is_valid(self) -> bool:
        return self.north.is_valid() and not self.faulty and not self.survey.errors

    def over_current(self, foundation: Foundation) -> "SketchEditor":
        """This editor's changes on top of the sketch as it is stored now, ready to save again."""
        current, data = SketchEditor(foundation, None), QueryDict(mutable=True)
        data.update(self.north.data)
        changes = self.changes()
        data["seen"] = north = str(current.north.initial["seen"])
        if not changes["north"].made:
            data["north"] = north
        data["survey-seen"] = current.survey.initial["seen"]
        if not (changes["survey"] and changes["survey"].made):
            del data["survey-seen"]
        for form in current.piles:
            data[form.add_prefix("seen")] = form.initial["seen"]
            change = changes["placements"].get(form.stored.uid)
            if not (change and change.made):
                data.pop(form.add_prefix("x"), None)
        return SketchEditor(foundation, data)

    def changes(self) -> Changes:
        return {
            "north": Change(self.north.cleaned_data["seen"], self.north.cleaned_data["north"]),
            "placements": {form.stored.uid: form.change for form in self.piles if form.is_bound},
            "survey": self.survey.change,
        }
