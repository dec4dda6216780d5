"""Seeing a foundation's criteria, trying and issuing new ones, and the pocket card."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from piledriving import models, record
from piledriving.agencies import evaluate
from piledriving.agencies.criteria_equipment import issued_for
from piledriving.engineering.criteria import Criteria
from piledriving.engineering.formulas import FormulaId
from piledriving.record_file import RecordError, as_data, changed
from piledriving.reports.criteria_plot import criteria_plot_svg
from piledriving.reports.forms.criteria import card_rows, pocket_card
from piledriving.services import access
from piledriving.services.criteria import issue_criteria
from piledriving.services.errors import Refused
from piledriving.services.records import evaluation_of, record_of, with_piles
from piledriving.web.access import get_foundation, user_of
from piledriving.web.criteria.forms import CriteriaForm, as_text
from piledriving.web.materials.forms import stored_name
from piledriving.web.printing import prints
from piledriving.web.record_forms import confirmation, posted, posted_version


def criteria(request: HttpRequest, pk: int) -> HttpResponse:
    foundation, user = get_foundation(request, pk), user_of(request)
    if request.method == "POST":
        access.require_engineer(user, foundation.project_id)
    current = record_of(foundation)
    given: dict[str, Any] = {"foundation": foundation, "current": current}
    form = CriteriaForm(posted(request), request.FILES or None, **given)
    shown, previewing = current.foundation.criteria, False
    version = posted_version(request.POST) if form.is_bound else foundation.version
    if built := form.build():
        try:
            if upload := form.cleaned_data["letter_file"]:
                built = changed(
                    built, letter=stored_name(user, foundation.project, upload, "letter_file")
                )
            if request.POST.get("seen") == _token(built):
                return _issue(request, foundation, form, built)
        except RecordError as error:
            form.add_error("letter_file" if upload else None, error.problems[0][1])
        except Refused as error:
            form.add_error(None, str(error))
            version = foundation.version
        else:
            # The page can hold no file, so it goes on with the table as it was read.
            read, notes = request.POST.copy(), form.notes
            read["table"], read["letter"] = as_text(built), built.letter
            read["bearing_unit"] = form.measures.bearing
            form, shown, previewing = CriteriaForm(read, **given), built, True
            form.notes = notes
    engineer = access.role_in(user, foundation.project_id) is models.Role.ENGINEER
    context = {
        "foundation": foundation,
        "form": form if engineer and not foundation.locked else None,
        "version": version,
        "previewing": previewing,
        **(_shown(foundation, current, shown, trial=previewing) if shown else {}),
    }
    return render(request, "foundations/criteria.html", context)


def _token(built: Criteria) -> str:
    """Stands for the table that was plotted, so that no other is saved unseen."""
    return confirmation([built.kind, str(as_data(built)["rows"])])


def _shown(
    foundation: models.Foundation, current: record.Record, table: Criteria, *, trial: bool
) -> dict[str, Any]:
    if trial:
        settings = changed(current.foundation, formula=FormulaId.CRITERIA, criteria=table)
        piles = (changed(pile, criteria=None) for pile in current.piles)
        current = with_piles(current, piles).model_copy(update={"foundation": settings})
    evaluation = evaluate(current)
    piles_on_it = evaluation.criteria.get(table, [])
    return {
        "criteria": table,
        "token": _token(table),
        "units": evaluation.measures,
        "issued_for": issued_for(current, table),
        "plot": criteria_plot_svg(table, evaluation.measures, evaluation.required, piles_on_it),
        "needed": card_rows(evaluation, table),
        "earlier": {x: piles for x, piles in evaluation.criteria.items() if x != table},
        "files": foundation.project.files.filter(filename=table.letter),
    }


def _issue(
    request: HttpRequest, foundation: models.Foundation, form: CriteriaForm, built: Criteria
) -> HttpResponse:
    issue_criteria(
        actor=user_of(request),
        foundation=foundation,
        version=posted_version(request.POST),
        criteria=built,
        apply_to=form.cleaned_data.get("apply_to", ()),
        share_with=[form.others[pk] for pk in form.cleaned_data.get("share_with", ())],
    )
    messages.success(request, "The driving criteria are saved.")
    return redirect(foundation)


@require_safe
@never_cache
@prints
def card(request: HttpRequest, pk: int) -> HttpResponse:
    evaluation = evaluation_of(get_foundation(request, pk))
    table = evaluation.record.foundation.criteria
    if table is None or table not in evaluation.criteria:
        raise Http404("This foundation is not driven to criteria.")
    headers = {"Content-Disposition": content_disposition_header(False, "driving-criteria.pdf")}
    return HttpResponse(pocket_card(evaluation, table), "application/pdf", headers=headers)
