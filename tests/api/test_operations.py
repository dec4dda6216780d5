import hashlib
import json
import re
from uuid import uuid4

import pytest
from pydantic.json_schema import models_json_schema

from piledriving.api import shapes
from piledriving.calculators import CALCULATORS
from piledriving.models import Change, Via
from piledriving.record import Record
from piledriving.record_file import parse_record
from piledriving.services.records import record_of
from tests.api.calls import Caller
from tests.calculators.cases import CASES
from tests.examples import NAMES, assert_as_expected, example, example_data


@pytest.fixture
def call(inspector):
    return Caller(inspector)


@pytest.mark.parametrize("name", NAMES)
def test_a_record_goes_in_and_comes_out_evaluated(engineer, name):
    call, data = Caller(engineer), example_data(name)
    details = {key: data[key] for key in ("agency", "units", "project")}
    project = call("POST", "/projects", details | {"role": "engineer"}).json()
    made = call("POST", f"/projects/{project['id']}/foundations", data)
    assert made.status_code == 201
    address = f"/foundations/{made.json()['id']}"
    assert parse_record(call("GET", f"{address}/record").content) == example(name)
    assert_as_expected(name, call.get(f"{address}/evaluation"))
    assert set(Change.objects.values_list("via", flat=True)) == {Via.API}


def test_pages_follow_one_another(call, mndot, django_assert_max_num_queries):
    numbers, address = [], f"/foundations/{mndot.pk}/piles?limit=3"
    while address:
        with django_assert_max_num_queries(10):
            page = call.get(address)
        numbers += [each["pile"]["number"] for each in page["items"]]
        address = page["next"]
    assert (page["count"], numbers) == (8, [pile.number for pile in record_of(mndot).piles])
    for query in ("limit=0", "limit=201", "offset=-1", f"offset={10**30}"):
        assert call("GET", f"/projects?{query}").status_code == 422


def test_what_was_read_can_be_sent_back(call, mndot):
    before = record_of(mndot)
    pile = call.get(f"/piles/{mndot.piles.get(number='2').pk}")
    assert pile["pile"]["state_cutoffs"][0]["from"] == "T-2"
    again = call("PUT", f"/piles/{pile['id']}", {key: pile[key] for key in ("version", "pile")})
    assert (again.json(), record_of(mndot)) == (pile, before)


def test_a_stale_write_gets_409_and_changes_nothing(call, iowa):
    setup = call.get(f"/foundations/{iowa.pk}")
    setup = {key: setup[key] for key in ("foundation", "hammer", "pile_type", "welders")}
    for address, body in (
        (f"/projects/{iowa.project_id}", lambda text: {"project": {"county": text}}),
        (f"/piles/{iowa.piles.first().pk}", lambda text: {"pile": {"number": text}}),
        (f"/foundations/{iowa.pk}", lambda text: setup | {"welders": [{"name": text}]}),
    ):
        first = call("PUT", address, body("first") | {"version": 1}).json()
        second = call("PUT", address, body("second") | {"version": 1})
        assert (second.status_code, second.json()["code"]) == (409, "stale")
        assert (first["version"], call.get(address)) == (2, first)
        assert call("PUT", address, body("third")).status_code == 422
    assert call("DELETE", f"/piles/{iowa.piles.first().pk}?version=1").status_code == 409


def test_a_repeated_pile_is_stored_once(call, iowa):
    body = {"uid": str(uuid4()), "pile": {"number": "6"}}
    first, second = (call("POST", f"/foundations/{iowa.pk}/piles", body) for _ in range(2))
    assert (first.json(), iowa.piles.count()) == (second.json(), 6)
    other = body | {"pile": {"number": "6", "length": 40}}
    assert call("POST", f"/foundations/{iowa.pk}/piles", other).status_code == 409


def test_readings_are_added_once_and_read_with_their_bearings(call, iowa):
    address = f"/piles/{iowa.piles.first().pk}/readings"
    body = {"version": 1, "redrives": [{"date": "2006-05-25", "stroke": 5, "set": 0.51}]}
    assert [call("POST", address, body).status_code for _ in range(2)] == [201, 409]
    readings = call.get(address)["items"]
    assert [each["stage"] for each in readings] == ["log"] * 8 + ["final", "redrives"]
    assert (readings[-1]["bearing"], readings[-1]["formula"]) == (28.0, "iowa-enr")


