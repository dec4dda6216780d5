"""The key that seals this installation's reports."""

import tempfile
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone

from piledriving import paths
from piledriving.models import Document
from piledriving.reports.seal import SealError, SealKey
from piledriving.services.errors import Refused

KEY_FILE = "seal.pem"
RENEWAL_NOTICE_DAYS = 30


def new_key() -> SealKey:
    host = urlsplit(settings.SITE_URL).hostname
    return SealKey.generate(f"Pile Driving seal, {host}" if host else "Pile Driving seal")


def current_key() -> SealKey:
    """Made on first need. An agency's key that goes missing is never quietly replaced."""
    try:
        if not (paths.keys_dir() / KEY_FILE).exists():
            last = Document.objects.last()
            if last and last.key_supplied:
                raise SealError("The key that the agency supplied is missing.")
        key = SealKey.parse(paths.read_or_create_key(KEY_FILE, lambda: new_key().as_pem()))
        key.require_usable()
    except (SealError, OSError) as error:
        cause = f"{error.strerror}." if isinstance(error, OSError) else error
        raise Refused(
            f"Reports cannot be sealed, because the key file {KEY_FILE} cannot be used. {cause} "
            "Nothing is lost: try again once an administrator has run `piledriving seal "
            "--install FILE` or `piledriving seal --renew`."
        ) from error
    return key


def install_key(key: SealKey) -> None:
    """Seal with this key from now on. The old one is set aside, and its seals still verify."""
    key.require_usable()
    before = paths.read_or_create_key(KEY_FILE, key.as_pem)
    if before == key.as_pem():
        return
    paths.read_or_create_key(
        f"{KEY_FILE}.replaced-{timezone.now():%Y%m%dT%H%M%S%f}", lambda: before
    )
    with tempfile.NamedTemporaryFile(dir=paths.keys_dir(), prefix=".", delete=False) as draft:
        draft.write(key.as_pem())
    Path(draft.name).replace(paths.keys_dir() / KEY_FILE)


def key_warning() -> str:
    """What an administrator should hear before an engineer is turned away."""
    if not (paths.keys_dir() / KEY_FILE).exists() and not Document.objects.exists():
        return ""
    try:
        expires = current_key().expires
    except Refused as error:
        return str(error)
    if (expires - timezone.now()).days < RENEWAL_NOTICE_DAYS:
        return f"The seal’s certificate expires on {expires:%m/%d/%Y}. Install a new one."
    return ""
