"""Every operation, tried with every kind of person's token."""

from base64 import b64encode

import pytest
from django.db import transaction

from piledriving.api.v1 import api
from piledriving.calculators import CALCULATORS
from piledriving.models import EquipmentForm, LoadTest
from piledriving.record_file import as_data
from piledriving.reports import pdf
from tests import access_world
from tests.api.calls import ROOT, Caller
from tests.criteria import tables
from tests.examples import example
from tests.photographs.camera import picture
from tests.test_access import EDITORS, ENGINEER, MEMBERS, READERS, SIGNED_IN, blank_pdf

RECORD = as_data(example("mndot-asd-h-pile", foundation={"name": "Pier 9"}, piles=[]))
SETUP = {key: RECORD[key] for key in ("foundation", "hammer", "pile_type")}
PILE = {"pile": {"number": "99"}}
FORM = "/equipment-forms/{equipment-form}"
CRITERIA = as_data(tables.record(tables.CHART).foundation.criteria) | {"source": "Second test"}

# A body that is an address stands for what GET gives there.
OPERATIONS = [
    ("GET", "/me", SIGNED_IN, None),
    ("GET", "/projects", SIGNED_IN, None),
    ("POST", "/projects", SIGNED_IN, {"agency": "iowa", "units": "us"}),
    ("GET", "/projects/{project}", MEMBERS, None),
    ("PUT", "/projects/{project}", EDITORS, {"version": 1, "project": {"number": "1"}}),
    ("GET", "/projects/{project}/export?format=csv", MEMBERS, None),
    ("GET", "/projects/{project}/foundations", MEMBERS, None),
    ("POST", "/projects/{project}/foundations", EDITORS, RECORD),
    ("GET", "/foundations/{foundation}", MEMBERS, None),
    ("PUT", "/foundations/{foundation}", EDITORS, {"version": 1, "welders": [], **SETUP}),
    ("GET", "/foundations/{foundation}/record", MEMBERS, None),
    ("GET", "/foundations/{foundation}/evaluation", MEMBERS, None),
    ("GET", "/foundations/{foundation}/export?format=pdf", MEMBERS, None),
    ("GET", "/foundations/{foundation}/piles", MEMBERS, None),
    ("POST", "/foundations/{foundation}/piles", EDITORS, PILE),
    ("GET", "/piles/{pile}", MEMBERS, None),
    ("PUT", "/piles/{pile}", EDITORS, {"version": 1, **PILE}),
    ("DELETE", "/piles/{spliced-pile}?version=1", EDITORS, None),
    ("GET", "/piles/{pile}/readings", MEMBERS, None),
    ("POST", "/piles/{pile}/readings", EDITORS, {"version": 1, "final": {"set": 0.1}}),
    ("GET", "/foundations/{by-criteria}/criteria", MEMBERS, None),
    ("PUT", "/foundations/{by-criteria}/criteria", ENGINEER, {"version": 1, "criteria": CRITERIA}),
    ("GET", "/piles/{pile}/photographs", MEMBERS, None),
    ("POST", "/piles/{pile}/photographs", EDITORS, {"picture": b64encode(picture()).decode()}),
    ("GET", "/photographs/{photograph}", MEMBERS, None),
    ("GET", "/photographs/{photograph}/picture", MEMBERS, None),
    ("PUT", "/photographs/{photograph}", EDITORS, {"caption": "Head"}),
    ("DELETE", "/photographs/{photograph}", EDITORS, None),
    ("GET", "/projects/{project}/load-tests", MEMBERS, None),
    ("POST", "/piles/{pile}/load-tests", EDITORS, "/load-tests/{load-test}#contents"),
    ("GET", "/load-tests/{load-test}", MEMBERS, None),
    ("PUT", "/load-tests/{load-test}", EDITORS, "/load-tests/{load-test}"),
    ("DELETE", "/load-tests/{load-test}?version=1", EDITORS, None),
    ("GET", "/projects/{project}/equipment-forms", MEMBERS, None),
    ("POST", "/projects/{project}/equipment-forms", EDITORS, f"{FORM}#contents"),
    ("GET", FORM, MEMBERS, None),
    ("PUT", FORM, EDITORS, FORM),
    ("DELETE", f"{FORM}?version=1", EDITORS, None),
    ("GET", "/projects/{project}/estimate", MEMBERS, None),
    ("PUT", "/projects/{project}/estimate", EDITORS, "/projects/{project}/estimate"),
    ("GET", "/reports", SIGNED_IN, None),
    ("GET", "/reports/{revision}", READERS, None),
    ("GET", "/reports/{revision}/record", READERS, None),
    ("GET", "/reports/{revision}/evaluation", READERS, None),
    ("GET", "/reports/{revision}/pdf", READERS, None),
    ("GET", "/calculators", SIGNED_IN, None),
]


class AnyId(dict):
    def __missing__(self, key):
        return "{id}"


def test_every_operation_is_listed():
    paths = api.get_openapi_schema()["paths"]
    served = {(x.upper(), path.removeprefix(ROOT)) for path in paths for x in paths[path]}
    listed = {(method, path.format_map(AnyId()).split("?")[0]) for method, path, *_ in OPERATIONS}
    assert served == listed | {("POST", f"/calculators/{name}") for name in CALCULATORS}


def succeeds(caller, *request):
    with transaction.atomic():
        status = caller(*request).status_code
        transaction.set_rollback(True)
    assert status < 300 or status in (401, 403, 404), (request, status)
    return status < 300


@pytest.mark.django_db
def test_a_token_has_its_owners_permissions(monkeypatch):
    monkeypatch.setattr(pdf, "html_to_pdf", blank_pdf)
    people, things = access_world.build()
    callers = {name: Caller(user) for name, user in people.items()}
    reader = Caller(people["engineer"], can_write=False)
    for model in (LoadTest, EquipmentForm):
        model.objects.update(decided_on=None, version=1)
    for method, path, allowed, given in OPERATIONS:
        body = given
        if isinstance(given, str):
            address, _, key = given.format_map(things).partition("#")
            body = reader.get(address)[key] if key else reader.get(address)
        request = (method, path.format_map(things), body)
        assert {x for x in callers if succeeds(callers[x], *request)} == allowed, request
        assert succeeds(reader, *request) == (method == "GET"), request
    assert {x for x in callers if callers[x].get("/reports")["count"]} == READERS
    assert {x for x in callers if callers[x].get("/projects")["count"]} == MEMBERS | {"outsider"}
