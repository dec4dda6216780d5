"""Bearer tokens."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from ninja.security import HttpBearer

from piledriving.models import ApiToken
from piledriving.services.tokens import use_token


class AnyToken(HttpBearer):
    """For what stores nothing, whatever its method."""

    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        found = use_token(secret=token)
        if found:
            request.user = found.user  # The pages' access helpers read it.
        return found


class Token(AnyToken):
    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        found = super().authenticate(request, token)
        if found and request.method != "GET" and not found.can_write:
            raise PermissionDenied("This token can only read. Make one that can change records.")
        return found
