"""What waits for a person. These read small rows through indexes, and evaluate no record."""

import datetime as dt
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from piledriving.models import Foundation, Membership, Report, Role, State, User
from piledriving.models.reports import OPEN_STATES
from piledriving.services.access import EDITORS

NEWS_DAYS = 14


def _projects(user: User, *roles: Role) -> QuerySet[Membership, Any]:
    return Membership.objects.filter(user=user, role__in=roles).values("project")


def _reports(user: User) -> QuerySet[Report]:
    mine = Report.objects.filter(foundation__project__in=_projects(user, *EDITORS))
    # A reopened test pile goes out again with its foundation's report.
    return mine.exclude(state__in=OPEN_STATES, foundation__locked=True)


def _turn_of(user: User) -> Q:
    inspects = Q(foundation__project__in=_projects(user, Role.INSPECTOR))
    engineers = Q(foundation__project__in=_projects(user, Role.ENGINEER))
    for_engineer = Q(state=State.SIGNED) | Q(reason_wanted=True)
    return Q(state=State.RETURNED) | (engineers & for_engineer) | (inspects & ~for_engineer)


def to_do(user: User) -> QuerySet[Report]:
    """Reports for an inspector or an engineer to correct or sign, urgent ones first."""
    unsent = _reports(user).filter(state__in=(*OPEN_STATES, State.SIGNED))
    return unsent.filter(_turn_of(user)).order_by("-urgent", "changed_at")


def with_others(user: User) -> QuerySet[Report]:
    """Reports that someone else has, and those that were lately accepted."""
    since = timezone.now() - dt.timedelta(days=NEWS_DAYS)
    unsent = Q(state__in=(*OPEN_STATES, State.SIGNED)) & ~_turn_of(user)
    sent = Q(state=State.SUBMITTED) | Q(state=State.ACCEPTED, changed_at__gte=since)
    return _reports(user).filter(unsent | sent).order_by("-changed_at")


def finished_but_unsent(user: User) -> QuerySet[Foundation]:
    """Iowa wants each report as soon as its foundation is driven, and not at the job's end."""
    begun = Report.objects.filter(foundation=OuterRef("pk"), pile=None)
    return Foundation.objects.filter(
        ~Exists(begun), project__in=_projects(user, *EDITORS), finished=True
    ).order_by("pk")
