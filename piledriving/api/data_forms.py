"""Load tests, equipment forms and quantity estimates. Decisions on them are made on the pages."""

import datetime as dt
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Status

from piledriving.api.paging import Page, Window, page_of
from piledriving.api.shapes import Change, Shown, Version
from piledriving.calculators.equipment_form import EquipmentData
from piledriving.calculators.load_test import LoadTestData
from piledriving.calculators.quantities import QuantitiesInput
from piledriving.models import EquipmentForm, LoadTest, QuantityEstimate, Via
from piledriving.services import data_forms
from piledriving.services.access import projects_for
from piledriving.web.access import get_pile, get_project, user_of

router = Router(tags=["Load tests, equipment forms and estimates"], by_alias=True)


class Decided(Shown):
    id: int
    version: int
    decided_on: dt.date | None
    """While the engineer's decision stands, it cannot change."""
    decided_by: str
    decision_note: str


class StoredLoadTest(Decided):
    pile_id: int
    failure_load: float | None
    contents: LoadTestData


class LoadTestChange(Change):
    read_only = frozenset(StoredLoadTest.model_fields.keys() - {"version", "contents"})

    version: Version
    contents: LoadTestData


class StoredEquipmentForm(Decided):
    project_id: int
    approved: bool | None
    contents: EquipmentData


class EquipmentFormChange(Change):
    read_only = frozenset(StoredEquipmentForm.model_fields.keys() - {"version", "contents"})

    version: Version
    contents: EquipmentData


class StoredEstimate(Shown):
    version: int
    contents: QuantitiesInput


class EstimateChange(Change):
    version: Version
    contents: QuantitiesInput


def _load_test(request: HttpRequest, id: int) -> LoadTest:
    mine = projects_for(user_of(request))
    return get_object_or_404(LoadTest, pk=id, pile__foundation__project__in=mine)


def _equipment_form(request: HttpRequest, id: int) -> EquipmentForm:
    return get_object_or_404(EquipmentForm, pk=id, project__in=projects_for(user_of(request)))


@router.get("/projects/{int:id}/load-tests", response=Page[StoredLoadTest])
def list_load_tests(request: HttpRequest, id: int, window: Query[Window]) -> Any:
    tests = LoadTest.objects.filter(pile__foundation__project=get_project(request, id))
    return page_of(request, window, tests, list)


@router.post("/piles/{int:id}/load-tests", response={201: StoredLoadTest})
def create_load_test(request: HttpRequest, id: int, body: LoadTestData) -> Any:
    pile, actor = get_pile(request, id, edit=True), user_of(request)
    return Status(
        201, data_forms.create_load_test(actor=actor, pile=pile, contents=body, via=Via.API)
    )


@router.get("/load-tests/{int:id}", response=StoredLoadTest)
def read_load_test(request: HttpRequest, id: int) -> Any:
    return _load_test(request, id)


@router.put("/load-tests/{int:id}", response=StoredLoadTest)
def change_load_test(request: HttpRequest, id: int, body: LoadTestChange) -> Any:
    """Replace the data sheet and its dial readings."""
    data_forms.replace_contents(
        actor=user_of(request),
        row=_load_test(request, id),
        version=body.version,
        contents=body.contents,
        via=Via.API,
    )
    return _load_test(request, id)


@router.delete("/load-tests/{int:id}", response={204: None})
def remove_load_test(request: HttpRequest, id: int, version: int) -> Any:
    data_forms.remove_data_form(
        actor=user_of(request), row=_load_test(request, id), version=version, via=Via.API
    )
    return Status(204, None)


@router.get("/projects/{int:id}/equipment-forms", response=Page[StoredEquipmentForm])
def list_equipment_forms(request: HttpRequest, id: int, window: Query[Window]) -> Any:
    return page_of(request, window, get_project(request, id).equipment_forms.all(), list)


@router.post("/projects/{int:id}/equipment-forms", response={201: StoredEquipmentForm})
def create_equipment_form(request: HttpRequest, id: int, body: EquipmentData) -> Any:
    project = get_project(request, id, edit=True)
    made = data_forms.create_equipment_form(
        actor=user_of(request), project=project, contents=body, via=Via.API
    )
    return Status(201, made)


@router.get("/equipment-forms/{int:id}", response=StoredEquipmentForm)
def read_equipment_form(request: HttpRequest, id: int) -> Any:
    return _equipment_form(request, id)


@router.put("/equipment-forms/{int:id}", response=StoredEquipmentForm)
def change_equipment_form(request: HttpRequest, id: int, body: EquipmentFormChange) -> Any:
    data_forms.replace_contents(
        actor=user_of(request),
        row=_equipment_form(request, id),
        version=body.version,
        contents=body.contents,
        via=Via.API,
    )
    return _equipment_form(request, id)


@router.delete("/equipment-forms/{int:id}", response={204: None})
def remove_equipment_form(request: HttpRequest, id: int, version: int) -> Any:
    data_forms.remove_data_form(
        actor=user_of(request), row=_equipment_form(request, id), version=version, via=Via.API
    )
    return Status(204, None)


@router.get("/projects/{int:id}/estimate", response=StoredEstimate)
def read_estimate(request: HttpRequest, id: int) -> Any:
    """The project's estimate of pile quantities. It is 404 until one is saved."""
    return get_object_or_404(QuantityEstimate, project=get_project(request, id))


@router.put("/projects/{int:id}/estimate", response=StoredEstimate)
def change_estimate(request: HttpRequest, id: int, body: EstimateChange) -> Any:
    """Send version 0 with a project's first estimate."""
    project = get_project(request, id, edit=True)
    data_forms.save_quantity_estimate(
        actor=user_of(request),
        project=project,
        version=body.version,
        contents=body.contents,
        via=Via.API,
    )
    return QuantityEstimate.objects.get(project=project)
