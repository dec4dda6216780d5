"""Showing where reports stand, and what their checks found."""

from typing import Any

from django import template

from piledriving.agencies import Evaluation
from piledriving.models import Foundation, Report, User
from piledriving.services.review.status import Status, statuses_of
from piledriving.services.setup_gain import setup_offer

register = template.Library()


@register.simple_tag
def report_statuses(foundation: Foundation, user: User) -> list[Status]:
    """Return the foundation's own status, then those of its test piles that are due."""
    own, *test_piles = statuses_of(foundation, user)
    return [own, *(each for each in test_piles if each.is_due)]


@register.inclusion_tag("review/_next_step.html")
def next_step(foundation: Foundation, evaluation: Evaluation) -> dict[str, Any]:
    """Draw the way on from the piles. It is the same for every editor, so it can be cached."""
    if foundation.locked:
        return {}
    tested = not evaluation.finished and any(x.pile.test and x.final for x in evaluation.piles)
    return {
        "foundation": foundation,
        "offer": setup_offer(evaluation),
        "started": bool(evaluation.started),
        "finished": evaluation.finished,
        "test_piles": foundation.piles.filter(test=True, driven=True, locked=False)
        if tested and evaluation.agency.has_test_piles
        else (),
    }


@register.filter
def own_report(foundation: Foundation) -> Report | None:
    """Return the foundation's own report, with no query if `reports` was prefetched."""
    return next((each for each in foundation.reports.all() if each.pile_id is None), None)


@register.filter
def merged(findings: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return a check sheet's findings, errors first, with like ones once for all their `piles`."""
    groups: dict[tuple[str, ...], dict[str, Any]] = {}
    for each in findings:
        key = (each["level"], each["message"], each["reason"])
        piles = groups.setdefault(key, {**each, "piles": []})["piles"]
        if each["pile"]:
            piles.append(each["pile"])
    return sorted(groups.values(), key=lambda each: each["level"] != "error")


@register.filter
def state_color(state: Any) -> str:
    colors = {"accepted": "success", "returned": "danger", "submitted": "primary"}
    return colors.get(state, "warning" if state in ("signed", "correcting") else "secondary")
