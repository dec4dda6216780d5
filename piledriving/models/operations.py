"""Mail that waits to go, and backups that were tried. Neither is part of a backup."""

from django.db import models
from django.utils import timezone


class OutgoingMail(models.Model):
    """A message to one person. It is deleted once the mail server has taken it."""

    address = models.EmailField()
    subject = models.TextField()
    body = models.TextField(help_text="Encrypted, since it may hold a password link.")
    created_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    next_try = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    """Null once it has been given up."""
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]


class BackupRun(models.Model):
    ended_at = models.DateTimeField(default=timezone.now)
    path = models.TextField()
    encrypted = models.BooleanField()
    error = models.TextField(blank=True, help_text="Blank if it succeeded.")

    class Meta:
        ordering = ["-pk"]
