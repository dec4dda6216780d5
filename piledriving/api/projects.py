"""Projects."""

from typing import Any, Literal

from django.http import HttpRequest, HttpResponseBase
from ninja import Query, Router, Status

from piledriving.api import shapes
from piledriving.api.files import gives
from piledriving.api.paging import Page, Window, page_of
from piledriving.exchange import FORMATS
from piledriving.models import Project, Role, Via
from piledriving.services import projects
from piledriving.services.access import projects_for
from piledriving.services.exports import export_project
from piledriving.services.records import project_of
from piledriving.web.access import get_project, user_of
from piledriving.web.exchange.downloads import archive_response, file_response
from piledriving.web.printing import in_printing_queue

router = Router(tags=["Projects"], by_alias=True)


def _shown(project: Project) -> shapes.StoredProject:
    return shapes.StoredProject.model_validate(
        {
            "id": project.pk,
            "version": project.version,
            "agency": project.agency,
            "units": project.units,
            "project": project_of(project),
        }
    )


@router.get("/projects", response=Page[shapes.StoredProject])
def list_projects(request: HttpRequest, window: Query[Window]) -> Any:
    """The projects that you are on."""
    mine = projects_for(user_of(request)).order_by("pk")
    return page_of(request, window, mine, lambda rows: map(_shown, rows))


@router.post("/projects", response={201: shapes.StoredProject})
def create_project(request: HttpRequest, body: shapes.NewProject) -> Any:
    """The agency and units cannot be changed afterward."""
    project = projects.create_project(
        actor=user_of(request),
        agency=body.agency,
        units=body.units,
        details=body.project,
        role=Role(body.role),
        via=Via.API,
    )
    return Status(201, _shown(project))


@router.get("/projects/{int:id}", response=shapes.StoredProject)
def read_project(request: HttpRequest, id: int) -> Any:
    return _shown(get_project(request, id))


@router.put("/projects/{int:id}", response=shapes.StoredProject)
def change_project(request: HttpRequest, id: int, body: shapes.ProjectChange) -> Any:
    """Replace the project's details."""
    project = projects.update_project(
        actor=user_of(request),
        project=get_project(request, id, edit=True),
        details=body.project,
        version=body.version,
        via=Via.API,
    )
    return _shown(project)


@router.get(
    "/projects/{int:id}/export",
    openapi_extra=gives(FORMATS["csv"].media_type, FORMATS["xlsx"].media_type, "application/zip"),
)
def export_project_file(
    request: HttpRequest, id: int, format: Literal["csv", "xlsx", "records", "archive"]
) -> HttpResponseBase:
    """One table, a ZIP of every foundation's record, or that with the PDFs too."""
    project = get_project(request, id)
    if format in FORMATS:
        return file_response(export_project(project, format))
    if format == "archive":
        return in_printing_queue(request, lambda: archive_response(project, pdfs=True))
    return archive_response(project, pdfs=False)
