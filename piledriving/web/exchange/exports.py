"""The formats that a foundation or project goes out in."""

from django.http import HttpRequest, HttpResponse, QueryDict, StreamingHttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from piledriving.models import Foundation
from piledriving.record_file import RecordError
from piledriving.services.exports import export_foundation, export_project
from piledriving.web.access import get_foundation, get_project
from piledriving.web.exchange.downloads import archive_response, file_response
from piledriving.web.exchange.forms import PlaceForm


def _place_form(foundation: Foundation, data: QueryDict | None = None) -> PlaceForm:
    place = {"latitude": foundation.latitude, "longitude": foundation.longitude}
    placed = foundation.piles.filter(latitude__isnull=False, longitude__isnull=False)
    needed = None in place.values() and foundation.piles.exclude(pk__in=placed).exists()
    initial = place | {"vertical_datum": foundation.vertical_datum}
    return PlaceForm(data, initial=initial, needed=needed)


def _formats(request: HttpRequest, foundation: Foundation, form: PlaceForm) -> HttpResponse:
    context = {"foundation": foundation, "form": form}
    return render(request, "exchange/foundation_formats.html", context)


@require_safe
def foundation_formats(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk)
    return _formats(request, foundation, _place_form(foundation))


@require_safe
def foundation_file(request: HttpRequest, pk: str, ending: str) -> HttpResponse:
    foundation = get_foundation(request, int(pk))
    if ending != "xml":
        return file_response(export_foundation(foundation, ending))
    form = _place_form(foundation, request.GET)
    if form.is_valid():
        try:
            return file_response(export_foundation(foundation, ending, **form.cleaned_data))
        except RecordError:
            form.add_error(None, "Give both the latitude and the longitude.")
    return _formats(request, foundation, form)


@require_safe
def project_formats(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "exchange/project_formats.html", {"project": get_project(request, pk)})


@require_safe
def project_table(request: HttpRequest, pk: str, ending: str) -> HttpResponse:
    return file_response(export_project(get_project(request, int(pk)), ending))


@require_safe
def archive(request: HttpRequest, pk: int, pdfs: bool) -> StreamingHttpResponse:
    return archive_response(get_project(request, pk), pdfs=pdfs)
