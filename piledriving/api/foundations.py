"""Foundations, with their records, evaluations and files."""

from typing import Any, Literal

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from ninja import Query, Router, Status

from piledriving.api import shapes
from piledriving.api.files import gives
from piledriving.api.paging import Page, Window, page_of
from piledriving.exchange import FORMATS
from piledriving.models import Foundation, Via
from piledriving.record import Record, VerticalDatum
from piledriving.record_file import as_json, changed
from piledriving.services import foundations
from piledriving.services.draft_cache import draft_pdf
from piledriving.services.exports import Download, export_foundation, file_stem
from piledriving.services.records import evaluation_of, record_of, setup_of
from piledriving.web.access import get_foundation, get_project, user_of
from piledriving.web.exchange.downloads import file_response
from piledriving.web.printing import in_printing_queue

router = Router(tags=["Foundations"], by_alias=True)


def _shown(foundation: Foundation) -> shapes.StoredFoundation:
    setup = setup_of(foundation)
    return shapes.StoredFoundation(
        id=foundation.pk,
        project_id=foundation.project_id,
        version=foundation.version,
        locked=foundation.locked,
        changed_at=foundation.changed_at,
        **{key: getattr(setup, key) for key in foundations.SETUP_KEYS},
    )


@router.get("/projects/{int:id}/foundations", response=Page[shapes.StoredFoundation])
def list_foundations(request: HttpRequest, id: int, window: Query[Window]) -> Any:
    rows = get_project(request, id).foundations.select_related("hammer", "pile_type")
    return page_of(request, window, rows.prefetch_related("welders"), lambda x: map(_shown, x))


@router.post("/projects/{int:id}/foundations", response={201: shapes.StoredFoundation})
def create_foundation(request: HttpRequest, id: int, body: Record) -> Any:
    """Send a whole record, with or without piles. Its `project` is not used."""
    project = get_project(request, id, edit=True)
    made = foundations.create_foundation(
        actor=user_of(request), project=project, source=body, via=Via.API
    )
    return Status(201, _shown(made))


@router.get("/foundations/{int:id}", response=shapes.StoredFoundation)
def read_foundation(request: HttpRequest, id: int) -> Any:
    """The settings, without the piles."""
    return _shown(get_foundation(request, id))


@router.put("/foundations/{int:id}", response=shapes.StoredFoundation)
def change_foundation(request: HttpRequest, id: int, body: shapes.FoundationChange) -> Any:
    """Replace the settings. A new hammer or pile type applies to every pile without its own."""
    foundation = get_foundation(request, id, edit=True)
    parts = {key: getattr(body, key) for key in foundations.SETUP_KEYS}
    saved = foundations.update_foundation(
        actor=user_of(request),
        foundation=foundation,
        setup=changed(setup_of(foundation), **parts),
        version=body.version,
        via=Via.API,
    )
    return _shown(saved)


@router.get("/foundations/{int:id}/record", response=Record)
def read_record(request: HttpRequest, id: int) -> HttpResponse:
    """The whole foundation in the record format."""
    return HttpResponse(as_json(record_of(get_foundation(request, id))), "application/json")


@router.get("/foundations/{int:id}/evaluation", response=shapes.Evaluation)
def read_evaluation(request: HttpRequest, id: int) -> Any:
    """Every bearing, verdict, pay quantity and finding."""
    return evaluation_of(get_foundation(request, id)).as_data()


@router.get(
    "/foundations/{int:id}/export",
    openapi_extra=gives(*(each.media_type for each in FORMATS.values()), "application/pdf"),
)
def export_foundation_file(
    request: HttpRequest,
    id: int,
    format: Literal["csv", "xlsx", "json", "xml", "pdf"],
    latitude: float | None = None,
    longitude: float | None = None,
    vertical_datum: VerticalDatum | None = None,
) -> HttpResponseBase:
    """`xml` is DIGGS, which needs coordinates if the record has none. `pdf` is a draft."""
    foundation = get_foundation(request, id)
    if format == "pdf":
        return in_printing_queue(request, lambda: _draft(foundation))
    download = export_foundation(
        foundation, format, latitude=latitude, longitude=longitude, vertical_datum=vertical_datum
    )
    return file_response(download)


def _draft(foundation: Foundation) -> HttpResponse:
    name = f"{file_stem(foundation.project, foundation)}-draft.pdf"
    pdf = draft_pdf(foundation).read()
    return file_response(Download(name, "application/pdf", pdf))
