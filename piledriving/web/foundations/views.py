"""Setting up, copying and removing a foundation."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from piledriving import models
from piledriving.engineering.equipment import PileType
from piledriving.engineering.formulas import FormulaId
from piledriving.engineering.typed_input import parse_number
from piledriving.record_file import RecordError
from piledriving.services import access, foundations
from piledriving.services.errors import Refused, Stale
from piledriving.services.piles import add_piles
from piledriving.services.records import record_of, with_piles
from piledriving.web.access import get_foundation, get_project, user_of
from piledriving.web.foundations.equipment_forms import PileTypeForm, hammers_used_by
from piledriving.web.foundations.forms import CopyForm, PileCountForm
from piledriving.web.foundations.setup import SetupForms, consequences
from piledriving.web.record_forms import confirmation, form_for, posted, posted_version
from piledriving.web.site.kept_typing import keeps_typing, posted_or_kept


def _setup_page(
    request: HttpRequest, project: models.Project, forms: SetupForms, **context: Any
) -> HttpResponse:
    context |= {
        "project": project,
        "forms": forms,
        "used_hammers": hammers_used_by(user_of(request), project),
        "confirmation": confirmation(context.get("concerns", ())),
        "has_errors": request.method == "POST" and not context.get("concerns"),
    }
    return render(request, "foundations/setup.html", context)


def _is_engineer(request: HttpRequest, project: models.Project) -> bool:
    return access.role_in(user_of(request), project) is models.Role.ENGINEER


def _onward(foundation: models.Foundation) -> HttpResponse:
    """To the piles, or first to the table that they are to be judged by."""
    if foundation.formula == FormulaId.CRITERIA and not foundation.criteria:
        return redirect("foundation-criteria", foundation.pk)
    return redirect(foundation)


def _unconfirmed(request: HttpRequest, concerns: list[str]) -> bool:
    return bool(concerns) and request.POST.get("confirm") != confirmation(concerns)


@keeps_typing
def new_foundation(request: HttpRequest, pk: int) -> HttpResponse:
    project, typed = get_project(request, pk, edit=True), posted_or_kept(request)
    forms = SetupForms(project, typed, None, engineer=_is_engineer(request, project))
    counts = form_for(PileCountForm, project, typed)
    if request.method == "POST" and (setup := forms.build()) and counts.is_valid():
        if _unconfirmed(request, concerns := forms.queries(setup)):
            return _setup_page(request, project, forms, counts=counts, concerns=concerns)
        try:
            source = with_piles(setup, counts.piles())
            made = foundations.create_foundation(
                actor=user_of(request), project=project, source=source
            )
            return _onward(made)
        except RecordError as error:
            forms.show(error.problems)
    return _setup_page(request, project, forms, counts=counts)


@keeps_typing
def edit_foundation(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    project, current = foundation.project, record_of(foundation)
    typed = posted_or_kept(request)
    forms = SetupForms(project, typed, current, engineer=_is_engineer(request, project))
    version = foundation.version if typed is None else posted_version(typed)
    context: dict[str, Any] = {"foundation": foundation, "version": version}
    if request.method == "POST" and (setup := forms.build()):
        try:
            if version != foundation.version:
                raise Stale(f"{foundation} has been changed by someone else.")
            moves = consequences(current, setup, current.piles)
            if _unconfirmed(request, concerns := forms.queries(setup) + moves):
                swapped = (setup.hammer, setup.pile_type) != (current.hammer, current.pile_type)
                context |= {"concerns": concerns, "swapped": swapped and moves}
            else:
                saved = foundations.update_foundation(
                    actor=user_of(request),
                    foundation=foundation,
                    setup=setup,
                    version=version,
                    keep_equipment_of_driven_piles=request.POST.get("scope") == "to-come",
                )
                messages.success(request, "The settings are saved.")
                return _onward(saved)
        except Stale as error:
            context |= {
                "stale": error,
                "differences": forms.differences(),
                "version": foundation.version,
            }
        except Refused as error:
            forms.foundation.add_error(None, str(error))
        except RecordError as error:
            forms.show(error.problems)
    return _setup_page(request, project, forms, **context)


def weigh(request: HttpRequest, pk: int) -> JsonResponse:
    """What a pile of the type being typed would weigh."""
    project = get_project(request, pk)
    form = form_for(PileTypeForm, project, request.GET)
    pile_type = form.build(PileType)
    try:
        length = parse_number(request.GET.get("length", ""), project.measures.length)
    except ValueError:
        return JsonResponse({"text": "Give the plan length to see a pile's weight."})
    return JsonResponse(
        {"text": form.weighed(pile_type, length) if pile_type else form.first_error}
    )


def copy_foundation(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    form = form_for(CopyForm, foundation.project, posted(request))
    if form.is_valid():
        try:
            copy = foundations.copy_foundation(
                actor=user_of(request), foundation=foundation, name=form.cleaned_data["name"]
            )
        except RecordError as error:
            form.show(error.problems)
        else:
            messages.info(
                request, "Copied. Check the required bearing and lengths, and give the elevations."
            )
            return redirect("foundation-setup", copy.pk)
    return render(request, "foundations/copy.html", {"foundation": foundation, "form": form})


def more_piles(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    form = form_for(PileCountForm, foundation.project, posted(request))
    if form.is_valid():
        try:
            added = add_piles(actor=user_of(request), foundation=foundation, piles=form.piles())
        except RecordError as error:
            form.show(error.problems)
        except Refused as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"Piles added: {len(added)}.")
            return redirect(foundation)
    return render(request, "foundations/add_piles.html", {"foundation": foundation, "form": form})


@require_POST
def remove_foundation(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    if request.POST.get("name", "").strip() != foundation.name:
        messages.error(request, f"Nothing was removed. Type the name exactly: {foundation.name}")
        return redirect("foundation-setup", pk)
    try:
        foundations.remove_foundation(actor=user_of(request), foundation=foundation)
    except Refused as error:
        messages.error(request, str(error))
        return redirect(foundation)
    messages.success(request, f"{foundation} is removed.")
    return redirect(foundation.project)
