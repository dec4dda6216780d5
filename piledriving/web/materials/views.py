"""Listing and changing a project's heats and welders, and giving out its files."""

import io
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from piledriving.models import ProjectFile
from piledriving.record_file import RecordError, changed
from piledriving.services.errors import Stale
from piledriving.services.materials import materials_of, save_materials
from piledriving.services.review.offices import projects_seen_by
from piledriving.web.access import can_edit_project, get_project, user_of
from piledriving.web.materials.forms import CertificateForm, FileForm, HeatForm, stored_name
from piledriving.web.record_forms import form_for, posted, posted_version

FORMS = {"heats": HeatForm, "welders": CertificateForm}


def materials(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk, edit=request.method == "POST")
    form = FileForm(posted(request), request.FILES or None)
    if form.is_valid() and form.cleaned_data["file"]:
        try:
            name = stored_name(user_of(request), project, form.cleaned_data["file"], "file")
        except RecordError as error:
            form.add_error("file", error.problems[0][1])
        else:
            messages.success(request, f"{name} is attached.")
            return redirect(request.path)
    context = {
        "project": project,
        "materials": materials_of(project),
        "files": project.files.all(),
        "form": form,
        "can_edit": can_edit_project(request, project),
    }
    return render(request, "materials/list.html", context)


def edit(request: HttpRequest, pk: int, kind: str, place: int | None = None) -> HttpResponse:
    """Add one of `kind`, or change or remove the one at `place`."""
    project, user = get_project(request, pk, edit=True), user_of(request)
    before = materials_of(project)
    rows = list(getattr(before, kind))
    if place is not None and place >= len(rows):
        raise Http404
    part = None if place is None else rows[place]
    form: Any = form_for(
        FORMS[kind], project, posted(request), files=request.FILES or None, part=part
    )
    context = {"project": project, "form": form, "part": part, "version": project.version}
    if (built := form.build(form.model)) or (part and "remove" in request.POST):
        try:
            with transaction.atomic():
                kept = (
                    []
                    if "remove" in request.POST
                    else [changed(built, **form.attach(user, project))]
                )
                start = len(rows) if place is None else place
                rows[start : start + 1] = kept
                # A new row disturbs no other, so it need not wait for an unchanged list.
                version = project.version if place is None else posted_version(request.POST)
                after = changed(before, **{kind: rows})
                save_materials(actor=user, project=project, materials=after, version=version)
        except Stale as error:
            context |= {"stale": error, "differences": form.differences()}
        except RecordError as error:
            form.show(error.problems)
        else:
            return redirect("project-materials", pk)
    return render(request, "materials/form.html", context)


@require_safe
def file(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(ProjectFile, pk=pk, project__in=projects_seen_by(user_of(request)))
    content = io.BytesIO(found.content)
    return FileResponse(
        content, as_attachment=True, filename=found.filename, content_type=found.content_type
    )
