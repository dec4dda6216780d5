"""Takes the demo's reports to each state, through the same services as the pages."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from piledriving.models import Foundation, Pile, Report, State, User
from piledriving.record_file import changed
from piledriving.services.piles import save_pile
from piledriving.services.records import stored_piles
from piledriving.services.review import corrections, reviewing, signing
from piledriving.services.review.drafts import draft_of, finding_key, report_for
from piledriving.services.review.lengths import Lengths
from piledriving.services.review.offices import reviewers_of

REASON = "Demonstration record: the figures are kept as they were entered."
DRAWING = "M20 150L60 50L75 150L110 90L130 140L170 80L185 140L240 95L260 135L380 100"

STAGES = {
    "signed": ("sign",),
    "submitted": ("sign", "submit"),
    "forwarded": ("sign", "submit", "approve"),
    "returned": ("sign", "submit", "send_back"),
    "corrected": ("sign", "submit", "send_back", "mend", "sign", "submit"),
    "accepted": ("sign", "submit", "accept"),
    "correcting": ("sign", "submit", "accept", "reopen"),
    "test-pile": ("sign", "submit"),
    "test-pile-answered": ("sign", "submit", "accept"),
}


def advance_reports(
    *,
    foundations: Mapping[str, Foundation],
    inspector: User,
    engineer: User,
    reviewers: Sequence[User] = (),
) -> None:
    """`foundations` is by stage. One whose report has begun is left alone."""
    for stage, foundation in foundations.items():
        pile = foundation.piles.filter(test=True)[0] if stage.startswith("test-pile") else None
        if report_for(foundation, pile).pk is None:
            workflow = ReportWorkflow(foundation, inspector, engineer, pile, reviewers)
            for step in STAGES[stage]:
                getattr(workflow, step)()


@dataclass(frozen=True)
class ReportWorkflow:
    """Takes one report through signing and review, a step for each method."""

    foundation: Foundation
    inspector: User
    engineer: User
    pile: Pile | None = None
    reviewers: Sequence[User] = ()
    """Whom to choose from. Empty for anyone whose turn it is."""

    @property
    def report(self) -> Report:
        return report_for(self.foundation, self.pile)

    @property
    def token(self) -> str:
        return draft_of(self.foundation, self.pile).token

    @property
    def reviewer(self) -> User:
        able = reviewers_of(self.report)
        return next(each for each in self.reviewers or able if each in able)

    def sign(self) -> None:
        draft = draft_of(self.foundation, self.pile)
        if draft.unexplained:
            signing.give_reasons(
                actor=self.engineer,
                foundation=self.foundation,
                pile=self.pile,
                token=draft.token,
                reasons={finding_key(error): REASON for error in draft.evaluation.errors},
            )
        signing.sign_as_inspector(
            actor=self.inspector,
            foundation=self.foundation,
            pile=self.pile,
            token=self.token,
            drawing=DRAWING,
            urgent=True,
        )

    def submit(self) -> None:
        signing.sign_and_submit(
            actor=self.engineer,
            foundation=self.foundation,
            pile=self.pile,
            token=self.token,
            licence_number=self.engineer.licence_number or "00000",
        )

    def approve(self) -> None:
        reviewer, report = self.reviewer, self.report
        reviewing.approve_report(
            actor=reviewer,
            report=report,
            initials=reviewer.initials,
            lengths=Lengths(self.pile.length) if self.pile and report.at_last_stop else None,
        )

    def accept(self) -> None:
        while self.report.state == State.SUBMITTED:
            self.approve()

    def send_back(self) -> None:
        reviewing.return_report(
            actor=self.reviewer,
            report=self.report,
            note="Please answer the comment and send it again.",
            comments={self.foundation.piles.all()[0].number: "Was the hole prebored?"},
        )

    def mend(self) -> None:
        first = stored_piles(self.foundation.piles.all())[0]
        save_pile(
            actor=self.inspector,
            foundation=self.foundation,
            pile=changed(first.pile, preboring="None"),
            uid=first.uid,
            version=first.version,
        )

    def reopen(self) -> None:
        corrections.start_correction(
            actor=self.engineer, report=self.report, note="A cut-off is to be measured again."
        )


# The released names.
Walk = ReportWorkflow
walk_reports = advance_reports
