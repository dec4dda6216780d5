"""Moving a report along. Other services call these inside their transaction."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from piledriving.models import Foundation, Pile, Report, Role, State, Step, User
from piledriving.services.errors import Refused, Stale
from piledriving.services.mail import send_mail
from piledriving.services.review.offices import reviewers_of
from piledriving.services.storing import lock_foundation

MOVED_ON = "Someone else has acted on this report since you opened it. Look at it again."


def as_seen(report: Report) -> Report:
    """Fetch the report again. Raises Stale if it has taken a step since the caller read it."""
    current = Report.objects.select_related("foundation").get(pk=report.pk)
    if current.version != report.version:
        raise Stale(MOVED_ON)
    return current


def lock_report(report: Report) -> Report:
    """Lock its foundation until the transaction ends, and fetch it again as `as_seen` does."""
    lock_foundation(report.foundation)
    return as_seen(report)


def require_state(report: Report, *states: State) -> None:
    if report.state not in states:
        raise Refused(f"That cannot be done now. The report’s state is: {report.status}.")


def as_comments(by_pile: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"pile": pile, "text": text} for pile, text in by_pile.items() if text.strip()]


def take_step(
    report: Report, action: Step.Action, *, actor: User, capacity: str, to: State, **details: Any
) -> Step:
    """Record a step, put the report in its new state, and lock or unlock what it covers."""
    report.state = to
    report.version += 1
    report.changed_at = timezone.now()
    report.reason_wanted = action is Step.Action.ASKED
    report.save()
    if report.pile_id:
        Pile.objects.filter(pk=report.pile_id).update(locked=not report.is_open)
    else:
        Foundation.objects.filter(pk=report.foundation_id).update(locked=not report.is_open)
    step = report.steps.create(
        revision=report.revision,
        action=action,
        actor=actor,
        name=str(actor),
        capacity=capacity,
        **details,
    )
    if settings.EMAIL_ENABLED:
        transaction.on_commit(lambda: _announce(report, step), robust=True)
    return step


def send_back(
    report: Report, actor: User, capacity: str, note: str, by_pile: Mapping[str, str] | None
) -> Report:
    comments = as_comments(by_pile or {})
    if not note.strip() and not comments:
        raise Refused("Say what must be corrected, on a pile or for the whole report.")
    take_step(
        report,
        Step.Action.RETURNED,
        actor=actor,
        capacity=capacity,
        to=State.RETURNED,
        note=note,
        comments=comments,
    )
    return report


def members(report: Report, *roles: Role) -> list[User]:
    return list(
        User.objects.filter(
            is_active=True,
            memberships__project=report.foundation.project_id,
            memberships__role__in=roles,
        )
    )


def waits_for(report: Report) -> list[User]:
    """Return those who can take the next step: nobody, once it is accepted."""
    if report.state == State.SUBMITTED:
        return reviewers_of(report)
    if report.state == State.SIGNED or report.reason_wanted:
        return members(report, Role.ENGINEER)
    return members(report, Role.INSPECTOR) if report.is_open else []


def _announce(report: Report, step: Step) -> None:
    people: Iterable[User] = waits_for(report)
    if report.state in (State.RETURNED, State.ACCEPTED):
        people = members(report, Role.INSPECTOR, Role.ENGINEER)
    title = f"{report.foundation.project}, {report}"
    paragraphs = [
        f"{title}\n{step.get_action_display()} by {step.name} ({step.capacity}).",
        step.authorized_lengths and f"Authorized lengths: {step.authorized_lengths}",
        step.note,
        *(f"Pile {x['pile']}: {x['text']}" if x["pile"] else x["text"] for x in step.comments),
        settings.SITE_URL and settings.SITE_URL + report.next_step_url,
    ]
    send_mail(
        to=[person for person in people if person != step.actor],
        subject=f"{'URGENT: ' if report.urgent else ''}{step.get_action_display()}: {title}",
        body="\n\n".join(filter(None, paragraphs)) + "\n",
    )


hold_report = lock_report  # The released name.
