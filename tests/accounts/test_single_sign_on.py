"""Single sign-on in a browser, against a real provider that the test starts."""

import re
import subprocess
from pathlib import Path

import pytest
from django.contrib.auth.models import update_last_login
from playwright.sync_api import expect

from piledriving.models import Report, User
from piledriving.services.sign_in import linked_people
from tests.people import PASSWORD

PROVIDER = Path(__file__).with_name("provider") / "provider.mjs"


@pytest.fixture
def agency(live_server, settings):
    command = ["node", PROVIDER, f"{live_server.url}/sign-in/agency/callback/"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        settings.SSO_URL = next(x for x in process.stdout if x.startswith("http")).strip()
        settings.SSO_NAME = "the DOT"
        settings.SSO_CLIENT_ID, settings.SSO_CLIENT_SECRET = "piles", "not-a-secret"
        yield process
        process.kill()


@pytest.fixture
def page(new_page):
    page = new_page()
    # The provider's own pages ask for a font from the internet.
    page.context.route(re.compile("^https://"), lambda route: route.abort())
    return page


def at_the_agency(page, name):
    page.locator("[name=login]").fill(name)
    page.locator("[name=password]").fill("any")
    page.get_by_role("button", name="Sign-in").click()


def sign_in_as(page, name):
    page.goto("/sign-in/")
    page.get_by_role("link", name="Sign in with the DOT").click()
    at_the_agency(page, name)


def test_an_invited_inspector_signs_in_and_must_do_so_again_to_sign(agency, page, clean, axe):
    sign_in_as(page, "inspector")
    expect(page.get_by_role("link", name="Test Inspector")).to_be_visible()
    page.goto(f"/foundations/{clean.foundation.pk}/sign/")
    expect(page.get_by_label("Your password")).to_have_count(0)
    sign = page.locator("form:has(#agency-proof)").get_by_role("button", name=re.compile("^Sign"))
    page.get_by_label(re.compile("your name", re.IGNORECASE)).fill("Test Inspector")
    sign.click()
    expect(page.get_by_text("First sign in again with the DOT")).to_be_visible()
    axe(page)

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again with the DOT").click()
    at_the_agency(opened.value, "inspector")
    expect(page.get_by_text("Confirmed. Go on below.")).to_be_visible()
    with page.expect_navigation():
        sign.click()
    assert Report.objects.get().steps.filter(actor=clean.inspector).exists()


@pytest.mark.parametrize("name", ["stranger", "guest", "engineer"])
def test_no_account_is_made_or_taken_over(agency, page, guest, engineer, name):
    """The guest's address is not verified, and the engineer could have typed their own."""
    update_last_login(None, engineer)
    sign_in_as(page, name)
    expect(page.get_by_text("No account here is linked")).to_be_visible()
    assert (User.objects.count(), linked_people().count()) == (2, 0)


def test_an_existing_account_is_linked_and_its_password_ends(
    agency, page, engineer, sign_in, client
):
    sign_in(page, engineer)
    page.goto("/account/link/")
    page.get_by_role("link", name="Sign in with the DOT").click()
    at_the_agency(page, "e12345")
    expect(page.get_by_text("From now on, sign in with the DOT")).to_be_visible()
    client.post("/sign-in/", {"username": "engineer", "password": PASSWORD})
    assert client.get("/projects/").status_code == 302

    agency.kill()
    agency.wait()
    assert "is not available" in client.get("/sign-in/agency/").text
