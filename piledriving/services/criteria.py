"""Issuing driving criteria to one foundation or to several."""

from collections.abc import Collection, Sequence

from django.db import transaction

from piledriving import models
from piledriving.agencies.criteria_equipment import mismatch, naming_equipment
from piledriving.engineering.criteria import Criteria
from piledriving.engineering.formulas import FormulaId
from piledriving.models import Via
from piledriving.record_file import changed
from piledriving.services.access import require_engineer
from piledriving.services.errors import Refused
from piledriving.services.foundations import update_foundation
from piledriving.services.records import setup_of


def may_share(foundation: models.Foundation) -> list[models.Foundation]:
    """Return the project's other unsigned foundations that criteria for this one would fit."""
    others = foundation.project.foundations.filter(formula=FormulaId.CRITERIA, locked=False)
    same_rig = others.filter(hammer=foundation.hammer, pile_type=foundation.pile_type)
    return list(same_rig.exclude(pk=foundation.pk))


@transaction.atomic
def issue_criteria(
    *,
    actor: models.User,
    foundation: models.Foundation,
    version: int,
    criteria: Criteria,
    apply_to: Collection[str] = (),
    share_with: Sequence[models.Foundation] = (),
    via: Via = Via.PAGE,
) -> None:
    """Judge the piles still to be driven by `criteria`, and the driven ones in `apply_to`.

    Criteria that name no equipment are for the foundation's present hammer and pile type.
    Raises Stale, Locked, Refused, RecordError or PermissionDenied.
    """
    require_engineer(actor, foundation.project_id)
    criteria = naming_equipment(setup_of(foundation), criteria)
    for each in sorted((foundation, *share_with), key=lambda row: row.pk):
        setup, own = setup_of(each), each is foundation
        if not own and (why := mismatch(setup, criteria)):
            raise Refused(f"{each}: {why}")
        settings = changed(setup.foundation, formula=FormulaId.CRITERIA, criteria=criteria)
        update_foundation(
            actor=actor,
            foundation=each,
            setup=changed(setup, foundation=settings),
            version=version if own else each.version,
            apply_criteria_to=apply_to if own else (),
            via=via,
        )
