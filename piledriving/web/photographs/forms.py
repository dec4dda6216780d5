"""A photograph's boxes. The services' types do the checking."""

import datetime as dt
from typing import Any

from django import forms

from piledriving.models import Photograph, Pile, User, Via
from piledriving.record_file import RecordError, validate
from piledriving.services.errors import Refused
from piledriving.services.photographs.pictures import LARGEST_FILE
from piledriving.services.photographs.saving import NewPhotograph, add_photograph
from piledriving.web.fields import LineField


class CaptionForm(forms.Form):
    caption = LineField("Caption")
    in_report = forms.BooleanField(label="Print it in the report", required=False, initial=True)


class PhotographForm(CaptionForm):
    picture = forms.FileField(
        label="Photograph",
        help_text="The mill stencil, a weld, damage or the cut-off. JPEG, PNG or WebP.",
        widget=forms.FileInput({"accept": "image/*"}),
    )
    uid = forms.UUIDField(widget=forms.HiddenInput)
    # Not a DateTimeField, which would put the site's time in the server's zone.
    taken = forms.CharField(widget=forms.HiddenInput, required=False)

    field_order = ["picture"]

    def clean_taken(self) -> dt.datetime | None:
        text = self.cleaned_data["taken"]
        try:
            return dt.datetime.fromisoformat(text) if text else None
        except ValueError:
            raise forms.ValidationError("Write the time as 2026-05-24T13:30.") from None

    def save(self, actor: User, pile: Pile, via: Via) -> Photograph | None:
        """Return the stored photograph, or None with the reason among the form's errors."""
        if not self.is_valid():
            return None
        typed: dict[str, Any] = dict(self.cleaned_data)
        upload = typed.pop("picture").read(LARGEST_FILE + 1)
        try:
            details = validate(NewPhotograph, typed)
            return add_photograph(actor=actor, pile=pile, upload=upload, details=details, via=via)
        except RecordError as error:
            for name, message in error.problems:
                self.add_error(name if name in self.fields else None, message)
        except Refused as error:
            self.add_error(None, str(error))
        return None
