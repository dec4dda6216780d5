"""The audit log, for administrators."""

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from piledriving.models import AuditEvent, User
from piledriving.web.access import administrator
from piledriving.web.csv_download import csv_download
from piledriving.web.paging import page_of

PER_PAGE = 100
HEADINGS = ("Time", "Event", "Account", "By", "Detail", "Address")


class AuditFilterForm(forms.Form):
    person = forms.ModelChoiceField(
        User.objects.order_by("username"), label="Account", required=False, empty_label="All"
    )
    kind = forms.ChoiceField(
        label="Event", choices=[("", "All"), *AuditEvent.Kind.choices], required=False
    )


@require_safe
def audit_log(request: HttpRequest) -> HttpResponseBase:
    administrator(request)
    form = AuditFilterForm(request.GET)
    events = AuditEvent.objects.select_related("person", "actor")
    if form.is_valid():
        events = events.filter(**{name: x for name, x in form.cleaned_data.items() if x})
        if request.GET.get("format") == "csv":
            return csv_download("Audit log", HEADINGS, map(_row, events.reverse().iterator()))
    else:
        events = events.none()
    context = {"form": form, "page": page_of(request, events, PER_PAGE)}
    return render(request, "accounts/audit.html", context)


def _row(event: AuditEvent) -> tuple[object, ...]:
    person, actor = event.person.username, event.actor.username if event.actor else ""
    return event.at, event.get_kind_display(), person, actor, event.detail, event.address
