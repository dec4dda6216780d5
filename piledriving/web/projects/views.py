"""Listing, starting and describing projects."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from piledriving import record
from piledriving.agencies import agency_for
from piledriving.services import access, search
from piledriving.services.errors import Stale
from piledriving.services.logos import set_logo
from piledriving.services.projects import create_project, update_project
from piledriving.services.records import project_of
from piledriving.services.review.status import reports_on_their_way
from piledriving.web.access import can_edit_project, get_project, user_of
from piledriving.web.paging import page_of
from piledriving.web.projects.forms import (
    EditProjectForm,
    NewProjectDetailsForm,
    NewProjectForm,
    kinds,
    units_of,
)
from piledriving.web.record_forms import form_for, posted, posted_version
from piledriving.web.site.kept_typing import keeps_typing, posted_or_kept

MOST_PILES_FOUND = 50


def projects(request: HttpRequest) -> HttpResponse:
    typed = request.GET.get("q", "").replace("\0", "").strip()
    words = search.words_of(typed)
    found = search.projects_matching(access.projects_for(user_of(request)), words)
    page = page_of(request, found, 50)
    piles = search.piles_matching(page.rows, words)[:MOST_PILES_FOUND]
    return render(request, "projects/list.html", {"page": page, "words": typed, "piles": piles})


@keeps_typing
def new_project(request: HttpRequest) -> HttpResponse:
    user, typed = user_of(request), posted_or_kept(request)
    asked = {"kind": request.GET.get("kind", "")}
    if typed is not None and "kind" not in typed:
        typed = typed.copy()
        typed.update(asked)
    form = NewProjectForm(typed, user=user, initial=asked)
    chosen = form["kind"].value()
    details = {}
    for kind in kinds():
        agency, units = units_of(kind)
        details[kind] = NewProjectDetailsForm(
            typed if kind == chosen else None,
            agency=agency_for(agency),
            units=units,
            auto_id=f"{agency}-{units}-%s",
        )
    sent = request.method == "POST" and form.is_valid()
    number = sent and form.cleaned_data["number"]
    if sent and (built := details[chosen].build(record.Project, number=number or "")):
        agency, units = units_of(chosen)
        project = create_project(
            actor=user,
            agency=agency,
            units=units,
            details=built,
            role=form.cleaned_data["role"],
            team=form.team,
        )
        messages.success(request, "The project is saved. Now describe its first foundation.")
        return redirect("foundation-new", project.pk)
    context = {"form": form, "details": details, "chosen": chosen}
    return render(request, "projects/new.html", context)


def project(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk)
    foundations = project.foundations.select_related("hammer", "pile_type").annotate(
        pile_count=Count("piles"), driven_count=Count("piles", filter=Q(piles__driven=True))
    )
    context = {
        "project": project,
        "foundations": foundations.order_by("pk").prefetch_related("reports"),
        "can_edit": can_edit_project(request, project),
    }
    return render(request, "projects/project.html", context)


def edit_project(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_project(request, pk, edit=True)
    form = form_for(
        EditProjectForm,
        project,
        posted(request),
        files=request.FILES or None,
        part=project_of(project),
        has_logo=bool(project.logo),
    )
    version = posted_version(request.POST) if form.is_bound else project.version
    signed = reports_on_their_way(project)
    context = {"project": project, "form": form, "version": version, "signed": signed}
    if details := form.build(record.Project):
        try:
            update_project(
                actor=user_of(request), project=project, details=details, version=version
            )
        except Stale as error:
            context |= {
                "stale": error,
                "differences": form.differences(),
                "version": project.version,
            }
        else:
            if (logo := form.cleaned_data.get("logo", "")) or form.cleaned_data.get("no_logo"):
                set_logo(actor=user_of(request), project=project, logo=logo)
            messages.success(request, "The project is saved.")
            return redirect(project)
    return render(request, "projects/form.html", context)
