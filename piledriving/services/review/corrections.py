"""Unlocking a signed report, so that it can be changed and signed again."""

from django.db import transaction

from piledriving.models import Report, Snapshot, State, Step, User
from piledriving.models.reports import STATES_ON_THE_WAY
from piledriving.services.access import require_editor, require_engineer
from piledriving.services.errors import Refused
from piledriving.services.review.drafts import draft_of
from piledriving.services.review.steps import lock_report, require_state, take_step


@transaction.atomic
def withdraw(*, actor: User, report: Report, note: str = "") -> Report:
    """Take the signatures back. Once a report is submitted, only the engineer can."""
    role = require_editor(actor, report.foundation.project_id)
    report = lock_report(report)
    require_state(report, *STATES_ON_THE_WAY)
    if report.state == State.SUBMITTED:
        require_engineer(actor, report.foundation.project_id)
    state = State.CORRECTING if report.accepted_id else State.DRAFT
    take_step(report, Step.Action.WITHDRAWN, actor=actor, capacity=role.label, to=state, note=note)
    return report


@transaction.atomic
def start_correction(*, actor: User, report: Report, note: str) -> Report:
    """Unlock an accepted report. Its revision stands until another is accepted."""
    role = require_editor(actor, report.foundation.project_id)
    report = lock_report(report)
    require_state(report, State.ACCEPTED)
    if not note.strip():
        raise Refused("Say what needs correcting.")
    take_step(
        report,
        Step.Action.REOPENED,
        actor=actor,
        capacity=role.label,
        to=State.CORRECTING,
        note=note,
    )
    return report


@transaction.atomic
def drop_correction(*, actor: User, report: Report, note: str = "") -> Report:
    """Lock the record again, if it is still what was accepted."""
    role = require_editor(actor, report.foundation.project_id)
    report = lock_report(report)
    require_state(report, State.CORRECTING)
    if report.revision_id != report.accepted_id:
        raise Refused("The correction has been submitted once already, so it must be finished.")
    fingerprint = draft_of(report.foundation, report.pile).fingerprint
    if not Snapshot.objects.filter(revision=report.accepted, fingerprint=fingerprint).exists():
        raise Refused(
            "The record differs from the accepted revision. Undo the changes, which the history "
            "lists, or sign the correction."
        )
    take_step(
        report, Step.Action.CLOSED, actor=actor, capacity=role.label, to=State.ACCEPTED, note=note
    )
    return report
