"""Filling an empty installation from a backup."""

import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from piledriving import paths
from piledriving.services.backups import layout
from piledriving.services.backups.age import decrypted
from piledriving.services.backups.layout import BackupError, Manifest, Migration, Table
from piledriving.services.installation import exclusive_set_up

_DAMAGE = (
    BadZipFile,
    DataError,
    EOFError,
    IntegrityError,
    KeyError,
    TypeError,
    ValidationError,
    ValueError,
    zlib.error,
)


def restore_backup(*, path: Path, key_file: Path | None = None) -> Manifest:
    """Load all of a backup or none of it, and bring it up to this version."""
    with decrypted(path, key_file) as file:
        try:
            archive = ZipFile(file)
        except BadZipFile as error:
            raise BackupError(f"{path} is not a ZIP file, or is cut short.") from error
        archive.filename = str(path)
        return _restore(archive)


def _restore(archive: ZipFile) -> Manifest:
    with archive, exclusive_set_up():
        loader = MigrationLoader(connection)
        manifest = _read_manifest(archive, loader)
        _require_empty(loader)
        _migrate_to(manifest.migrations)
        try:
            with transaction.atomic():
                _load(archive, manifest, layout.tables_at(loader, manifest.migrations))
                # Before the commit: records must never be there without the keys that sealed them.
                _install_keys({key: archive.read(layout.key_member(key)) for key in manifest.keys})
        except _DAMAGE as error:
            raise BackupError(f"The backup is damaged, so nothing was restored: {error}") from error
        finally:
            call_command("migrate", interactive=False, verbosity=0)
    return manifest


def _read_manifest(archive: ZipFile, loader: MigrationLoader) -> Manifest:
    later = "The backup was made by a later version of piledriving. Upgrade this one first."
    try:
        fields = json.loads(archive.read(layout.MANIFEST))
        if fields["format"] == layout.FORMAT and fields["version"] > layout.VERSION:
            raise BackupError(later)
        manifest = Manifest.model_validate(fields)
    except _DAMAGE as error:
        raise BackupError(
            f"{archive.filename} is not a piledriving backup: it has no valid {layout.MANIFEST}."
        ) from error
    if set(manifest.migrations) - set(loader.graph.nodes):
        raise BackupError(later)
    return manifest


def _require_empty(loader: MigrationLoader) -> None:
    applied = sorted(loader.applied_migrations)
    if set(applied) - set(loader.graph.nodes):
        raise BackupError("This database belongs to a later version of piledriving.")
    for table in layout.tables_at(loader, applied).values():
        if table._meta.app_label == "piledriving" and table._base_manager.exists():
            raise BackupError(
                "This installation is not empty, and a restore never overwrites records. "
                "Point PILEDRIVING_DATA at a new folder, or DATABASE_URL at a new database."
            )


def _migrate_to(migrations: list[Migration]) -> None:
    """Give the empty database exactly the schema that the backup was made from."""
    wanted = set(migrations)
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    order = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    applied = set(executor.loader.applied_migrations)
    undo = [(graph.nodes[key], True) for key in reversed(order) if key in applied - wanted]
    apply = [(graph.nodes[key], False) for key in order if key in wanted - applied]
    for plan in filter(None, (undo, apply)):
        MigrationExecutor(connection).migrate([], plan=plan)


def _load(archive: ZipFile, manifest: Manifest, tables: dict[str, Table]) -> None:
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        for table in tables.values():
            # Django fills some tables itself, with ids that may differ from the backup's.
            cursor.execute(f"DELETE FROM {quote(table._meta.db_table)}")
        for label, table in tables.items():
            names = [quote(str(column.column)) for column in layout.columns_of(table)]
            # Plain SQL, since saving a model would stamp it with the time of the restore.
            cursor.executemany(
                f"INSERT INTO {quote(table._meta.db_table)} ({', '.join(names)}) "
                f"VALUES ({', '.join(['%s'] * len(names))})",
                _rows(archive, label, table),  # type: ignore[arg-type]
            )
            if (found := table._base_manager.count()) != manifest.rows[label]:
                raise ValueError(f"{label} has {found} rows in place of {manifest.rows[label]}")
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _rows(archive: ZipFile, label: str, table: Table) -> Iterator[list[Any]]:
    columns = [(column, layout.holds_files(column)) for column in layout.columns_of(table)]
    database = connections["default"]  # Not the proxy, which is slow to ask for every value.
    with archive.open(layout.rows_member(label)) as lines:
        for line in lines:
            row = json.loads(line)
            values = []
            for column, holds_files in columns:
                value = row[column.attname]
                if value is not None and holds_files:
                    value = archive.read(value) if value else b""
                elif value is not None:
                    value = column.to_python(value)
                values.append(column.get_db_prep_save(value, database))
            yield values


def _install_keys(keys: dict[str, bytes]) -> None:
    for name, content in keys.items():
        path = paths.keys_dir() / name
        if path.exists() and path.read_bytes() != content:
            # No key is ever destroyed: it may belong to a database that used this folder before.
            path.rename(path.with_name(f"{name}.replaced-{timezone.now():%Y%m%dT%H%M%S}"))
        paths.read_or_create_key(name, content.__bytes__)
