"""What the menu shows an administrator."""

from django import template

from piledriving.models import NameRequest

register = template.Library()


@register.simple_tag
def name_requests() -> int:
    """Return how many changes of name or license wait for approval."""
    return NameRequest.objects.count()
