"""No password, and no link's token, is kept anywhere."""

import logging
from contextlib import nullcontext
from zipfile import ZipFile

import pytest
from django import forms
from django.contrib.sessions.models import Session
from django.db import connection
from django.test import Client
from django.urls import get_resolver, reverse

from piledriving.log_filters import HideTokens
from piledriving.models import User
from piledriving.services import accounts
from piledriving.services.backups import writing
from tests.people import PASSWORD
from tests.review.cast import signed_in

MARK = "zq7-marked"
WRONG, NEW = f"{MARK}-wrong", f"{MARK}-new"


@pytest.fixture
def everything_kept(caplog, mailoutbox, settings, tmp_path, monkeypatch):
    """A function that returns the database, the log, the mail and a backup, each as text."""
    settings.EMAIL_ENABLED = True
    caplog.handler.addFilter(HideTokens())  # As on the real handler.
    for logger in ("", "piledriving.requests", "axes"):
        caplog.set_level(logging.INFO, logger or None)
    monkeypatch.setattr(writing, "_snapshot", nullcontext)  # The test is in a transaction.

    def read():
        with connection.cursor() as cursor:
            rows = [each.get_decoded() for each in Session.objects.all()]
            for table in connection.introspection.table_names():
                cursor.execute(f'SELECT * FROM "{table}"')
                rows += cursor.fetchall()
        writing.write_backup(path=tmp_path / "backup.zip")
        with ZipFile(tmp_path / "backup.zip") as backup:
            members = [backup.read(name) for name in backup.namelist()]
        mail = [each.message().as_string() for each in mailoutbox]
        return {
            "database": repr(rows),
            "log": caplog.text,
            "backup": repr(members),
            "mail": repr(mail),
        }

    yield read
    caplog.handler.filters.clear()


def holding(secret, places):
    return [place for place, text in places.items() if secret in text]


def forms_with_a_password(base=forms.Form):
    for form in base.__subclasses__():
        widgets = [field.widget for field in form.base_fields.values()]
        has_one = any(isinstance(each, forms.PasswordInput) for each in widgets)
        if has_one and form.__module__.startswith("piledriving."):
            yield form
        yield from forms_with_a_password(form)


@pytest.fixture
def posted_forms(monkeypatch):
    """The classes of the forms that have been sent something."""
    seen, full_clean = set(), forms.BaseForm.full_clean

    def note(form):
        if form.is_bound:
            seen.update(type(form).__mro__)
        full_clean(form)

    monkeypatch.setattr(forms.BaseForm, "full_clean", note)
    return seen


def test_no_form_keeps_a_password(request, db, everything_kept, posted_forms, quick_pdfs):
    def post(client, url, **data):
        """Send the form with a wrong password and then the right one, looking after each."""
        for secret in (WRONG, f"{MARK}-{PASSWORD}"):
            filled = {name: secret if x is ... else x for name, x in data.items()}
            response = client.post(url, filled)
            assert holding(MARK, everything_kept()) == []
        assert response.status_code == 302

    right = f"{MARK}-{PASSWORD}"
    first = {"username": "first", "first_name": "A", "last_name": "B"}
    post(Client(SERVER_NAME="localhost"), reverse("first-run"), **first, password=right, again=...)

    report, dlse = request.getfixturevalue("clean"), request.getfixturevalue("dlse")
    for person in (report.inspector, report.engineer, dlse):
        accounts.set_password(user=person, password=right)
    post(Client(), reverse("sign-in"), username="inspector", password=...)
    Client().post(reverse("sign-in"), {"username": right, "password": "inspector"})

    for person in (report.inspector, report.engineer):
        url = reverse("foundation-sign", args=[report.foundation.pk])
        post(signed_in(person), url, token=report.token, name=str(person), password=...)
    url, version = report.report.revision.get_absolute_url(), report.report.version
    post(signed_in(dlse), url, version=version, action="approve", password=...)

    bridge, office = request.getfixturevalue("mndot"), request.getfixturevalue("bridge_office")
    accounts.set_password(user=office, password=right)
    report = request.getfixturevalue("walk")(bridge, bridge.piles.get(test=True))
    report.sign(), report.submit()
    url = reverse("project-test-piles", args=[bridge.project_id])
    post(signed_in(office), url, **{f"length-{bridge.pk}": 40}, password=...)

    post(signed_in(dlse), reverse("password-change"), current=..., password=NEW, again=NEW)
    invited = Client()
    url = invited.get(accounts.password_path(User.objects.get(username="guest"))).url
    post(invited, url, password=right, again=...)

    assert get_resolver().url_patterns  # Every view, and so every form, is now imported.
    assert set(forms_with_a_password()) <= posted_forms


def test_a_name_that_is_nobodys_locks_out_like_any_other(client, inspector):
    def guess(name):
        return client.post(reverse("sign-in"), {"username": name, "password": "x"}).status_code

    assert [guess("nobody") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert guess("inspector") == 200


def test_a_links_token_is_only_in_its_mail(inspector, everything_kept, mailoutbox):
    link = accounts.password_path(inspector)
    token = link.split("/")[3]
    client = Client(enforce_csrf_checks=True)
    for path in (link[:-1], link[:-3], f"{link}.", f"/x{link}", f"/{token}", link.upper()):
        client.get(path)
        client.post(path)
    accounts.mail_password_link(person=inspector, link=link)

    kept = everything_kept()
    assert "/password/" in kept["log"]
    assert token[:-3].upper() not in kept["log"]
    assert holding(token[:-3], kept) == ["mail"]


def test_the_real_log_has_the_filter():
    handlers = [each for each in logging.getLogger().handlers if each.name == "stderr"]
    assert [type(each) for each in handlers[0].filters] == [HideTokens]
