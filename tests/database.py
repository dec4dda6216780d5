"""Fixtures that make the test database quick to create and to empty."""

import hashlib
import shutil
from importlib import import_module
from pathlib import Path
from uuid import uuid4

import django
import pytest
from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader


def migrations_digest():
    """A name that changes whenever any installed app's migrations do."""
    digest = hashlib.sha256(django.__version__.encode())
    for app in apps.get_app_configs():
        module, _ = MigrationLoader.migrations_module(app.label)
        try:
            [folder] = import_module(module).__path__
        except ModuleNotFoundError:
            continue
        for path in sorted(Path(folder).glob("*.py")):
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


@pytest.fixture(scope="session")
def migrated_sqlite(request, tmp_path_factory):
    """Where an empty, migrated database is kept between runs. `--create-db` discards it."""
    cache = getattr(request.config, "cache", None)
    folder = cache.mkdir("databases") if cache else tmp_path_factory.mktemp("databases")
    path = folder / f"{migrations_digest()}.sqlite3"
    if request.config.getvalue("create_db"):
        path.unlink(missing_ok=True)
    return path


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_modify_db_settings, migrated_sqlite):
    """Start from a copy of the kept database, so that Django finds nothing to migrate."""
    if connection.vendor != "sqlite" or not migrated_sqlite.exists():
        return False
    shutil.copy(migrated_sqlite, connection.settings_dict["TEST"]["NAME"])
    return True


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker, migrated_sqlite):
    in_use = connection.settings_dict["NAME"] == connection.settings_dict["TEST"]["NAME"]
    if connection.vendor == "sqlite" and in_use and not migrated_sqlite.exists():
        draft = migrated_sqlite.with_name(uuid4().hex)  # Another worker may be doing the same.
        with django_db_blocker.unblock(), connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [str(draft)])
        draft.replace(migrated_sqlite)


@pytest.fixture(scope="session", autouse=True)
def _flush_append_only_tables():
    """Let Django empty the database between tests, although triggers forbid deleting."""
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def flush_without_triggers(self, statements):
        if self.connection.vendor == "postgresql":
            # On tables this small, TRUNCATE takes far longer than DELETE.
            tables = self.connection.introspection.django_table_names(only_existing=True)
            deletes = [f"DELETE FROM {self.quote_name(table)}" for table in tables]
            return flush(self, ["SET LOCAL session_replication_role = replica", *deletes])
        with self.connection.cursor() as cursor:
            cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            triggers = dict(cursor.fetchall())
        drops = [f'DROP TRIGGER "{name}"' for name in triggers]
        return flush(self, [*drops, *statements, *triggers.values()])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", flush_without_triggers)
        yield
