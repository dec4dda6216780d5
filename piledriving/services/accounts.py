"""Making, changing and closing accounts."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction
from django.db.models import F
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.http import urlsafe_base64_encode

from piledriving.models import NameRequest, User
from piledriving.services.audit import Kind, describe_changes, record_event
from piledriving.services.identity import Identity, needs_approval, request_identity
from piledriving.services.mail import send_mail
from piledriving.services.sign_in import delete_links, delete_second_factors
from piledriving.services.tokens import revoke_all_tokens

LINK_DAYS = settings.PASSWORD_RESET_TIMEOUT // (24 * 3600)
REQUEST_GONE = "That request has since been changed, withdrawn or decided."


@dataclass(frozen=True, kw_only=True)
class Details:
    """What people say about themselves."""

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
        return _create(None, username, hashed, details, Duties(is_superuser=True))


@transaction.atomic
def invite(*, user: User, username: str, details: Details, duties: Duties) -> User:
    """Make an account that nobody can use until its password link is followed."""
    require_administrator(user)
    if User.objects.filter(username__iexact=username).exists():
        raise ValidationError({"username": "Someone already has this username."})
    return _create(user, username, make_password(None), details, duties)


def _create(
    actor: User | None, username: str, hashed: str, details: Details, duties: Duties
) -> User:
    values = asdict(details) | asdict(duties)
    person = User(username=username, password=hashed, **values)
    person.save()
    detail = describe_changes(User(), values)
    record_event(Kind.ACCOUNT_CREATED, person=person, actor=actor, detail=detail)
    return person


def _update(kind: Kind, actor: User | None, person: User, values: Mapping[str, object]) -> None:
    """Store `values`, and log those that differ."""
    if changes := describe_changes(User.objects.get(pk=person.pk), values):
        User.objects.filter(pk=person.pk).update(**values)
        record_event(kind, person=person, actor=actor, detail=changes)


@transaction.atomic
def change_details(*, user: User, details: Details) -> None:
    """Save a person's own details. A new name or license may have to wait for approval."""
    _lock_accounts()
    user = User.objects.get(pk=user.pk)
    values = asdict(details)
    if needs_approval(user):
        wanted = Identity(**{each.name: values.pop(each.name) for each in fields(Identity)})
        request_identity(person=user, wanted=wanted)
    else:
        NameRequest.objects.filter(user=user).delete()
    _update(Kind.ACCOUNT_CHANGED, user, user, values)


@transaction.atomic
def decide_name_request(*, user: User, request: NameRequest, approve: bool) -> None:
    """Approve or decline a new name or license. Earlier signatures keep what they printed."""
    require_administrator(user)
    if not NameRequest.objects.filter(pk=request.pk).delete()[0]:
        raise ValidationError(REQUEST_GONE)
    person, values = request.user, asdict(Identity.of(request))
    if approve:
        _update(Kind.NAME_APPROVED, user, person, values)
    else:
        detail = describe_changes(person, values)
        record_event(Kind.NAME_DECLINED, person=person, actor=user, detail=detail)


@transaction.atomic
def change_person(*, user: User, person: User, details: Details, duties: Duties) -> None:
    require_administrator(user)
    if person == user and not duties.is_superuser:
        raise ValidationError("You cannot give up being an administrator. Ask another one.")
    _update(Kind.ACCOUNT_CHANGED, user, person, asdict(details))
    _update(Kind.ROLE_CHANGED, user, person, asdict(duties))
    granted = asdict(Identity.of(User.objects.get(pk=person.pk)))
    NameRequest.objects.filter(user=person, **granted).delete()


@transaction.atomic
def set_active(*, user: User, person: User, active: bool) -> None:
    """Deactivate or reactivate an account. Its signatures and history stay."""
    require_administrator(user)
    if person == user:
        raise ValidationError("You cannot deactivate yourself. Ask another administrator.")
    _set_active(user, person, active)


def _set_active(actor: User | None, person: User, active: bool) -> None:
    if User.objects.filter(pk=person.pk, is_active=not active).update(is_active=active):
        record_event(Kind.REACTIVATED if active else Kind.DEACTIVATED, person=person, actor=actor)
        # On reactivating too: the first release left them in place when it deactivated.
        end_sessions(person=person)
        revoke_all_tokens(actor=actor, person=person)


@transaction.atomic
def unlink_agency_account(*, user: User, person: User) -> None:
    """Return an account to signing in by password, and sign it out everywhere."""
    require_administrator(user)
    if delete_links(actor=user, person=person):
        end_sessions(person=person)


@transaction.atomic
def remove_second_factors(*, user: User, person: User) -> None:
    """Remove the second factors of a person who has lost them, and sign them out everywhere."""
    require_administrator(user)
    if person == user:
        raise ValidationError("Change your own second factor from your account's page.")
    if delete_second_factors(actor=user, person=person):
        end_sessions(person=person)


def end_sessions(*, person: User) -> None:
    """Sign a person out everywhere, and stop their password links."""
    User.objects.filter(pk=person.pk).update(access_version=F("access_version") + 1)
    person.refresh_from_db(fields=["access_version"])


def set_password(*, user: User, password: str) -> None:
    """Store a password. This ends the person's other sessions, their links and any lockout."""
    user.set_password(password)
    with transaction.atomic():
        user.save(update_fields=["password"])
        record_event(Kind.PASSWORD_SET, person=user, actor=user)
        lift_lockout(username=user.username)


@transaction.atomic
def restore_administrator(*, username: str) -> User:
    """Make this account an active administrator that needs only a password to sign in.

    It is created if need be. For the command line.
    """
    _lock_accounts()
    person = User.objects.filter(username__iexact=username).first()
    if person is None:
        User(username=username).clean_fields(exclude=["password"])
        name = User.normalize_username(username)
        person = _create(None, name, make_password(None), Details(), Duties())
    _set_active(None, person, True)
    _update(Kind.ROLE_CHANGED, None, person, {"is_superuser": True})
    if delete_links(actor=None, person=person) | delete_second_factors(actor=None, person=person):
        end_sessions(person=person)
    person.refresh_from_db()
    lift_lockout(username=person.username)
    return person


def link_tokens(person: User) -> PasswordResetTokenGenerator:
    """Return what makes and checks this person's password links."""
    generator = PasswordResetTokenGenerator()
    if person.access_version:
        generator.key_salt += f":{person.access_version}"
    return generator


def issue_password_link(*, actor: User | None, person: User, reason: str = "") -> str:
    """Return `password_path`, and log who asked for it."""
    record_event(Kind.PASSWORD_LINK, person=person, actor=actor, detail=reason)
    return password_path(person)


def password_path(person: User) -> str:
    """Return where this person can choose a password. It works once, and for LINK_DAYS days."""
    uid = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("password-set", args=[uid, link_tokens(person).make_token(person)])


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


def require_administrator(user: User) -> None:
    # Read afresh under the lock, so that two administrators cannot remove each other.
    _lock_accounts()
    if not User.objects.filter(pk=user.pk, is_active=True, is_superuser=True).exists():
        raise PermissionDenied("Only an administrator can manage people.")


def _lock_accounts() -> None:
    """Hold off other writers until this transaction ends, as SQLite does by itself."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {User._meta.db_table} IN SHARE ROW EXCLUSIVE MODE")
