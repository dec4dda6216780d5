"""Static load tests: the data sheet, the log of dial readings, the plot and the PDF."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from piledriving.calculators.from_record import load_test_inputs
from piledriving.calculators.load_test import Conclusion, DialReading, LoadTestData
from piledriving.calculators.settlement import work_out
from piledriving.engineering.units import Units
from piledriving.models import LoadTest, Pile
from piledriving.reports import render_pdf
from piledriving.services import data_forms
from piledriving.services.access import require_editor, require_engineer
from piledriving.services.records import evaluation_of
from piledriving.services.review.offices import projects_seen_by
from piledriving.services.review.sealed_forms import current_seal
from piledriving.web.access import get_pile, user_of
from piledriving.web.calculators import data_form_layouts
from piledriving.web.calculators.data_form_views import (
    act,
    form_page,
    pdf_response,
    project_context,
    signing_page,
)
from piledriving.web.calculators.forms import InputForm
from piledriving.web.calculators.graphs import load_test_graph
from piledriving.web.calculators.layout import Data
from piledriving.web.calculators.views import units_context
from piledriving.web.record_forms import posted_version


def _get(request: HttpRequest, pk: int, *, edit: bool = False) -> LoadTest:
    visible = LoadTest.objects.filter(
        pile__foundation__project__in=projects_seen_by(user_of(request))
    )
    test = get_object_or_404(visible.select_related("pile__foundation__project"), pk=pk)
    if edit:
        require_editor(user_of(request), test.pile.foundation.project)
    return test


def _units(pile: Pile) -> Units:
    return Units(pile.foundation.project.units)


def _form_page(request: HttpRequest, pile: Pile, title: str, **context: object) -> HttpResponse:
    context = {"project": pile.foundation.project, "title": title, **context}
    return render(request, "calculators/input_form.html", context)


def _findings(test: LoadTest) -> Data:
    pile, units = test.pile, _units(test.pile)
    result = work_out(test.contents, units)
    evaluation = evaluation_of(pile.foundation)
    return {
        "test": test,
        "contents": test.contents,
        "result": result,
        "graph": load_test_graph(result, test.failure_load, units.measures),
        "foundation": pile.foundation,
        "formula": evaluation.formula,
        "driven": evaluation.pile(pile.number),
        "places": units.measures.set_places if units is Units.US else 2,
        "project": pile.foundation.project,
        **units_context(units),
    }


@form_page
def new(request: HttpRequest, pk: int) -> HttpResponse:
    pile = get_pile(request, pk, edit=True)
    evaluation = evaluation_of(pile.foundation)
    earlier = LoadTest.objects.filter(pile__foundation__project=pile.foundation.project)
    start = load_test_inputs(evaluation, evaluation.pile(pile.number))
    start["number"] = str(earlier.count() + 1)
    form = InputForm(
        LoadTestData, data_form_layouts.LOAD_TEST, _units(pile), request.POST or None, start=start
    )
    if contents := form.checked():
        with form.showing_errors():
            return redirect(
                data_forms.create_load_test(actor=user_of(request), pile=pile, contents=contents)
            )
    return _form_page(request, pile, f"New load test on {pile}", form=form)


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    test = _get(request, pk, edit=True)
    form = InputForm(
        LoadTestData,
        data_form_layouts.LOAD_TEST,
        _units(test.pile),
        request.POST or None,
        start=test.contents.model_dump(exclude={"readings"}),
        version=test.version,
    )
    if contents := form.checked():
        with form.showing_errors():
            version = form.saved_version
            data_forms.update_load_test(
                actor=user_of(request), test=test, version=version, contents=contents
            )
            return redirect(test)
    removal = reverse("load-test-remove", args=[pk])
    return _form_page(request, test.pile, "Data sheet", form=form, row=test, remove_url=removal)


@form_page
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """The test as it stands. A post adds a reading."""
    test = _get(request, pk, edit=request.method == "POST")
    readings, now = test.contents.readings, timezone.localtime()
    start = {"date": now.date(), "load": 0, "recorder": str(user_of(request))}
    if readings:
        start |= readings[-1].model_dump(include={"date", "load", "recorder"})
    form = InputForm(
        DialReading,
        data_form_layouts.DIAL_READING,
        _units(test.pile),
        request.POST or None,
        start=start,
    )
    # The version is no field, so that a stale post comes back with the present log and version.
    if reading := form.checked():
        with form.showing_errors():
            data_forms.put_dial_readings(
                actor=user_of(request),
                test=test,
                version=posted_version(request.POST),
                at=slice(len(readings), None),
                readings=[reading],
            )
            return redirect(test)
    context = _findings(test) | project_context(request, test.pile.foundation.project)
    return render(
        request, "calculators/load_test.html", context | {"form": form, "seal": current_seal(test)}
    )


@form_page
def reading(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """Correct or remove one reading, or put a missed one before it."""
    test = _get(request, pk, edit=True)
    if not 1 <= number <= len(test.contents.readings):
        raise Http404
    inserting, removing = "before" in request.GET, "remove" in request.POST
    stored = test.contents.readings[number - 1]
    kept = {"date", "load", "recorder"}
    form = InputForm(
        DialReading,
        data_form_layouts.DIAL_READING,
        _units(test.pile),
        request.POST or None,
        start=stored.model_dump(include=kept if inserting else None),
        version=test.version,
    )
    typed = form.checked()
    if typed or removing:
        with form.showing_errors():
            data_forms.put_dial_readings(
                actor=user_of(request),
                test=test,
                version=posted_version(request.POST),
                at=slice(number - 1, number - 1 if inserting else number),
                readings=[typed] if typed and not removing else [],
            )
            return redirect(test)
    title = f"A reading before no. {number}" if inserting else f"Reading {number}"
    return _form_page(request, test.pile, title, form=form, row=test, is_reading=not inserting)


@form_page
def conclude(request: HttpRequest, pk: int) -> HttpResponse:
    test = _get(request, pk)
    require_engineer(user_of(request), test.pile.foundation.project)
    form = InputForm(
        Conclusion,
        data_form_layouts.CONCLUSION,
        _units(test.pile),
        request.POST or None,
        version=test.version,
    )
    if conclusion := form.checked():
        with form.showing_errors():
            data_forms.conclude_load_test(
                actor=user_of(request), test=test, version=form.saved_version, conclusion=conclusion
            )
            messages.success(request, "The test is concluded, and its log is closed.")
            return redirect(test)
    graph = _findings(test)["graph"]
    return _form_page(request, test.pile, "Name the failure load", form=form, row=test, graph=graph)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    return act(
        request, data_forms.withdraw_decision, _get(request, pk), done="The test is open again."
    )


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    test = _get(request, pk)
    listing = reverse("project-sheets", args=[test.pile.foundation.project_id])
    return act(
        request, data_forms.remove_data_form, test, done=f"{test} was removed.", then=listing
    )


@require_safe
def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    test = _get(request, pk)
    return pdf_response(printed(test), f"{test.pile.foundation.project} {test}")


@form_page
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    test = _get(request, pk)
    return signing_page(request, test, test.pile.foundation.project, printed)


def printed(test: LoadTest, signature: Data | None = None) -> bytes:
    return render_pdf("calculators/load_test_pdf.html", _findings(test) | {"signature": signature})
