"""Making, changing and closing accounts."""

from dataclasses import asdict, dataclass

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.http import urlsafe_base64_encode

from piledriving.models import User
from piledriving.services.mail import send_mail

LINK_DAYS = settings.PASSWORD_RESET_TIMEOUT // (24 * 3600)


@dataclass(frozen=True, kw_only=True)
class Details:
    """What people may change about themselves."""

    first_name: str = ""
    last_name: str = ""
    email: str = ""
    phone: str = ""
    licence_number: str = ""


@dataclass(frozen=True, kw_only=True)
class Duties:
    """What only an administrator may change."""

    is_superuser: bool = False
    reviews_for: str = ""
    review_district: str = ""


def first_run_code() -> str:
    """Shows that a visitor can read the server's output. It is useless once an account exists."""
    return salted_hmac("piledriving.first-run", "", algorithm="sha256").hexdigest()[:16]


def create_first_administrator(*, username: str, password: str, details: Details) -> User:
    """Of several people who try at once, one succeeds."""
    hashed = make_password(password)
    with transaction.atomic():
        _lock_accounts()
        if User.objects.exists():
            raise ValidationError("An administrator has already been created. Sign in instead.")
        return User.objects.create(
            username=username, password=hashed, is_superuser=True, **asdict(details)
        )


@transaction.atomic
def invite(*, user: User, username: str, details: Details, duties: Duties) -> User:
    """Make an account that nobody can use until its password link is followed."""
    _require_administrator(user)
    if User.objects.filter(username__iexact=username).exists():
        raise ValidationError({"username": "Someone already has this username."})
    return User.objects.create(
        username=username, password=make_password(None), **asdict(details), **asdict(duties)
    )


def change_details(*, user: User, details: Details) -> None:
    User.objects.filter(pk=user.pk).update(**asdict(details))


@transaction.atomic
def change_person(*, user: User, person: User, details: Details, duties: Duties) -> None:
    _require_administrator(user)
    if person == user and not duties.is_superuser:
        raise ValidationError("You cannot give up being an administrator. Ask another one.")
    User.objects.filter(pk=person.pk).update(**asdict(details), **asdict(duties))


@transaction.atomic
def set_active(*, user: User, person: User, active: bool) -> None:
    """A deactivated person is signed out everywhere. Their signatures and history stay."""
    _require_administrator(user)
    if person == user:
        raise ValidationError("You cannot deactivate yourself. Ask another administrator.")
    User.objects.filter(pk=person.pk).update(is_active=active)


def set_password(*, user: User, password: str) -> None:
    """This ends the person's other sessions, their password links and any lockout."""
    user.set_password(password)
    user.save(update_fields=["password"])
    lift_lockout(username=user.username)


@transaction.atomic
def restore_administrator(*, username: str) -> User:
    """Make this account an active administrator, creating it if need be. For the command line."""
    _lock_accounts()
    person = User.objects.filter(username__iexact=username).first()
    person = person or User(username=username, password=make_password(None))
    person.is_active = person.is_superuser = True
    person.full_clean()
    person.save()
    lift_lockout(username=person.username)
    return person


def password_path(person: User) -> str:
    """Where this person can choose a password. It works once, and for LINK_DAYS days."""
    uid = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("password-set", args=[uid, default_token_generator.make_token(person)])


def mail_password_link(*, person: User, link: str) -> bool:
    if person.has_usable_password():
        subject = "Reset your Pile Driving password"
        opening = "Someone asked for a new password for you. If you need none, ignore this email."
    else:
        subject = "Your invitation to Pile Driving"
        opening = "You have been given an account for pile driving records."
    body = (
        f"{opening}\n\nYour username is {person.username}. Choose a password here:\n\n{link}\n\n"
        f"The link works once, for {LINK_DAYS} days.\n"
    )
    return send_mail(to=[person], subject=subject, body=body)


def _require_administrator(user: User) -> None:
    # Read afresh under the lock, so that two administrators cannot remove each other.
    _lock_accounts()
    if not User.objects.filter(pk=user.pk, is_active=True, is_superuser=True).exists():
        raise PermissionDenied("Only an administrator can manage people.")


def _lock_accounts() -> None:
    """Hold off other writers until this transaction ends, as SQLite does by itself."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {User._meta.db_table} IN SHARE ROW EXCLUSIVE MODE")
