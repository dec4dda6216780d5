"""What a reviewer does with a submitted report."""

import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from piledriving.agencies import Evaluation
from piledriving.models import Document, Report, Revision, SealedFile, State, Step, User
from piledriving.models.reports import APPROVALS
from piledriving.record_file import RecordError, parse_record
from piledriving.reports import Initials, Issue
from piledriving.services.errors import Refused
from piledriving.services.photographs.printing import fixed_in
from piledriving.services.review.drafts import evaluation_for
from piledriving.services.review.issuing import sealed_document, sealed_report, signers_from_json
from piledriving.services.review.lengths import Lengths, authorize_lengths
from piledriving.services.review.offices import queue_for, revisions_for
from piledriving.services.review.steps import (
    as_comments,
    as_seen,
    lock_report,
    require_state,
    send_back,
    take_step,
)

_WORDING = {"findings", "notes"}


def _under_review(actor: User, report: Report) -> Revision:
    require_state(report, State.SUBMITTED)
    if report.revision is None or not queue_for(actor).filter(pk=report.pk).exists():
        raise PermissionDenied(
            f"Only a reviewer of the {report.office.name} who did not sign it can decide this."
        )
    return report.revision


@transaction.atomic
def return_report(
    *, actor: User, report: Report, note: str = "", comments: Mapping[str, str] | None = None
) -> Report:
    """Send it back to be corrected and signed again. `comments` is by pile number."""
    report = lock_report(report)
    _under_review(actor, report)
    return send_back(report, actor, report.office.short_name, note, comments)


def approve_report(
    *,
    actor: User,
    report: Report,
    initials: str = "",
    note: str = "",
    comments: Mapping[str, str] | None = None,
    lengths: Lengths | None = None,
    site: str = "",
) -> Document:
    """Forward it to the next office, or accept it at the last one.

    The reviewer's name, account and initials (by default the account's) go on a new issue, which
    is made with no lock held. Sealed bytes never change.
    """
    revision = _under_review(actor, as_seen(report))
    initials = initials.strip() or actor.initials
    if lengths and not (report.pile_id and report.at_last_stop):
        raise Refused("Lengths are authorized only on accepting a test pile report.")
    office = report.office.short_name
    evaluation = _as_frozen(
        revision,
        "so it cannot print them again under your initials. Return the report to be signed afresh.",
    )
    in_words = lengths.in_words(evaluation.measures.length) if lengths else ""
    earlier = _reviews_of(revision)
    own = Initials(office, initials, timezone.localdate(), str(actor), actor.username)
    issue = _issue_of(revision, [*earlier, own], in_words)
    files = {each.filename: bytes(each.content) for each in revision.enclosures.all()}
    document = sealed_document(
        revision, evaluation, issue, number=len(earlier) + 2, enclosures=files, site=site
    )

    with transaction.atomic():
        report = lock_report(report)
        _under_review(actor, report)
        document.save()
        if lengths:
            authorize_lengths(actor=actor, foundation=report.foundation, lengths=lengths)
        if report.at_last_stop:
            action, state = Step.Action.ACCEPTED, State.ACCEPTED
            report.accepted, report.urgent = revision, False
        else:
            action, state = Step.Action.FORWARDED, State.SUBMITTED
            report.stop += 1
        take_step(
            report,
            action,
            actor=actor,
            capacity=office,
            to=state,
            initials=initials,
            authorized_lengths=in_words,
            note=note,
            comments=as_comments(comments or {}),
        )
    return document


def _reviews_of(revision: Revision) -> list[Initials]:
    return [
        Initials(x.capacity, x.initials, timezone.localdate(x.at), x.name, x.actor.username)
        for x in revision.steps.filter(action__in=APPROVALS).select_related("actor")
    ]


def _issue_of(revision: Revision, reviews: list[Initials], lengths: str) -> Issue:
    return replace(
        signers_from_json(revision.snapshot.signers),
        reviews=tuple(reviews),
        authorized_lengths=lengths,
        photographs=fixed_in(revision),
    )


def sealed_copy(*, actor: User, revision: Revision, site: str = "") -> SealedFile:
    """Return the copy of a revision's latest issue, sealing it the first time. Raises Refused.

    It is marked COPY, and has neither the calculations nor the enclosures.
    """
    if not revisions_for(actor).filter(pk=revision.pk).exists():
        raise PermissionDenied("That report is not yours to see.")
    original = revision.documents.latest("number")
    if made := SealedFile.objects.filter(original=original).first():
        return made
    evaluation = _as_frozen(revision, "so it cannot print a copy. Copy the original.")
    issue = _issue_of(revision, _reviews_of(revision)[: original.number - 1], "")
    seal = asdict(sealed_report(revision, evaluation, issue, site=site, copy=True))
    name = original.filename.replace(".pdf", "-copy.pdf")
    copy = {"made_by": actor, "filename": name, **seal}
    return SealedFile.objects.get_or_create(original=original, defaults=copy)[0]


def _as_frozen(revision: Revision, otherwise: str) -> Evaluation:
    """The evaluation to print again, provided that it still gives the figures that were signed."""
    refusal = Refused(
        "This version of the app works out different figures from those that were signed, "
        + otherwise
    )
    try:
        source = parse_record(revision.snapshot.record)
    except RecordError as error:
        raise refusal from error
    evaluation = evaluation_for(source, revision.test_pile or None)
    now = json.loads(json.dumps(evaluation.as_data()))
    if not _same_figures(json.loads(revision.snapshot.evaluation), now):
        raise refusal
    return evaluation


def _same_figures(signed: Any, now: Any) -> bool:
    """A later release may add keys and reword sentences."""
    if isinstance(signed, dict) and isinstance(now, dict):
        return all(_same_figures(signed[key], now.get(key)) for key in signed.keys() - _WORDING)
    if isinstance(signed, list) and isinstance(now, list):
        return len(signed) == len(now) and all(map(_same_figures, signed, now))
    return bool(signed == now)
