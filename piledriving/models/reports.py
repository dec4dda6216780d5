"""A report on its way from the inspector to the archive."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from piledriving.agencies import agency_for
from piledriving.agencies.base import ReviewOffice
from piledriving.models.foundations import Foundation
from piledriving.models.piles import Pile


class State(models.TextChoices):
    DRAFT = "draft", "Not signed"
    SIGNED = "signed", "With the engineer"
    SUBMITTED = "submitted", "In review"
    RETURNED = "returned", "Returned"
    ACCEPTED = "accepted", "Accepted"
    CORRECTING = "correcting", "Being corrected"


OPEN_STATES = (State.DRAFT, State.RETURNED, State.CORRECTING)
"""The field data can be changed, and the inspector is the next to sign."""
STATES_ON_THE_WAY = (State.SIGNED, State.SUBMITTED)
"""Signed and not yet decided, so it can be withdrawn."""


class Report(models.Model):
    """Where a foundation's report, or a test pile's, stands. Unsaved until its first step."""

    foundation = models.ForeignKey(Foundation, models.PROTECT, related_name="reports")
    pile = models.OneToOneField(Pile, models.PROTECT, null=True, blank=True, related_name="report")
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    version = models.PositiveIntegerField(default=0, help_text="How many steps it has taken.")
    changed_at = models.DateTimeField(default=timezone.now)
    urgent = models.BooleanField(default=False)
    reasons = models.JSONField(
        default=list, blank=True, help_text="The engineer's, as {pile, finding, reason}."
    )
    reason_wanted = models.BooleanField(default=False, help_text="The inspector has asked for one.")

    agency = models.CharField(max_length=40)
    district = models.CharField(max_length=200, blank=True, help_text="As last submitted.")
    stop = models.PositiveSmallIntegerField(default=0, help_text="On the agency's route.")
    revision = models.OneToOneField(
        "Revision", models.PROTECT, null=True, blank=True, related_name="+", help_text="The latest."
    )
    accepted = models.OneToOneField(
        "Revision",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The latest that was accepted. It stays in the archive during a correction.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["foundation"], condition=models.Q(pile=None), name="one_report_each"
            )
        ]
        indexes = [
            models.Index(
                fields=["agency", "stop", "-urgent", "changed_at"],
                condition=models.Q(state=State.SUBMITTED),
                name="review_queue",
            )
        ]

    def __str__(self) -> str:
        return (
            f"{self.foundation}, test pile {self.pile.number}"
            if self.pile
            else str(self.foundation)
        )

    def get_absolute_url(self) -> str:
        return reverse("foundation-reports", args=[self.foundation_id])

    @property
    def sign_url(self) -> str:
        if self.pile_id:
            return reverse("pile-sign", args=[self.pile_id])
        return reverse("foundation-sign", args=[self.foundation_id])

    @property
    def next_step_url(self) -> str:
        """The page for whoever has it now: the piles to correct, the signing or the review."""
        if self.revision_id and self.state in (State.SUBMITTED, State.ACCEPTED):
            return reverse("revision", args=[self.revision_id])
        if self.state in (State.RETURNED, State.CORRECTING) and not self.reason_wanted:
            return reverse("foundation", args=[self.foundation_id])
        return self.sign_url

    @property
    def is_open(self) -> bool:
        return self.state in OPEN_STATES

    @property
    def office(self) -> ReviewOffice:
        return agency_for(self.agency).route[self.stop]

    @property
    def at_last_stop(self) -> bool:
        return self.stop == len(agency_for(self.agency).route) - 1

    @property
    def status(self) -> str:
        if self.state == State.SUBMITTED:
            return f"With the {self.office.short_name}"
        return "Needs the engineer’s reason" if self.reason_wanted else self.get_state_display()


class Step(models.Model):
    """One thing that someone did to a report. The database refuses to change or delete it."""

    class Action(models.TextChoices):
        ASKED = "asked", "Reason asked for"
        EXPLAINED = "explained", "Reason given"
        SIGNED = "signed", "Signed"
        SUBMITTED = "submitted", "Signed and submitted"
        WITHDRAWN = "withdrawn", "Withdrawn"
        RETURNED = "returned", "Returned"
        FORWARDED = "forwarded", "Forwarded"
        ACCEPTED = "accepted", "Accepted"
        REOPENED = "reopened", "Correction started"
        CLOSED = "closed", "Correction dropped"

    report = models.ForeignKey(Report, models.PROTECT, related_name="steps")
    revision = models.ForeignKey(
        "Revision",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="steps",
        help_text="The report's latest at the time.",
    )
    action = models.CharField(max_length=20, choices=Action)
    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=310, help_text="The actor's, at the time.")
    capacity = models.CharField(max_length=100, help_text="The actor's role or office.")
    note = models.TextField(blank=True)
    comments = models.JSONField(default=list, blank=True, help_text="A list of {pile, text}.")

    fingerprint = models.CharField(max_length=64, blank=True, help_text="Of what was signed.")
    licence_number = models.CharField(max_length=40, blank=True)
    initials = models.CharField(max_length=10, blank=True)
    authorized_lengths = models.TextField(blank=True)
    drawing = models.TextField(blank=True, help_text="A drawn signature, as SVG path data.")

    class Meta:
        ordering = ["pk"]

    @property
    def has_words(self) -> bool:
        return bool(self.note or self.comments or self.authorized_lengths)


SIGNINGS = (Step.Action.SIGNED, Step.Action.SUBMITTED)
APPROVALS = (Step.Action.FORWARDED, Step.Action.ACCEPTED)
ENDINGS = (Step.Action.ACCEPTED, Step.Action.RETURNED, Step.Action.WITHDRAWN)
"""The first of these after a submission ends that revision's review."""
