"""The sketch editor."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from piledriving.record_file import RecordError
from piledriving.reports import sketch_svg
from piledriving.services.errors import Refused, Stale
from piledriving.services.records import evaluation_of
from piledriving.services.sketches import save_sketch
from piledriving.web.access import get_foundation, user_of
from piledriving.web.reports.forms import SketchEditor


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
