"""Putting sign-ins in the audit log."""

from typing import Any

from django.contrib.auth import user_logged_in, user_logged_out, user_login_failed
from django.dispatch import receiver
from django.http import HttpRequest

from piledriving.models import User
from piledriving.services.audit import Kind, record_event
from piledriving.web.accounts.lockout import account_named
from piledriving.web.site.middleware import client_address


def record_visit(kind: Kind, request: HttpRequest, person: User, detail: str = "") -> None:
    """Add an event with the visitor's address. Who made a failed attempt is not known."""
    actor = None if kind is Kind.SIGN_IN_FAILED else person
    record_event(kind, person=person, actor=actor, detail=detail, address=client_address(request))


@receiver(user_logged_in)
def record_sign_in(request: HttpRequest, user: User, **kwargs: Any) -> None:
    record_visit(Kind.SIGNED_IN, request, user)


@receiver(user_logged_out)
def record_sign_out(request: HttpRequest, user: User | None, **kwargs: Any) -> None:
    if user:
        record_visit(Kind.SIGNED_OUT, request, user)


@receiver(user_login_failed)
def record_failure(credentials: dict[str, Any], request: HttpRequest | None, **kwargs: Any) -> None:
    # Guesses during a lockout are not tried, and would fill a table that nobody can empty.
    if request is None or getattr(request, "axes_locked_out", False):
        return
    if person := account_named(credentials.get("username", "")):
        detail = "Wrong password" if person.is_active else "The account is deactivated"
        record_visit(Kind.SIGN_IN_FAILED, request, person, detail)
