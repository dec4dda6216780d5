from django import template

from piledriving.models import FieldSubmission, Foundation

register = template.Library()


@register.simple_tag
def field_conflicts(foundation: Foundation) -> dict[str, list[FieldSubmission]]:
    """Field versions that are not in the record: those `waiting`, and those `set_aside`."""
    outcomes = {
        "waiting": FieldSubmission.Outcome.WAITING,
        "set_aside": FieldSubmission.Outcome.SET_ASIDE,
    }
    unsaved = foundation.field_submissions.filter(outcome__in=outcomes.values())
    found = list(unsaved.prefetch_related("sender").defer("pile"))
    return {name: [x for x in found if x.outcome == kind] for name, kind in outcomes.items()}
