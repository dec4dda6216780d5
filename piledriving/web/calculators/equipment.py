"""The Pile and Driving Equipment Data Form, and its approval."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from piledriving.agencies import evaluate
from piledriving.calculators.equipment_form import Approval, EquipmentData
from piledriving.calculators.from_record import equipment_inputs
from piledriving.engineering.units import Units
from piledriving.models import EquipmentForm
from piledriving.reports import render_pdf
from piledriving.services import data_forms
from piledriving.services.access import require_editor, require_engineer
from piledriving.services.records import setup_of
from piledriving.services.review.offices import projects_seen_by
from piledriving.services.review.sealed_forms import current_seal
from piledriving.web.access import get_foundation, user_of
from piledriving.web.calculators import data_form_layouts
from piledriving.web.calculators.data_form_views import (
    act,
    form_page,
    pdf_response,
    project_context,
    signing_page,
)
from piledriving.web.calculators.forms import InputForm
from piledriving.web.calculators.layout import Data

TITLE = "Pile and Driving Equipment Data Form"


def _get(request: HttpRequest, pk: int) -> EquipmentForm:
    visible = EquipmentForm.objects.filter(project__in=projects_seen_by(user_of(request)))
    return get_object_or_404(visible.select_related("project"), pk=pk)


def _filled(row: EquipmentForm) -> Data:
    filled = InputForm(
        EquipmentData, data_form_layouts.EQUIPMENT, Units.US, start=row.contents.model_dump()
    )
    return {"row": row, "contents": row.contents, "title": TITLE, "blocks": filled.blocks}


def _context(request: HttpRequest, row: EquipmentForm) -> Data:
    return _filled(row) | project_context(request, row.project) | {"seal": current_seal(row)}


@form_page
def new(request: HttpRequest, pk: int) -> HttpResponse:
    """A project's form, started from one foundation's hammer and pile."""
    foundation = get_foundation(request, pk, edit=True)
    project, start = foundation.project, equipment_inputs(evaluate(setup_of(foundation)))
    form = InputForm(
        EquipmentData, data_form_layouts.EQUIPMENT, Units.US, request.POST or None, start=start
    )
    if contents := form.checked():
        actor = user_of(request)
        return redirect(
            data_forms.create_equipment_form(actor=actor, project=project, contents=contents)
        )
    context = {"project": project, "title": TITLE, "form": form}
    return render(request, "calculators/input_form.html", context)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "calculators/equipment.html", _context(request, _get(request, pk)))


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    row, actor = _get(request, pk), user_of(request)
    require_editor(actor, row.project)
    form = InputForm(
        EquipmentData,
        data_form_layouts.EQUIPMENT,
        Units.US,
        request.POST or None,
        start=row.contents.model_dump(),
        version=row.version,
    )
    if contents := form.checked():
        with form.showing_errors():
            data_forms.update_equipment_form(
                actor=actor, form=row, version=form.saved_version, contents=contents
            )
            return redirect(row)
    context = {"form": form, "remove_url": reverse("equipment-form-remove", args=[pk])}
    return render(request, "calculators/input_form.html", _context(request, row) | context)


@form_page
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    row, actor = _get(request, pk), user_of(request)
    require_engineer(actor, row.project)
    form = InputForm(
        Approval, data_form_layouts.APPROVAL, Units.US, request.POST or None, version=row.version
    )
    if approval := form.checked():
        with form.showing_errors():
            data_forms.decide_equipment_form(
                actor=actor, form=row, version=form.saved_version, approval=approval
            )
            return redirect(row)
    context = {"form": form, "title": "Approve or decline"}
    return render(request, "calculators/input_form.html", _context(request, row) | context)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    return act(
        request, data_forms.withdraw_decision, _get(request, pk), done="The form is open again."
    )


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    row = _get(request, pk)
    listing = reverse("project-sheets", args=[row.project_id])
    return act(
        request, data_forms.remove_data_form, row, done="The form was removed.", then=listing
    )


@require_safe
def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    row = _get(request, pk)
    return pdf_response(printed(row), f"{row.project} {row}")


@form_page
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    row = _get(request, pk)
    return signing_page(request, row, row.project, printed)


def printed(row: EquipmentForm, signature: Data | None = None) -> bytes:
    context = _filled(row) | {"project": row.project, "signature": signature}
    return render_pdf("calculators/equipment_pdf.html", context)
