from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("piledriving", "0009_datums"),
    ]

    operations = [
        migrations.AddField(
            model_name="drivingrecord",
            name="confirmed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="extension",
            name="confirmed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="redrive",
            name="confirmed",
            field=models.BooleanField(default=False),
        ),
    ]
