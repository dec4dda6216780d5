"""A signature names an account, and the account's name and license are not the signer's to pick."""

import io
import json
import unicodedata

import pytest
from django.urls import reverse
from pypdf import PdfReader

from piledriving.models import Document, NameRequest, State, User
from piledriving.services.identity import same_name
from piledriving.services.review.issuing import signers_from_json
from tests.people import PASSWORD, make_user
from tests.review.cast import signed_in

ANOTHER = {"first_name": "Another", "last_name": "Name", "licence_number": "P-9", "phone": "555"}


def ask_for(user, **changes):
    page = signed_in(user).post(reverse("account"), ANOTHER | changes, follow=True)
    user.refresh_from_db()
    return page


def decide(admin_client, asked, button):
    return admin_client.post(reverse("name-request", args=[asked.pk]), {button: ""}, follow=True)


def sign(report, user, **changes):
    data = {"token": report.token, "name": str(user), "password": PASSWORD}
    url = reverse("foundation-sign", args=[report.foundation.pk])
    return signed_in(user).post(url, data | changes)


def test_with_a_role_a_new_name_and_license_wait_for_approval(iowa, engineer, admin_client):
    assert "waits for an administrator" in ask_for(engineer).text
    assert (str(engineer), engineer.licence_number) == ("Test Engineer", "00000")
    assert engineer.phone == "555"
    home = admin_client.get(reverse("home")).text
    assert "1 to approve" in home
    assert "1 change of name or license to approve" in home
    assert "Nothing is waiting" not in home
    assert "“00000” → “P-9”" in admin_client.get(reverse("people")).text

    decide(admin_client, NameRequest.objects.get(), "approve")

    engineer.refresh_from_db()
    assert (str(engineer), engineer.licence_number) == ("Another Name", "P-9")


def test_a_declined_request_changes_nothing(dlse, admin_client):
    ask_for(dlse)
    decide(admin_client, NameRequest.objects.get(), "decline")
    dlse.refresh_from_db()
    assert (str(dlse), NameRequest.objects.count()) == ("Test Dlse", 0)


def test_only_what_the_administrator_saw_is_approved(dlse, admin_client):
    ask_for(dlse)
    seen = NameRequest.objects.get()
    ask_for(dlse, last_name="Swapped")
    assert "since been changed" in decide(admin_client, seen, "approve").text
    assert str(User.objects.get(pk=dlse.pk)) == "Test Dlse"


def test_typing_the_old_name_withdraws_the_request(dlse):
    ask_for(dlse)
    ask_for(dlse, first_name="Test", last_name="Dlse", licence_number="")
    assert not NameRequest.objects.exists()


def test_leaving_a_project_does_not_free_a_signers_name(clean, inspector):
    clean.sign()
    inspector.memberships.all().delete()
    ask_for(inspector)
    assert str(inspector) == "Test Inspector"


def test_the_engineer_signs_with_the_accounts_license(clean, engineer, quick_pdfs):
    clean.sign()
    sign(clean, engineer, licence_number="P-9")
    signature = quick_pdfs[0].signature("engineer")
    assert (signature.licence_number, signature.licence_approved) == ("00000", True)


def test_a_license_typed_at_signing_is_marked_and_put_up_for_approval(clean, engineer, quick_pdfs):
    User.objects.update(licence_number="")
    clean.sign()
    assert "required" in sign(clean, engineer).text
    sign(clean, engineer, licence_number="P-9")

    assert not quick_pdfs[0].signature("engineer").licence_approved
    assert User.objects.get(pk=engineer.pk).licence_number == ""
    assert NameRequest.objects.get(user=engineer).licence_number == "P-9"


def test_a_review_takes_the_password_and_the_seal_names_every_account(clean, dlse):
    clean.sign(), clean.submit()
    data = {"version": clean.report.version, "action": "approve", "initials": "XX"}
    client, url = signed_in(dlse), clean.report.revision.get_absolute_url()
    assert "password is required" in client.post(url, data).text
    assert "not your password" in client.post(url, data | {"password": "guess"}).text
    assert Document.objects.count() == 1

    client.post(url, data | {"password": PASSWORD})

    pages = PdfReader(io.BytesIO(Document.objects.last().content)).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "The inspector signed from account inspector." in text
    assert "The engineer signed from account engineer." in text
    assert "by Test Dlse, account dlse" in text
    assert clean.report.steps.last().initials == "TD"


def test_signatures_stored_without_an_account_still_open():
    first = {"role": "engineer", "name": "A", "date": "2026-01-02", "licence_number": "1"}
    issue = signers_from_json(json.dumps({"format": 1, "signatures": [first], "reasons": []}))
    assert (issue.signatures[0].account, issue.signatures[0].licence_approved) == ("", True)


NAME = "José O'Neil-Muñoz Jr."


@pytest.mark.parametrize(
    "typed",
    [
        unicodedata.normalize("NFD", NAME),
        *(NAME.replace("'", mark) for mark in "’‘ʼʻ`´"),
        NAME.replace("-", "–").replace(" ", "\xa0"),
        " jose  oneil munoz jr",
    ],
)
def test_a_name_may_be_typed_on_any_keyboard(typed):
    assert same_name(typed, NAME)


@pytest.mark.parametrize("typed", ["", " ", "'", "José", "Josh O'Neil-Muñoz Jr."])
def test_another_name_is_refused(typed):
    assert not same_name(typed, NAME)


def test_a_curly_apostrophe_signs(clean, inspector):
    User.objects.filter(pk=inspector.pk).update(last_name="O'Inspector")
    sign(clean, inspector, name="Test O’Inspector")
    assert clean.report.state == State.SIGNED


def add(actor, project, typed):
    url = reverse("project-people", args=[project.pk])
    return signed_in(actor).post(url, {"add": "", "person": typed, "role": "guest"}, follow=True)


def test_a_projects_people_page_lists_no_stranger(iowa, engineer, outsider):
    client, url = signed_in(engineer), reverse("project-people", args=[iowa.project_id])
    assert '<option value="guest">Test Guest</option>' in client.get(url).text
    for page in (
        client.get(url),
        client.get(reverse("project-new")),
        client.post(url, {"person": outsider.pk, "role": "guest"}, follow=True),
        add(engineer, iowa.project, outsider.pk),
        add(engineer, iowa.project, "Test"),
    ):
        assert "outsider" not in page.text.lower()


@pytest.mark.parametrize("typed", ["OUTSIDER", "Outsider@example.org", "test outsider"])
def test_a_stranger_is_added_by_username_email_or_name(iowa, engineer, outsider, typed):
    User.objects.filter(pk=outsider.pk).update(first_name="Test Q.")
    assert "Test Q. Outsider is now guest" in add(engineer, iowa.project, typed).text


def test_a_name_that_two_people_share_asks_for_the_username(iowa, engineer, outsider):
    User.objects.filter(pk=make_user("twin").pk).update(last_name="Outsider")
    assert "Type their username" in add(engineer, iowa.project, "Test Outsider").text
    assert "already on this project" in add(engineer, iowa.project, "inspector").text
