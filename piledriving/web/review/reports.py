"""A foundation's reports: where each stands, its revisions, and taking it back."""

from collections import defaultdict

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from piledriving.models import Document, Report
from piledriving.record_file import RecordError
from piledriving.services import setup_gain
from piledriving.services.access import foundations_for, require_editor
from piledriving.services.errors import Refused
from piledriving.services.review import corrections
from piledriving.services.review.status import statuses_of
from piledriving.web.access import get_foundation, user_of
from piledriving.web.record_forms import posted_version
from piledriving.web.review.forms import NoteForm

_CHANGES = {
    "withdraw": (corrections.withdraw, "is withdrawn, and can be changed again"),
    "correct": (corrections.start_correction, "can be changed again. Sign it when it is right"),
    "drop": (corrections.drop_correction, "is locked again, as it was accepted"),
}


@require_safe
def foundation_reports(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk)
    documents = Document.objects.filter(revision__report__foundation=foundation)
    issued = defaultdict(list)
    for document in documents.select_related("revision").order_by("-pk"):
        issued[document.revision.report_id].append(document)
    reports = [(each, issued[each.report.pk]) for each in statuses_of(foundation, user_of(request))]
    return render(request, "review/reports.html", {"foundation": foundation, "reports": reports})


@require_POST
def change_report(request: HttpRequest, pk: int, change: str) -> HttpResponse:
    user = user_of(request)
    report = get_object_or_404(Report, pk=pk, foundation__in=foundations_for(user))
    require_editor(user, report.foundation.project_id)
    report.version = posted_version(request.POST)
    service, outcome = _CHANGES[change]
    form = NoteForm(request.POST)
    try:
        if not form.is_valid():
            raise Refused(*form.errors["note"])
        service(actor=user, report=report, note=form.cleaned_data["note"])
    except Refused as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"{report} {outcome}.")
    return redirect(report)


@require_POST
def accept_setup(request: HttpRequest, pk: int) -> HttpResponse:
    foundation, token = get_foundation(request, pk), request.POST.get("offer", "")
    try:
        setup_gain.accept_setup(actor=user_of(request), foundation=foundation, token=token)
    except (Refused, RecordError) as error:
        messages.error(request, str(error))
    else:
        messages.success(request, "Set-up is accepted. It can be taken back in the settings.")
    return redirect("foundation-sign", pk) if "signing" in request.POST else redirect(foundation)
