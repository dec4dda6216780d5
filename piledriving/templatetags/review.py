"""Showing where reports stand, and what their checks found."""

from typing import Any

from django import template

from piledriving.models import Foundation, Report, User
from piledriving.services.review.status import Status, statuses_of

register = template.Library()


@register.simple_tag
def due_reports(foundation: Foundation, user: User) -> list[Status]:
    return [each for each in statuses_of(foundation, user) if each.is_due]


@register.filter
def own_report(foundation: Foundation) -> Report | None:
    """No query, if `reports` was prefetched."""
    return next((each for each in foundation.reports.all() if each.pile_id is None), None)


@register.filter
def merged(findings: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A sheet's findings, with those that read alike shown once for all their `piles`."""
    groups: dict[tuple[str, ...], dict[str, Any]] = {}
    for each in findings:
        key = (each["level"], each["message"], each["reason"])
        piles = groups.setdefault(key, {**each, "piles": []})["piles"]
        if each["pile"]:
            piles.append(each["pile"])
    return list(groups.values())


@register.filter
def state_colour(state: Any) -> str:
    colours = {"accepted": "success", "returned": "danger", "submitted": "primary"}
    return colours.get(state, "warning" if state in ("signed", "correcting") else "secondary")
