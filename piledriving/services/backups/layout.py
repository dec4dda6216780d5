"""What a backup holds, and where.

Rows are read and written through the models as they were at the manifest's migrations, never
through today's classes. So a new model needs no code here, and an old backup is restored to its
own schema and then migrated like any other database.
"""

from datetime import datetime
from typing import Annotated, Any, Final, Literal

from django.db import models
from django.db.migrations.loader import MigrationLoader
from pydantic import BaseModel, StringConstraints

FORMAT: Final = "piledriving-backup"
VERSION: Final = 1
MANIFEST = "manifest.json"

# A session is as good as a password, and is only a sign-in away.
# Failed sign-ins matter for minutes, and those of version 1.0.0 may hold passwords.
# Old mail must not go out again, and a restored installation has no backup yet.
_LEFT_OUT = {
    *("axes.accessattempt", "axes.accessattemptexpiration", "sessions.session"),
    *("piledriving.outgoingmail", "piledriving.backuprun"),
}

Migration = tuple[str, str]
Table = type[models.Model]
Column = models.Field[Any, Any]


class BackupError(Exception):
    """A backup cannot be made or restored. The message is for the administrator."""


class Manifest(BaseModel):
    format: Literal["piledriving-backup"]
    version: int
    made_by: str
    made_at: datetime
    migrations: list[Migration]
    rows: dict[str, int]
    keys: list[Annotated[str, StringConstraints(pattern=r"^\w[\w.-]*$")]]


def tables_at(loader: MigrationLoader, migrations: list[Migration]) -> dict[str, Table]:
    """The tables that a backup holds once `migrations` are applied, by their models' labels."""
    found = loader.project_state(migrations).apps.get_models(include_auto_created=True)
    tables = {
        model._meta.label_lower: model
        for model in found
        if model._meta.managed and not model._meta.proxy
    }
    return {label: tables[label] for label in sorted(tables.keys() - _LEFT_OUT)}


def columns_of(table: Table) -> list[Column]:
    return [field for field in table._meta.local_fields if field.concrete and not field.generated]


def holds_files(column: Column) -> bool:
    return isinstance(column, models.BinaryField)


def rows_member(label: str) -> str:
    return f"data/{label}.jsonl"


def key_member(name: str) -> str:
    return f"keys/{name}"
