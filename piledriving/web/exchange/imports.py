"""Importing: choose a file, check its preview, then save all of it or nothing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from piledriving.agencies.results import PileResult, ReadingResult
from piledriving.exchange.outcome import Matching, ShownRow, counted, shortened, without_flags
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
    if "saved" in request.POST:
        corrections.take(imports.saved_mapping(user_of(request), request.POST["saved"]))

    def make_plan(filename: str, content: bytes) -> imports.Plan:
        return imports.plan_piles(
            foundation=foundation,
            filename=filename,
            content=content,
            pile=pile or None,
            sheet=corrections.sheet,
            columns=corrections.columns,
            from_pile=corrections.from_pile,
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
            return _import(request, plan, corrections)
        if plan.changes_anything:
            _in_words(imports.check_import, request, plan)
    except RecordError as error:
        matching = getattr(error, "matching", matching)
        questions = context["questions"] = [
            replace(each, cause=without_flags(each.cause))
            for each in getattr(error, "questions", ())
        ]
        asked = {(each.place, each.cause) for each in questions}
        problems = [(place, without_flags(why)) for place, why in error.problems]
        context["problems"] = [x for x in problems[:MOST_PROBLEMS_SHOWN] if x not in asked]
        context["more_problems"] = len(problems) > MOST_PROBLEMS_SHOWN
        context["blocked"] = True
    except (Refused, PermissionDenied) as error:
        if "import" in request.POST:
            status = 409 if isinstance(error, Refused) else 403
        context["refusal"], context["blocked"] = str(error), str(error) != MOVED_ON
    saved = imports.saved_mapping(user_of(request), matching.layout)
    context |= {
        "filename": shortened(upload.filename),
        "target": target,
        "plan": plan,
        "rows": list(_rows(plan)) if plan else (),
        "matching": matching,
        "corrections": corrections,
        "columns": list(corrections.rows(matching)),
        "sheet_rows": list(_sheet_rows(matching, plan)),
        "offers_saved": bool(saved) and not corrections.columns,
    }
    return render(request, "exchange/preview.html", context, status=status)


def _rows(plan: imports.Plan) -> Iterator[tuple[PileResult, str, Sequence[ReadingResult | None]]]:
    """A log is shown only where it would change, since the file may say nothing of it."""
    logs = {pile.number: pile.log for pile in plan.before.piles} if plan.before else {}
    for result, change in plan.piles:
        same = logs.get(result.number) == result.pile.log and len(plan.piles) > 1
        yield result, change, (result.timeline if same else result.readings) or [None]


def _sheet_rows(
    matching: Matching, plan: imports.Plan | None
) -> Iterator[tuple[ShownRow, PileResult | None, ReadingResult | None]]:
    """Yield each row of the sheet with its reading, and with its pile where it is a whole one."""
    piles = {result.number: result for result, _ in plan.piles} if plan else {}
    for row in matching.rows:
        pile = piles.get(row.pile)
        if pile is None or row.depth is None:
            yield row, pile, pile.governing if pile else None
        else:
            yield row, None, next((x for x in pile.log if x.depth == row.depth), None)


def _in_words(action: Callable[..., Any], request: HttpRequest, plan: imports.Plan) -> Any:
    try:
        return action(actor=user_of(request), plan=plan)
    except RecordError as error:
        raise RecordError((path_in_words(path), why) for path, why in error.problems) from None


def _import(request: HttpRequest, plan: imports.Plan, corrections: Corrections) -> HttpResponse:
    if plan.foundation and not plan.changes_anything:  # A second click, or a second import.
        messages.info(request, f"{plan.foundation} already holds everything in that file.")
        return redirect(plan.foundation)
    if request.POST["import"] != plan.fingerprint:
        raise Refused(MOVED_ON)
    foundation = _in_words(imports.apply_import, request, plan)
    if request.POST.get("remember") and (layout := plan.imported.matching.layout):
        imports.save_mapping(actor=user_of(request), layout=layout, columns=corrections.columns)
    messages.success(request, f"Imported {counted(len(plan.edits), 'pile')} into {foundation}.")
    return redirect(foundation)
