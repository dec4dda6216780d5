"""The calculators' pages and the reference tables. Nothing here is stored."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import render
from django.utils.safestring import SafeString
from django.views.decorators.http import require_http_methods, require_safe

from piledriving.calculators import CALCULATORS, AnyCalculator, Result, catalogue, search_hammers
from piledriving.engineering.units import Units
from piledriving.engineering.weights.steel_tables import H_SECTIONS, PIPES
from piledriving.models import Foundation, Pile
from piledriving.services.access import foundations_for
from piledriving.services.records import evaluation_of
from piledriving.web.access import get_foundation, get_pile, user_of
from piledriving.web.calculators.forms import InputForm
from piledriving.web.calculators.graphs import envelope_graphs, tension_graphs
from piledriving.web.calculators.layout import Data, put, unit_name
from piledriving.web.calculators.pages import PAGES

FOUNDATIONS_OFFERED = 100
SUGGESTIONS = 20
GROUPS = {
    "At the hammer": ("bearing", "required-set", "bearing-chart", "stroke", "pile-weight"),
    "Before driving": ("hammer-qualification", "tension-stress", "tension-envelope"),
    "Design and estimate": ("pile-quantities", "shaft-equivalent-length"),
}
GRAPHS: dict[str, Callable[[Any, Any], list[SafeString]]] = {
    "tension-stress": tension_graphs,
    "tension-envelope": envelope_graphs,
}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    foundation, pile = _source(request)
    groups = {title: [CALCULATORS[name] for name in names] for title, names in GROUPS.items()}
    context = {"groups": groups, **_about(foundation, pile)}
    return render(request, "calculators/index.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest, name: str) -> HttpResponse:
    if name not in CALCULATORS:
        raise Http404
    chosen, page = CALCULATORS[name], PAGES[name]
    foundation, pile = _source(request)
    units = Units(foundation.project.units) if foundation else _units(request)
    sent = request.POST or request.GET
    submitted = "calculate" in sent or "more" in sent

    def form_for(data: QueryDict | None, start: Data | None = None) -> InputForm[Any]:
        return InputForm(chosen.input, page.sections(units), units, data, start=start)

    start: Data = {}
    if foundation and page.from_foundation and not submitted:
        evaluation = evaluation_of(foundation)
        start = page.from_foundation(evaluation, evaluation.pile(pile.number) if pile else None)
    elif not submitted:
        for path in form_for(None).fields.keys() & sent.keys():
            put(start, path, sent[path])
    form = form_for(sent if submitted else None, start)
    given, result = _calculate(chosen, form, units)
    if foundation and start:
        # Answer at once if the foundation gave enough, and say nothing yet if it did not.
        prefilled = form_for(form.as_query())
        given, result = _calculate(chosen, prefilled, units)
        form = prefilled if result else form

    choices = foundations_for(user_of(request)).select_related("project").order_by("-changed_at")
    context = {
        "calculator": chosen,
        "page": page,
        "form": form,
        "given": given,
        "result": result,
        "result_template": f"calculators/results/{name}.html",
        "graphs": GRAPHS[name](given, result) if result and name in GRAPHS else (),
        "has_units": "units" in chosen.input.model_fields or name == "pile-quantities",
        "foundations": choices[:FOUNDATIONS_OFFERED] if page.from_foundation else (),
        **_about(foundation, pile),
        **units_context(units),
    }
    return render(request, "calculators/calculator.html", context)


def _calculate(
    chosen: AnyCalculator, form: InputForm[Any], units: Units
) -> tuple[Any, Result | None]:
    known = {"units": units} if "units" in chosen.input.model_fields else {}
    if given := form.checked(**known):
        with form.showing_errors():
            return given, chosen.run(given)
    return None, None


@require_safe
def hammers(request: HttpRequest) -> HttpResponse:
    units, query = _units(request), request.GET.get("q", "")[:100]
    context = {
        "hammers": search_hammers(query, units),
        "listed": len(catalogue.listed_hammers()),
        "query": query,
        "source": catalogue.SOURCE,
        **units_context(units),
    }
    return render(request, "calculators/hammers.html", context)


@require_safe
def hammer_search(request: HttpRequest) -> JsonResponse:
    """Catalog entries under the record's own keys, for a form to prefill from."""
    found = search_hammers(request.GET.get("q", "")[:100], _units(request))[:SUGGESTIONS]
    listed = [
        {
            "name": hammer.name,
            "kind": hammer.kind,
            "ram_weight": hammer.ram_weight,
            "rated_energy": hammer.rated_energy,
            "max_stroke": hammer.stroke,
        }
        for hammer in found
    ]
    return JsonResponse({"hammers": listed})


@require_safe
def sections(request: HttpRequest) -> HttpResponse:
    units = _units(request)
    context = {"h_sections": H_SECTIONS[units], "pipes": PIPES[units], **units_context(units)}
    return render(request, "calculators/sections.html", context)


def units_context(units: Units) -> Data:
    more = {name: unit_name(name, units) for name in ("area", "modulus", "unit_weight", "volume")}
    return {"units": units, "all_units": list(Units), "measures": vars(units.measures) | more}


def _units(request: HttpRequest) -> Units:
    return Units.METRIC if request.GET.get("units") == Units.METRIC else Units.US


def _source(request: HttpRequest) -> tuple[Foundation | None, Pile | None]:
    """The foundation or pile that ?foundation= or ?pile= names."""
    if pk := key_in_query(request, "pile"):
        pile = get_pile(request, pk)
        return pile.foundation, pile
    pk = key_in_query(request, "foundation")
    return get_foundation(request, pk) if pk else None, None


def key_in_query(request: HttpRequest, name: str) -> int | None:
    text = request.GET.get(name)
    if text and not (text.isdecimal() and len(text) < 18):
        raise Http404
    return int(text) if text else None


def _about(foundation: Foundation | None, pile: Pile | None) -> Data:
    query = f"?pile={pile.pk}" if pile else f"?foundation={foundation.pk}" if foundation else ""
    return {"foundation": foundation, "pile": pile, "source_query": query}
