"""What the pages of load tests, equipment forms and estimates share."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods

from piledriving.models import EquipmentForm, LoadTest, Project, Role
from piledriving.services.access import EDITORS, role_in
from piledriving.services.errors import Refused
from piledriving.web.access import user_of
from piledriving.web.calculators.layout import Data
from piledriving.web.record_forms import posted_version

form_page = require_http_methods(["GET", "HEAD", "POST"])


def project_context(request: HttpRequest, project: Project) -> Data:
    role = role_in(user_of(request), project)
    return {"project": project, "can_edit": role in EDITORS, "is_engineer": role is Role.ENGINEER}


def act(
    request: HttpRequest,
    service: Callable[..., Any],
    row: LoadTest | EquipmentForm,
    *,
    done: str,
    then: str = "",
) -> HttpResponse:
    """Run a one-button action, and say how it went."""
    try:
        service(actor=user_of(request), row=row, version=posted_version(request.POST))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(row)
    messages.success(request, done)
    return redirect(then or row)


def pdf_response(pdf: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(False, f"{slugify(name)}.pdf") or ""
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})
