"""A foundation's driving criteria."""

from typing import Any

from django.http import HttpRequest
from ninja import Router

from piledriving.api.shapes import Change, Shown, Version
from piledriving.engineering.criteria import Criteria
from piledriving.models import Foundation, Via
from piledriving.record_file import RecordError
from piledriving.services.criteria import issue_criteria
from piledriving.services.records import setup_of
from piledriving.web.access import get_foundation, user_of

router = Router(tags=["Foundations"], by_alias=True)


class StoredCriteria(Shown):
    version: int
    """The foundation's."""
    criteria: Criteria | None


class CriteriaChange(Change):
    version: Version
    criteria: Criteria | None = None
    apply_to: tuple[str, ...] = ()
    """The numbers of driven piles to judge by these. The others keep what they were driven to."""


def _shown(foundation: Foundation) -> StoredCriteria:
    criteria = setup_of(foundation).foundation.criteria
    return StoredCriteria(version=foundation.version, criteria=criteria)


@router.get("/foundations/{int:id}/criteria", response=StoredCriteria)
def read_criteria(request: HttpRequest, id: int) -> Any:
    return _shown(get_foundation(request, id))


@router.put("/foundations/{int:id}/criteria", response=StoredCriteria)
def change_criteria(request: HttpRequest, id: int, body: CriteriaChange) -> Any:
    """Issue criteria, which become the foundation's formula. Only the project engineer may."""
    foundation = get_foundation(request, id, edit=True)
    if body.criteria == _shown(foundation).criteria and not body.apply_to:
        return _shown(foundation)
    if body.criteria is None:
        raise RecordError([("criteria", "This is required.")])
    issue_criteria(
        actor=user_of(request),
        foundation=foundation,
        version=body.version,
        criteria=body.criteria,
        apply_to=body.apply_to,
        via=Via.API,
    )
    return _shown(get_foundation(request, id))
