"""What GET gives can be sent back, and what is refused is refused in one shape."""

from uuid import uuid4

import pytest

from piledriving.models import Change, LoadTest, Via
from tests import access_world
from tests.api.calls import Caller
from tests.examples import example

CHANGEABLE = (
    "/projects/{project}",
    "/foundations/{foundation}",
    "/foundations/{foundation}/criteria",
    "/foundations/{by-criteria}",
    "/foundations/{by-criteria}/criteria",
    "/piles/{pile}",
    "/piles/{spliced-pile}",
    "/photographs/{photograph}",
    "/load-tests/{load-test}",
    "/equipment-forms/{equipment-form}",
    "/projects/{project}/estimate",
)


def test_what_get_returns_can_be_put_back_and_changes_nothing(db, quick_pdfs):
    people, things = access_world.build()
    call, before = Caller(people["inspector"]), Change.objects.count()
    for path in (each.format_map(things) for each in CHANGEABLE):
        answer = call("PUT", path, got := call.get(path))
        assert (answer.status_code, answer.json()) == (200, got), path
    assert Change.objects.count() == before

    test = call.get(path := f"/load-tests/{things['load-test']}")
    test["contents"]["readings"].pop()
    LoadTest.objects.update(decided_on="2026-05-24")
    assert call("PUT", path, test).json()["code"] == "locked"
    LoadTest.objects.update(decided_on=None)
    assert call("PUT", path, test).json()["contents"] == test["contents"]
    assert Change.objects.latest("pk").via == Via.API


@pytest.fixture
def piles(load):
    return f"/foundations/{load(example('iowa-steel-diesel')).pk}/piles"


@pytest.mark.parametrize(
    ("body", "code", "said"),
    [
        ('{"pile": {"number": "9", "final": {"set": 2, "set": 0.1}}}', "invalid", "appears twice"),
        ('{"pile": {"number": "9", "date": "2026-02-30"}}', "invalid", "pile.date: Must be a real"),
        ('{"pile": {"number": "9"}, "uid": "9"}', "invalid", "uid: Must be a UUID"),
        ('{"pile": ', "not-json", "not JSON"),
    ],
)
def test_a_bad_body_is_explained(inspector, piles, body, code, said):
    refused = Caller(inspector)("POST", piles, body).json()
    assert refused["code"] == code
    assert said in refused["detail"]


def test_a_reused_uid_is_explained(inspector, piles):
    call, uid = Caller(inspector), str(uuid4())
    call("POST", piles, {"uid": uid, "pile": {"number": "8"}})
    refused = call("POST", piles, {"uid": uid, "pile": {"number": "9"}})
    assert refused.status_code == 409
    assert "uid was already sent with a different pile" in refused.json()["detail"]


def test_a_message_names_fields_and_not_flags(inspector, piles):
    detail = Caller(inspector)("GET", piles.replace("piles", "export?format=xml")).json()["detail"]
    assert "latitude" in detail
    assert "--" not in detail


@pytest.mark.parametrize(
    ("method", "path", "status", "code"),
    [
        ("GET", "/bridges", 404, "not-found"),
        ("POST", "/piles/one", 404, "not-found"),
        ("DELETE", "/projects", 405, "not-allowed"),
    ],
)
def test_a_wrong_address_or_method_has_a_code(inspector, method, path, status, code):
    answer = Caller(inspector)(method, path)
    assert (answer.status_code, answer.json()["code"]) == (status, code)
