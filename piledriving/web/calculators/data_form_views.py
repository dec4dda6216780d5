"""What the pages of load tests, equipment forms and estimates share."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from piledriving.models import EquipmentForm, LoadTest, Project, Role
from piledriving.services.access import EDITORS, require_engineer, role_in
from piledriving.services.errors import Refused
from piledriving.services.review.sealed_forms import seal_data_form
from piledriving.web.access import user_of
from piledriving.web.accounts.proof import ProofForm
from piledriving.web.accounts.views import full_address
from piledriving.web.calculators.layout import Data
from piledriving.web.record_forms import posted, posted_version

form_page = require_http_methods(["GET", "HEAD", "POST"])


def project_context(request: HttpRequest, project: Project) -> Data:
    role = role_in(user_of(request), project)
    return {
        "project": project,
        "on_project": role is not None,
        "can_edit": role in EDITORS,
        "is_engineer": role is Role.ENGINEER,
    }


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


@sensitive_post_parameters()
def signing_page(
    request: HttpRequest,
    row: LoadTest | EquipmentForm,
    project: Project,
    printed: Callable[..., bytes],
) -> HttpResponse:
    """The engineer's signature. `printed(row, signature)` makes the PDF that is sealed."""
    require_engineer(user_of(request), project)
    form = ProofForm(posted(request), request=request)
    if form.is_valid():
        try:
            seal_data_form(
                actor=user_of(request),
                row=row,
                version=posted_version(request.POST),
                render=partial(printed, row),
                site=full_address(request),
            )
        except Refused as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, f"{row} is signed and sealed.")
        return redirect(row)
    version = posted_version(request.POST) if form.is_bound else row.version
    context = {"project": project, "row": row, "form": form, "version": version}
    return render(request, "calculators/sign.html", context)


def pdf_response(pdf: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(False, f"{slugify(name)}.pdf") or ""
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})
