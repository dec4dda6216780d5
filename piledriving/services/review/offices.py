"""Which reviewer sees, and may decide, which report."""

import re

from django.db.models import Exists, OuterRef, Q, QuerySet

from piledriving.agencies import agency_for
from piledriving.models import Membership, Project, Report, Revision, State, Step, User
from piledriving.models.reports import SIGNINGS
from piledriving.services.access import EDITORS, role_in


def district_key(district: str) -> str:
    """So that "District 04", "D-4" and "4" are one district."""
    name = " ".join(district.casefold().split())
    name = re.sub(r"^(district|dist\.?|d(?=[\d -]))[ -]*|\s+district$", "", name)
    return re.sub(r"^0+(?=.)", "", name)


def _territory(user: User) -> Q:
    """Matches a report or a revision. Empty for someone who is not a reviewer."""
    office = user.review_office
    if office is None:
        return Q()
    territory = Q(agency=user.reviews_for)
    if office.by_district:
        territory &= Q(district=district_key(user.review_district))
    return territory


def revisions_for(user: User) -> QuerySet[Revision]:
    """Those of a person's own projects, and all that were submitted in a reviewer's territory."""
    # Subqueries, here and below: with joins, PostgreSQL reads every revision to show one page.
    projects = Membership.objects.filter(user=user).values("project")
    own = Q(report__in=Report.objects.filter(foundation__project__in=projects))
    return Revision.objects.filter(own | _territory(user))


def projects_seen_by(user: User) -> QuerySet[Project]:
    """Return a person's own projects, and those that have sent a report to their office."""
    seen = Q(pk__in=Membership.objects.filter(user=user).values("project"))
    if user.review_office and user.is_active:
        sent = Report.objects.filter(_territory(user), revision__isnull=False)
        seen |= Q(pk__in=sent.values("foundation__project"))
    return Project.objects.filter(seen)


def may_authorize_lengths(user: User, project: Project) -> bool:
    """Return whether this person answers the project's test piles. Its own crew never does."""
    rules = project.rules
    if not (rules.has_test_piles and user.reviews_for == rules.id):
        return False
    return (
        user.review_office == rules.route[-1]
        and role_in(user, project) not in EDITORS
        and projects_seen_by(user).filter(pk=project.pk).exists()
    )


def archive_for(user: User) -> QuerySet[Revision]:
    """The last accepted revision of each report."""
    return revisions_for(user).filter(Exists(Report.objects.filter(accepted=OuterRef("pk"))))


def queue_for(user: User) -> QuerySet[Report]:
    """The reports that this person may decide now: urgent ones first, then the longest waiting."""
    office = user.review_office
    if office is None or not user.is_active:
        return Report.objects.none()
    signed = Step.objects.filter(report=OuterRef("pk"), actor=user, action__in=SIGNINGS)
    return Report.objects.filter(
        _territory(user),
        ~Exists(signed),
        state=State.SUBMITTED,
        stop=agency_for(user.reviews_for).route.index(office),
    ).order_by("-urgent", "changed_at")


def reviewers_of(report: Report) -> list[User]:
    """Everyone who may decide this report at its present stop."""
    signers = report.steps.filter(action__in=SIGNINGS).values("actor")
    office = report.office
    return [
        user
        for user in User.objects.filter(reviews_for=report.agency, is_active=True).exclude(
            pk__in=signers
        )
        if user.review_office == office
        and (not office.by_district or district_key(user.review_district) == report.district)
    ]
