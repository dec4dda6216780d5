"""`demo` loads the worked examples and an account for each role."""

from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from piledriving.demo.accounts import ACCOUNTS, make_accounts
from piledriving.demo.projects import load_projects
from piledriving.services.errors import Refused


class Command(BaseCommand):
    help = (
        "Load the worked examples and an account for each role, and print how to sign in. "
        "Run again, it keeps the data and gives the accounts a new password."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        try:
            with transaction.atomic():
                users, password = make_accounts()
                if not users["engineer"].memberships.exists():
                    self.stdout.write("Loading the examples and sealing their reports...")
                    self.stdout.flush()
                    load_projects(users)
        except Refused as error:
            raise CommandError(str(error)) from None
        self.stdout.write("\nSign in to the demo as any of:")
        for account in ACCOUNTS:
            self.stdout.write(f"  {account.username:<15}{account.role}")
        self.stdout.write(f"Password: {password}\n\n")
