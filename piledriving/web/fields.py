"""Form fields that take what inspectors type."""

import datetime as dt
import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from piledriving.engineering.facts import Fact, Kind, Measure
from piledriving.engineering.typed_input import parse_batter, parse_date, parse_number, parse_time

CHOOSE = [("", "Choose")]


def as_typed(value: Any) -> Any:
    """A stored value as a person would type it, with nothing lost."""
    if isinstance(value, float):
        return f"{Decimal(repr(value)).normalize():f}"
    if isinstance(value, dt.date):
        return f"{value.month}/{value.day}/{value.year}"
    if isinstance(value, dt.time):
        return value.isoformat("auto" if value.second or value.microsecond else "minutes")
    return value


class TypedField(forms.Field):
    """Always a text box: a number box changes under the scroll wheel and refuses 3/4."""

    def __init__(self, label: str, *, required: bool = False, **options: Any) -> None:
        super().__init__(label=label, required=required, **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off", "spellcheck": "false"}

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        try:
            return self.parse(text) if text else None
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None

    def prepare_value(self, value: Any) -> Any:
        return as_typed(value)


class NumberField(TypedField):
    """RecordForm turns `measure`, a Measure or the name of one, into the project's unit."""

    def __init__(
        self,
        label: str,
        measure: Measure | str | None = None,
        *,
        unit: str = "",
        signed: bool = False,
        **options: Any,
    ) -> None:
        self.measure = (
            Measure.__members__.get(measure.upper()) if isinstance(measure, str) else measure
        )
        self.unit, self.signed = unit, signed
        super().__init__(label, **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's decimal keypad has no minus key.
        return super().widget_attrs(widget) | ({} if self.signed else {"inputmode": "decimal"})

    def parse(self, text: str) -> float:
        return parse_number(text, self.unit)


class CountField(NumberField):
    def parse(self, text: str) -> int:
        value = super().parse(text)
        if not value.is_integer():
            raise ValueError(f"“{text}” is not a whole number.")
        return int(value)


class NumbersField(NumberField):
    """Several, separated by commas or semicolons."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off"}

    def to_python(self, value: Any) -> Any:
        parts = re.split("[,;]", value or "")
        return tuple(NumberField.to_python(self, part) for part in parts if part.strip())

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(as_typed, value)) if isinstance(value, tuple) else value


class BatterField(TypedField):
    def parse(self, text: str) -> float:
        return parse_batter(text)

    def prepare_value(self, value: Any) -> Any:
        return f"1:{as_typed(value)}" if isinstance(value, float) else value


class DateField(TypedField):
    """A calendar day as text, so that no time zone can move it."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return super().widget_attrs(widget) | {"placeholder": "m/d/yy", "data-date": True}

    def parse(self, text: str) -> dt.date:
        return parse_date(
            text, today=timezone.localdate() + dt.timedelta(days=1)
        )  # Any time zone's.


class TimeField(TypedField):
    def parse(self, text: str) -> dt.time:
        return parse_time(text)


class LineField(forms.CharField):
    def __init__(self, label: str, *, required: bool = False, **options: Any) -> None:
        super().__init__(label=label, required=required, **{"max_length": 200, **options})


class ParagraphField(LineField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, max_length=10_000, widget=forms.Textarea({"rows": 3}), **options)


class FlagField(forms.BooleanField):
    def __init__(self, label: str, *, required: bool = False, **options: Any) -> None:
        super().__init__(label=label, required=required, **options)


class NamesField(LineField):
    """Several, separated by semicolons."""

    def __init__(self, label: str, *, help_text: str = "", **options: Any) -> None:
        help_text = f"Separate with semicolons. {help_text}".strip()
        super().__init__(label, max_length=None, help_text=help_text, **options)

    def to_python(self, value: Any) -> Any:
        return tuple(name.strip() for name in (value or "").split(";") if name.strip())

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(value) if isinstance(value, tuple) else value


def field_for(fact: Fact, kind: type[forms.Field] | None = None, **options: Any) -> forms.Field:
    """Return the box for a declared field. `kind` replaces the class that its type calls for."""
    kind = kind or _class_for(fact)
    declared: dict[str, Any] = {"label": fact.label, "help_text": fact.help, "required": False}
    if issubclass(kind, NumberField):
        declared |= {"measure": fact.measure, "signed": fact.signed}
        declared["initial"] = fact.default or None
    elif issubclass(kind, forms.ChoiceField):
        declared["choices"] = fact.choices if fact.default else CHOOSE + fact.choices
    elif kind is LineField:
        declared["max_length"] = fact.limits.get("max_length")
    return kind(**declared | options)


def _class_for(fact: Fact) -> type[forms.Field]:
    if fact.many:
        return NamesField if fact.kind is Kind.TEXT else NumbersField
    if fact.measure is Measure.BATTER:
        return BatterField
    if fact.is_paragraph:
        return ParagraphField
    return {
        Kind.NUMBER: NumberField,
        Kind.COUNT: CountField,
        Kind.FLAG: FlagField,
        Kind.TEXT: LineField,
        Kind.DATE: DateField,
        Kind.TIME: TimeField,
        Kind.CHOICE: forms.ChoiceField,
    }[fact.kind]
