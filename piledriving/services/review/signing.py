"""What the inspector and the project engineer do with a report.

The pages ask for proof of identity. `token` is the `Draft.token` of what the signer was shown.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, replace

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from piledriving.models import (
    Enclosure,
    Foundation,
    Pile,
    Report,
    Revision,
    Role,
    Snapshot,
    State,
    Step,
    User,
)
from piledriving.models.reports import OPEN_STATES
from piledriving.record_file import as_json
from piledriving.reports import Issue, Reason, Signature, Signer, is_drawing
from piledriving.services.access import require_engineer, role_in
from piledriving.services.errors import Refused, Stale
from piledriving.services.identity import request_identity, requested_identity
from piledriving.services.photographs.printing import as_printed, fix_in_revision
from piledriving.services.review.check_sheet import check_sheet_of
from piledriving.services.review.drafts import Draft, draft_of, finding_key
from piledriving.services.review.issuing import sealed_document, signers_as_json
from piledriving.services.review.offices import district_key
from piledriving.services.review.steps import lock_report, require_state, send_back, take_step
from piledriving.services.storing import lock_foundation

CHANGED = "The record or its report changed while you were reading. Read it again as it is now."
CHANGED_SINCE_SIGNING = (
    "The record has changed since the inspector signed it. Return it, to be signed again."
)


def _as_shown(foundation: Foundation, pile: Pile | None, token: str, *states: State) -> Draft:
    draft = draft_of(foundation, pile)
    if draft.token != token:
        raise Stale(CHANGED)
    require_state(draft.report, *states)
    return draft


def _require_signable(draft: Draft, drawing: str) -> None:
    if draft.obstacle:
        raise Refused(draft.obstacle)
    if draft.unexplained:
        raise Refused(
            "An error must be fixed, or given a written reason by the project engineer, before "
            f"anyone signs: {draft.unexplained[0].message}"
        )
    if drawing and not is_drawing(drawing):
        raise Refused("The drawn signature could not be read. Clear it and draw it again.")


def _require_inspector(actor: User, foundation: Foundation) -> None:
    if role_in(actor, foundation.project_id) is not Role.INSPECTOR:
        raise PermissionDenied("Only one of the project’s inspectors can do that.")


def inspectors_signature(report: Report) -> Step:
    return report.steps.filter(action=Step.Action.SIGNED).latest("pk")


@transaction.atomic
def ask_for_reasons(
    *, actor: User, foundation: Foundation, pile: Pile | None = None, token: str, note: str = ""
) -> Report:
    """Put a report that is blocked by errors on the engineer's home page."""
    _require_inspector(actor, foundation)
    report = _as_shown(lock_foundation(foundation), pile, token, *OPEN_STATES).report
    who = Role.INSPECTOR.label
    take_step(
        report, Step.Action.ASKED, actor=actor, capacity=who, to=State(report.state), note=note
    )
    return report


@transaction.atomic
def give_reasons(
    *,
    actor: User,
    foundation: Foundation,
    pile: Pile | None = None,
    token: str,
    reasons: Mapping[str, str],
) -> Report:
    """Let errors stand. `reasons` is by `finding_key`, and replaces any given before."""
    require_engineer(actor, foundation.project_id)
    draft = _as_shown(lock_foundation(foundation), pile, token, *OPEN_STATES, State.SIGNED)
    given = [
        Reason(error.message, reason, error.pile)
        for error in draft.evaluation.errors
        if (reason := reasons.get(finding_key(error), "").strip())
    ]
    if not given and not draft.reasons:
        raise Refused("Write a reason for at least one error.")
    report = draft.report
    report.reasons = [asdict(each) for each in given]
    take_step(
        report,
        Step.Action.EXPLAINED,
        actor=actor,
        capacity=Role.ENGINEER.label,
        to=State(report.state),
        note="" if given else "The earlier reasons are taken back.",
        comments=[{"pile": each.pile or "", "text": each.reason} for each in given],
    )
    return report


@transaction.atomic
def sign_as_inspector(
    *,
    actor: User,
    foundation: Foundation,
    pile: Pile | None = None,
    token: str,
    drawing: str = "",
    urgent: bool = False,
    note: str = "",
) -> Report:
    """Lock the foundation, or only the test pile, and pass the report to the engineer."""
    _require_inspector(actor, foundation)
    draft = _as_shown(lock_foundation(foundation), pile, token, *OPEN_STATES)
    _require_signable(draft, drawing)
    draft.report.urgent = urgent and pile is not None
    take_step(
        draft.report,
        Step.Action.SIGNED,
        actor=actor,
        capacity=Role.INSPECTOR.label,
        to=State.SIGNED,
        fingerprint=draft.fingerprint,
        drawing=drawing,
        note=note,
    )
    return draft.report


