"""Authenticator codes and passkeys: requiring one, and logging what django-allauth does."""

from collections.abc import Callable
from typing import Any

from allauth.mfa import signals
from allauth.mfa.models import Authenticator
from django.contrib.auth import update_session_auth_hash
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from piledriving.models import User
from piledriving.services.accounts import end_sessions
from piledriving.services.audit import Kind
from piledriving.services.sign_in import count_second_factors, must_add_second_factor
from piledriving.web.access import user_of
from piledriving.web.accounts.sign_in_log import record_visit

OPEN_WITHOUT_ONE = {
    "agency-link",
    "agency-proof",
    "confirm-identity",
    "mfa_activate_totp",
    "mfa_add_webauthn",
    "mfa_index",
    "sign-out",
}
_NAMES = {"totp": "Authenticator app", "webauthn": "Passkey", "recovery_codes": "Recovery codes"}


class RequireSecondFactorMiddleware(MiddlewareMixin):
    """Lead someone who lacks a required second factor to add one."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *args: Any
    ) -> HttpResponseBase | None:
        route = request.resolver_match and request.resolver_match.url_name
        if not getattr(view, "login_required", True) or route in OPEN_WITHOUT_ONE:
            return None
        return redirect("mfa_index") if must_add_second_factor(user_of(request)) else None


@receiver([signals.authenticator_added, signals.authenticator_reset])
def record_added(request: HttpRequest, user: User, authenticator: Any, **kwargs: Any) -> None:
    record_visit(Kind.FACTOR_ADDED, request, user, _NAMES[authenticator.type])
    if authenticator.type != Authenticator.Type.RECOVERY_CODES and count_second_factors(user) == 1:
        # The person's other sessions were opened without it.
        end_sessions(person=user)
        update_session_auth_hash(request, user)


@receiver(signals.authenticator_removed)
def record_removed(request: HttpRequest, user: User, authenticator: Any, **kwargs: Any) -> None:
    record_visit(Kind.FACTOR_REMOVED, request, user, _NAMES[authenticator.type])


@receiver(signals.authentication_failed)
def record_wrong_code(request: HttpRequest, user: User, **kwargs: Any) -> None:
    record_visit(Kind.SIGN_IN_FAILED, request, user, "Wrong second factor")
