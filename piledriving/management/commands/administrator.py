"""`piledriving administrator USERNAME`: the way back in when nobody can manage people."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser

from piledriving.services import accounts


class Command(BaseCommand):
    help = (
        "Make an account an active administrator, creating it if need be, lift its lockout, "
        "and print a link for choosing its password."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: str, username: str, **options: Any) -> None:
        try:
            person = accounts.restore_administrator(username=username)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from error
        path = accounts.issue_password_link(actor=None, person=person, reason="On the command line")
        site = settings.SITE_URL or "http://127.0.0.1:8000"
        self.stdout.write(
            f"{person.username} is an administrator. Choose a password within "
            f"{accounts.LINK_DAYS} days at:\n{site}{path}"
        )
        if not settings.SITE_URL:
            self.stdout.write("Change the host and port if the app is served on others.")
