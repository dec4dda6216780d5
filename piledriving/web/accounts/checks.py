"""Start-up checks of the sign-in settings."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core import checks

SECOND_FACTOR_RULES = ("optional", "required", "required-with-password")
SHORTEST_IDLE_MINUTES = 5
LONGEST_SSO_URL = 200


def check_sign_in_settings(**kwargs: Any) -> list[checks.CheckMessage]:
    return [
        checks.Error(problem, hint=hint, id=f"piledriving.{code}")
        for code, problem, hint in _problems()
    ]


def _problems() -> Iterator[tuple[str, str, str]]:
    if settings.SECOND_FACTOR not in SECOND_FACTOR_RULES:
        problem = f"PILEDRIVING_SECOND_FACTOR is {settings.SECOND_FACTOR!r}."
        yield "E101", problem, f"Give one of: {', '.join(SECOND_FACTOR_RULES)}."
    if settings.IDLE_MINUTES and settings.IDLE_MINUTES < SHORTEST_IDLE_MINUTES:
        problem = f"PILEDRIVING_IDLE_MINUTES is under {SHORTEST_IDLE_MINUTES}."
        yield "E102", problem, "Give more minutes, or 0 for no timeout."
    given = {x: getattr(settings, f"SSO_{x}") for x in ("URL", "CLIENT_ID", "CLIENT_SECRET")}
    missing = [f"PILEDRIVING_SSO_{name}" for name, value in given.items() if not value]
    if missing and any(given.values()):
        yield "E103", "Single sign-on is only partly set up.", f"Set {' and '.join(missing)}."
    if settings.SSO_URL and not _is_safe_issuer(settings.SSO_URL):
        problem = f"PILEDRIVING_SSO_URL is {settings.SSO_URL!r}."
        hint = f"Give the provider's https:// issuer, of at most {LONGEST_SSO_URL} characters."
        yield "E104", problem, hint


def _is_safe_issuer(address: str) -> bool:
    """Tell whether the provider's answers can be trusted on their way here."""
    url = urlsplit(address)
    local = url.scheme == "http" and url.hostname in {"localhost", "127.0.0.1", "::1"}
    secure = url.scheme == "https" and bool(url.hostname)
    return (secure or local) and len(address) <= LONGEST_SSO_URL
