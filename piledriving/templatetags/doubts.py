"""The sentence, Correct and Confirm for unconfirmed piles, on any page."""

from collections.abc import Iterable
from typing import Any

from django import template

from piledriving import models
from piledriving.agencies.results import PileResult
from piledriving.web.access import can_edit_project
from piledriving.web.piles.doubts import offers_for

register = template.Library()


@register.inclusion_tag("piles/_doubts.html", takes_context=True)
def doubts(
    context: template.Context, foundation: models.Foundation, piles: Iterable[PileResult]
) -> dict[str, Any]:
    """Holds forms of its own, so it cannot stand inside another form."""
    request, offers = context["request"], offers_for(foundation, piles)
    editor = bool(offers) and can_edit_project(request, foundation.project_id)
    return {"offers": offers, "can_edit": editor and not foundation.locked, "back": request.path}
