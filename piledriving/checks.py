"""Start-up checks of the settings. Each says how to fix what it finds."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core import checks

from piledriving.system import has_pango

SHORTEST_SECRET_KEY = 50


def check_settings(**kwargs: Any) -> list[checks.CheckMessage]:
    return list(_setting_errors())


def _setting_errors() -> Iterator[checks.Error]:
    url = urlsplit(settings.SITE_URL)
    if settings.SITE_URL and (url.scheme not in {"http", "https"} or not url.hostname or url.path):
        yield checks.Error(
            f"PILEDRIVING_URL is {settings.SITE_URL!r}, which is not the address of a site.",
            hint="Give a scheme and a host and no path, such as https://piles.example.org.",
            id="piledriving.E001",
        )
    if 0 < len(settings.SUPPLIED_SECRET_KEY) < SHORTEST_SECRET_KEY:
        yield checks.Error(
            f"PILEDRIVING_SECRET_KEY is shorter than {SHORTEST_SECRET_KEY} characters.",
            hint="Unset it, and a random key is made and kept in the data folder.",
            id="piledriving.E002",
        )
    if settings.DEBUG and url.scheme == "https":
        yield checks.Error(
            "PILEDRIVING_DEBUG is on in production, where it would show settings to visitors.",
            hint="Unset PILEDRIVING_DEBUG.",
            id="piledriving.E003",
        )
    if settings.PRINT_QUEUE < 1:
        yield checks.Error(
            "PILEDRIVING_PRINT_QUEUE is less than 1, so nothing could be printed.",
            hint="Unset it, or give how many PDFs each server process may have in hand.",
            id="piledriving.E012",
        )
    if settings.BACKUP_HOURS <= 0 or settings.BACKUP_KEEP < 1:
        yield checks.Error(
            "PILEDRIVING_BACKUP_HOURS and PILEDRIVING_BACKUP_KEEP must be more than 0.",
            hint="To make no scheduled backups, unset PILEDRIVING_BACKUP_FOLDER.",
            id="piledriving.E013",
        )
    if not all(key.strip().startswith("age1") for key in settings.BACKUP_PUBLIC_KEYS):
        yield checks.Error(
            "PILEDRIVING_BACKUP_PUBLIC_KEYS holds something that is not a public key.",
            hint="Give keys that begin age1. A private key must not stay on the server.",
            id="piledriving.E014",
        )
    if settings.TIMESTAMP_URL and not settings.TIMESTAMP_URL.startswith(("http://", "https://")):
        yield checks.Error(
            "PILEDRIVING_TIMESTAMP_URL is not the address of a timestamp service.",
            hint="Give its http:// or https:// address, or unset it.",
            id="piledriving.E010",
        )
    if settings.TIMESTAMP_URL and not Path(settings.TIMESTAMP_ROOTS).is_file():
        yield checks.Error(
            "A timestamp service is set, but PILEDRIVING_TIMESTAMP_ROOTS names no file.",
            hint="Name a PEM file of the root certificate that the service publishes.",
            id="piledriving.E011",
        )


def check_deployment(**kwargs: Any) -> list[checks.CheckMessage]:
    if settings.SITE_URL.startswith("https://"):
        return []
    return [
        checks.Warning(
            "The production settings are off.",
            hint="Set PILEDRIVING_URL to the site's https:// address. That also fixes "
            "Django's warnings about HSTS, redirects and cookies.",
            id="piledriving.W001",
        )
    ]


def check_pdf_libraries(**kwargs: Any) -> list[checks.CheckMessage]:
    if has_pango():
        return []
    return [
        checks.Warning(
            "Pango is not installed, so no PDF can be made.",
            hint="On Debian or Ubuntu: apt-get install libpango-1.0-0 libpangoft2-1.0-0 "
            "libharfbuzz-subset0. With dnf or Homebrew the package is pango.",
            id="piledriving.W002",
        )
    ]
