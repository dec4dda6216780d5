"""The audit log, and exporting it and a project's history."""

import csv
import io

import pytest
from django.db import IntegrityError, transaction
from django.test import RequestFactory
from django.urls import reverse

from piledriving.models import ApiToken, AuditEvent, Role
from piledriving.services import accounts
from piledriving.services.memberships import assign_role
from piledriving.services.tokens import create_token, revoke_token
from piledriving.web.site.middleware import client_address
from tests.people import PASSWORD
from tests.review.cast import edit_pile, signed_in


def downloaded(client, url, **query):
    response = client.get(url, {"format": "csv", **query})
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def test_an_accounts_whole_life_is_logged(iowa, engineer, admin_user, admin_client, client):
    person = accounts.invite(
        user=admin_user, username="new", details=accounts.Details(), duties=accounts.Duties()
    )
    admin_client.post(reverse("person-link", args=[person.pk]))
    accounts.set_password(user=person, password=PASSWORD)
    for password in ("guess", PASSWORD):
        client.post(reverse("sign-in"), {"username": "new", "password": password})
    assign_role(actor=engineer, project=iowa.project, person=person, role=Role.GUEST)
    create_token(actor=person, name="GIS")
    revoke_token(actor=person, token=ApiToken.objects.get())
    client.post(reverse("sign-out"))
    accounts.set_active(user=admin_user, person=person, active=False)

    rows = downloaded(admin_client, reverse("audit-log"), person=person.pk)

    assert [(row["Event"], row["By"], row["Address"]) for row in rows] == [
        ("Account created", "admin", ""),
        ("Password link made", "admin", ""),
        ("Password set", "new", ""),
        ("Sign-in failed", "", "127.0.0.1"),
        ("Signed in", "new", "127.0.0.1"),
        ("Role changed", "engineer", ""),
        ("Token made", "new", ""),
        ("Token revoked", "new", ""),
        ("Signed out", "new", "127.0.0.1"),
        ("Deactivated", "admin", ""),
    ]
    page = admin_client.get(reverse("audit-log"), {"kind": "role-changed"}).text
    assert "none → guest" in page
    assert "GIS" not in page


def test_guessing_through_a_lockout_does_not_fill_the_log(inspector, client):
    for _ in range(8):
        client.post(reverse("sign-in"), {"username": "inspector", "password": "guess"})
    assert AuditEvent.objects.filter(kind="sign-in-failed").count() == 5


def test_the_database_refuses_to_change_the_log(inspector):
    signed_in(inspector)
    for change in (AuditEvent.objects.all().delete, lambda: AuditEvent.objects.update(detail="x")):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            change()


def test_history_is_exported_with_who_before_and_after(clean, guest):
    edit_pile(clean, "2", remarks='=1+1, "é"')
    foundation, client = clean.foundation, signed_in(guest)
    for name, pk in (
        ("project", foundation.project_id),
        ("foundation", foundation.pk),
        ("pile", foundation.piles.get(number="2").pk),
    ):
        last = downloaded(client, reverse(f"{name}-history", args=[pk]))[-1]
        assert [last[x] for x in ("Account", "Foundation", "Subject", "After")] == [
            "inspector",
            foundation.name,
            "Pile 2",
            '\'=1+1, "é"',
        ]


@pytest.mark.parametrize(
    ("header", "address"),
    [
        ("192.0.2.7", "192.0.2.7"),
        ("192.0.2.7:51234", "192.0.2.7"),
        ("198.51.100.1:1, 192.0.2.7:51234", "192.0.2.7"),
        ("2001:db8::7", "2001:db8::7"),
        ("[2001:db8::7]", "2001:db8::7"),
        ("[2001:db8::7]:51234", "2001:db8::7"),
        ("unknown", "127.0.0.1"),
    ],
)
def test_the_proxy_may_send_a_port_with_the_address(settings, header, address):
    request = RequestFactory().get("/", headers={"X-Forwarded-For": header})
    assert client_address(request) == "127.0.0.1"
    settings.BEHIND_PROXY = True
    assert client_address(request) == address
