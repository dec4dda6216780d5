"""An account for each role."""

from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.hashers import make_password
from django.utils.crypto import get_random_string

from piledriving.models import User
from piledriving.services.errors import Refused

MARK = "(demo)"
IOWA_DISTRICT = "6"
UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


@dataclass(frozen=True)
class Account:
    username: str
    role: str
    fields: dict[str, Any] = field(default_factory=dict)


ACCOUNTS = (
    Account("inspector", "Inspector"),
    Account("engineer", "Project Engineer", {"licence_number": "DEMO-0000"}),
    Account("guest", "Guest"),
    Account(
        "dlse",
        "District Local Systems Engineer",
        {"reviews_for": "iowa", "review_district": IOWA_DISTRICT},
    ),
    Account("iowa-bridges", "Office of Bridges and Structures", {"reviews_for": "iowa"}),
    Account("bridge-office", "Bridge Office", {"reviews_for": "mndot"}),
    Account("administrator", "Administrator", {"is_superuser": True}),
)


def make_accounts() -> tuple[dict[str, User], str]:
    """The accounts by username, and their password, which is new each time."""
    names = [account.username for account in ACCOUNTS]
    if real := User.objects.filter(username__in=names).exclude(last_name=MARK).first():
        raise Refused(
            f"“{real.username}” is a real account here, and the demo needs that name. "
            "Point PILEDRIVING_DATA at another folder for the demo."
        )
    password = "-".join(get_random_string(4, UNMISTAKABLE) for _ in range(3))
    hashed = make_password(password)
    users = {
        account.username: User.objects.update_or_create(
            username=account.username,
            defaults={"password": hashed},
            create_defaults={
                "password": hashed,
                "first_name": account.role,
                "last_name": MARK,
                **account.fields,
            },
        )[0]
        for account in ACCOUNTS
    }
    return users, password
