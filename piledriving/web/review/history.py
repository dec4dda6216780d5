"""Who changed what, and when."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from piledriving.models import Change, Project
from piledriving.services.review.changes import Line, change_in_words
from piledriving.web.access import get_foundation, get_pile, get_project
from piledriving.web.csv_download import csv_download
from piledriving.web.paging import page_of

PER_PAGE = 50
HEADINGS = (
    "Time",
    "Name",
    "Account",
    "Through",
    "Foundation",
    "Subject",
    "Action",
    "What",
    "Before",
    "After",
)


@require_safe
def project_history(request: HttpRequest, pk: int) -> HttpResponseBase:
    project = get_project(request, pk)
    return _show(request, project, project.changes.all(), subject=project)


@require_safe
def foundation_history(request: HttpRequest, pk: int) -> HttpResponseBase:
    foundation = get_foundation(request, pk)
    changes = Change.objects.filter(foundation_uid=foundation.uid)
    return _show(request, foundation.project, changes, subject=foundation, foundation=foundation)


@require_safe
def pile_history(request: HttpRequest, pk: int) -> HttpResponseBase:
    pile = get_pile(request, pk)
    foundation = pile.foundation
    # A device chooses a pile's uid, so a removed pile's could turn up in another project.
    changes = Change.objects.filter(pile_uid=pile.uid, foundation_uid=foundation.uid)
    return _show(
        request, foundation.project, changes, subject=pile, foundation=foundation, pile=pile
    )


def _show(
    request: HttpRequest, project: Project, changes: QuerySet[Change], **context: Any
) -> HttpResponseBase:
    if request.GET.get("format") == "csv":
        return csv_download(f"History of {context['subject']}", HEADINGS, _rows(project, changes))
    page = page_of(request, changes.select_related("actor"), PER_PAGE)
    names = {} if "foundation" in context else dict(project.foundations.values_list("uid", "name"))
    entries = [
        (
            change,
            names.get(change.foundation_uid) if change.pile_uid and change.foundation_uid else "",
            change_in_words(change, project.measures),
        )
        for change in page
    ]
    context |= {"project": project, "page": page, "entries": entries}
    return render(request, "review/history.html", context)


def _rows(project: Project, changes: QuerySet[Change]) -> Iterator[tuple[object, ...]]:
    """Yield a row for each value that changed, oldest first."""
    names = dict(project.foundations.values_list("uid", "name"))
    for change in changes.select_related("actor").reverse().iterator(chunk_size=200):
        uid = change.foundation_uid
        place = names.get(uid, f"Removed ({uid})") if uid else ""
        who = (change.at, change.actor, change.actor.username, change.get_via_display())
        for line in change_in_words(change, project.measures) or [Line("", "", "")]:
            yield (*who, place, change.subject, change.action, line.what, line.before, line.after)
