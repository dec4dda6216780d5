"""{% pile_photographs pile %}: the photographs' section of a pile's page."""

from typing import Any

from django import template

from piledriving.models import Pile
from piledriving.web.photographs.section import photographs_section

register = template.Library()


@register.inclusion_tag("photographs/_on_pile.html", takes_context=True)
def pile_photographs(context: template.Context, pile: Pile) -> dict[str, Any]:
    return photographs_section(context["request"], pile)
