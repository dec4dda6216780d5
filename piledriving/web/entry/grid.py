"""Between a pile and the text in its boxes on the entry screen."""

import re
from functools import cache, cached_property
from typing import Any

from crispy_forms.templatetags.crispy_forms_filters import as_crispy_field
from django.template.loader import render_to_string
from pydantic import BaseModel

from piledriving import record
from piledriving.agencies import agency_for
from piledriving.agencies.confirmations import with_standing_confirmations
from piledriving.engineering.readings import Reading
from piledriving.engineering.units import Units
from piledriving.record_file import RecordError, validate
from piledriving.services.records import StoredPile
from piledriving.web.entry.forms import ExtensionRow, LogRow, PileRow, ReadingRow, RedriveRow

Data = dict[str, Any]
LISTS = ("redrives", "extensions", "log")
TEST_PILE_NUMBER = re.compile(r"tp?[- ]?\d", re.IGNORECASE)


class TypedRows(BaseModel):
    """What the page sends for one pile. A log that was never opened is left out, and stays."""

    pile: dict[str, str | bool]
    redrives: list[dict[str, str | bool]] = []
    extensions: list[dict[str, str | bool]] = []
    log: list[dict[str, str | bool]] | None = None


class EntryGrid:
    """The rows of one agency's entry screen, in one system of units."""

    def __init__(self, agency_id: str, units: Units) -> None:
        self.agency, self.units = agency_for(agency_id), units
        kinds = (PileRow, RedriveRow, ExtensionRow, LogRow)
        self.forms: dict[str, ReadingRow] = {
            kind.kind: kind(agency=self.agency, units=units, auto_id="cell-%s") for kind in kinds
        }

    @cached_property
    def templates(self) -> str:
        """The blank rows that the page clones. They are the same for everyone."""
        kinds = [
            {
                "form": form,
                "labels": [(name, form.fields[name].label) for name in form.columns],
                "labels_after": [(name, form.fields[name].label) for name in form.after_result],
                "stroke": self.agency.labels.get("stroke", "stroke").lower(),
                "cells": [(name, as_crispy_field(form[name])) for name in form.columns],
                "after": [(name, as_crispy_field(form[name])) for name in form.after_result],
                "extras": [
                    (name, as_crispy_field(form[name]))
                    for name in form.fields
                    if name not in (*form.columns, *form.after_result)
                ],
            }
            for form in self.forms.values()
        ]
        context = {
            "kinds": kinds,
            "agency": self.agency,
            "measures": self.agency.measures(self.units),
        }
        return render_to_string("entry/_templates.html", context)

    def write(self, stored: StoredPile, *, with_log: bool) -> Data:
        pile = stored.pile
        line = {**vars(pile), **vars(pile.final or Reading()), "pile_weight": pile.weight}
        rows: Data = {"pile": self.forms["pile"].write(line)}
        for name in LISTS if with_log else LISTS[:-1]:
            rows[name] = [self.forms[name].write(vars(each)) for each in getattr(pile, name)]
        return {
            "pk": stored.pk,
            "uid": stored.uid,
            "version": stored.version,
            "locked": stored.locked,
            "test": pile.test,
            "log_rows": len(pile.log),
            "rows": rows,
        }

    def read(self, typed: TypedRows, before: record.Pile | None) -> record.Pile:
        """The pile with these rows. Raises RecordError, with the page's own names for fields."""
        values, errors = self.forms["pile"].read(typed.pile)
        problems = [(f"pile.{name}", message) for name, message in errors.items()]
        final = _given({k: values.pop(k) for k in list(values) if PileRow.is_reading(k)})
        values["weight"] = values.pop("pile_weight", None)
        data = {**dict(before or {}), **values, "final": final or None}
        if before is None and self.agency.has_test_piles:
            data["test"] = bool(TEST_PILE_NUMBER.match(data.get("number") or ""))
        for name in LISTS:
            if (rows := getattr(typed, name)) is None:
                continue
            data[name] = []
            for index, row in enumerate(rows):
                values, errors = self.forms[name].read(row)
                problems += [(f"{name}[{index}].{key}", text) for key, text in errors.items()]
                data[name].append(_given(values))
        try:
            pile = validate(record.Pile, _given(data))
        except RecordError as error:
            refused = {on_page(path): message for path, message in error.problems}
            raise RecordError((refused | dict(problems)).items()) from None
        if problems:
            raise RecordError(problems)
        return with_standing_confirmations(before, pile) if before else pile


def on_page(path: str) -> str:
    """The page's name for a field of the pile."""
    if path.startswith(LISTS):
        return path
    return "pile." + ("pile_weight" if path == "weight" else path.removeprefix("final."))


def _given(values: Data) -> Data:
    return {name: value for name, value in values.items() if value is not None}


@cache
def grid_for(agency_id: str, units: str) -> EntryGrid:
    return EntryGrid(agency_id, Units(units))
