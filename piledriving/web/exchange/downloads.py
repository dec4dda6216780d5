"""Files as responses, for the pages and the API."""

from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

from piledriving.models import Project
from piledriving.services.exports import Download
from piledriving.services.project_archive import ProjectArchive
from piledriving.web.calculators.archived import data_form_entries


def _headers(filename: str) -> dict[str, str]:
    disposition = content_disposition_header(True, filename) or "attachment"
    return {"Content-Disposition": disposition, "Cache-Control": "private, no-store"}


def file_response(download: Download) -> HttpResponse:
    return HttpResponse(download.content, download.media_type, headers=_headers(download.filename))


def archive_response(project: Project, *, pdfs: bool) -> StreamingHttpResponse:
    archive = ProjectArchive(project, pdfs=pdfs, more=data_form_entries(project, pdfs=pdfs))
    headers = _headers(archive.filename) | {
        "Archive-Files": str(archive.file_count),  # Its length is not known until the end.
        "X-Accel-Buffering": "no",
    }
    return StreamingHttpResponse(iter(archive), content_type="application/zip", headers=headers)
