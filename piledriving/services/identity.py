"""The name and license number that a person signs with, and requests to change them."""

import unicodedata
from dataclasses import asdict, dataclass
from typing import Self

from django.conf import settings
from django.db import transaction
from django.urls import reverse

from piledriving.models import Change, NameRequest, Step, User
from piledriving.services.audit import Kind, describe_changes, record_event
from piledriving.services.mail import send_mail


@dataclass(frozen=True, kw_only=True)
class Identity:
    """What a signature prints."""

    first_name: str
    last_name: str
    licence_number: str

    @classmethod
    def of(cls, source: User | NameRequest) -> Self:
        return cls(
            first_name=source.first_name,
            last_name=source.last_name,
            licence_number=source.licence_number,
        )


def fold_name(name: str) -> str:
    """Return a name's letters and digits, without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    # Unicode counts some apostrophes as modifier letters.
    return "".join(x for x in letters if x.isalnum() and unicodedata.category(x) != "Lm")


def same_name(typed: str, name: str) -> bool:
    """Tell whether `typed` is `name`, however a keyboard wrote its accents and apostrophes."""
    return bool(typed.strip()) and fold_name(typed) == fold_name(name)


def needs_approval(person: User) -> bool:
    """Tell whether this person's name and license change only by an administrator's leave."""
    return not person.is_superuser and (
        bool(person.reviews_for)
        or person.memberships.exists()
        or Step.objects.filter(actor=person).exists()
        or Change.objects.filter(actor=person).exists()
    )


def requested_identity(person: User) -> Identity:
    """Return the identity that this person has asked for, or else the one that they have."""
    return Identity.of(NameRequest.objects.filter(user=person).first() or person)


@transaction.atomic
def request_identity(*, person: User, wanted: Identity) -> None:
    """Ask the administrators for a change. Asking for the present identity withdraws a request."""
    if wanted == requested_identity(person):
        return
    # A new row each time, so that an administrator approves only what they were shown.
    NameRequest.objects.filter(user=person).delete()
    changes = describe_changes(person, asdict(wanted))
    record_event(Kind.NAME_REQUESTED, person=person, actor=person, detail=changes or "Withdrawn")
    if changes:
        NameRequest.objects.create(user=person, **asdict(wanted))
        transaction.on_commit(lambda: _tell_administrators(person, changes), robust=True)


def _tell_administrators(person: User, changes: str) -> None:
    link = settings.SITE_URL and settings.SITE_URL + reverse("people")
    send_mail(
        to=User.objects.filter(is_superuser=True),
        subject=f"To approve: the name or license of {person}",
        body=f"{person} ({person.username}) asks for this change:\n\n{changes}\n\n"
        f"Approve or decline it on the People page. {link}\n",
    )
