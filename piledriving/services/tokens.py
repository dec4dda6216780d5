"""Making, checking and revoking API tokens."""

import hashlib
import secrets

from django.utils import timezone

from piledriving.models import ApiToken, User

PREFIX = "pile_"


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def create_token(*, actor: User, name: str, can_write: bool = False) -> str:
    """The secret, which cannot be recovered afterwards."""
    secret = PREFIX + secrets.token_urlsafe(32)
    actor.api_tokens.create(
        name=name, digest=_digest(secret), ending=secret[-4:], can_write=can_write
    )
    return secret


def revoke_token(*, actor: User, token: ApiToken) -> None:
    actor.api_tokens.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())


def use_token(*, secret: str) -> ApiToken | None:
    """The live token with this secret, if its owner's account is still active."""
    live = ApiToken.objects.filter(revoked_at=None, user__is_active=True)
    token = live.select_related("user").filter(digest=_digest(secret)).first()
    # By the day, so that reading through the API is not a write each time.
    if token and token.last_used_on != (today := timezone.localdate()):
        live.filter(pk=token.pk).update(last_used_on=today)
    return token
