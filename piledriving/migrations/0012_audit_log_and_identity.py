import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import piledriving.models.exchange
from piledriving.models.append_only import AppendOnly


class Migration(migrations.Migration):
    dependencies = [
        ("piledriving", "0011_office_lengths"),
    ]

    operations = [
        migrations.AddField(
            model_name="apitoken",
            name="expires_on",
            field=models.DateField(
                default=piledriving.models.exchange.a_year_from_today,
                help_text="The last day it works.",
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="access_version",
            field=models.PositiveIntegerField(
                default=0, help_text="Raising it ends every session and password link, for good."
            ),
        ),
        migrations.CreateModel(
            name="AuditEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("account-created", "Account created"),
                            ("account-changed", "Account changed"),
                            ("deactivated", "Deactivated"),
                            ("reactivated", "Reactivated"),
                            ("name-requested", "Name or license change requested"),
                            ("name-approved", "Name or license change approved"),
                            ("name-declined", "Name or license change declined"),
                            ("password-set", "Password set"),
                            ("password-link", "Password link made"),
                            ("role-changed", "Role changed"),
                            ("token-created", "Token made"),
                            ("token-revoked", "Token revoked"),
                            ("signed-in", "Signed in"),
                            ("signed-out", "Signed out"),
                            ("sign-in-failed", "Sign-in failed"),
                            ("factor-added", "Second factor added"),
                            ("factor-removed", "Second factor removed"),
                            ("linked", "Single sign-on linked"),
                            ("unlinked", "Single sign-on unlinked"),
                        ],
                        max_length=30,
                    ),
                ),
                ("detail", models.TextField(blank=True)),
                (
                    "address",
                    models.CharField(
                        blank=True, help_text="The visitor's IP address.", max_length=45
                    ),
                ),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        help_text="None for the command line, and for a visitor who is not signed in.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        help_text="Whose account.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="NameRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150)),
                ("last_name", models.CharField(blank=True, max_length=150)),
                ("licence_number", models.CharField(blank=True, max_length=40)),
                ("asked_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        AppendOnly("AuditEvent"),
    ]
