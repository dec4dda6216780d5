"""Choosing between the field's and the office's version of a pile."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from piledriving.models import FieldSubmission
from piledriving.record_file import RecordError
from piledriving.services import access
from piledriving.services.errors import Refused
from piledriving.services.field.comparison import compare
from piledriving.services.field.submissions import keep_field_version, keep_office_version
from piledriving.services.storing import SIGNED
from piledriving.web.access import user_of


class ChoiceForm(forms.Form):
    keep = forms.ChoiceField(choices=[(each, each) for each in ("field", "both", "office")])
    version = forms.IntegerField(required=False)


def choose(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    visible = FieldSubmission.objects.filter(foundation__in=access.foundations_for(user))
    submission = get_object_or_404(visible.exclude(reason=""), pk=pk)
    foundation = submission.foundation
    if request.method == "POST":
        access.require_editor(user, foundation.project_id)
        _decide(request, submission)
        return redirect(submission)
    comparison = compare(submission) if submission.pile else None
    office = comparison.office if comparison else None
    context = {
        "submission": submission,
        "foundation": foundation,
        "comparison": comparison,
        "signed": foundation.locked or (office and office.locked),
        "came_after_signing": submission.reason.endswith(SIGNED),
        "can_edit": access.role_in(user, foundation.project_id) in access.EDITORS,
    }
    return render(request, "field/conflict.html", context)


def _decide(request: HttpRequest, submission: FieldSubmission) -> None:
    form, actor = ChoiceForm(request.POST), user_of(request)
    try:
        if not form.is_valid():
            raise Refused("Choose one of the two versions.")
        if (keep := form.cleaned_data["keep"]) != "office":
            keep_field_version(
                actor=actor,
                submission=submission,
                version=form.cleaned_data["version"],
                except_clashes=keep == "both",
            )
        else:
            keep_office_version(actor=actor, submission=submission)
    except (Refused, RecordError) as error:
        messages.error(request, f"{error} Nothing was changed.")
