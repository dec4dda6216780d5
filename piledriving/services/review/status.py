"""Where a foundation's reports stand, for one person."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q, QuerySet

from piledriving.models import Foundation, Pile, Project, Report, Role, Snapshot, State, Step, User
from piledriving.models.reports import STATES_ON_THE_WAY
from piledriving.reports import Reason
from piledriving.services.access import EDITORS, role_in
from piledriving.services.review.drafts import draft_of
from piledriving.services.review.issuing import signers_from_json
from piledriving.services.review.signing import inspectors_signature
from piledriving.services.review.steps import waits_for


@dataclass(frozen=True)
class Status:
    report: Report
    role: Role | None

    @property
    def sign_url(self) -> str:
        return self.report.sign_url

    @property
    def is_due(self) -> bool:
        """Worth a place at the top of the foundation's page."""
        report, foundation = self.report, self.report.foundation
        if report.pile is None:
            return bool(report.pk) or foundation.finished
        if not report.pile.test:
            return False
        if report.pk and not report.is_open:
            return report.state != State.ACCEPTED or not foundation.locked
        return not foundation.locked and (bool(report.pk) or report.pile.driven)

    @property
    def next_action(self) -> str:
        """What the signing page offers this person now, if it is their turn."""
        report = self.report
        if self.role is Role.INSPECTOR and self.can_check:
            return "Check and sign"
        if self.role is Role.ENGINEER and report.reason_wanted:
            return "Give a reason"
        if self.role is Role.ENGINEER and report.state == State.SIGNED:
            return "Check, sign and submit"
        return ""

    @property
    def can_edit(self) -> bool:
        return self.role in EDITORS

    @property
    def can_check(self) -> bool:
        """A pile that is no longer a test pile keeps its old reports, and gets no new ones."""
        pile = self.report.pile
        return self.can_edit and self.report.is_open and (pile is None or pile.test)

    @property
    def can_withdraw(self) -> bool:
        if self.report.state == State.SUBMITTED:
            return self.role is Role.ENGINEER
        return self.can_edit and self.report.state == State.SIGNED

    @property
    def can_drop_correction(self) -> bool:
        report = self.report
        unsent = report.revision_id == report.accepted_id
        return self.can_edit and report.state == State.CORRECTING and unsent

    @cached_property
    def waits_for(self) -> list[User]:
        return waits_for(self.report)

    @cached_property
    def steps(self) -> list[Step]:
        if not self.report.pk:
            return []
        return list(self.report.steps.select_related("revision").defer("drawing"))

    @cached_property
    def accepted_reasons(self) -> tuple[Reason, ...]:
        """The engineer's reasons for the errors that were accepted with the report."""
        if self.report.state != State.ACCEPTED or not self.report.reasons:
            return ()
        frozen = Snapshot.objects.filter(revision=self.report.accepted_id)
        return signers_from_json(frozen.values_list("signers", flat=True).get()).reasons

    @property
    def outdated(self) -> bool:
        """It is on its way, but the project or its settings have changed since signing."""
        report = self.report
        if report.state not in STATES_ON_THE_WAY:
            return False
        signed = inspectors_signature(report)
        return signed.fingerprint != draft_of(report.foundation, report.pile).fingerprint

    @property
    def remarks(self) -> list[Step]:
        """What was said since the last submission that the next signer, or the crew, must hear."""
        report, action = self.report, Step.Action
        heard: tuple[str, ...] = (action.RETURNED, action.REOPENED, action.WITHDRAWN)
        if report.state == State.ACCEPTED:
            heard = (action.FORWARDED, action.ACCEPTED)
        elif report.reason_wanted:
            heard += (action.ASKED,)
        elif report.state == State.SIGNED:
            heard += (action.SIGNED,)
        return [
            step
            for step in self.steps
            if step.action in heard and step.revision_id == report.revision_id and step.has_words
        ]


def reports_on_their_way(project: Project) -> QuerySet[Report]:
    reports = Report.objects.filter(foundation__project=project, state__in=STATES_ON_THE_WAY)
    return reports.select_related("foundation", "pile")


def statuses_of(foundation: Foundation, user: User) -> list[Status]:
    """The foundation's own report, then one for each test pile."""
    rules, role = foundation.project.rules, role_in(user, foundation.project_id)
    stored = {report.pile_id: report for report in foundation.reports.prefetch_related("revision")}
    piles: list[Pile | None] = [None]
    if rules.has_test_piles:
        piles += foundation.piles.filter(Q(test=True) | Q(report__isnull=False))
    statuses = []
    for pile in piles:
        report = stored.get(pile.pk if pile else None) or Report(agency=rules.id)
        report.foundation, report.pile = foundation, pile
        statuses.append(Status(report, role))
    return statuses
