import io
import re

import pytest
from django.core.cache import cache
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from piledriving.models import User

pytestmark = pytest.mark.django_db

NAME = {"first_name": "New", "last_name": "Inspector"}
PASSWORD = "driven to refusal"


@pytest.fixture
def person():
    return User.objects.create_user("inspector", "inspector@example.org", "old password", **NAME)


def follow_link(link):
    """Choose a password as the link's holder would. Returns their browser if it worked."""
    browser = Client()
    page = browser.get(link, follow=True)
    if not page.context["validlink"]:
        return None
    browser.post(page.request["PATH_INFO"], {"password": PASSWORD, "again": PASSWORD})
    return browser


def try_sign_in(username, password):
    return Client().post(reverse("sign-in"), {"username": username, "password": password})


def test_an_invitation_without_email_is_a_link_that_works_once(admin_client, mailoutbox):
    page = admin_client.post(reverse("person-invite"), {"username": "new", **NAME})

    assert "No email was sent" in page.text
    assert not mailoutbox
    assert follow_link(page.context["link"]).get(reverse("account")).status_code == 200
    assert try_sign_in("new", PASSWORD).status_code == 302
    assert follow_link(page.context["link"]) is None


def test_an_invitation_is_emailed_where_mail_is_set(admin_client, mailoutbox, settings):
    settings.EMAIL_ENABLED = True
    data = {"username": "new", "email": "new@example.org", **NAME}
    page = admin_client.post(reverse("person-invite"), data)
    assert mailoutbox[0].to == ["new@example.org"]
    assert page.context["link"] in mailoutbox[0].body


def test_a_username_is_taken_whatever_its_case(admin_client, person):
    page = admin_client.post(reverse("person-invite"), {"username": "Inspector", **NAME})
    assert "already has this username" in page.text


def test_a_district_office_needs_its_district(admin_client, person):
    url = reverse("person", args=[person.pk])
    assert "which district" in admin_client.post(url, {**NAME, "office": "iowa/0"}).text

    for office, expected in [("iowa/0", ("DLSE", "4")), ("mndot/0", ("Bridge Office", ""))]:
        admin_client.post(url, {**NAME, "office": office, "district": "4"})
        person.refresh_from_db()
        assert (person.review_office.short_name, person.review_district) == expected
        assert admin_client.get(url).context["form"]["office"].value() == office


def test_deactivating_ends_sessions_and_links(admin_client, person):
    browser = Client()
    browser.force_login(person)
    link = admin_client.post(reverse("person-link", args=[person.pk])).context["link"]

    admin_client.post(reverse("person-active", args=[person.pk]), {"active": "no"})

    assert browser.get(reverse("account")).status_code == 302
    assert follow_link(link) is None
    assert try_sign_in("inspector", "old password").status_code == 200
    admin_client.post(reverse("person-active", args=[person.pk]), {"active": "yes"})
    assert try_sign_in("inspector", "old password").status_code == 302


def test_an_administrator_cannot_lock_themselves_out(admin_client, admin_user):
    admin_client.post(reverse("person-active", args=[admin_user.pk]), {"active": "no"})
    admin_client.post(reverse("person", args=[admin_user.pk]), NAME)
    admin_user.refresh_from_db()
    assert (admin_user.is_active, admin_user.is_superuser) == (True, True)


def test_people_change_their_details_but_not_their_duties(client, person):
    client.force_login(person)
    data = {**NAME, "licence_number": "P-100", "is_superuser": "on", "office": "iowa/1"}
    client.post(reverse("account"), data)
    person.refresh_from_db()
    assert (person.licence_number, person.is_superuser, person.reviews_for) == ("P-100", False, "")


def test_changing_a_password_takes_the_current_one(client, person):
    client.force_login(person)
    data = {"password": PASSWORD, "again": PASSWORD}
    url = reverse("password-change")
    assert "not your password" in client.post(url, {**data, "current": "guess"}).text

    client.post(url, {**data, "current": "old password"})

    assert client.get(reverse("account")).status_code == 200
    assert try_sign_in("inspector", PASSWORD).status_code == 302


def test_a_reset_by_email_tells_nobody_who_has_an_account(client, person, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    cache.clear()
    answers = [
        client.post(reverse("password-forgotten"), {"email": address}, follow=True)
        for address in ("Inspector@example.org", "inspector@example.org", "nobody@example.org")
    ]
    assert len({str(*answer.context["messages"]) for answer in answers}) == 1
    (mail,) = mailoutbox
    assert follow_link(re.search(r"http\S+", mail.body)[0])


def test_without_email_a_reset_goes_through_an_administrator(client, person):
    assert "Ask an administrator" in client.get(reverse("password-forgotten")).text


def test_the_command_lets_a_locked_out_administrator_back_in(person):
    User.objects.update(is_active=False)
    assert [try_sign_in("inspector", "guess").status_code for _ in range(5)][-1] == 429
    output = io.StringIO()

    call_command("administrator", "inspector", stdout=output)

    browser = follow_link(re.search(r"/password/\S+", output.getvalue())[0])
    assert browser.get(reverse("people")).status_code == 200
    assert try_sign_in("inspector", PASSWORD).status_code == 302


def test_the_command_refuses_an_impossible_username():
    with pytest.raises(CommandError, match="valid username"):
        call_command("administrator", "two words")
