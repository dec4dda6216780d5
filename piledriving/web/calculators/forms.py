"""A Django form for any calculator input or data form. The pydantic model does the checking."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django import forms
from django.http import QueryDict
from pydantic import BaseModel

from piledriving.engineering.units import Units
from piledriving.record_file import RecordError, validate
from piledriving.services.errors import Refused
from piledriving.web.calculators.fields import field_for
from piledriving.web.calculators.layout import Data, InputBox, Section, applies, put, value_at

SPARE_ROWS = 2
MOST_ROWS = 200
ModelT = TypeVar("ModelT", bound=BaseModel)


@dataclass(frozen=True)
class BoundSection:
    """A section with its fields, for the template. Without `rows_of` it has one row."""

    section: Section
    rows: list[list[tuple[InputBox, forms.BoundField]]]

    @property
    def open(self) -> bool:
        fields = (field for row in self.rows for _, field in row)
        return any(field.errors or _shown(field) != _usual(field) for field in fields)


class InputForm(forms.Form, Generic[ModelT]):
    """Its fields are named by dotted path, as in "hammer.kind" or "rows.0.top"."""

    def __init__(
        self,
        model: type[ModelT],
        sections: Sequence[Section],
        units: Units,
        data: QueryDict | None = None,
        *,
        start: Data | None = None,
        version: int | None = None,
    ) -> None:
        # "More rows" shows the same typing again with room for more, and checks nothing.
        typed = data if data is not None and "more" in data else None
        super().__init__(None if typed else data, label_suffix="")
        self.model = model
        self._kept_rows: dict[str, list[int]] = {}
        self._layout: list[tuple[Section, list[list[tuple[InputBox, str]]]]] = []
        for section in sections:
            prefixes = [""]
            if name := section.rows_of:
                count = _rows_typed(name, data) or len(value_at(start, name) or ())
                count += SPARE_ROWS if typed or data is None else 0
                prefixes = [f"{name}.{n}." for n in range(min(max(count, 1), MOST_ROWS))]
            rows = [[(box, prefix + box.path) for box in section.boxes] for prefix in prefixes]
            self._layout.append((section, rows))
            for box, path in (cell for row in rows for cell in row):
                self.fields[path] = field = field_for(model, path, box, units)
                if box.suggestions:
                    field.widget.attrs["list"] = f"suggestions-{path}"
                if typed:
                    self.initial[path] = typed.get(path)
                elif (value := value_at(start, path)) is not None:
                    self.initial[path] = tuple(value) if isinstance(value, list) else value
        if version is not None:
            self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput)
            self.initial["version"] = typed.get("version") if typed else version

    @property
    def sections(self) -> list[BoundSection]:
        return [
            BoundSection(section, [[(box, self[path]) for box, path in row] for row in rows])
            for section, rows in self._layout
        ]

    @property
    def has_rows(self) -> bool:
        return any(section.rows_of for section, _ in self._layout)

    @property
    def saved_version(self) -> int:
        return int(self.cleaned_data["version"])

    def clean(self) -> Data:
        """What is hidden from the user is neither used nor complained of."""
        for section, rows in self._layout:
            for box, path in (cell for row in rows for cell in row):
                if not (applies(section.when, self.data) and applies(box.when, self.data)):
                    self.cleaned_data.pop(path, None)
                    self.errors.pop(path, None)
        return self.cleaned_data

    def checked(self, **known: Any) -> ModelT | None:
        """The model that the form describes, or None with the errors in place."""
        if self.is_valid():
            with self.showing_errors():
                return validate(self.model, self._nested() | known)
        return None

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        """Turn a refusal into errors on the form, each beside its field if it has one."""
        try:
            yield
        except Refused as refusal:
            self.add_error(None, str(refusal))
        except RecordError as error:
            for path, message in error.problems:
                name = self._field_named(path)
                self.add_error(name, message if name else self._about(path, message))

    def given(self) -> list[tuple[str, str]]:
        """Each input that was used, as a label and its text, for the printed page."""
        return [
            (str(field.label), shown)
            for bound in self.sections
            if not bound.section.rows_of and applies(bound.section.when, self.data)
            for box, field in bound.rows[0]
            if applies(box.when, self.data) and box.path != "trace" and (shown := _shown(field))
        ]

    def blocks(self) -> list[tuple[Section, list[tuple[InputBox, str, str]]]]:
        """Every section with its labels and texts, blanks included, for a filled-in form."""
        return [
            (
                bound.section,
                [(box, str(field.label), _shown(field)) for box, field in bound.rows[0]],
            )
            for bound in self.sections
        ]

    def as_query(self) -> QueryDict:
        """What the browser would send if this unbound form were submitted untouched."""
        query = QueryDict(mutable=True)
        for field in self:
            if (value := field.value()) not in (None, "", False):
                query[field.name] = str(value)
        return query

    def _nested(self) -> Data:
        data: Data = {}
        for section, rows in self._layout:
            for number, row in enumerate(rows):
                values = {box.path: self.cleaned_data.get(path) for box, path in row}
                part: Data = {} if section.rows_of else data
                for path, value in values.items():
                    if value is not None and value != "":
                        put(part, path, value)
                if section.rows_of and part:
                    data.setdefault(section.rows_of, []).append(part)
                    self._kept_rows.setdefault(section.rows_of, []).append(number)
        return data

    def _field_named(self, path: str) -> str | None:
        if match := re.fullmatch(r"(\w+)\[(\d+)\](.*)", path):
            name, index, rest = match.groups()
            kept = self._kept_rows.get(name)
            path = f"{name}.{kept[int(index)]}{rest}" if kept else name
        return path if path in self.fields else None

    def _about(self, path: str, message: str) -> str:
        titles = (section.title for section, _ in self._layout if section.rows_of == path != "")
        return "".join(f"{title}: " for title in titles) + message


def _rows_typed(name: str, data: QueryDict | None) -> int:
    matches = (re.match(rf"{name}\.(\d{{1,3}})\.", key) for key in data or ())
    return max((int(match[1]) + 1 for match in matches if match), default=0)


def _text(field: forms.BoundField, value: Any) -> str:
    if isinstance(field.field, forms.BooleanField):
        return "Yes" if value else ""
    if value is None or value == "":
        return ""
    choices: dict[str, str] = dict(getattr(field.field, "choices", ()))
    return choices.get(str(value), str(value))


def _shown(field: forms.BoundField) -> str:
    return _text(field, field.value())


def _usual(field: forms.BoundField) -> str:
    return _text(field, field.field.prepare_value(field.field.initial))
