"""Making, checking and revoking API tokens."""

import hashlib
import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from piledriving.models import ApiToken, User
from piledriving.models.exchange import TOKEN_DAYS
from piledriving.services.audit import Kind, record_event

PREFIX = "pile_"


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def create_token(*, actor: User, name: str, can_write: bool = False, days: int = TOKEN_DAYS) -> str:
    """Return a new token's secret, which cannot be recovered afterward."""
    secret = PREFIX + secrets.token_urlsafe(32)
    token = actor.api_tokens.create(
        name=name,
        digest=_digest(secret),
        ending=secret[-4:],
        can_write=can_write,
        expires_on=timezone.localdate() + timedelta(days=days),
    )
    rights = "reads and changes" if can_write else "reads only"
    detail = f"“{name}”, {rights}, until {token.expires_on:%m/%d/%Y}"
    record_event(Kind.TOKEN_CREATED, person=actor, actor=actor, detail=detail)
    return secret


def revoke_token(*, actor: User, token: ApiToken) -> None:
    _revoke(actor.api_tokens.filter(pk=token.pk, revoked_at=None), actor)


def revoke_all_tokens(*, actor: User | None, person: User) -> None:
    _revoke(person.api_tokens.filter(revoked_at=None), actor)


@transaction.atomic
def _revoke(tokens: Iterable[ApiToken], actor: User | None) -> None:
    for token in tokens:
        token.revoked_at = timezone.now()
        token.save(update_fields=["revoked_at"])
        record_event(Kind.TOKEN_REVOKED, person=token.user, actor=actor, detail=f"“{token}”")


def find_token(*, secret: str) -> ApiToken | None:
    """Return the token with this secret, expired or not, unless it or its account is closed."""
    live = ApiToken.objects.filter(revoked_at=None, user__is_active=True)
    return live.select_related("user").filter(digest=_digest(secret)).first()


def use_token(*, secret: str) -> ApiToken | None:
    """Return the token with this secret if it still works, and note that it was used."""
    token = find_token(secret=secret)
    if token is None or token.has_expired:
        return None
    # By the day, so that reading through the API is not a write each time.
    if token.last_used_on != (today := timezone.localdate()):
        ApiToken.objects.filter(pk=token.pk).update(last_used_on=today)
    return token
