from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from piledriving.models import User
from piledriving.services import accounts

pytestmark = pytest.mark.django_db

FORM = {
    "username": "admin",
    "first_name": "Site",
    "last_name": "Administrator",
    "password": "driven to refusal",
    "again": "driven to refusal",
}
LOCAL = {"HTTP_HOST": "127.0.0.1:8000"}


def test_an_empty_installation_leads_to_creating_the_administrator(client):
    assert client.get("/", follow=True, **LOCAL).redirect_chain[-1][0] == "/first-run/"
    assert not User.objects.exists()

    response = client.post("/first-run/", FORM, follow=True, **LOCAL)

    assert response.resolver_match.url_name == "home"
    assert User.objects.get().is_superuser
    assert User.objects.get().check_password("driven to refusal")


def test_there_is_no_second_first_run(client):
    User.objects.create_user("someone")
    assert client.post("/first-run/", FORM, **LOCAL).url == "/sign-in/"
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    ("visitor", "site_url"),
    [
        ({**LOCAL, "REMOTE_ADDR": "192.0.2.7"}, ""),
        ({**LOCAL, "HTTP_X_FORWARDED_FOR": "192.0.2.7"}, ""),
        ({"HTTP_HOST": "testserver"}, ""),
        (LOCAL, "http://piles.example"),
    ],
)
def test_from_elsewhere_it_takes_the_printed_code(client, settings, visitor, site_url):
    settings.SITE_URL = site_url
    for code in ("", "0123456789abcdef"):
        response = client.post("/first-run/", {**FORM, "code": code}, **visitor)
        assert list(response.context["form"].errors) == ["code"]
        assert accounts.first_run_code() not in response.text
    assert not User.objects.exists()

    client.post("/first-run/", {**FORM, "code": accounts.first_run_code()}, **visitor)
    assert User.objects.get().is_superuser


@pytest.mark.parametrize(
    ("password", "again"), [("password", "password"), ("pile cap 77", "other")]
)
def test_a_weak_or_mistyped_password_is_refused(client, password, again):
    response = client.post("/first-run/", {**FORM, "password": password, "again": again}, **LOCAL)
    assert response.context["form"].errors
    assert not User.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_one_of_several_racers_becomes_the_administrator():
    start = Barrier(4)

    def race(number):
        start.wait()
        try:
            return accounts.create_first_administrator(
                username=f"racer{number}", password="x", details=accounts.Details()
            )
        except ValidationError:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        winners = [user for user in pool.map(race, range(4)) if user]
    assert winners == [User.objects.get()]
