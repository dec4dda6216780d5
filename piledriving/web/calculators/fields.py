"""The form field for one input, chosen from its type in the pydantic model."""

import datetime as dt
import re
from enum import StrEnum
from typing import Any, get_origin

from django import forms
from pydantic import BaseModel

from piledriving.engineering.units import Units
from piledriving.web import fields
from piledriving.web.calculators.layout import InputBox, bare, fields_along, unit_name

_SIGNED = {"top", "tip", "dial_1", "dial_2", "a", "b", "p", "q", "impact_time_ms"}


class LargeNumbersField(fields.NumbersField):
    """Several numbers that may run to thousands, so that "1,200" is one of them."""

    def to_python(self, value: Any) -> Any:
        return super().to_python(re.sub(r"\b(\d{1,3}),(\d{3})\b(?!,\d)", r"\1\2", value or ""))


def field_for(model: type[BaseModel], path: str, box: InputBox, units: Units) -> forms.Field:
    along = list(fields_along(model, path))
    info, name = along[-1], path.rpartition(".")[2]
    kind, unit = bare(info.annotation), unit_name(box.unit, units)
    label = (box.label or info.title or name) + (f" ({unit})" if unit else "")
    options: dict[str, Any] = {
        "help_text": box.help or ("" if box.label else info.description or ""),
        "initial": None if info.is_required() else info.default,
    }
    if kind is bool and not box.choices:
        return fields.FlagField(label, **options)
    # The cells of a spare row stay blank, so rows are checked by the model instead.
    options["required"] = path == box.path and all(each.is_required() for each in along)

    choices = list(box.choices)
    if not choices and isinstance(kind, type) and issubclass(kind, StrEnum):
        choices = [(each.value, each.label) for each in kind]  # type: ignore[attr-defined]
    if choices:
        blank = [("", "Choose…")] if options["initial"] in (None, "") else []
        coerce = str if isinstance(kind, type) else int
        return forms.TypedChoiceField(
            label=label, choices=blank + choices, coerce=coerce, **options
        )
    if name == "trace":
        return forms.CharField(label=label, widget=forms.Textarea({"rows": 10}), **options)
    if kind is str:
        return (fields.ParagraphField if box.wide else fields.LineField)(label, **options)
    if kind in (dt.date, dt.time):
        return (fields.DateField if kind is dt.date else fields.TimeField)(label, **options)
    if name == "batter":
        return fields.BatterField(label, **options)
    number: type[fields.NumberField] = fields.CountField if kind is int else fields.NumberField
    if get_origin(kind) is tuple:
        number = LargeNumbersField if name == "columns" else fields.NumbersField
    return number(label, unit=unit, signed=name in _SIGNED, **options)
