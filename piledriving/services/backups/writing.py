"""Writing a backup while people go on working."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import IO, Any
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from django.utils.duration import duration_iso_string
from django.utils.text import slugify

from piledriving import __version__, paths
from piledriving.services.backups import layout
from piledriving.services.backups.age import encrypting
from piledriving.services.backups.layout import BackupError, Manifest, Table

_README = """\
A backup of a piledriving installation (pile driving records for bridge foundations).

files/         Sealed reports and attachments, byte for byte. Any PDF reader opens the reports.
data/          One file for each table, with one row on each line, as JSON in UTF-8.
               A column that holds a file gives that file's path in this archive.
keys/          If present, the installation's private keys. Keep this archive locked away.
manifest.json  When the backup was made, by which version, and how many rows each table has.

To load it into an empty installation: piledriving restore THIS-FILE.zip
"""
_ENDINGS = {b"%PDF": ".pdf", b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"PK\x03\x04": ".zip"}
# Columns that tell a person what a row's file is, where a table has them.
_NAMING_COLUMNS = ("code", "filename", "name", "title")


def write_backup(*, path: Path, with_keys: bool = True, encrypt_to: Sequence[str] = ()) -> Manifest:
    """Write everything as it stood at one moment. `path` appears only once it is complete."""
    with (
        _replacing(path) as target,
        encrypting(target, encrypt_to, path.parent) as file,
        ZipFile(file, "w", ZIP_DEFLATED) as archive,
        _snapshot(),
    ):
        loader = MigrationLoader(connection)
        migrations = sorted(loader.applied_migrations)
        if not migrations:
            raise BackupError(
                "There is nothing to back up: the database has never been used. "
                "Are PILEDRIVING_DATA and DATABASE_URL the same as the server's?"
            )
        if set(migrations) - set(loader.graph.nodes):
            raise BackupError("The database belongs to a later version. Back it up with that one.")
        rows = {
            label: _write_table(archive, label, table, scratch=path.parent)
            for label, table in layout.tables_at(loader, migrations).items()
        }
        keys = sorted(paths.keys_dir().glob("[!.]*")) if with_keys else []
        for key in keys:
            archive.write(key, layout.key_member(key.name))
        manifest = Manifest(
            format=layout.FORMAT,
            version=layout.VERSION,
            made_by=__version__,
            made_at=timezone.now(),
            migrations=migrations,
            rows=rows,
            keys=[key.name for key in keys],
        )
        archive.writestr(layout.MANIFEST, manifest.model_dump_json(indent=2))
        archive.writestr("README.txt", _README)
    return manifest


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that only its owner can read, which takes the place of `path` if all goes well."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


@contextmanager
def _snapshot() -> Iterator[None]:
    """One unchanging view of the database. Not `atomic`, which on SQLite would stop all writers."""
    begin = {
        "postgresql": "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        "sqlite": "BEGIN DEFERRED",
    }
    with connection.cursor() as cursor:
        cursor.execute(begin[connection.vendor])
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_table(archive: ZipFile, label: str, table: Table, *, scratch: Path) -> int:
    columns = layout.columns_of(table)
    file_columns = [column.attname for column in columns if layout.holds_files(column)]
    rows = table._base_manager.order_by("pk").values(*(column.attname for column in columns))
    encode = json.JSONEncoder(default=_as_text, ensure_ascii=False, separators=(",", ":")).encode
    count = 0
    # A ZIP takes one member at a time, so the rows wait here while their files go in.
    with tempfile.TemporaryFile(dir=scratch) as lines:
        for row in rows.iterator(chunk_size=5 if file_columns else 2000):
            for name in file_columns:
                content = bytes(row[name] or b"")
                if content:
                    row[name] = _file_member(table, row, name, content)
                    archive.writestr(row[name], content)
                elif row[name] is not None:
                    row[name] = ""
            lines.write(encode(row).encode() + b"\n")
            count += 1
        lines.seek(0)
        with archive.open(layout.rows_member(label), "w", force_zip64=True) as member:
            shutil.copyfileobj(lines, member)
    return count


def _file_member(table: Table, row: dict[str, Any], column: str, content: bytes) -> str:
    ending = next((end for start, end in _ENDINGS.items() if content.startswith(start)), ".bin")
    names = [str(row[name]).removesuffix(ending) for name in _NAMING_COLUMNS if row.get(name)]
    stem = slugify(" ".join([str(row[table._meta.pk.attname]), *names]))[:120]
    return f"files/{table._meta.model_name}-{column}/{stem}{ending}"


def _as_text(value: object) -> str:
    """Unlike Django's encoder, keep every digit of a time."""
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")
