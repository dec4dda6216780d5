"""Work on the installation as a whole."""

import fcntl
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection
from django.db.migrations.loader import MigrationLoader

from piledriving.paths import make_data_dir

_ADVISORY_LOCK = zlib.crc32(b"piledriving set-up")


@contextmanager
def exclusive_set_up() -> Iterator[None]:
    """Let one process at a time migrate or fill the database, when several start together."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        try:
            yield
        finally:
            connection.close()  # The lock ends with its session.
    else:
        folder = os.open(make_data_dir(), os.O_RDONLY)
        try:
            fcntl.flock(folder, fcntl.LOCK_EX)
            yield
        finally:
            os.close(folder)


def unknown_migrations() -> list[str]:
    """The migrations that a later version has applied to this database."""
    loader = MigrationLoader(connection)
    unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
    return sorted(f"{app}.{name}" for app, name in unknown)
