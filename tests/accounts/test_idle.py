"""An idle office session ends, and field work goes on."""

import time

import pytest

from piledriving.web.accounts.idle import LAST_USED


@pytest.fixture
def leave(client, inspector):
    client.force_login(inspector)

    def leave(minutes):
        session = client.session
        session[LAST_USED] = time.time() - 60 * minutes
        session.save()

    return leave


def test_use_keeps_a_session_and_idleness_ends_it(client, leave, settings):
    leave(59)
    assert client.get("/projects/").status_code == 200
    assert time.time() - client.session[LAST_USED] < 60
    leave(61)
    assert "signed out after 60 minutes" in client.get("/projects/", follow=True).text
    settings.IDLE_MINUTES = 0
    assert client.get("/projects/").status_code == 200


def test_a_field_device_goes_on_but_opens_no_office_page(client, leave, iowa):
    assert client.get(f"/field/{iowa.pk}/").status_code == 200
    leave(600)
    assert client.get(f"/field/{iowa.pk}/").status_code == 200
    assert client.get("/projects/").status_code == 302


def test_an_idle_office_session_does_not_open_field_mode(client, leave, iowa):
    leave(61)
    assert client.get(f"/field/{iowa.pk}/").status_code == 302


def test_what_was_typed_is_held_but_no_password(client, leave):
    leave(61)
    typed = {"first_name": "Half typed", "password": "marked"}
    page = client.post("/account/", typed, headers={"Accept": "text/html"}).text
    assert "Half typed" in page
    assert "marked" not in page
