"""Backups on a schedule, and the log of how each one went."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError
from django.utils import timezone

from piledriving.models import BackupRun
from piledriving.services.backups.layout import BackupError, Manifest
from piledriving.services.backups.writing import write_backup

_SCHEDULED = "piledriving-????????T??????Z.zip*"
RUNS_KEPT = 20


def logged_backup(*, path: Path, with_keys: bool, encrypt_to: Sequence[str]) -> Manifest:
    """Write a backup, and note for the administrator how it went. Raises BackupError."""
    failure = "It stopped on an error. See the server's log."
    try:
        manifest = write_backup(path=path, with_keys=with_keys, encrypt_to=encrypt_to)
        failure = ""
    except BackupError as error:
        failure = str(error)
        raise
    except OSError as error:
        failure = f"Cannot write {path}: {error.strerror or error}."
        raise BackupError(failure) from error
    finally:
        # The disk may be full, or the database not yet upgraded to have this table.
        with suppress(DatabaseError):
            run = BackupRun.objects.create(
                path=str(path.absolute()), encrypted=bool(encrypt_to), error=failure
            )
            BackupRun.objects.exclude(error="").filter(pk__lt=run.pk - RUNS_KEPT).delete()
    return manifest


def last_success() -> BackupRun | None:
    return BackupRun.objects.filter(error="").first()


def is_due(lateness: float = 1) -> bool:
    """Whether backups are scheduled, and the last one is older than `lateness` periods."""
    if not settings.BACKUP_FOLDER:
        return False
    last, period = last_success(), dt.timedelta(hours=settings.BACKUP_HOURS)
    return last is None or timezone.now() - last.ended_at >= lateness * period


def scheduled_path(*, encrypted: bool) -> Path:
    name = f"piledriving-{timezone.now():%Y%m%dT%H%M%S}Z.zip{'.age' * encrypted}"
    return Path(settings.BACKUP_FOLDER) / name


def prune() -> list[Path]:
    """Delete the scheduled backups beyond the newest that are kept. Return them."""
    surplus = sorted(Path(settings.BACKUP_FOLDER).glob(_SCHEDULED))[: -settings.BACKUP_KEEP]
    for path in surplus:
        path.unlink(missing_ok=True)
    return surplus
