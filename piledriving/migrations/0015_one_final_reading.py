"""Apart from the marking: PostgreSQL may refuse to alter a table whose rows just changed."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("piledriving", "0014_as_built_and_materials"),
    ]

    operations = [
        migrations.AddConstraint(
            model_name="drivingrecord",
            constraint=models.CheckConstraint(
                condition=models.Q(("final", True), ("depth__isnull", False), _connector="OR"),
                name="log_row_has_a_depth",
            ),
        ),
        migrations.AddConstraint(
            model_name="drivingrecord",
            constraint=models.UniqueConstraint(
                condition=models.Q(("final", True)), fields=("pile",), name="one_final_set_each"
            ),
        ),
    ]
