"""One pile: its working, its details, its own equipment and its attachments."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from piledriving import models, record
from piledriving.agencies.working import working
from piledriving.engineering.equipment import Hammer, PileType
from piledriving.engineering.units import Units
from piledriving.record_file import RecordError, changed
from piledriving.reports import log_plot_svg
from piledriving.services import access, attachments
from piledriving.services.confirmations import confirm_reading
from piledriving.services.errors import Refused, Stale
from piledriving.services.piles import remove_pile, save_pile
from piledriving.services.records import evaluation_of, pile_of, setup_of
from piledriving.web.access import can_edit_project, get_pile, user_of
from piledriving.web.as_built.forms import AsBuiltForm
from piledriving.web.foundations.equipment_forms import HammerForm, PileTypeForm, hammers_used_by
from piledriving.web.piles.forms import PileForm, StoppageFormSet
from piledriving.web.record_forms import (
    RecordForm,
    built_rows,
    confirmation,
    form_for,
    posted,
    posted_version,
)


def _save(request: HttpRequest, row: models.Pile, pile: record.Pile) -> None:
    version = posted_version(request.POST)
    save_pile(
        actor=user_of(request), foundation=row.foundation, pile=pile, uid=row.uid, version=version
    )


def _context(request: HttpRequest, row: models.Pile) -> dict[str, Any]:
    return {
        "pile": row,
        "foundation": row.foundation,
        "project": row.foundation.project,
        "version": posted_version(request.POST) if request.method == "POST" else row.version,
    }


@contextmanager
def _showing_refusals(
    row: models.Pile, forms: Sequence[RecordForm], context: dict[str, Any]
) -> Iterator[None]:
    try:
        yield
    except Stale as error:
        differences = [each for form in forms for each in form.differences()]
        context |= {"stale": error, "differences": differences, "version": row.version}
    except Refused as error:
        forms[0].add_error(None, str(error))
    except RecordError as error:
        forms[0].show(error.problems)


def pile(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_pile(request, pk, edit=request.method == "POST")
    user, project, context = user_of(request), row.foundation.project, _context(request, row)
    role = access.role_in(user, project)
    evaluation = evaluation_of(row.foundation)
    result = evaluation.pile(row.number)
    before = result.pile
    form = form_for(
        PileForm,
        project,
        posted(request),
        files=request.FILES or None,
        part=before,
        engineer=role is models.Role.ENGINEER,
    )
    stoppages = StoppageFormSet(
        posted(request),
        prefix="stoppages",
        initial=[dict(each) for each in before.stoppages],
        form_kwargs={"agency": project.rules, "units": Units(project.units)},
    )
    stopped = built_rows(stoppages, record.Stoppage) if form.is_bound else None
    if stopped is not None and (after := form.build(record.Pile, stoppages=stopped)):
        if after.accepted_reason != before.accepted_reason:
            after = changed(after, accepted_by=str(user)[:200] if after.accepted_reason else "")
        with _showing_refusals(row, [form, *stoppages], context):
            if upload := form.cleaned_data["report"]:
                attachments.attach_analyzer_report(
                    actor=user,
                    row=row,
                    pile=after,
                    version=context["version"],
                    filename=upload.name,
                    content=upload.read(attachments.LARGEST + 1),
                )
            else:
                _save(request, row, after)
            messages.success(request, f"Pile {after.number} is saved.")
            for question in form.queries():
                messages.warning(request, question)
            return redirect(row)
    context |= {
        "evaluation": evaluation,
        "result": result,
        "readings": [(each, working(each)) for each in result.timeline],
        "pay": result.pay.described(evaluation.measures),
        "doubted": [result],
        "findings": [
            x for x in evaluation.findings if x.pile == row.number and x.code != "unconfirmed"
        ],
        "plot": log_plot_svg(evaluation, result),
        "attachments": row.attachments.defer("content"),
        "form": form,
        "stoppages": stoppages,
        "can_edit": role in access.EDITORS and not (row.locked or row.foundation.locked),
    }
    return render(request, "piles/pile.html", context)


def as_built(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_pile(request, pk, edit=request.method == "POST")
    project, context = row.foundation.project, _context(request, row)
    evaluation = evaluation_of(row.foundation)
    form = form_for(AsBuiltForm, project, posted(request), part=evaluation.pile(row.number).pile)
    if after := form.build(record.Pile):
        with _showing_refusals(row, [form], context):
            _save(request, row, after)
            messages.success(request, f"Pile {row.number} is saved.")
            return redirect(row)
    closed = row.locked or row.foundation.locked
    can_edit = can_edit_project(request, project) and not closed
    context |= {"form": form, "record": evaluation.record, "can_edit": can_edit}
    return render(request, "piles/as_built.html", context)


def equipment(request: HttpRequest, pk: int) -> HttpResponse:
    """A hammer, cap or pile type for this pile alone."""
    row = get_pile(request, pk, edit=True)
    project, context = row.foundation.project, _context(request, row)
    setup, before = setup_of(row.foundation), pile_of(row)
    hammer_form = form_for(HammerForm, project, posted(request), part=setup.hammer_of(before))
    type_form = form_for(PileTypeForm, project, posted(request), part=setup.pile_type_of(before))
    hammer, pile_type = hammer_form.build(Hammer), type_form.build(PileType)
    concerns: list[str] = []
    if "reset" in request.POST:
        hammer, pile_type = setup.hammer, setup.pile_type
    elif hammer and pile_type:
        concerns = hammer_form.queries() + type_form.queries()
    if concerns and request.POST.get("confirm") != confirmation(concerns):
        context |= {"concerns": concerns, "confirmation": confirmation(concerns)}
    elif hammer and pile_type:
        after = changed(
            before,
            hammer=None if hammer == setup.hammer else hammer,
            pile_type=None if pile_type == setup.pile_type else pile_type,
            cap_weight=None,
            cap_number="",
        )
        with _showing_refusals(row, [hammer_form, type_form], context):
            _save(request, row, after)
            messages.success(request, f"Pile {row.number}'s equipment is saved.")
            return redirect(row)
    context |= {
        "forms": {"hammer": hammer_form, "pile_type": type_form},
        "used_hammers": hammers_used_by(user_of(request), project),
    }
    return render(request, "piles/equipment.html", context)


@require_POST
def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_pile(request, pk, edit=True)
    try:
        confirm_reading(
            actor=user_of(request),
            foundation=row.foundation,
            uid=row.uid,
            version=posted_version(request.POST),
            reading=request.POST.get("reading", ""),
        )
    except Refused as error:
        messages.error(request, f"Not confirmed. {error}")
    else:
        messages.success(request, f"Pile {row.number}'s reading is confirmed in your name.")
    back = request.POST.get("next", "")
    return redirect(
        back if back[:1] == "/" and url_has_allowed_host_and_scheme(back, None) else row
    )


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_pile(request, pk, edit=True)
    try:
        remove_pile(
            actor=user_of(request),
            foundation=row.foundation,
            uid=row.uid,
            version=posted_version(request.POST),
        )
    except Refused as error:
        messages.error(request, str(error))
        return redirect(row)
    messages.success(request, f"{row} is removed. The history keeps what it held.")
    return redirect(row.foundation)


@require_POST
def unsplice(request: HttpRequest, pk: int, position: int) -> HttpResponse:
    row = get_pile(request, pk, edit=True)
    before = pile_of(row)
    kept = [each for index, each in enumerate(before.state_cutoffs) if index != position]
    try:
        _save(request, row, changed(before, state_cutoffs=kept))
    except Refused as error:
        messages.error(request, str(error))
    else:
        messages.success(request, "The piece is back in stock. Check the length in leads.")
    return redirect(row)


def attachment(request: HttpRequest, pk: int, attachment: int) -> FileResponse:
    found = get_object_or_404(get_pile(request, pk).attachments, pk=attachment)
    return FileResponse(
        io.BytesIO(found.content),
        as_attachment=True,
        filename=found.filename,
        content_type=found.content_type,
    )
