"""Photographs of piles."""

import datetime as dt
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Status
from pydantic import Base64Bytes, Field

from piledriving.api.files import gives
from piledriving.api.paging import Page, Window, page_of
from piledriving.api.shapes import Change, Shown
from piledriving.models import Via
from piledriving.services.photographs import saving
from piledriving.web.access import get_pile, user_of
from piledriving.web.photographs.views import as_response, get_photograph

router = Router(tags=["Photographs"])


class Photograph(Shown):
    id: int
    uid: UUID
    pile_id: int
    caption: str
    in_report: bool
    """Whether the appendix of the report prints it."""
    date: dt.date | None
    time: dt.time | None
    """When it was taken, on the site's clock."""
    width: int
    height: int
    added_at: dt.datetime


class PhotographUpload(saving.NewPhotograph):
    picture: Base64Bytes = Field(description="A JPEG, PNG or WebP file of up to 8 MB, in Base64.")


class PhotographChange(saving.PhotographDetails, Change):
    read_only = frozenset(
        Photograph.model_fields.keys() - saving.PhotographDetails.model_fields.keys()
    )


@router.get("/piles/{int:id}/photographs", response=Page[Photograph])
def list_photographs(request: HttpRequest, id: int, window: Query[Window]) -> Any:
    return page_of(request, window, get_pile(request, id).photographs.current(), list)


@router.post("/piles/{int:id}/photographs", response={201: Photograph})
def add_photograph(request: HttpRequest, id: int, body: PhotographUpload) -> Any:
    """It is shrunk and turned upright. Once the report is signed, it is kept but not printed."""
    pile = get_pile(request, id, edit=True)
    added = saving.add_photograph(
        actor=user_of(request), pile=pile, upload=body.picture, details=body, via=Via.API
    )
    return Status(201, added)


@router.get("/photographs/{int:id}", response=Photograph)
def read_photograph(request: HttpRequest, id: int) -> Any:
    return get_photograph(request, id)


@router.put("/photographs/{int:id}", response=Photograph)
def change_photograph(request: HttpRequest, id: int, body: PhotographChange) -> Any:
    """Change its caption, and whether the report prints it."""
    found = get_photograph(request, id, edit=True)
    return saving.change_photograph(
        actor=user_of(request), photograph=found, details=body, via=Via.API
    )


@router.delete("/photographs/{int:id}", response={204: None})
def remove_photograph(request: HttpRequest, id: int) -> Any:
    """Signed revisions that print it keep their own copies."""
    found = get_photograph(request, id, edit=True)
    saving.remove_photograph(actor=user_of(request), photograph=found, via=Via.API)
    return Status(204, None)


@router.get("/photographs/{int:id}/picture", openapi_extra=gives("image/jpeg"))
def read_picture(request: HttpRequest, id: int) -> HttpResponse:
    return as_response(get_photograph(request, id))
