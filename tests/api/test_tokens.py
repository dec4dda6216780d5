import re

from django.test import Client

from piledriving.models import ApiToken
from tests.review.cast import signed_in


def me(secret):
    return Client().get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"})


def made(client):
    page = client.post("/account/tokens/", {"name": "Warehouse"})
    assert "no-store" in page["Cache-Control"]
    return re.search(r'id="secret">([^<]+)', page.text)[1]


def test_a_token_is_shown_once_and_stored_as_a_hash(inspector):
    client = signed_in(inspector)
    secret = made(client)
    assert me(secret).json() == {
        "username": "inspector",
        "name": str(inspector),
        "can_write": False,
    }
    assert secret not in client.get("/account/tokens/").text
    assert secret[5:-4] not in repr(list(ApiToken.objects.values()))
    assert ApiToken.objects.get().last_used_on


def test_a_revoked_token_stops_at_once(inspector):
    client = signed_in(inspector)
    secret = made(client)
    client.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert me(secret).status_code == 401


def test_a_token_stops_with_its_owners_account(inspector):
    secret = made(signed_in(inspector))
    inspector.is_active = False
    inspector.save()
    assert me(secret).status_code == 401


def test_a_wrong_token_is_told_so_in_json(inspector):
    made(signed_in(inspector))
    for secret in ("", "pile_wrong", "é\x00", ApiToken.objects.get().digest):
        response = me(secret)
        assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
        assert response.json()["code"] == "no-token"
