"""Piles sent from field mode."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from piledriving.models.foundations import Foundation


class FieldSubmission(models.Model):
    """One sending of one pile. Its row is what makes sending it again harmless."""

    class Outcome(models.TextChoices):
        SAVED = "saved"
        WAITING = "waiting"
        SET_ASIDE = "set-aside"
        SUPERSEDED = "superseded"

    uid = models.UUIDField(unique=True, help_text="Made on the device.")
    digest = models.CharField(max_length=64, help_text="SHA-256 of what was sent under that id.")
    foundation = models.ForeignKey(Foundation, models.CASCADE, related_name="field_submissions")
    sender = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)
    pile_uid = models.UUIDField()
    pile_number = models.CharField(max_length=40)

    outcome = models.CharField(max_length=10, choices=Outcome)
    saved_version = models.PositiveIntegerField(null=True, blank=True)
    reason = models.TextField(blank=True, help_text="Why it could not be saved when it came.")
    pile = models.JSONField(null=True, blank=True, help_text="Kept unless saved as it came.")
    base = models.JSONField(null=True, blank=True, help_text="What both sides started from.")
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    decided_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["foundation", "outcome"], name="field_outcomes")]

    def get_absolute_url(self) -> str:
        return reverse("field-conflict", args=[self.pk])
