"""Version 1.0.0 kept the form of a failed password change, and so both passwords."""

from typing import Any

from django.db import migrations


def purge(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "postgresql":
        # Unlike DELETE, this also removes the files that hold dead rows.
        schema_editor.execute("TRUNCATE axes_accessattempt CASCADE")
        return
    apps.get_model("axes", "AccessAttempt").objects.all().delete()
    if apps.get_model("piledriving", "User").objects.exists():
        # Rows deleted now or long ago can still be read in the file's free pages.
        schema_editor.execute("VACUUM")
        schema_editor.execute("PRAGMA wal_checkpoint(TRUNCATE)")


class Migration(migrations.Migration):
    atomic = False

    dependencies = [
        ("axes", "0010_accessattemptexpiration"),
        ("piledriving", "0015_one_final_reading"),
    ]

    operations = [migrations.RunPython(purge, migrations.RunPython.noop)]
