"""Choosing a file, correcting its columns, and the other small forms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict

from piledriving.exchange import limits
from piledriving.exchange.importing import (
    DIGGS_ENDINGS,
    RECORD_ENDINGS,
    TABLE_ENDINGS,
    largest_size,
)
from piledriving.exchange.measures import UNITS
from piledriving.exchange.outcome import ColumnMatch, Matching
from piledriving.exchange.tables.columns import IGNORE, heading_choices
from piledriving.models.columns import choices
from piledriving.record import VerticalDatum
from piledriving.record_file import LARGEST_FILE

PASTED = "pasted cells.txt"


class FileForm(forms.Form):
    def clean_file(self) -> "UploadedFile[bytes] | None":
        file: UploadedFile[bytes] | None = self.cleaned_data["file"]
        if file is None:
            return None
        most = largest_size(file.name or "", file.read(LARGEST_FILE))
        file.seek(0)
        if (file.size or 0) > most:
            raise forms.ValidationError(f"This is over the limit of {most // limits.MEGABYTE} MB.")
        return file

    def chosen(self) -> tuple[str, bytes]:
        if file := self.cleaned_data["file"]:
            return file.name, file.read()
        return PASTED, self.cleaned_data["cells"].encode()


def _accepting(*endings: str) -> forms.FileInput:
    return forms.FileInput({"accept": ",".join(endings)})


class TableForm(FileForm):
    pile = forms.CharField(
        label="Pile number, if this is one pile’s log",
        help_text="Leave it blank for a table with a row for each pile.",
        max_length=40,
        required=False,
    )
    file = forms.FileField(
        help_text="XLSX, XLS, ODS, CSV or DIGGS XML, up to 10 MB.",
        required=False,
        widget=_accepting(*TABLE_ENDINGS, *DIGGS_ENDINGS),
    )
    cells = forms.CharField(
        label="Or paste cells from a spreadsheet, with their headings",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "wrap": "off", "class": "font-monospace"}),
    )

    def clean(self) -> None:
        given = bool(self.cleaned_data.get("file")) + bool(
            self.cleaned_data.get("cells", "").strip()
        )
        if given != 1 and not self.errors:
            raise forms.ValidationError(
                f"Choose a file or paste cells{', not both' * bool(given)}."
            )


class RecordFileForm(FileForm):
    file = forms.FileField(
        help_text="Record JSON, or a PDF, workbook or DIGGS file that this product made.",
        widget=_accepting(*RECORD_ENDINGS, ".xlsx", *DIGGS_ENDINGS),
    )


@dataclass(frozen=True)
class ColumnRow:
    match: ColumnMatch
    heading: str
    unit: str

    @property
    def unlisted(self) -> bool:
        """An answer may give a heading that the list of choices lacks."""
        listed = (self.heading in each for each in Corrections.headings.values())
        return self.heading not in ("", IGNORE) and not any(listed)


class Corrections:
    """What the user has said of a table's sheet and columns. The parser checks the values."""

    headings = heading_choices()
    units = tuple(UNITS)

    def __init__(self, data: QueryDict) -> None:
        self.sheet = data.get("sheet") or None
        self.from_pile = data.get("from_pile") or None
        # What was said of one sheet's columns does not hold for another's.
        same_sheet = self.sheet in (None, data.get("shown_sheet"))
        self._data = data.dict() if same_sheet else {}
        option, _, value = data.get("answer", "").partition(":")
        if option == "column":
            letter, _, heading = value.partition("=")
            self.take({letter: heading})
        elif option == "sheet":
            self.sheet, self._data = value, {}
        elif option == "from-pile":
            self.from_pile = value

    def take(self, columns: Mapping[str, str]) -> None:
        """Put these headings, each with or without its unit, over their columns."""
        for letter, whole in columns.items():
            heading, _, unit = whole.removesuffix(")").partition(" (")
            self._data |= {f"heading-{letter}": heading, f"unit-{letter}": unit}

    def _said(self, what: str, letter: str) -> str:
        return str(self._data.get(f"{what}-{letter}", ""))

    @property
    def columns(self) -> dict[str, str]:
        letters = {key.partition("-")[2] for key in self._data if key.startswith("heading-")}
        said = {x: (self._said("heading", x), self._said("unit", x)) for x in sorted(letters)}
        return {
            letter: heading if heading == IGNORE or not unit else f"{heading} ({unit})"
            for letter, (heading, unit) in said.items()
            if heading or unit
        }

    def rows(self, matching: Matching) -> Iterator[ColumnRow]:
        for each in matching.columns:
            yield ColumnRow(
                each, self._said("heading", each.letter), self._said("unit", each.letter)
            )


class PlaceForm(forms.Form):
    latitude = forms.FloatField(min_value=-90, max_value=90, widget=forms.TextInput)
    longitude = forms.FloatField(
        min_value=-180, max_value=180, widget=forms.TextInput, help_text="Negative in the US."
    )
    vertical_datum = forms.TypedChoiceField(
        label="Datum of elevations",
        choices=choices(VerticalDatum),
        coerce=VerticalDatum,
        required=False,
        empty_value=None,
        help_text="From the plans. Without one, the file's coordinates have no height.",
    )

    def __init__(self, *args: Any, needed: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in ("latitude", "longitude"):
            self.fields[name].required = needed
