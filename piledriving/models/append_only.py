"""Triggers that make the database refuse to change or delete a table's rows.

SQLite drops a table's triggers whenever a migration rebuilds it. Such a migration must end with
`AppendOnly` for that model; a test fails if it does not.
"""

from collections.abc import Iterator
from typing import Any

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState
from django.db.models import Model, UniqueConstraint

_SQLITE_EVENTS = ("update", "delete", "insert")


class AppendOnly(Operation):
    """A migration operation. Repeating it for a model is harmless."""

    def __init__(self, model_name: str) -> None:
        self.model_name = model_name

    def describe(self) -> str:
        return f"Make {self.model_name} append-only"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        """Django's picture of the schema has no triggers."""

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: ProjectState, to_state: ProjectState
    ) -> None:
        self.database_backwards(app_label, schema_editor, to_state, to_state)
        model = to_state.apps.get_model(app_label, self.model_name)
        statements = _postgresql if _is_postgresql(schema_editor) else _sqlite
        for statement in statements(model):
            schema_editor.execute(statement, None)

    def database_backwards(
        self, app_label: str, schema_editor: Any, from_state: ProjectState, to_state: ProjectState
    ) -> None:
        table = from_state.apps.get_model(app_label, self.model_name)._meta.db_table
        if _is_postgresql(schema_editor):
            schema_editor.execute(f"DROP FUNCTION IF EXISTS {table}_refuse CASCADE", None)
        else:
            for event in _SQLITE_EVENTS:
                schema_editor.execute(f"DROP TRIGGER IF EXISTS {table}_{event}", None)


def _is_postgresql(schema_editor: BaseDatabaseSchemaEditor) -> bool:
    return schema_editor.connection.vendor == "postgresql"


def _postgresql(model: type[Model]) -> Iterator[str]:
    table = model._meta.db_table
    yield (
        f"CREATE FUNCTION {table}_refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"RAISE '{table} is append-only' USING ERRCODE = 'restrict_violation'; END $$"
    )
    for events, scope in (("UPDATE OR DELETE", "ROW"), ("TRUNCATE", "STATEMENT")):
        yield (
            f"CREATE TRIGGER append_only_{scope} BEFORE {events} ON {table} "
            f"FOR EACH {scope} EXECUTE FUNCTION {table}_refuse()"
        )


def _sqlite(model: type[Model]) -> Iterator[str]:
    table = model._meta.db_table
    # INSERT OR REPLACE deletes the rows that it collides with, and fires no delete trigger.
    collides = " OR ".join(
        f"EXISTS (SELECT 1 FROM {table} WHERE {' AND '.join(f'{x} = NEW.{x}' for x in key)})"
        for key in _unique_keys(model)
    )
    for event in _SQLITE_EVENTS:
        condition = f"WHEN {collides}" if event == "insert" else ""
        yield (
            f"CREATE TRIGGER {table}_{event} BEFORE {event} ON {table} {condition} "
            f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        )


def _unique_keys(model: type[Model]) -> Iterator[list[str]]:
    columns = {field.name: f'"{field.column}"' for field in model._meta.concrete_fields}
    yield from ([columns[field.name]] for field in model._meta.concrete_fields if field.unique)
    for constraint in model._meta.constraints:
        if isinstance(constraint, UniqueConstraint):
            yield [columns[name] for name in constraint.fields]
