from django.db import migrations

from piledriving.models.append_only import AppendOnly


class Migration(migrations.Migration):
    dependencies = [("piledriving", "0004_reports_and_revisions")]

    operations = [
        AppendOnly(name)
        for name in ("Change", "Step", "Revision", "Snapshot", "Enclosure", "Document")
    ]
