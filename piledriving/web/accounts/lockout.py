"""What django-axes may remember of a wrong password: whose and from where, and nothing typed."""

from typing import Any

from axes.models import AccessAttempt
from django.db.models.signals import pre_save
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from piledriving.models import User


def account_named(typed: str) -> User | None:
    """Return the account with exactly this username."""
    return None if "\0" in typed else User.objects.filter(username=typed).first()


def lockout_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Return the name under which failures are counted.

    People type passwords into the username box, so a name that is no account's becomes a short
    code. It locks out like any other, so a lockout does not tell who has an account.
    """
    typed = str((credentials or request.POST).get("username") or "")
    if account_named(typed):
        return typed
    code = salted_hmac("piledriving.lockout", typed, algorithm="sha256").hexdigest()[:6]
    return f"unknown {code}"


@receiver(pre_save, sender=AccessAttempt)
def drop_form_data(instance: AccessAttempt, **kwargs: Any) -> None:
    """Store none of the form. Axes would mask only the boxes that it knows by name."""
    instance.get_data = instance.post_data = ""
