"""The key that seals this installation's reports. A lost key is never quietly replaced."""

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.db import connection
from django.utils import timezone

from piledriving import paths
from piledriving.models import Document, User
from piledriving.reports.seal import SealError, SealKey, TimestampError, TimestampService
from piledriving.services.errors import Refused

KEY_FILE = "seal.pem"
SECRET_KEY_FILE = "secret-key"
RENEWAL_NOTICE_DAYS = 30


def new_key() -> SealKey:
    host = urlsplit(settings.SITE_URL).hostname
    return SealKey.generate(f"Pile Driving seal, {host}" if host else "Pile Driving seal")


def current_key() -> SealKey:
    """The key to seal with, made on first need. Raises Refused if it is lost or unusable."""
    try:
        if _seal_key_is_lost():
            raise Refused(f"Reports cannot be sealed. {lost_keys_advice([KEY_FILE])}")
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


def timestamp_service() -> TimestampService | None:
    """The service that PILEDRIVING_TIMESTAMP_URL names, if any."""
    if not settings.TIMESTAMP_URL:
        return None
    try:
        roots = x509.load_pem_x509_certificates(Path(settings.TIMESTAMP_ROOTS).read_bytes())
    except (OSError, ValueError) as error:
        raise TimestampError(
            "PILEDRIVING_TIMESTAMP_ROOTS does not name a file of PEM certificates."
        ) from error
    return TimestampService(settings.TIMESTAMP_URL, tuple(roots))


def lost_keys() -> list[str]:
    """The key files that this database has been used with, and that the data folder lacks."""
    lost = [KEY_FILE] if _seal_key_is_lost() else []
    has_secret = settings.SUPPLIED_SECRET_KEY or (paths.keys_dir() / SECRET_KEY_FILE).exists()
    if not has_secret and User.objects.filter(last_login__isnull=False).exists():
        lost.append(SECRET_KEY_FILE)
    return lost


def lost_keys_advice(names: list[str]) -> str:
    """What is lost, and the two ways on."""
    return (
        f"This installation’s {' and '.join(names)} {'is' if len(names) == 1 else 'are'} missing "
        "from the data folder’s keys/. No record is lost, and earlier seals still verify. An "
        "administrator can check PILEDRIVING_DATA, or copy keys/ back from a backup’s ZIP or from "
        "another server. If no copy is left, `piledriving seal --replace-lost` makes new keys."
    )


def replace_lost_keys() -> list[str]:
    """Make a new key in place of each lost one, and return their names."""
    lost = lost_keys()
    if KEY_FILE in lost:
        install_key(new_key())
    if SECRET_KEY_FILE in lost:
        str(settings.SECRET_KEY)  # Reading it makes it.
    return lost


def _seal_key_is_lost() -> bool:
    """Whether the latest seal's key has gone with nobody having chosen a successor.

    A key made for an empty database does not count: that is what a mistyped setting leaves behind.
    """
    latest = _latest_seal()
    if latest is None:
        return False
    file = paths.keys_dir() / KEY_FILE
    if not file.exists():
        return True
    if _given_up(latest).exists() or latest in _kept_fingerprints():
        return False
    try:
        return not SealKey.parse(file.read_bytes()).supplied
    except (SealError, OSError):
        return False  # Damaged, which `current_key` explains.


def _latest_seal() -> str | None:
    if Document._meta.db_table not in connection.introspection.table_names():
        return None  # A key may be installed before the first start.
    return Document.objects.values_list("certificate_sha256", flat=True).last()


def _given_up(fingerprint: str) -> Path:
    return paths.keys_dir() / f"{KEY_FILE}.lost-{fingerprint[:16]}"


def _kept_fingerprints() -> Iterator[str]:
    """Of the key in use, and of those set aside."""
    for file in sorted(paths.keys_dir().glob(f"{KEY_FILE}*")):
        with suppress(OSError, ValueError):
            for each in x509.load_pem_x509_certificates(file.read_bytes()):
                yield hashlib.sha256(each.public_bytes(Encoding.DER)).hexdigest()


def install_key(key: SealKey) -> None:
    """Seal with this key from now on. The old one is set aside, and its seals still verify."""
    key.require_usable()
    if (latest := _latest_seal()) and latest not in _kept_fingerprints():
        note = f"The key for certificate {latest} was given up on {timezone.now():%Y-%m-%d}.\n"
        paths.read_or_create_key(_given_up(latest).name, note.encode)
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
