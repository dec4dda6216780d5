"""Files waiting to be imported, and tokens for the API."""

import uuid
from datetime import date, timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone

TOKEN_DAYS = 365
TOKEN_WARNING_DAYS = 30


def a_year_from_today() -> date:
    return timezone.localdate() + timedelta(days=TOKEN_DAYS)


class Upload(models.Model):
    """A file between its preview and its import. It is here so that any app server can go on."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    filename = models.CharField(max_length=255)
    content = models.BinaryField()
    created_at = models.DateTimeField(default=timezone.now, db_index=True)


class ApiToken(models.Model):
    """Lets a program act as its owner. Only a hash of the secret is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4, help_text="Of the secret, to tell tokens apart.")
    can_write = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    last_used_on = models.DateField(null=True, blank=True)
    expires_on = models.DateField(default=a_year_from_today, help_text="The last day it works.")
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_on < timezone.localdate()

    @property
    def expires_soon(self) -> bool:
        return 0 <= (self.expires_on - timezone.localdate()).days <= TOKEN_WARNING_DAYS


class SavedMapping(models.Model):
    """What someone said a sheet's columns hold, to be offered for the next one laid out alike."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    layout = models.CharField(max_length=64)
    columns = models.JSONField()
    """A column's letter, to the heading that it is read under."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "layout"], name="one_mapping_each")]
