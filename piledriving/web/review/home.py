"""The home page, and a reviewer's whole queue."""

from typing import Any

from django.db.models import OuterRef, Prefetch, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from piledriving.models import Foundation, Report, Step
from piledriving.services.access import projects_for
from piledriving.services.review import waiting
from piledriving.services.review.keys import key_warning
from piledriving.services.review.offices import queue_for
from piledriving.web.access import user_of
from piledriving.web.paging import page_of

ON_HOME = 10
PER_PAGE = 50
RECENT_PROJECTS = 6
RECENT_FOUNDATIONS = 3


def _listed(reports: QuerySet[Report]) -> QuerySet[Report]:
    return reports.select_related("foundation__project", "pile", "revision")


def _with_lengths(reports: QuerySet[Report]) -> QuerySet[Report]:
    """A crew may be standing idle until it has the answer to its test pile."""
    answers = Step.objects.filter(revision=OuterRef("revision")).exclude(authorized_lengths="")
    return reports.annotate(lengths=Subquery(answers.values("authorized_lengths")[:1]))


def _lists(request: HttpRequest) -> dict[str, tuple[str, QuerySet[Any]]]:
    user = user_of(request)
    return {
        "review": ("To review", _listed(queue_for(user))),
        "sign": ("To correct or sign", _listed(waiting.to_do(user))),
        "unsent": (
            "Finished, but not sent",
            waiting.finished_but_unsent(user).select_related("project"),
        ),
        "sent": (
            "With others, or lately accepted",
            _listed(_with_lengths(waiting.with_others(user))),
        ),
        "decided": ("Forwarded, returned or lately accepted", _listed(waiting.decided_by(user))),
    }


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    sections = []
    for name, (title, found) in _lists(request).items():
        if rows := list(found[: ON_HOME + 1]):
            sections.append(
                {"name": name, "title": title, "rows": rows[:ON_HOME], "more": rows[ON_HOME:]}
            )
    unsigned = Foundation.objects.filter(locked=False).order_by("-changed_at")
    at_work = Prefetch("foundations", unsigned[:RECENT_FOUNDATIONS], to_attr="at_work")
    context = {
        "sections": sections,
        "idle": all(each["name"] in ("sent", "decided") for each in sections),
        "projects": projects_for(user).prefetch_related(at_work)[:RECENT_PROJECTS],
        "key_warning": key_warning() if user.is_superuser else "",
    }
    return render(request, "review/home.html", context)


@require_safe
def whole_list(request: HttpRequest, name: str) -> HttpResponse:
    title, found = _lists(request)[name]
    page = page_of(request, found, PER_PAGE)
    return render(request, "review/waiting.html", {"name": name, "title": title, "page": page})
