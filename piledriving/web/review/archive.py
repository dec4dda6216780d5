"""Searching accepted reports."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from piledriving.services.review.offices import archive_for
from piledriving.web.access import user_of
from piledriving.web.paging import page_of
from piledriving.web.review.forms import ArchiveForm

PER_PAGE = 25


@require_safe
def archive(request: HttpRequest) -> HttpResponse:
    form, found = ArchiveForm(request.GET), archive_for(user_of(request))
    found = form.matching(found) if form.is_valid() else found.none()
    page = page_of(request, found.order_by("-pk"), PER_PAGE)
    return render(request, "review/archive.html", {"form": form, "page": page})
