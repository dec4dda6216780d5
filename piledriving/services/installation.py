"""Work on the installation as a whole."""

import fcntl
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader

from piledriving.paths import make_data_dir

LEAST_FREE_BYTES = 2**20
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


def has_disk_room() -> bool:
    """Whether the data folder has room to spare, and PostgreSQL has any. Raises DatabaseError."""
    if shutil.disk_usage(make_data_dir()).free < LEAST_FREE_BYTES:
        return False
    if connection.vendor == "sqlite":
        folder = Path(connection.settings_dict["NAME"]).parent
        return shutil.disk_usage(folder).free >= LEAST_FREE_BYTES
    # Its disk may be on another machine. With so little memory, this query needs a file there.
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL work_mem = 64")
        cursor.execute("SELECT count(*) FROM generate_series(1, 10000)")
    return True