def sign_and_submit(
    *,
    actor: User,
    foundation: Foundation,
    pile: Pile | None = None,
    token: str,
    licence_number: str = "",
    drawing: str = "",
    urgent: bool | None = None,
    note: str = "",
    site: str = "",
) -> Revision:
    """Sign as the engineer, freeze a revision with its sealed PDF, and send it for review.

    The PDF is made first, with no lock held. It is kept only if nothing changed meanwhile.
    A `licence_number` other than the account's is printed as unapproved, and put up for approval.
    """
    require_engineer(actor, foundation.project_id)
    draft = _as_shown(foundation, pile, token, State.SIGNED)
    first = inspectors_signature(draft.report)
    if first.fingerprint != draft.fingerprint:
        raise Refused(CHANGED_SINCE_SIGNING)
    if first.actor_id == actor.pk:
        raise Refused("You signed this as its inspector, so another engineer must sign it.")
    licence_number = licence_number.strip() or actor.licence_number
    if not licence_number:
        raise Refused("The engineer’s signature needs a license number.")
    approved = licence_number == actor.licence_number
    _require_signable(draft, drawing)

    signatures = (
        Signature(
            Signer.INSPECTOR,
            first.name,
            timezone.localdate(first.at),
            drawing=first.drawing,
            account=first.actor.username,
        ),
        Signature(
            Signer.ENGINEER,
            str(actor),
            timezone.localdate(),
            licence_number,
            drawing,
            account=actor.username,
            licence_approved=approved,
        ),
    )
    issue = Issue(
        signatures=signatures, reasons=draft.reasons, photographs=as_printed(draft.photographs)
    )
    revision = _next_revision(draft)
    document = sealed_document(
        revision, draft.evaluation, issue, number=1, enclosures=draft.enclosures, site=site
    )
    snapshot = Snapshot(
        revision=revision,
        fingerprint=draft.fingerprint,
        signers=signers_as_json(issue),
        record=as_json(draft.record),
        evaluation=json.dumps(draft.evaluation.as_data()),
        sheet=json.dumps(check_sheet_of(draft)),
    )

    with transaction.atomic():
        report = _as_shown(lock_foundation(foundation), pile, token, State.SIGNED).report
        require_engineer(actor, foundation.project_id)
        for row in (revision, snapshot, document):
            row.save()
        for name, content in draft.enclosures.items():
            Enclosure.objects.create(revision=revision, filename=name, content=content)
        fix_in_revision(revision, issue.photographs)
        report.revision, report.district, report.stop = revision, revision.district, 0
        if urgent is not None and pile is not None:
            report.urgent = urgent
        take_step(
            report,
            Step.Action.SUBMITTED,
            actor=actor,
            capacity=Role.ENGINEER.label,
            to=State.SUBMITTED,
            fingerprint=draft.fingerprint,
            licence_number=licence_number,
            drawing=drawing,
            note=note,
        )
        if not approved:
            wanted = replace(requested_identity(actor), licence_number=licence_number)
            request_identity(person=actor, wanted=wanted)
    return revision


def _next_revision(draft: Draft) -> Revision:
    project, last = draft.record.project, draft.report.revision
    piles = draft.evaluation.started
    dates = [each.pile.date for each in piles if each.pile.date]
    dates += [reading.date for each in piles for reading in each.timeline if reading.date]
    bridge = (project.bridge_number, project.design_number, project.location)
    return Revision(
        report=draft.report,
        number=last.number + 1 if last else 1,
        replaces=last,
        agency=draft.record.agency,
        district=district_key(project.district),
        county=project.county,
        project_number=project.number,
        bridge=" · ".join(filter(None, bridge)),
        foundation_name=draft.record.foundation.name,
        test_pile=draft.test_pile or "",
        pile_types="; ".join(dict.fromkeys(each.pile_type.description for each in piles)),
        hammers="; ".join(dict.fromkeys(each.hammer.description for each in piles)),
        first_driven=min(dates, default=None),
        last_driven=max(dates, default=None),
    )


@transaction.atomic
def return_to_inspector(
    *, actor: User, report: Report, note: str = "", comments: Mapping[str, str] | None = None
) -> Report:
    """The engineer declines to sign. `comments` is by pile number."""
    require_engineer(actor, report.foundation.project_id)
    report = lock_report(report)
    require_state(report, State.SIGNED)
    return send_back(report, actor, Role.ENGINEER.label, note, comments)
