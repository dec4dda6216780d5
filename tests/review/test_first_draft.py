"""The shortest way to a first bearing, and what is kept when a sign-in expires on the way."""

import pytest
from django.test import Client
from django.urls import reverse

from piledriving.engineering.units import Units
from piledriving.record import Project
from piledriving.services.projects import create_project
from tests.people import PASSWORD
from tests.review.cast import signed_in

FOR_A_BEARING = {
    "formula": "iowa-enr",
    "required_bearing": "37",
    "pile_type-material": "steel-h",
    "pile_type-size": "HP 10x42",
    "hammer-kind": "gravity",
    "hammer-ram_weight": "3500",
    "hammer-cap_weight": "800",
    "welders-TOTAL_FORMS": "0",
    "welders-INITIAL_FORMS": "0",
}


@pytest.fixture
def empty(inspector):
    return create_project(actor=inspector, agency="iowa", units=Units.US, details=Project())


def test_only_a_second_foundation_needs_a_name(empty, inspector):
    url, client = reverse("foundation-new", args=[empty.pk]), signed_in(inspector)
    assert client.post(url, FOR_A_BEARING).status_code == 302
    assert list(client.post(url, FOR_A_BEARING).context["forms"].foundation.errors) == ["name"]


def test_an_expired_sign_in_keeps_a_new_foundation_and_saves_nothing_unasked(empty, inspector):
    url, client = reverse("foundation-new", args=[empty.pk]), Client()
    sign_in = client.post(url, FOR_A_BEARING | {"name": "Pier <7>"}, follow=True)
    assert "What you typed is being kept" in sign_in.text

    login = {"username": inspector.username, "password": PASSWORD}
    page = client.post(sign_in.redirect_chain[-1][0], login, follow=True)

    for kept in ('value="Pier &lt;7&gt;"', 'value="3500"', "It is not saved yet"):
        assert kept in page.text
    assert not empty.foundations.exists()
    assert 'value="3500"' not in client.get(url).text
