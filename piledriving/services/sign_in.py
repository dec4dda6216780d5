"""How an account signs in: by password or at its agency, and with what second factor.

A link to the agency's account is kept under the provider's address, so that another provider's
user of the same id is a stranger.
"""

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from piledriving.models import User
from piledriving.services.audit import Kind, record_event
from piledriving.services.errors import Refused


def linked_people() -> QuerySet[User]:
    """Return the people who sign in at the agency. Their passwords open nothing."""
    links = SocialAccount.objects.filter(provider=settings.SSO_URL)
    return User.objects.filter(pk__in=links.values("user"))


def signs_in_at_agency(person: User) -> bool:
    return bool(settings.SSO_URL) and linked_people().filter(pk=person.pk).exists()


def person_linked_to(subject: str) -> User | None:
    """Return the account, active or not, that the provider's user `subject` is linked to."""
    links = SocialAccount.objects.filter(provider=settings.SSO_URL, uid=subject)
    return User.objects.filter(pk__in=links.values("user")).first()


def person_invited_as(email: str) -> User | None:
    """Return the one account with this address, if nobody has used or linked it yet.

    Until then the address is the one that an administrator typed. Afterward anyone can change it.
    """
    unused = User.objects.filter(email__iexact=email, is_active=True, last_login=None)
    found = list(unused.exclude(pk__in=linked_people())[:2]) if email else []
    return found[0] if len(found) == 1 else None


def link_agency_account(*, person: User, subject: str, known_as: str) -> None:
    """Let the provider's user `subject` sign in as `person`."""
    try:
        with transaction.atomic():
            User.objects.select_for_update().get(pk=person.pk)
            if signs_in_at_agency(person):
                raise Refused("Your account is already linked.")
            SocialAccount.objects.create(user=person, provider=settings.SSO_URL, uid=subject)
            detail = f"{known_as} at {settings.SSO_URL}"
            record_event(Kind.LINKED, person=person, actor=person, detail=detail)
    except IntegrityError:
        raise Refused(f"{known_as} is already linked to another account here.") from None


def delete_links(*, actor: User | None, person: User) -> bool:
    """Unlink an account from the agency's. Return whether it was linked."""
    deleted: int = SocialAccount.objects.filter(user=person).delete()[0]
    if deleted:
        record_event(Kind.UNLINKED, person=person, actor=actor)
    return bool(deleted)


def count_second_factors(person: User) -> int:
    """Return how many authenticator apps and passkeys an account has."""
    factors = Authenticator.objects.filter(user=person)
    return int(factors.exclude(type=Authenticator.Type.RECOVERY_CODES).count())


def must_add_second_factor(person: User) -> bool:
    """Tell whether the installation requires a second factor that this account lacks."""
    if settings.SECOND_FACTOR == "optional" or count_second_factors(person):
        return False
    return settings.SECOND_FACTOR == "required" or not signs_in_at_agency(person)


def delete_second_factors(*, actor: User | None, person: User) -> bool:
    """Remove an account's authenticator app, passkeys and recovery codes. Return if it had any."""
    deleted: int = Authenticator.objects.filter(user=person).delete()[0]
    if deleted:
        record_event(Kind.FACTOR_REMOVED, person=person, actor=actor, detail="All")
    return bool(deleted)
