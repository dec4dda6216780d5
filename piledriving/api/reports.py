"""Submitted reports. Signing and reviewing are done by people, on the pages."""

from typing import Annotated, Any

from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from piledriving.api import shapes
from piledriving.api.files import gives
from piledriving.api.paging import Page, Window, page_of
from piledriving.models import Revision, Step
from piledriving.models.reports import ENDINGS
from piledriving.record import Record
from piledriving.services.exports import Download
from piledriving.services.review.offices import archive_for, revisions_for
from piledriving.web.access import user_of
from piledriving.web.exchange.downloads import file_response

router = Router(tags=["Reports"], by_alias=True)

Id = Annotated[int, Field(ge=1, le=2**62)]


class Choice(Window):
    project: Id | None = Field(None, description="Only this project's.")
    foundation: Id | None = Field(None, description="Only this foundation's.")
    archived: bool = Field(False, description="Only the last accepted revision of each report.")


def _with_history(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    endings = Step.objects.filter(action__in=ENDINGS).only("action", "revision")
    return revisions.select_related("report").prefetch_related(
        "documents", Prefetch("steps", endings)
    )


def _shown(revision: Revision) -> shapes.SubmittedReport:
    return shapes.SubmittedReport.model_validate(
        vars(revision)
        | {
            "revision": revision.number,
            "standing": next((step.action for step in revision.steps.all()), "in-review"),
            "latest": revision.report.revision_id == revision.pk,
            "foundation_id": revision.report.foundation_id,
            "test_pile": revision.test_pile or None,
            "issues": list(revision.documents.all()),
        }
    )


def _get(request: HttpRequest, pk: int) -> Revision:
    return get_object_or_404(_with_history(revisions_for(user_of(request))), pk=pk)


@router.get("/reports", response=Page[shapes.SubmittedReport])
def list_reports(request: HttpRequest, choice: Query[Choice]) -> Any:
    """Those of your projects, and for a reviewer, all that were submitted to your office."""
    revisions = (archive_for if choice.archived else revisions_for)(user_of(request))
    if choice.project:
        revisions = revisions.filter(report__foundation__project=choice.project)
    if choice.foundation:
        revisions = revisions.filter(report__foundation=choice.foundation)
    rows = _with_history(revisions).order_by("pk")
    return page_of(request, choice, rows, lambda chosen: map(_shown, chosen))


@router.get("/reports/{int:id}", response=shapes.SubmittedReport)
def read_report(request: HttpRequest, id: int) -> Any:
    return _shown(_get(request, id))


@router.get("/reports/{int:id}/record", response=Record)
def read_signed_record(request: HttpRequest, id: int) -> HttpResponse:
    """The record as it was signed."""
    return HttpResponse(_get(request, id).snapshot.record, "application/json")


@router.get("/reports/{int:id}/evaluation", response=shapes.Evaluation)
def read_signed_evaluation(request: HttpRequest, id: int) -> HttpResponse:
    """The evaluation as it was signed."""
    return HttpResponse(_get(request, id).snapshot.evaluation, "application/json")


@router.get("/reports/{int:id}/pdf", openapi_extra=gives("application/pdf"))
def read_sealed_pdf(request: HttpRequest, id: int) -> HttpResponse:
    """The revision's last sealed issue."""
    document = _get(request, id).documents.latest("pk")
    return file_response(Download(document.filename, "application/pdf", bytes(document.content)))
