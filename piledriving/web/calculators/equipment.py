"""The Pile and Driving Equipment Data Form, and its approval."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from piledriving.agencies import evaluate
from piledriving.calculators.equipment_form import Approval, EquipmentSheet
from piledriving.calculators.from_record import equipment_inputs
from piledriving.engineering.units import Units
from piledriving.models import EquipmentForm
from piledriving.reports import render_pdf
from piledriving.services import sheets
from piledriving.services.access import projects_for, require_editor, require_engineer
from piledriving.services.records import setup_of
from piledriving.web.access import get_foundation, user_of
from piledriving.web.calculators import sheet_pages
from piledriving.web.calculators.forms import SheetForm
from piledriving.web.calculators.layout import Data
from piledriving.web.calculators.sheet_views import act, form_page, pdf_response, project_context

TITLE = "Pile and Driving Equipment Data Form"


def _get(request: HttpRequest, pk: int) -> EquipmentForm:
    visible = EquipmentForm.objects.filter(project__in=projects_for(user_of(request)))
    return get_object_or_404(visible.select_related("project"), pk=pk)


def _filled(row: EquipmentForm) -> Data:
    filled = SheetForm(
        EquipmentSheet, sheet_pages.EQUIPMENT, Units.US, start=row.sheet.model_dump()
    )
    return {"row": row, "sheet": row.sheet, "title": TITLE, "blocks": filled.blocks}


def _context(request: HttpRequest, row: EquipmentForm) -> Data:
    return _filled(row) | project_context(request, row.project)


@form_page
def new(request: HttpRequest, pk: int) -> HttpResponse:
    """A project's form, started from one foundation's hammer and pile."""
    foundation = get_foundation(request, pk, edit=True)
    project, start = foundation.project, equipment_inputs(evaluate(setup_of(foundation)))
    form = SheetForm(
        EquipmentSheet, sheet_pages.EQUIPMENT, Units.US, request.POST or None, start=start
    )
    if sheet := form.checked():
        actor = user_of(request)
        return redirect(sheets.create_equipment_form(actor=actor, project=project, sheet=sheet))
    context = {"project": project, "title": TITLE, "form": form}
    return render(request, "calculators/sheet_form.html", context)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "calculators/equipment.html", _context(request, _get(request, pk)))


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    row, actor = _get(request, pk), user_of(request)
    require_editor(actor, row.project)
    form = SheetForm(
        EquipmentSheet,
        sheet_pages.EQUIPMENT,
        Units.US,
        request.POST or None,
        start=row.sheet.model_dump(),
        version=row.version,
    )
    if sheet := form.checked():
        with form.showing_errors():
            sheets.update_equipment_form(
                actor=actor, form=row, version=form.saved_version, sheet=sheet
            )
            return redirect(row)
    context = {"form": form, "remove_url": reverse("equipment-form-remove", args=[pk])}
    return render(request, "calculators/sheet_form.html", _context(request, row) | context)


@form_page
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    row, actor = _get(request, pk), user_of(request)
    require_engineer(actor, row.project)
    form = SheetForm(
        Approval, sheet_pages.APPROVAL, Units.US, request.POST or None, version=row.version
    )
    if approval := form.checked():
        with form.showing_errors():
            sheets.decide_equipment_form(
                actor=actor, form=row, version=form.saved_version, approval=approval
            )
            return redirect(row)
    context = {"form": form, "title": "Approve or decline"}
    return render(request, "calculators/sheet_form.html", _context(request, row) | context)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    return act(request, sheets.withdraw_decision, _get(request, pk), done="The form is open again.")


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    row = _get(request, pk)
    listing = reverse("project-sheets", args=[row.project_id])
    return act(request, sheets.remove_sheet, row, done="The form was removed.", then=listing)


@require_safe
def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    row = _get(request, pk)
    return pdf_response(printed(row), f"{row.project} {row}")


def printed(row: EquipmentForm) -> bytes:
    return render_pdf("calculators/equipment_pdf.html", _filled(row) | {"project": row.project})
