"""The foundation's page, and the requests that it makes as the inspector types."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_http_methods
from pydantic import BaseModel, ValidationError

from piledriving import models
from piledriving.agencies.confirmations import with_confirmations
from piledriving.agencies.working import written_equation
from piledriving.record_file import RecordError
from piledriving.reports import log_plot_svg
from piledriving.services.current import CurrentFoundation, current_foundation
from piledriving.services.errors import Refused, Stale
from piledriving.services.piles import PileEdit, remove_pile, save_piles
from piledriving.services.records import StoredPile
from piledriving.web.access import can_edit_project, get_foundation, user_of
from piledriving.web.entry.grid import EntryGrid, TypedRows, grid_for, on_page
from piledriving.web.entry.shown import GridResults
from piledriving.web.fields import as_typed

Data = dict[str, Any]


class Typing(BaseModel):
    rows: TypedRows
    version: int | None = None
    save: bool = False
    """Otherwise the bearings are only worked out."""
    confirm: str | None = None
    """The path of one reading in these rows that the person vouches for."""
    remove: bool = False
    """Undoes the making of a new pile."""
    summary: bool = False
    """A save's answer then brings the summary, which spares a request."""


def _grid(foundation: models.Foundation) -> EntryGrid:
    return grid_for(foundation.project.agency, foundation.project.units)


@never_cache
@ensure_csrf_cookie
def foundation(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk)
    current, grid = current_foundation(foundation), _grid(foundation)
    evaluation = current.evaluation
    can_edit = can_edit_project(request, foundation.project_id)
    editable = can_edit and not foundation.locked
    settings, results = evaluation.record.foundation, _results(foundation, current)
    entry = {
        "editable": editable,
        "length": as_typed(settings.authorized_length or settings.plan_length),
        "test_length": as_typed(settings.test_pile_plan_length),
        "setup_version": foundation.version,
        "log_step": evaluation.agency.log_step or evaluation.measures.interval,
        "piles": [
            grid.write(each, with_log=False) | {"results": results[str(each.uid)]}
            for each in current.stored
        ],
    }
    context = {
        **_summary_context(foundation, current, editable=editable),
        "project": foundation.project,
        "equation": written_equation(evaluation.record),
        "can_edit": can_edit,
        "grid": grid,
        "entry": entry,
    }
    return render(request, "entry/foundation.html", context)


@never_cache
def summary(request: HttpRequest, pk: int) -> JsonResponse:
    foundation = get_foundation(request, pk)
    editable = can_edit_project(request, foundation.project_id) and not foundation.locked
    return JsonResponse(_summary(foundation, current_foundation(foundation), editable=editable))


def _results(foundation: models.Foundation, current: CurrentFoundation) -> dict[str, Data]:
    shown = GridResults(foundation, current.evaluation, current.stored)
    pairs = zip(current.stored, current.evaluation.piles, strict=True)
    return {str(stored.uid): shown.of(pile) for stored, pile in pairs}


def _summary_context(
    foundation: models.Foundation, current: CurrentFoundation, *, editable: bool
) -> Data:
    evaluation = current.evaluation
    keys = {each.pile.number: each.pk for each in current.stored}
    return {
        "foundation": foundation,
        "editable": editable,
        "evaluation": evaluation,
        "findings": [
            (finding, [(number, keys.get(number)) for number in numbers])
            for finding, numbers in evaluation.grouped_findings
        ],
        "totals": evaluation.totals.described(evaluation.measures),
        "sketch": current.sketch,
    }


def _summary(foundation: models.Foundation, current: CurrentFoundation, *, editable: bool) -> Data:
    """Return the findings, totals and sketch, and every verdict, since each rests on the others."""
    context = _summary_context(foundation, current, editable=editable)
    return {
        "html": render_to_string("entry/_summary.html", context),
        "verdicts": _results(foundation, current),
        "versions": {str(each.uid): each.version for each in current.stored},
        "setup_version": foundation.version,
    }


@never_cache
@require_http_methods(["GET", "POST"])
def pile_rows(request: HttpRequest, pk: int, uid: UUID) -> JsonResponse:
    """GET gives a pile's rows with its log. POST works out, and may save, what was typed."""
    foundation = get_foundation(request, pk, edit=request.method == "POST")
    current = current_foundation(foundation)
    if request.method == "GET":
        if stored := _stored(foundation, current, uid):
            return JsonResponse(stored)
        raise Http404
    try:
        typing = Typing.model_validate_json(request.body)
    except ValidationError:
        return JsonResponse({"detail": "The page sent something unreadable."}, status=400)
    try:
        return JsonResponse(_answer(request, foundation, current, uid, typing))
    except RecordError as error:
        return JsonResponse({"errors": dict(error.problems)})
    except Stale as error:
        theirs = _stored(foundation, current_foundation(foundation), uid)
        return JsonResponse({"detail": str(error), "theirs": theirs}, status=409)
    except Refused as error:
        return JsonResponse({"detail": str(error)}, status=423)


def _answer(
    request: HttpRequest,
    foundation: models.Foundation,
    current: CurrentFoundation,
    uid: UUID,
    typing: Typing,
) -> Data:
    user, before, with_log = user_of(request), current.pile(uid), typing.rows.log is not None
    if typing.remove:
        remove_pile(actor=user, foundation=foundation, uid=uid, version=typing.version or 0)
        return {}
    pile = _grid(foundation).read(typing.rows, before.pile if before else None)
    if not typing.save:
        trial = StoredPile(before.pk if before else 0, uid, 0, False, foundation.pk, pile)
        return _worked(foundation, current, trial, with_log=with_log)
    if typing.confirm:
        pile = with_confirmations(pile, lambda path, x: x.confirmed or path == typing.confirm)
    try:
        edit = PileEdit(pile, uid, typing.version, read=before)
        [saved] = save_piles(actor=user, foundation=foundation, edits=[edit])
    except RecordError as error:
        raise RecordError((on_page(path), text) for path, text in error.problems) from None
    current = current_foundation(foundation, since=current, saved=saved)
    reply = _grid(foundation).write(saved, with_log=with_log)
    if typing.summary:
        reply["summary"] = _summary(foundation, current, editable=True)
    return reply | _worked(foundation, current, saved, with_log=with_log)


def _stored(foundation: models.Foundation, current: CurrentFoundation, uid: UUID) -> Data | None:
    if (stored := current.pile(uid)) is None:
        return None
    rows = _grid(foundation).write(stored, with_log=True)
    return rows | _worked(foundation, current, stored, with_log=True)


def _worked(
    foundation: models.Foundation, current: CurrentFoundation, row: StoredPile, *, with_log: bool
) -> Data:
    stored = current.pile(row.uid) is row
    evaluation = current.evaluation if stored else current.trying(row.uid, row.pile)
    result = evaluation.pile(row.pile.number)
    shown = GridResults(foundation, evaluation, [*current.stored, row])
    return {
        "results": shown.of(result, with_log=with_log),
        "plot": log_plot_svg(evaluation, result) if with_log else "",
    }
