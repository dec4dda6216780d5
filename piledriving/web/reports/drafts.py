"""Draft PDFs."""

from collections.abc import Iterator

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from piledriving.models import Foundation
from piledriving.record_file import RecordError
from piledriving.services.draft_cache import DraftPdf, draft_pdf
from piledriving.web.access import get_foundation, get_pile
from piledriving.web.printing import prints


@require_safe
@never_cache
@prints
def foundation_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _draft(request, get_foundation(request, pk))


@require_safe
@never_cache
@prints
def pile_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    pile = get_pile(request, pk)
    try:
        return _draft(request, pile.foundation, pile.number)
    except RecordError:
        raise Http404("Only a test pile or a logged pile has a report of its own.") from None


def _draft(
    request: HttpRequest, foundation: Foundation, pile: str | None = None
) -> HttpResponseBase:
    copy = request.GET.get("copy") == "1"
    name = slugify(f"{foundation.project.number} {foundation.name} {pile or ''}")[:120]
    filename = f"{name or 'report'}-draft{'-copy' if copy else ''}.pdf"
    headers = {"Content-Disposition": content_disposition_header(False, filename)}
    draft = draft_pdf(foundation, pile, copy=copy)
    if "progress" not in request.GET:
        return HttpResponse(draft.read(), "application/pdf", headers=headers)
    batches = len(draft.printout.batches)
    if batches == 1:
        return HttpResponse(status=204)  # Too quick to need a bar: the page opens the PDF itself.
    headers |= {"Report-Batches": str(batches), "X-Accel-Buffering": "no"}
    return StreamingHttpResponse(_paced(draft), "application/octet-stream", headers=headers)


def _paced(draft: DraftPdf) -> Iterator[bytes]:
    """A byte as each batch is finished, then the PDF. Polling would need shared state."""
    yield b""  # Sends the headers.
    for _ in draft.printout.batches if draft.content else draft.make_in_steps():
        yield b"."
    yield draft.read()