@pytest.mark.parametrize(
    ("pile", "field", "message"),
    [
        ({"number": "6", "final": {"set": -1}}, "pile.final.set", "Cannot be less than 0."),
        ({"number": "6", "lenght": 4}, "pile.lenght", "not part of the format"),
        ({"number": "6\x00"}, "pile.number", "control character"),
        ({"number": "1"}, "number", "already a pile 1"),
        (
            {"number": "6", "accepted_reason": "Rock"},
            "accepted_reason",
            "Only the project engineer",
        ),
    ],
)
def test_bad_data_is_named(call, iowa, pile, field, message):
    response = call("POST", f"/foundations/{iowa.pk}/piles", {"pile": pile})
    (problem,) = response.json()["problems"]
    assert (response.status_code, problem["field"]) == (422, field)
    assert message in problem["message"]


@pytest.mark.parametrize("body", ["{", "[]", "null", "", '"x"', '{"pile": NaN}', "[" * 5000])
def test_a_body_that_is_not_an_object_is_refused(call, iowa, body):
    response = call("POST", f"/foundations/{iowa.pk}/piles", body)
    assert response.status_code in (400, 422)
    assert response.json()["detail"]


def test_diggs_asks_for_coordinates(call, iowa):
    address = f"/foundations/{iowa.pk}/export?format=xml"
    assert "latitude and longitude" in call("GET", address).json()["detail"]
    assert b"42 -91.6" in call("GET", f"{address}&latitude=42&longitude=-91.6").content


def test_reports(call, clean, dlse, quick_pdfs):
    clean.sign()
    clean.submit()
    locked = call("POST", f"/foundations/{clean.foundation.pk}/piles", {"pile": {"number": "9"}})
    assert (locked.status_code, locked.json()["code"]) == (409, "locked")
    reviewer = Caller(dlse, can_write=False)
    assert reviewer.get("/reports")["items"][0]["standing"] == "in-review"
    assert reviewer.get("/reports?archived=true")["count"] == 0
    clean.accept()
    (report,) = reviewer.get(f"/reports?archived=true&foundation={clean.foundation.pk}")["items"]
    assert (report["standing"], report["revision"], report["latest"]) == ("accepted", 1, True)
    address = f"/reports/{report['id']}"
    pdf = reviewer("GET", f"{address}/pdf").content
    assert hashlib.sha256(pdf).hexdigest() == report["issues"][-1]["sha256"]
    assert parse_record(reviewer("GET", f"{address}/record").content) == record_of(clean.foundation)
    assert_as_expected("iowa-timber-gravity", reviewer.get(f"{address}/evaluation"))


def test_calculators_give_what_the_command_does(guest):
    call = Caller(guest, can_write=False)
    assert [each["name"] for each in call.get("/calculators")] == list(CALCULATORS)
    for case in CASES:
        name, given = case["calculator"], case["input"]
        expected = CALCULATORS[name].run(given).model_dump(mode="json")
        assert call("POST", f"/calculators/{name}", given).json() == expected
    assert call("POST", f"/calculators/{name}", {}).status_code == 422


def test_the_openapi_document_and_reference_are_whole_and_local(client):
    text = client.get("/api/v1/openapi.json").text
    named = set(re.findall(r'"#/components/schemas/([^"]+)"', text))
    assert named <= set(json.loads(text)["components"]["schemas"])
    page = client.get("/api/v1/", follow=True).text
    assert set(re.findall(r'href="#(shape-[^"]+)', page)) <= set(re.findall(r'id="([^"]+)', page))
    assert "/api/v1/piles/{id}/readings" in page
    assert not re.search(r'(?:src|href)="(?:https?:)?//', page)
    assert client.get("/api/v1/record.schema.json").json()["title"] == "Record"


def test_no_two_shapes_share_a_name():
    """Ninja files them by name, so one would silently stand for the other."""
    models = [x for x in vars(shapes).values() if getattr(x, "__module__", "") == shapes.__name__]
    models += [Record, *(x for each in CALCULATORS.values() for x in (each.input, each.result))]
    _, schema = models_json_schema([(model, "validation") for model in models])
    assert [name for name in schema["$defs"] if "__" in name] == []
