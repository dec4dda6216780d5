"""The audit log of accounts, roles, tokens and sign-ins."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class AuditEvent(models.Model):
    """One thing that happened to an account. The database refuses to change or delete it."""

    class Kind(models.TextChoices):
        ACCOUNT_CREATED = "account-created", "Account created"
        ACCOUNT_CHANGED = "account-changed", "Account changed"
        DEACTIVATED = "deactivated", "Deactivated"
        REACTIVATED = "reactivated", "Reactivated"
        NAME_REQUESTED = "name-requested", "Name or license change requested"
        NAME_APPROVED = "name-approved", "Name or license change approved"
        NAME_DECLINED = "name-declined", "Name or license change declined"
        PASSWORD_SET = "password-set", "Password set"
        PASSWORD_LINK = "password-link", "Password link made"
        ROLE_CHANGED = "role-changed", "Role changed"
        TOKEN_CREATED = "token-created", "Token made"
        TOKEN_REVOKED = "token-revoked", "Token revoked"
        SIGNED_IN = "signed-in", "Signed in"
        SIGNED_OUT = "signed-out", "Signed out"
        SIGN_IN_FAILED = "sign-in-failed", "Sign-in failed"
        FACTOR_ADDED = "factor-added", "Second factor added"
        FACTOR_REMOVED = "factor-removed", "Second factor removed"
        LINKED = "linked", "Single sign-on linked"
        UNLINKED = "unlinked", "Single sign-on unlinked"

    at = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=30, choices=Kind)
    person = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", help_text="Whose account."
    )
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="None for the command line, and for a visitor who is not signed in.",
    )
    detail = models.TextField(blank=True)
    address = models.CharField(max_length=45, blank=True, help_text="The visitor's IP address.")

    class Meta:
        ordering = ["-pk"]
