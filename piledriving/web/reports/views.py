"""Draft PDFs, and the sketch editor."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from piledriving.models import Foundation
from piledriving.record_file import RecordError
from piledriving.reports import render_report, sketch_svg
from piledriving.services.errors import Refused, Stale
from piledriving.services.records import evaluation_of
from piledriving.services.sketches import save_sketch
from piledriving.web.access import get_foundation, get_pile, user_of
from piledriving.web.reports.forms import SketchEditor


@require_safe
@never_cache
def foundation_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return _draft(request, get_foundation(request, pk))


@require_safe
@never_cache
def pile_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    pile = get_pile(request, pk)
    try:
        return _draft(request, pile.foundation, pile.number)
    except RecordError:
        raise Http404("Only a test pile or a logged pile has a report of its own.") from None


def _draft(request: HttpRequest, foundation: Foundation, pile: str | None = None) -> HttpResponse:
    copy = request.GET.get("copy") == "1"
    pdf = render_report(evaluation_of(foundation), test_pile=pile, copy=copy)
    name = slugify(f"{foundation.project.number} {foundation.name} {pile or ''}")[:120]
    filename = f"{name or 'report'}-draft{'-copy' if copy else ''}.pdf"
    disposition = content_disposition_header(False, filename)
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})


@require_http_methods(["GET", "HEAD", "POST"])
def sketch(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    editor = SketchEditor(foundation, request.POST if request.method == "POST" else None)
    context: dict[str, object] = {"foundation": foundation}
    status = 200
    if editor.is_valid():
        try:
            save_sketch(actor=user_of(request), foundation=foundation, **editor.changes())
        except Stale as error:
            foundation = get_foundation(request, pk)
            editor = editor.over_current(foundation)
            context |= {"refusal": str(error), "theirs": sketch_svg(evaluation_of(foundation))}
            status = 409
        except (Refused, RecordError) as error:
            context["refusal"], status = str(error), 409
        else:
            messages.success(request, "The sketch is saved.")
            return redirect("foundation", foundation.pk)
    return render(request, "reports/editor.html", context | {"editor": editor}, status=status)
