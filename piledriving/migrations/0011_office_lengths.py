"""Keep the Bridge Office's lengths apart, starting from the answers that it has already given."""

import re
from typing import Any

from django.db import migrations, models
from django.utils import timezone

# As in "Piles 1, 2: 70 ft; all others 65 ft".
ANSWER = re.compile(
    r"(?:^|; )(?:piles? (?P<piles>.+?):|all(?: others)?) (?P<length>[\d,.]+) (?:ft|m)(?=; |$)",
    re.IGNORECASE,
)


def copy_earlier_answers(apps: Any, schema_editor: Any) -> None:
    given: dict[int, Any] = {}
    steps = apps.get_model("piledriving", "Step").objects.exclude(authorized_lengths="")
    for step in steps.select_related("report").order_by("pk"):
        call = {"given_by": step.name[:200], "date": timezone.localdate(step.at).isoformat()}
        for found in ANSWER.finditer(step.authorized_lengths):
            length = float(found["length"].replace(",", ""))
            for pile in (found["piles"] or "").split(", "):
                entry = {"length": length, **({"pile": pile} if pile else {}), **call}
                given.setdefault(step.report.foundation_id, {})[pile] = entry
    foundations = apps.get_model("piledriving", "Foundation").objects
    for pk, entries in given.items():
        foundations.filter(pk=pk).update(office_lengths=list(entries.values()))


class Migration(migrations.Migration):
    dependencies = [
        ("piledriving", "0010_confirmed_readings"),
    ]

    operations = [
        migrations.AddField(
            model_name="foundation",
            name="length_authorized_by",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="foundation",
            name="office_lengths",
            field=models.JSONField(
                blank=True,
                default=list,
                help_text="The record's. Only services.review.lengths writes it.",
            ),
        ),
        migrations.AddField(
            model_name="pile",
            name="length_authorized_by",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.RunPython(copy_earlier_answers, migrations.RunPython.noop),
    ]
