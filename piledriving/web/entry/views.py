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

from piledriving import models, record
from piledriving.agencies import Evaluation, evaluate
from piledriving.agencies.working import written_equation
from piledriving.record_file import RecordError
from piledriving.reports import log_plot_svg, sketch_svg
from piledriving.services.errors import Refused, Stale
from piledriving.services.piles import PileEdit, save_piles
from piledriving.services.records import StoredPile, setup_of, stored_piles, with_piles
from piledriving.web.access import can_edit_project, get_foundation, user_of
from piledriving.web.entry.sheet import Sheet, TypedRows, on_page, results, sheet_for
from piledriving.web.fields import as_typed


class Typing(BaseModel):
    rows: TypedRows
    version: int | None = None
    save: bool = False
    """Otherwise the bearings are only worked out."""


def _sheet(foundation: models.Foundation) -> Sheet:
    return sheet_for(foundation.project.agency, foundation.project.units)


def _whole(foundation: models.Foundation) -> tuple[list[StoredPile], Evaluation]:
    stored = stored_piles(foundation.piles.all())
    return stored, evaluate(with_piles(setup_of(foundation), (each.pile for each in stored)))


@never_cache
@ensure_csrf_cookie
def foundation(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk)
    stored, evaluation = _whole(foundation)
    sheet = _sheet(foundation)
    can_edit = can_edit_project(request, foundation.project_id)
    shown = results(evaluation, list(evaluation.piles), with_log=False)
    settings = evaluation.record.foundation
    entry = {
        "editable": can_edit and not foundation.locked,
        "length": as_typed(settings.authorized_length or settings.plan_length),
        "test_length": as_typed(settings.test_pile_plan_length),
        "setup_version": foundation.version,
        "log_step": evaluation.agency.log_step or evaluation.measures.interval,
        "piles": [
            sheet.write(each, with_log=False) | {"results": result}
            for each, result in zip(stored, shown, strict=True)
        ],
    }
    context = {
        "foundation": foundation,
        "project": foundation.project,
        "evaluation": evaluation,
        "totals": evaluation.totals.described(evaluation.measures),
        "equation": written_equation(evaluation.record),
        "can_edit": can_edit,
        "sheet": sheet,
        "entry": entry,
    }
    return render(request, "entry/foundation.html", context)


@never_cache
def summary(request: HttpRequest, pk: int) -> JsonResponse:
    """The findings, totals and sketch, and each verdict, since set-up ties piles together."""
    foundation = get_foundation(request, pk)
    stored, evaluation = _whole(foundation)
    context = {
        "foundation": foundation,
        "can_edit": can_edit_project(request, foundation.project_id) and not foundation.locked,
        "findings": evaluation.grouped_findings,
        "evaluation": evaluation,
        "totals": evaluation.totals.described(evaluation.measures),
        "sketch": sketch_svg(evaluation, coloured=True),
    }
    verdicts = {
        str(each.uid): {"verdict": pile.verdict.label, "tone": pile.verdict.tone}
        for each, pile in zip(stored, evaluation.piles, strict=True)
    }
    html = render_to_string("entry/_summary.html", context)
    return JsonResponse({"html": html, "verdicts": verdicts, "setup_version": foundation.version})


@never_cache
@require_http_methods(["GET", "POST"])
def pile_rows(request: HttpRequest, pk: int, uid: UUID) -> JsonResponse:
    """GET gives a pile's rows with its log. POST works out, and may save, what was typed."""
    foundation = get_foundation(request, pk, edit=request.method == "POST")
    before = next(iter(stored_piles(foundation.piles.filter(uid=uid))), None)
    if request.method == "GET":
        if before is None:
            raise Http404
        return JsonResponse(_stored(foundation, before))
    try:
        typing = Typing.model_validate_json(request.body)
    except ValidationError:
        return JsonResponse({"detail": "The page sent something unreadable."}, status=400)

    with_log = typing.rows.log is not None
    try:
        pile = _sheet(foundation).read(typing.rows, before.pile if before else None)
    except RecordError as error:
        return JsonResponse({"errors": dict(error.problems)})
    reply: dict[str, Any] = {}
    if typing.save:
        try:
            edit = PileEdit(pile, uid, typing.version, read=before)
            [saved] = save_piles(actor=user_of(request), foundation=foundation, edits=[edit])
        except RecordError as error:
            return JsonResponse({"errors": {on_page(k): text for k, text in error.problems}})
        except Stale as error:
            now = next(iter(stored_piles(foundation.piles.filter(uid=uid))), None)
            theirs = now and _stored(foundation, now)
            return JsonResponse({"detail": str(error), "theirs": theirs}, status=409)
        except Refused as error:
            return JsonResponse({"detail": str(error)}, status=423)
        reply = _sheet(foundation).write(saved, with_log=with_log)
    return JsonResponse(reply | _worked(foundation, uid, pile, with_log=with_log))


def _stored(foundation: models.Foundation, stored: StoredPile) -> dict[str, Any]:
    rows = _sheet(foundation).write(stored, with_log=True)
    return rows | _worked(foundation, stored.uid, stored.pile, with_log=True)


def _worked(
    foundation: models.Foundation, uid: UUID, pile: record.Pile, *, with_log: bool
) -> dict[str, Any]:
    others: list[record.Pile] = []
    if foundation.accept_setup:
        redriven = foundation.piles.filter(redrives__position=0).exclude(uid=uid)
        others = [each.pile for each in stored_piles(redriven) if each.pile.number != pile.number]
    evaluation = evaluate(with_piles(setup_of(foundation), [pile, *others]))
    result = evaluation.piles[0]
    return {
        "results": results(evaluation, [result], with_log=with_log)[0],
        "plot": log_plot_svg(evaluation, result) if with_log else "",
    }
