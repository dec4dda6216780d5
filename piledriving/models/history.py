"""The append-only history of field data."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from piledriving.models.projects import Project


class Via(models.TextChoices):
    PAGE = "page", "Entry page"
    FIELD = "field", "Field mode"
    IMPORT = "import", "Import"
    API = "api", "API"
    REVIEW = "review", "Review"
    COMMAND = "command", "Command line"


class Change(models.Model):
    """One save. It names its foundation and pile by uid, so it outlives their removal."""

    class Action(models.TextChoices):
        ADDED = "added"
        CHANGED = "changed"
        REMOVED = "removed"

    project = models.ForeignKey(Project, models.PROTECT, related_name="changes")
    foundation_uid = models.UUIDField(null=True, blank=True, db_index=True)
    pile_uid = models.UUIDField(null=True, blank=True, db_index=True)
    subject = models.CharField(max_length=250)
    action = models.CharField(max_length=10, choices=Action)
    differences = models.JSONField(help_text="A list of {path, before, after}.")
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    via = models.CharField(max_length=10, choices=Via)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]
