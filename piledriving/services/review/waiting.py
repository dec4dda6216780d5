"""What waits for a person. These start from their memberships, and evaluate no record."""

import datetime as dt

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from piledriving.models import Foundation, Report, Role, State, Step, User
from piledriving.models.reports import APPROVALS, OPEN_STATES
from piledriving.services.access import EDITORS, foundations_for
from piledriving.services.review.offices import queue_for, revisions_for

NEWS_DAYS = 14

_NOT_BEGUN = Q(state=State.DRAFT, reason_wanted=False)
_REMINDED_OF = _NOT_BEGUN & Q(pile=None, foundation__finished=True)
# A reopened test pile goes out again with its foundation's report.
_OVERTAKEN = Q(foundation__locked=True) | Q(pile__test=False)
_UNSENT = Q(state=State.SIGNED) | (Q(state__in=OPEN_STATES) & ~_OVERTAKEN & ~_REMINDED_OF)
_FOR_ENGINEER = Q(state=State.SIGNED) | Q(reason_wanted=True)
_MY_TURN = (
    Q(state=State.RETURNED)
    | (Q(role=Role.ENGINEER) & _FOR_ENGINEER)
    | (Q(role=Role.INSPECTOR) & ~_FOR_ENGINEER)
)


def _reports(user: User) -> QuerySet[Report]:
    mine = Report.objects.filter(foundation__project__memberships__user=user)
    return mine.alias(role=F("foundation__project__memberships__role")).filter(Q(role__in=EDITORS))


def to_do(user: User) -> QuerySet[Report]:
    """Return the reports for an inspector or an engineer to correct or sign, urgent ones first."""
    return _reports(user).filter(_UNSENT & _MY_TURN).order_by("-urgent", "changed_at")


def with_others(user: User) -> QuerySet[Report]:
    """Return the reports that someone else has, and those that were lately accepted."""
    since = timezone.now() - dt.timedelta(days=NEWS_DAYS)
    sent = Q(state=State.SUBMITTED) | Q(state=State.ACCEPTED, changed_at__gte=since)
    return _reports(user).filter(sent | (_UNSENT & ~_MY_TURN)).order_by("-changed_at")


def decided_by(user: User) -> QuerySet[Report]:
    """Return what a reviewer has passed on or sent back, until a while after its acceptance."""
    if user.review_office is None:
        return Report.objects.none()
    decisions = Step.objects.filter(actor=user, action__in=(*APPROVALS, Step.Action.RETURNED))
    since = timezone.now() - dt.timedelta(days=NEWS_DAYS)
    return (
        Report.objects.filter(pk__in=decisions.values("report"))
        .filter(Exists(revisions_for(user).filter(pk=OuterRef("revision"))))
        .exclude(state=State.ACCEPTED, changed_at__lt=since)
        .exclude(pk__in=queue_for(user).values("pk"))
        .order_by("-changed_at")
    )


def finished_but_unsent(user: User) -> QuerySet[Foundation]:
    """Return the driven foundations with no report begun. Iowa wants each one at once."""
    begun = Report.objects.filter(~_NOT_BEGUN, foundation=OuterRef("pk"), pile=None)
    mine = foundations_for(user).alias(role=F("project__memberships__role"))
    unsent = mine.filter(Q(role__in=EDITORS), ~Exists(begun), finished=True, locked=False)
    return unsent.order_by("changed_at")
