"""Bearer tokens."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from ninja.errors import AuthenticationError
from ninja.security import HttpBearer

from piledriving.models import ApiToken
from piledriving.services.tokens import find_token, use_token


class TokenExpired(AuthenticationError):
    def __init__(self, token: ApiToken) -> None:
        until = f"{token.expires_on:%m/%d/%Y}"
        super().__init__(message=f"This token expired after {until}. Make a new one.")


class AnyToken(HttpBearer):
    """For what stores nothing, whatever its method."""

    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        found = use_token(secret=token)
        if found:
            request.user = found.user  # The pages' access helpers read it.
        elif expired := find_token(secret=token):
            raise TokenExpired(expired)
        return found


class Token(AnyToken):
    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        found = super().authenticate(request, token)
        if found and request.method != "GET" and not found.can_write:
            raise PermissionDenied("This token can only read. Make one that can change records.")
        return found
