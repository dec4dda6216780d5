"""The office's way in for a file that field mode saved."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from piledriving.exchange.limits import LARGEST_FILE
from piledriving.models import FieldSubmission, Foundation
from piledriving.record_file import RecordError
from piledriving.services.errors import Refused
from piledriving.services.field import work_files
from piledriving.web.access import get_foundation, user_of


def import_work(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    context: dict[str, Any] = {"foundation": foundation}
    if request.method == "POST":
        upload = request.FILES.get("file")
        try:
            content = upload.read(LARGEST_FILE) if upload else request.POST.get("work")
            if not content:
                raise Refused("Choose the file that field mode saved.")
            work = work_files.read_work_file(content)
            for source in work.foundations:
                if request.POST.get("source") == str(source.id):
                    return _import(request, foundation, work, source)
            sources = [(x, x.is_(foundation), work.piles_of(x)) for x in work.foundations]
            context |= {"work": work, "sources": sources}
        except (Refused, RecordError) as error:
            context["problem"] = f"{error} Nothing was imported."
    return render(request, "field/import.html", context)


def _import(
    request: HttpRequest,
    foundation: Foundation,
    work: work_files.WorkFile,
    source: work_files.SavedFoundation,
) -> HttpResponse:
    taken = work_files.import_work(
        actor=user_of(request), foundation=foundation, work=work, source=source
    )
    saved = sum(each.outcome == FieldSubmission.Outcome.SAVED for each in taken)
    messages.success(request, f"Piles imported: {saved} of {len(taken)}.")
    return redirect(foundation)
