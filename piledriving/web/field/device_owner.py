"""Tell a shared device whose field work it may show, in a way that it can read with no signal.

The cookie names the last person to sign in. It outlives their session, so an expired login hides
nothing from them, and it grants nothing on the server.
"""

import hashlib
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth import logout, user_logged_in, user_logged_out
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase

from piledriving.models import User

COOKIE = "field_person"
SIGNED_OUT = "signed-out"
"""Field mode writes this to sign out with no signal."""
LIFETIME = timedelta(days=400)
_NEW_OWNER = "piledriving.device_owner"


def person_key(user: User) -> str:
    """Names a person's store on their devices, so it must never change.

    The joining time keeps apart two installations that have stood at one address.
    """
    identity = f"{user.pk}:{int(user.date_joined.timestamp())}"
    return hashlib.sha256(identity.encode()).hexdigest()[:16]


@receiver(user_logged_in)
def claim_device(request: HttpRequest, user: User, **kwargs: Any) -> None:
    request.META[_NEW_OWNER] = person_key(user)


@receiver(user_logged_out)
def release_device(request: HttpRequest, **kwargs: Any) -> None:
    request.META[_NEW_OWNER] = ""


class DeviceOwnerMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.COOKIES.get(COOKIE) == SIGNED_OUT:
            logout(request)
        response = self.get_response(request)
        owner = request.META.get(_NEW_OWNER)
        # An answer already on its way must not undo a sign-out on the device.
        if owner is None or owner == request.COOKIES.get(COOKIE, ""):
            return response
        if owner:
            secure = settings.SESSION_COOKIE_SECURE
            response.set_cookie(COOKIE, owner, LIFETIME, secure=secure, samesite="Lax")
        else:
            response.delete_cookie(COOKIE, samesite="Lax")
        return response
