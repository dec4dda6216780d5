"""The pile as built, the project's materials, and a mark of its own for the final reading."""

from typing import Any

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


def mark_final_readings(apps: Any, schema_editor: Any) -> None:
    rows = apps.get_model("piledriving", "DrivingRecord").objects
    rows.filter(depth__isnull=True).update(final=True)


class Migration(migrations.Migration):
    dependencies = [
        ("piledriving", "0013_how_counted"),
    ]

    operations = [
        migrations.CreateModel(
            name="ProjectFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filename", models.CharField(max_length=200)),
                ("content_type", models.CharField(max_length=100)),
                ("content", models.BinaryField()),
                ("uploaded_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="drivingrecord",
            name="final",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="extension",
            name="added_heat",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="foundation",
            name="layout_plan",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="foundation",
            name="north_given",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="foundation",
            name="spacing_across",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="foundation",
            name="spacing_down",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="foundation",
            name="tolerances",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="pile",
            name="built_elevation",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="cushions",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="pile",
            name="damage",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="pile",
            name="fuel_setting",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="pile",
            name="heave",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="heave_date",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="last_inches",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="pile",
            name="lean",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="new_cushion_blows",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="new_cushion_depth",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="offset_east",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="offset_north",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="pile",
            name="shell_check",
            field=models.CharField(
                choices=[
                    ("unchecked", "Not looked into"),
                    ("sound", "Sound, clean and dry"),
                    ("water", "Holds water"),
                    ("soil", "Holds soil or debris"),
                    ("damaged", "Bent, torn or collapsed"),
                ],
                default="unchecked",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="pile",
            name="splice_welder",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="pile",
            name="weather",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="project",
            name="materials",
            field=models.JSONField(
                blank=True,
                default=dict,
                help_text="The record's. Only services.materials writes it.",
            ),
        ),
        migrations.AddField(
            model_name="redrive",
            name="wait_hours",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="redrive",
            name="warm_up_blows",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="projectfile",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="files",
                to="piledriving.project",
            ),
        ),
        migrations.AddField(
            model_name="projectfile",
            name="uploaded_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddConstraint(
            model_name="projectfile",
            constraint=models.UniqueConstraint(
                fields=("project", "filename"), name="project_filename_once"
            ),
        ),
        migrations.RunPython(mark_final_readings, migrations.RunPython.noop),
    ]
