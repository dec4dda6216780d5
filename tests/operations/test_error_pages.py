import io
import logging
import sqlite3

import psycopg
import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.db import OperationalError
from django.http import HttpResponse
from django.test import Client
from django.urls import path

from piledriving.models import User
from piledriving.web import urls


def sqlite_full():
    database = sqlite3.connect(":memory:")
    database.execute("PRAGMA max_page_count = 1")
    database.execute("CREATE TABLE piles (number)")


def postgres_full():
    raise OperationalError from psycopg.errors.DiskFull()


def database_down():
    raise OperationalError("connection refused")


def bug():
    raise RuntimeError("a detail for the log alone")


def refusal():
    raise PermissionDenied("Guests cannot edit <piles>.")


@login_not_required
def failing(request, how):
    globals()[how]()


@login_not_required
def password(request, token=""):
    user = authenticate(request, **request.POST.dict()) if request.POST else None
    return HttpResponse("in" if user else "out")


urlpatterns = [
    path("fail/<how>/", failing),
    path("password/", password),
    path("password/<token>/", password),
    *urls.urlpatterns,
]
handler400, handler403 = urls.handler400, urls.handler403
handler404, handler500 = urls.handler404, urls.handler500


@pytest.fixture(autouse=True)
def _routes(settings, db):
    settings.ROOT_URLCONF = __name__


@pytest.fixture
def client():
    return Client(raise_request_exception=False)


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/no-such-page/", 404, "Page not found"),
        ("/fail/refusal/", 403, "Guests cannot edit"),
        ("/fail/bug/", 500, "Something went wrong"),
        ("/fail/database_down/", 503, "database is not answering"),
        ("/fail/sqlite_full/", 507, "disk is full"),
        ("/fail/postgres_full/", 507, "disk is full"),
    ],
)
def test_an_error_is_explained_as_a_page_and_as_json(client, address, status, words):
    page = client.get(address)
    assert page.status_code == status
    assert words in page.text
    assert "site.css" in page.text
    assert "default-src 'self'" in page["Content-Security-Policy"]
    assert words in client.get(address, headers={"Accept": "application/json"}).json()["detail"]


def test_a_reason_stays_text(client):
    assert "&lt;piles&gt;" in client.get("/fail/refusal/").text


def test_a_bug_is_logged_but_not_shown(client, caplog):
    assert "a detail" not in client.get("/fail/bug/").text
    assert "a detail for the log alone" in caplog.text


def test_a_stale_form_says_what_to_do():
    response = Client(enforce_csrf_checks=True).post("/password/")
    assert response.status_code == 403
    assert "This form has expired" in response.text


def test_an_unknown_host_names_the_setting(client):
    response = client.get("/health/", headers={"Host": "piles.example.org"})
    assert response.status_code == 400
    assert "PILEDRIVING_HOSTS" in response.text


def test_an_oversized_form_is_refused(client, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 2
    response = client.post("/password/", {"a": 1, "b": 2, "c": 3, "d": 4})
    assert response.status_code == 413


def test_guessing_locks_out_only_that_name_at_that_address(client, settings):
    settings.BEHIND_PROXY = True
    for name in ("first", "second"):
        User.objects.create_user(name, password="right")

    def attempt(name, password, address):
        form = {"username": name, "password": password}
        return client.post("/password/", form, headers={"X-Forwarded-For": address})

    for guess in range(5):
        # Only the last entry is the proxy's; a visitor can write the others.
        attempt("first", "wrong", f"127.0.1.{guess}, 127.0.0.2")

    locked = attempt("first", "right", "127.0.0.2")
    assert locked.status_code == 429
    assert "Wait 15 minutes" in locked.text
    assert attempt("second", "right", "127.0.0.2").text == "in"
    assert attempt("first", "right", "127.0.0.3").text == "in"


def test_the_request_log_leaves_out_tokens(client, caplog):
    with caplog.at_level(logging.INFO, "piledriving.requests"):
        client.get("/password/MQ/s3cret/")
    assert "GET '/password/MQ/…/'" in caplog.text
    assert "s3cret" not in caplog.text


@pytest.mark.parametrize("address", ["/no-such-page/", "/fail/database_down/"])
def test_error_pages_are_accessible(page, axe, address):
    page.goto(address)
    axe(page)


def test_a_huge_upload_is_refused_before_any_of_it_is_read(client):
    class Unread(io.BytesIO):
        def read(self, *size):
            raise AssertionError("The body was read.")

    sent = {"CONTENT_LENGTH": str(300 * 2**20), "CONTENT_TYPE": "multipart/form-data; boundary=x"}
    assert client.generic("POST", "/verify/", **sent, **{"wsgi.input": Unread()}).status_code == 413
