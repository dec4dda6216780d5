"""Importing: choose a file, check its preview, then save all of it or nothing."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from piledriving.agencies.results import PileResult, ReadingResult
from piledriving.exchange.outcome import Matching, counted, shortened
from piledriving.models import Foundation, Project, Upload
from piledriving.record_file import MOST_PROBLEMS_SHOWN, RecordError
from piledriving.services import imports
from piledriving.services.errors import Refused
from piledriving.services.review.changes import path_in_words
from piledriving.services.storing import SIGNED
from piledriving.web.access import get_foundation, get_project, user_of
from piledriving.web.exchange.forms import Corrections, FileForm, RecordFileForm, TableForm
from piledriving.web.record_forms import posted

MOVED_ON = "Nothing is imported yet, because the result has changed. Check this preview."
_COMMAND_LINE_HINT = re.compile(r" \(--[^)]*\)")

page = require_http_methods(["GET", "HEAD", "POST"])


@page
def choose_table(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    initial = {"pile": request.GET.get("pile", "")}
    form = TableForm(posted(request), request.FILES or None, initial=initial)
    if form.is_valid():
        query = {"pile": pile} if (pile := form.cleaned_data["pile"]) else None
        upload = _kept(request, form)
        return redirect(reverse("foundation-import-preview", args=[pk, upload], query=query))
    context = {"foundation": foundation, "form": form, "signed": SIGNED}
    return render(request, "exchange/choose_table.html", context)


@page
def choose_record(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk, edit=True)
    form = RecordFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        return redirect("project-import-preview", pk, _kept(request, form))
    return render(request, "exchange/choose_record.html", {"project": project, "form": form})


def _kept(request: HttpRequest, form: FileForm) -> UUID:
    filename, content = form.chosen()
    return imports.keep_upload(actor=user_of(request), filename=filename, content=content).uid


@page
def preview_table(request: HttpRequest, pk: int, upload: UUID) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    corrections = Corrections(request.POST)
    pile = request.POST.get("pile", request.GET.get("pile", "")).strip()

    def make_plan(filename: str, content: bytes) -> imports.Plan:
        return imports.plan_piles(
            foundation=foundation,
            filename=filename,
            content=content,
            pile=pile or None,
            sheet=corrections.sheet,
            columns=corrections.columns,
        )

    again = reverse("foundation-import", args=[pk], query={"pile": pile} if pile else None)
    context = {"foundation": foundation, "pile": pile, "again": again}
    return _preview(request, upload, foundation, make_plan, context, corrections)


@page
def preview_record(request: HttpRequest, pk: int, upload: UUID) -> HttpResponse:
    project = get_project(request, pk, edit=True)
    name = request.POST.get("name", "").strip()

    def make_plan(filename: str, content: bytes) -> imports.Plan:
        return imports.plan_foundation(
            project=project, filename=filename, content=content, name=name
        )

    context = {"project": project, "name": name, "again": reverse("project-import", args=[pk])}
    return _preview(request, upload, project, make_plan, context, Corrections(request.POST))


def _preview(
    request: HttpRequest,
    uid: UUID,
    target: Foundation | Project,
    make_plan: Callable[[str, bytes], imports.Plan],
    context: dict[str, Any],
    corrections: Corrections,
) -> HttpResponse:
    upload = Upload.objects.filter(uid=uid, user=user_of(request)).first()
    if upload is None:
        messages.error(request, "That file is no longer held here. Choose it again.")
        return redirect(context["again"])
    plan, matching, status = None, Matching(), 200
    try:
        plan = make_plan(upload.filename, bytes(upload.content))
        matching = plan.imported.matching
        if "import" in request.POST:
            return _import(request, plan)
    except RecordError as error:
        matching = getattr(error, "matching", matching)
        shown = error.problems[:MOST_PROBLEMS_SHOWN]
        context["problems"] = [(place, _COMMAND_LINE_HINT.sub("", why)) for place, why in shown]
        context["more_problems"] = len(error.problems) > len(shown)
    except Refused as error:
        context["refusal"], status = str(error), 409
    context |= {
        "filename": shortened(upload.filename),
        "target": target,
        "plan": plan,
        "rows": list(_rows(plan)) if plan else (),
        "matching": matching,
        "corrections": corrections,
        "columns": list(corrections.rows(matching)),
    }
    return render(request, "exchange/preview.html", context, status=status)


def _rows(plan: imports.Plan) -> Iterator[tuple[PileResult, str, Sequence[ReadingResult | None]]]:
    """A log is shown only where it would change, since the file may say nothing of it."""
    logs = {pile.number: pile.log for pile in plan.before.piles} if plan.before else {}
    for result, change in plan.piles:
        same = logs.get(result.number) == result.pile.log and len(plan.piles) > 1
        yield result, change, (result.timeline if same else result.readings) or [None]


def _import(request: HttpRequest, plan: imports.Plan) -> HttpResponse:
    if plan.foundation and not plan.changes_anything:  # A second click, or a second import.
        messages.info(request, f"{plan.foundation} already holds everything in that file.")
        return redirect(plan.foundation)
    if request.POST["import"] != plan.fingerprint:
        raise Refused(MOVED_ON)
    try:
        foundation = imports.carry_out(actor=user_of(request), plan=plan)
    except RecordError as error:
        raise RecordError((path_in_words(path), why) for path, why in error.problems) from None
    messages.success(request, f"Imported {counted(len(plan.edits), 'pile')} into {foundation}.")
    return redirect(foundation)
