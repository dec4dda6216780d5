"""Authenticator codes and passkeys."""

import base64
import re
import time

from allauth.mfa.models import Authenticator
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client
from playwright.sync_api import expect

from tests.people import PASSWORD


def code(secret, later=0):
    return TOTP(base64.b32decode(secret), 6, SHA1(), 30).generate(time.time() + later).decode()


def with_password():
    client = Client()
    client.post("/sign-in/", {"username": "inspector", "password": PASSWORD})
    return client


def test_a_required_factor_is_added_and_then_asked_for(inspector, settings):
    settings.SECOND_FACTOR = "required"
    client = with_password()
    assert client.get("/projects/")["Location"] == "/account/second-factor/"
    address = "/account/second-factor/app/add/"
    secret = re.search(r'id="secret">(\w+)', client.get(address).text)[1]
    client.post(address, {"code": code(secret)})
    assert client.get("/projects/").status_code == 200
    assert secret not in str(list(Authenticator.objects.values()))

    good = code(secret, later=30)
    for typed, status in ((code(secret, later=900), 302), (good, 200), (good, 302)):
        client = with_password()
        assert client.get("/projects/").status_code == 302
        client = with_password()
        client.post("/sign-in/second-factor/", {"code": typed})
        assert client.get("/projects/").status_code == status


def test_a_passkey_signs_in(page, inspector, sign_in, axe):
    device = page.context.new_cdp_session(page)
    device.send("WebAuthn.enable")
    options = {"protocol": "ctap2", "transport": "internal", "isUserVerified": True}
    device.send(
        "WebAuthn.addVirtualAuthenticator", {"options": options | {"hasUserVerification": True}}
    )
    sign_in(page, inspector)
    page.goto("/account/second-factor/")
    axe(page)
    page.get_by_role("link", name="Add a passkey").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Add it").click()
    page.get_by_role("button", name="Sign out").click()

    page.get_by_label("Username").fill("inspector")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    axe(page)
    page.get_by_role("button", name="Use a passkey").click()
    expect(page.get_by_role("link", name="Test Inspector")).to_be_visible()
