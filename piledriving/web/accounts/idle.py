"""Signing out a session that nobody uses, without stopping a device from sending field work.

An idle session is kept, but its visitor counts as signed out. The exception is field mode, on a
session that opened it before going idle. Field mode's requests do not count as use, so a tablet
that has been sending all day still asks for a sign-in before it shows an office page.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, cast

from django.conf import settings
from django.contrib.auth import SESSION_KEY, user_logged_in, user_logged_out
from django.contrib.auth.models import AnonymousUser
from django.contrib.sessions.backends.base import UpdateError
from django.db import DatabaseError
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject

LAST_USED = "last_used_at"
SECONDS_BETWEEN_WRITES = 60
_FIELD_DEVICE = "field_device"
_SIGNED_OUT = "signed_out"
_FORM_TYPES = {"application/x-www-form-urlencoded", "multipart/form-data"}
_NEVER_HELD = {"password", "current", "again"}


def is_idle(request: HttpRequest) -> bool:
    """Tell whether this session was signed in, and has timed out."""
    unused = time.time() - request.session.get(LAST_USED, time.time())
    return bool(settings.IDLE_MINUTES and unused > settings.IDLE_MINUTES * 60)


def was_signed_out(request: HttpRequest) -> bool:
    """Tell whether this browser's last session ended by signing out or timing out."""
    return is_idle(request) or _SIGNED_OUT in request.session


@receiver(user_logged_in)
def restart_clock(request: HttpRequest, **kwargs: Any) -> None:
    if LAST_USED in request.session:
        request.session.cycle_key()  # Django keeps the key when the same person signs in again.
    request.session[LAST_USED] = time.time()
    request.session.pop(_SIGNED_OUT, None)


@receiver(user_logged_out)
def note_sign_out(request: HttpRequest, **kwargs: Any) -> None:
    request.META[_SIGNED_OUT] = True  # The session is about to be emptied.


class IdleTimeoutMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *args: Any
    ) -> HttpResponseBase | None:
        if not getattr(view, "login_required", True):
            # Lazily, since the health check and the API must not need a session.
            user = request.user
            masked = SimpleLazyObject(lambda: AnonymousUser() if is_idle(request) else user)
            request.user = cast(Any, masked)
            return None
        if SESSION_KEY not in request.session or request.path == reverse("sign-out"):
            return None
        in_field_mode = request.path.startswith(reverse("field-start"))
        if not is_idle(request):
            _note_use(request, in_field_mode)
        elif not (in_field_mode and _FIELD_DEVICE in request.session):
            request.user = AnonymousUser()
            return _hold_form(request)
        return None

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if settings.SSO_URL and _SIGNED_OUT in request.META and SESSION_KEY not in request.session:
            request.session[_SIGNED_OUT] = True
        return response


def _note_use(request: HttpRequest, in_field_mode: bool) -> None:
    session, now = request.session, time.time()
    changes: dict[str, Any] = {}
    if in_field_mode and _FIELD_DEVICE not in session:
        changes[_FIELD_DEVICE] = True
    overdue = now - session.get(LAST_USED, 0) > SECONDS_BETWEEN_WRITES
    if LAST_USED not in session or (overdue and not in_field_mode):
        changes[LAST_USED] = now
    if changes:
        # Saved here and not with the response, so that pages can still be read on a full disk.
        modified = session.modified
        session.update(changes)
        with suppress(DatabaseError, UpdateError):
            session.save()
        session.modified = modified


def _hold_form(request: HttpRequest) -> HttpResponseBase | None:
    """Return a page that can send a posted form again. Going to the sign-in page would lose it."""
    from_a_page = "text/html" in request.headers.get("Accept", "")
    if not (request.method == "POST" and request.content_type in _FORM_TYPES and from_a_page):
        return None
    secret = {name for name in request.POST if name.rpartition("-")[2] in _NEVER_HELD}
    held = [
        (name, value)
        for name, values in request.POST.lists()
        if name not in secret and name != "csrfmiddlewaretoken"
        for value in values
    ]
    context = {"held": held, "left_out": secret or request.FILES, "minutes": settings.IDLE_MINUTES}
    response = render(request, "accounts/timed_out.html", context, status=403)
    add_never_cache_headers(response)
    return response
