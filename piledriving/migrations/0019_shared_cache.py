"""The table through which app servers share counts of wrong codes, and the codes already used."""

from typing import Any

from django.core.management import call_command
from django.db import migrations

TABLE = "shared_cache"


def create(apps: Any, schema_editor: Any) -> None:
    call_command("createcachetable", TABLE, database=schema_editor.connection.alias, verbosity=0)


def drop(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute(f"DROP TABLE IF EXISTS {TABLE}")


class Migration(migrations.Migration):
    dependencies = [
        ("piledriving", "0018_carried_strokes"),
    ]

    operations = [migrations.RunPython(create, drop)]
