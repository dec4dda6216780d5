"""What the photographs' section of a pile's page shows."""

from typing import Any
from uuid import uuid4

from django.http import HttpRequest

from piledriving.models import Photograph, Pile
from piledriving.services.photographs.saving import is_signed
from piledriving.web.access import can_edit_project
from piledriving.web.photographs.forms import CaptionForm, PhotographForm


def photographs_section(request: HttpRequest, pile: Pile) -> dict[str, Any]:
    may_edit, signed = can_edit_project(request, pile.foundation.project_id), is_signed(pile)

    def form_for(photograph: Photograph) -> CaptionForm | None:
        if not may_edit or (signed and photograph.in_report):
            return None
        initial = {"caption": photograph.caption, "in_report": photograph.in_report}
        return CaptionForm(initial=initial, auto_id=f"photograph-{photograph.pk}-%s")

    return {
        "pile": pile,
        "photographs": [(each, form_for(each)) for each in pile.photographs.current()],
        "may_edit": may_edit,
        "signed": signed,
        "new": PhotographForm(initial={"uid": uuid4()}, auto_id="photograph-%s"),
    }
