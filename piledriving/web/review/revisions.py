"""The review page, and a revision's files. Everything shown was frozen when it was submitted."""

import io
import json
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST, require_safe

from piledriving.models import Document, Enclosure, Revision, SealedFile, State, Step
from piledriving.models.reports import ENDINGS, SIGNINGS
from piledriving.services.access import role_in
from piledriving.services.errors import Refused
from piledriving.services.review import changes, reviewing
from piledriving.services.review.frozen import frozen_check_sheet
from piledriving.services.review.issuing import signers_from_json
from piledriving.services.review.offices import projects_seen_by, queue_for, revisions_for
from piledriving.services.review.recheck import differences_today
from piledriving.services.review.steps import MOVED_ON
from piledriving.web.access import user_of
from piledriving.web.accounts.views import full_address
from piledriving.web.printing import prints
from piledriving.web.record_forms import posted, posted_version
from piledriving.web.review.forms import DecisionForm
from piledriving.web.review.pile_table import PileTable


def _get_revision(request: HttpRequest, pk: int) -> Revision:
    visible = revisions_for(user_of(request))
    return get_object_or_404(visible.select_related("report__foundation__project"), pk=pk)


@sensitive_post_parameters()
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    user, shown = user_of(request), _get_revision(request, pk)
    report, snapshot = shown.report, shown.snapshot
    sheet = frozen_check_sheet(snapshot)
    deciding = queue_for(user).filter(revision=shown).exists()
    form = _decision_form(request, shown, sheet) if deciding else None
    problem = ""
    if request.method == "POST":
        if form is None:
            if user.review_office and posted_version(request.POST) not in (0, report.version):
                messages.error(request, MOVED_ON)
                return redirect(shown)
            raise PermissionDenied("This report is not waiting for your review.")
        try:
            if form.is_valid():
                return _decide(request, shown, form)
            problem = "Nothing was saved. Correct what is marked below."
        except Refused as error:
            problem = str(error)

    steps = list(report.steps.select_related("revision").defer("drawing"))
    replaced = shown.replaces
    latest = report.revision_id == shown.pk
    context = {
        "revision": shown,
        "report": report,
        "latest": latest,
        "standing": _standing(shown, steps),
        "sheet": sheet,
        "table": PileTable(sheet, form.boxes if form else None),
        "today": differences_today(shown),
        "form": form,
        "problem": problem,
        "changes": changes.between(replaced.snapshot, snapshot) if replaced else None,
        "answers": [x for x in steps if replaced and _asked_for_change(x, replaced)],
        "notes": [x for x in steps if x.revision_id == shown.pk and _for_reviewers(x)],
        "signatures": signers_from_json(snapshot.signers).signatures,
        "documents": shown.documents.order_by("-pk"),
        "enclosures": shown.enclosures.defer("content"),
        "steps": steps,
        "on_project": role_in(user, report.foundation.project_id) is not None,
        "signed_it": latest
        and report.state == State.SUBMITTED
        and user.review_office == report.office
        and any(x.actor_id == user.pk and x.action in SIGNINGS for x in steps),
    }
    return render(request, "review/revision.html", context)


def _standing(shown: Revision, steps: list[Step]) -> tuple[str, str]:
    """Return (state, words) for this revision, which may not be its report's latest."""
    for step in steps:
        if step.revision_id == shown.pk and step.action in ENDINGS:
            return step.action, step.get_action_display()
    return shown.report.state, shown.report.status


def _asked_for_change(step: Step, replaced: Revision) -> bool:
    actions = (Step.Action.RETURNED, Step.Action.REOPENED, Step.Action.WITHDRAWN)
    return step.revision_id == replaced.pk and step.action in actions and step.has_words


def _for_reviewers(step: Step) -> bool:
    actions = (Step.Action.SUBMITTED, Step.Action.FORWARDED, *ENDINGS)
    return step.action in actions and step.has_words


def _decision_form(request: HttpRequest, shown: Revision, sheet: dict[str, Any]) -> DecisionForm:
    foundation, others = None, []
    if shown.test_pile and shown.report.at_last_stop:
        foundation = shown.report.foundation
        piles = json.loads(shown.snapshot.record)["piles"]
        others = [pile["number"] for pile in piles if not pile.get("test")]
    return DecisionForm(
        posted(request), sheet=sheet, request=request, foundation=foundation, others=others
    )


def _decide(request: HttpRequest, shown: Revision, form: DecisionForm) -> HttpResponse:
    user, report, action = user_of(request), shown.report, request.POST.get("action")
    if posted_version(request.POST) != report.version:
        raise Refused(MOVED_ON)
    if action == "return":
        reviewing.return_report(actor=user, report=report, **form.remarks)
        done = "returned"
    elif action == "approve":
        if form.concerns and request.POST.get("confirm") != form.confirmation:
            raise Refused(f"Not accepted yet. {form.concerns[0]}")
        reviewing.approve_report(
            actor=user,
            report=report,
            lengths=form.lengths,
            site=full_address(request),
            **form.remarks,
        )
        done = "accepted" if report.at_last_stop else "forwarded"
    else:
        raise Refused("Choose whether to approve the report or return it.")
    messages.success(request, f"{shown} is {done}.")
    return redirect("home")


def _download(content: bytes | memoryview, filename: str, **options: Any) -> FileResponse:
    response = FileResponse(io.BytesIO(content), filename=filename, **options)
    response["Cache-Control"] = "private"
    return response


@require_safe
def document(request: HttpRequest, code: str) -> FileResponse:
    found = get_object_or_404(Document, code=code, revision__in=revisions_for(user_of(request)))
    return _download(found.content, found.filename)


@require_POST
@prints
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    shown = _get_revision(request, pk)
    try:
        return redirect(
            reviewing.sealed_copy(
                actor=user_of(request), revision=shown, site=full_address(request)
            )
        )
    except Refused as error:
        messages.error(request, str(error))
        return redirect(shown)


@require_safe
def sealed_file(request: HttpRequest, code: str) -> FileResponse:
    user = user_of(request)
    projects = projects_seen_by(user)
    visible = (
        Q(original__revision__in=revisions_for(user))
        | Q(load_test__pile__foundation__project__in=projects)
        | Q(equipment_form__project__in=projects)
    )
    found = get_object_or_404(SealedFile.objects.filter(visible), code=code)
    return _download(found.content, found.filename)


@require_safe
def latest_issue(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(_get_revision(request, pk).documents.latest("number"))


@require_safe
def record(request: HttpRequest, pk: int) -> FileResponse:
    content = _get_revision(request, pk).snapshot.record.encode()
    return _download(content, "record.json", as_attachment=True)


@require_safe
def enclosure(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(Enclosure, pk=pk, revision__in=revisions_for(user_of(request)))
    return _download(
        found.content, found.filename, as_attachment=True, content_type="application/octet-stream"
    )
