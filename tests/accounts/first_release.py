"""Run inside an installation: data as version 1.0.0 stored it, and what became of it."""

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from piledriving.models import ApiToken, User

RELEASED = [("piledriving", "0009_datums"), ("axes", "0010_accessattemptexpiration")]


def store(attempt):
    executor = MigrationExecutor(connection)
    executor.migrate(RELEASED)
    apps = executor.loader.project_state(RELEASED).apps
    user = apps.get_model("piledriving", "User").objects.create(email="Mixed.Case@example.org")
    apps.get_model("piledriving", "ApiToken").objects.create(user=user, name="GIS", digest="0")
    attempts = apps.get_model("axes", "AccessAttempt").objects
    if connection.vendor == "sqlite":
        connection.cursor().execute("PRAGMA secure_delete=OFF")  # The default of some builds.
    attempts.create(**attempt | {"post_data": attempt["post_data"] * 2000}).delete()
    attempts.create(**attempt)


def after_upgrade():
    days = (ApiToken.objects.get().expires_on - timezone.localdate()).days
    return {"token days": days, "email": User.objects.get().email}


def count_attempts():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM axes_accessattempt")
        return cursor.fetchone()[0]


def add_user(username, migration):
    apps = MigrationExecutor(connection).loader.project_state(("piledriving", migration)).apps
    apps.get_model("piledriving", "User").objects.create(username=username)
