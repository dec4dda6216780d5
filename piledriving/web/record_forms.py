"""Forms whose fields are those of a part of the Record."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, ClassVar, TypeVar

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Column, Fieldset, Layout, Row
from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, QueryDict
from pydantic import BaseModel

from piledriving.agencies.base import Agency
from piledriving.engineering.facts import Kind, facts_of
from piledriving.engineering.plausible import query
from piledriving.engineering.units import Units
from piledriving.models import Project
from piledriving.record_file import RecordError, validate
from piledriving.web.fields import NumberField, field_for

Part = TypeVar("Part", bound=BaseModel)
Form = TypeVar("Form", bound="RecordForm")

THE_REST = "*"
"""In a form's groups, stands for every box that no group names."""
SUGGESTIONS = {
    "heat_numbers": "heats", "added_heat": "heats", "welder": "welders", "splice_welder": "welders",
}  # fmt: skip
"""The boxes that pick from a list in materials/_lists.html."""


class RecordForm(forms.Form):
    """A box for each declared field of `model`, in the agency's words and the project's units.

    As on a ModelForm, a field written out on the class replaces the derived one. The form only
    parses: the Record's own rules do the checking.
    """

    model: ClassVar[type[BaseModel] | None] = None
    only: ClassVar[Collection[str] | None] = None
    exclude: ClassVar[Collection[str]] = ()
    required_fields: ClassVar[Collection[str]] = ()
    groups: ClassVar[Sequence[tuple[str, Sequence[str]]]] = ()
    """(legend, field names). Empty for one row of every field."""
    column: ClassVar[str] = "col-6 col-md-4 col-xl-3"

    def __init__(
        self, *args: Any, agency: Agency, units: Units, part: BaseModel | None = None, **kwargs: Any
    ) -> None:
        if part is not None:
            kwargs["initial"] = {**dict(part), **(kwargs.get("initial") or {})}
        super().__init__(*args, **kwargs)
        self.agency, self.units, self.part = agency, units, part
        self.fields = self._declared_fields() | self.fields
        self.order_fields(self.field_order)
        measures = agency.measures(units)
        for name, field in list(self.fields.items()):
            if name in agency.unused_fields:
                del self.fields[name]
                continue
            field.label = agency.labels.get(name, field.label)
            if name in SUGGESTIONS:
                field.widget.attrs["list"] = SUGGESTIONS[name]
            if isinstance(field, NumberField):
                field.unit = field.measure.unit(measures) if field.measure else field.unit
                field.label = f"{field.label} ({field.unit})" if field.unit else field.label

    def _declared_fields(self) -> dict[str, forms.Field]:
        return {
            name: self.fields.get(name) or field_for(fact, required=name in self.required_fields)
            for name, fact in (facts_of(self.model) if self.model else {}).items()
            if (name in self.fields or fact.kind is not Kind.PART)
            and (self.only is None or name in self.only)
            and name not in self.exclude
        }

    @property
    def helper(self) -> FormHelper:
        helper = FormHelper()
        helper.form_tag, helper.disable_csrf, helper.include_media = False, True, False
        helper.layout = Layout(*self._layout())
        return helper

    def _layout(self) -> Iterator[Any]:
        named = {name for _, names in self.groups for name in names}
        rest = [name for name in self.fields if name not in named]
        for legend, listed in self.groups if THE_REST in named else [*self.groups, ("", rest)]:
            names = [x for name in listed for x in (rest if name == THE_REST else [name])]
            cells = [Column(x, css_class=self._width(x)) for x in names if x in self.fields]
            if cells:
                row = Row(*cells, css_class="field-row")
                yield Fieldset(legend, row, css_class="mt-2") if legend else row

    def _width(self, name: str) -> str:
        widget = self.fields[name].widget
        if isinstance(widget, forms.Textarea | forms.RadioSelect):
            return "col-12"
        return "col-12 col-md-6" if isinstance(widget, forms.CheckboxInput) else self.column

    def build(self, kind: type[Part], **extra: Any) -> Part | None:
        """The part that was typed. Fields that the form lacks keep their values."""
        if not self.is_valid():
            return None
        try:
            return validate(kind, self.merged(kind, self.cleaned_data) | extra)
        except RecordError as error:
            self.show(error.problems)
            return None

    def merged(self, kind: type[BaseModel], typed: dict[str, Any]) -> dict[str, Any]:
        """The stored part with `typed` laid over it. A blank goes back to its default."""
        data = {**dict(self.part or {}), **typed}
        return {
            name: value
            for name, value in data.items()
            if name in kind.model_fields and value is not None and value != ""
        }

    def show(self, problems: Iterable[tuple[str, str]]) -> None:
        """Put each problem beside its field."""
        for path, message in problems:
            name = path.rpartition(".")[2].partition("[")[0]
            self.add_error(name if name in self.fields else None, message)

    def queries(self) -> list[str]:
        """Questions about improbable figures that were just typed."""
        typed = (
            query(name, value, self.units, self.agency.measures(self.units))
            for name, value in self.cleaned_data.items()
            if isinstance(value, float) and value != self.initial.get(name)
        )
        return [question for question in typed if question]

    def differences(self) -> list[tuple[str, str, str]]:
        """(label, stored, typed) wherever the two differ, for a save that came too late."""
        found = []
        for name, field in self.fields.items():
            stored, typed = self.initial.get(name), self.cleaned_data.get(name)
            if name in self.initial and (stored or None) != (typed or None):
                found.append((str(field.label), _shown(field, stored), _shown(field, typed)))
        return found


def _shown(field: forms.Field, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(field.prepare_value(value))


def posted_version(data: Any) -> int:
    """The version that a form was opened at. One that is missing can match nothing."""
    try:
        return int(forms.IntegerField().clean(data.get("version")))
    except ValidationError:
        return 0


def confirmation(concerns: Sequence[str]) -> str:
    """Stands for exactly these concerns, so that confirming one set never confirms another."""
    return hashlib.sha256("\n".join(concerns).encode()).hexdigest()[:16]


def built_rows(formset: Any, kind: type[Part]) -> tuple[Part, ...] | None:
    """The parts in a formset of RecordForms, less its blank rows. None if any is wrong."""
    if formset.management_form.errors or formset.non_form_errors():
        return None
    filled = [form for form in formset if any(form[name].data for name in form.fields)]
    parts = [form.build(kind) for form in filled]
    return None if None in parts else tuple(part for part in parts if part)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_for(kind: type[Form], project: Project, data: QueryDict | None, **options: Any) -> Form:
    return kind(data, agency=project.rules, units=Units(project.units), **options)
