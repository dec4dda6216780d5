"""A project's load tests and equipment forms, and its estimate beside what was driven."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from piledriving.calculators.from_record import driven_at, quantity_inputs
from piledriving.calculators.quantities import PILE_QUANTITIES, QuantitiesInput
from piledriving.engineering.units import Units
from piledriving.models import LoadTest, Pile, Project, QuantityEstimate
from piledriving.services.data_forms import save_quantity_estimate
from piledriving.services.records import evaluations_of
from piledriving.web.access import get_project, user_of
from piledriving.web.calculators.data_form_views import form_page, project_context
from piledriving.web.calculators.forms import InputForm
from piledriving.web.calculators.layout import Data
from piledriving.web.calculators.pages import quantity_sections
from piledriving.web.calculators.views import key_in_query, units_context


@require_safe
def listing(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk)
    if pile := key_in_query(request, "pile"):
        return redirect("load-test-new", pile)
    piles = Pile.objects.filter(foundation__project=project).order_by("foundation", "position")
    tests = LoadTest.objects.filter(pile__foundation__project=project)
    context = {
        "tests": tests.select_related("pile__foundation"),
        "equipment_forms": project.equipment_forms.all(),
        "piles": piles.values("pk", "number", "foundation__name"),
        "foundations": project.foundations.all(),
        **project_context(request, project),
    }
    return render(request, "calculators/data_forms.html", context)


@require_safe
def quantities(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk)
    context = {**project_context(request, project), **units_context(Units(project.units))}
    if estimate := QuantityEstimate.objects.filter(project=project).first():
        driven = (driven_at(str(each), evaluation) for each, evaluation in evaluations_of(project))
        given = estimate.contents.model_copy(update={"driven": tuple(filter(None, driven))})
        context |= {"given": given, "result": PILE_QUANTITIES.run(given)}
    return render(request, "calculators/quantities.html", context)


@form_page
def edit_quantities(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk, edit=True)
    estimate = QuantityEstimate.objects.filter(project=project).first()
    units = Units(project.units)
    form = InputForm(
        QuantitiesInput,
        quantity_sections(units),
        units,
        request.POST or None,
        start=estimate.contents.model_dump() if estimate else _from_plans(project),
        version=estimate.version if estimate else 0,
    )
    if contents := form.checked():
        with form.showing_errors():
            save_quantity_estimate(
                actor=user_of(request),
                project=project,
                version=form.saved_version,
                contents=contents,
            )
            return redirect("project-quantities", pk)
    context = {"project": project, "title": "Pile quantity estimate", "form": form}
    return render(request, "calculators/input_form.html", context)


def _from_plans(project: Project) -> Data:
    each = [quantity_inputs(evaluation) for _, evaluation in evaluations_of(project)]
    return each[0] | {"rows": [row for inputs in each for row in inputs["rows"]]} if each else {}
