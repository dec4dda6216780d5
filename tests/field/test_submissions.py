"""The server's half of sending exactly once."""

from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test import Client

from piledriving.models import Change, FieldSubmission, Via
from piledriving.record_file import as_data, changed
from piledriving.services.field.submissions import Submission, receive
from piledriving.services.piles import remove_pile, save_pile
from piledriving.web.field.device_owner import COOKIE, person_key
from tests.field.tablet import stored
from tests.people import PASSWORD

ROW = {"depth": 1, "blows": 8, "stroke": 7.5}


@pytest.fixture
def body(pier, inspector):
    was = stored(pier)
    return {
        "format": 1,
        "id": str(uuid4()),
        "person": person_key(inspector),
        "uid": str(was.uid),
        "version": was.version,
        "pile": {**as_data(was.pile), "log": [ROW]},
    }


@pytest.fixture
def send(client, pier, inspector):
    client.force_login(inspector)
    url = f"/field/{pier.pk}/submissions/"
    return lambda body: client.post(url, body, content_type="application/json")


@pytest.fixture
def edit(pier, engineer):
    def edit(**changes):
        was = stored(pier)
        pile = changed(was.pile, **changes)
        save_pile(actor=engineer, foundation=pier, pile=pile, uid=was.uid, version=was.version)

    return edit


@pytest.fixture
def conflict(send, body, edit):
    edit(length=75)
    return send(body).json()["url"]


def test_a_repeat_gets_the_same_receipt_and_writes_nothing(send, body, edit, pier):
    first = send(body).json()
    edit(log=[])
    assert send(body).json() == first
    assert first == {"id": body["id"], "outcome": "saved", "uid": body["uid"], "version": 2}
    assert stored(pier).pile.log == ()


def test_another_body_under_the_same_id_is_refused(send, body, pier):
    send(body)
    reply = send({**body, "pile": {**body["pile"], "log": [{**ROW, "blows": 80}]}})
    assert (reply.status_code, reply.json()["code"]) == (409, "id-reused")
    assert stored(pier).pile.log[0].blows == 8


def test_ten_copies_at_once_are_saved_once(transactional_db, body, pier, inspector):
    def deliver(_):
        try:
            return receive(actor=inspector, foundation=pier, submission=Submission(**body))
        finally:
            connection.close()

    with ThreadPoolExecutor(10) as pool:
        receipts = {(row.pk, row.outcome) for row in pool.map(deliver, range(10))}
    assert [outcome for _, outcome in receipts] == ["saved"]
    assert Change.objects.filter(via=Via.FIELD).count() == 1


def test_a_submission_without_its_version_overwrites_nothing(send, body, pier):
    assert send({**body, "version": None}).json()["outcome"] == "waiting"
    del body["version"]
    assert send(body).json()["detail"] == "version: This is required."
    assert stored(pier).pile.log == ()


@pytest.mark.parametrize(
    ("change", "status", "said"),
    [
        ({"pile": {"number": "1", "log": [{"depth": -1}]}}, 422, "log[0].depth"),
        ({"pile": {"number": "2"}}, 422, "already a pile 2"),
        ({"format": 2}, 422, "format"),
        ({"person": "0" * 16}, 403, "not the signed-in person's"),
    ],
)
def test_bad_work_is_refused_with_its_cause_and_leaves_no_trace(send, body, change, status, said):
    reply = send({**body, **change})
    assert (reply.status_code, FieldSubmission.objects.count()) == (status, 0)
    assert said in reply.json()["detail"]


@pytest.mark.parametrize("sent", ["{", "[]", "null", b"\xff"])
def test_what_is_not_a_submission_is_refused(send, sent):
    assert send(sent).status_code in {400, 422}


def test_a_pile_of_another_foundation_cannot_be_reached(send, body, iowa):
    theirs = stored(iowa)
    reply = send({**body, "uid": str(theirs.uid), "pile": {"number": "9"}})
    assert (reply.status_code, stored(iowa)) == (422, theirs)


def test_a_device_cannot_make_the_engineers_decisions(send, body, pier):
    send({**body, "pile": {**body["pile"], "accepted_reason": "It looks fine."}})
    assert (stored(pier).pile.accepted_reason, len(stored(pier).pile.log)) == ("", 1)


def test_only_the_projects_editors_may_send_or_choose(conflict, body, pier, guest, outsider):
    for user, status in [(guest, 403), (outsider, 404)]:
        client = Client()
        client.force_login(user)
        own = {**body, "person": person_key(user)}
        replies = [
            client.get(f"/field/{pier.pk}/"),
            client.get(f"/field/{pier.pk}/job/"),
            client.post(f"/field/{pier.pk}/submissions/", own, content_type="application/json"),
            client.post(conflict, {"keep": "office"}),
        ]
        assert {reply.status_code for reply in replies} == {status}
        assert client.get("/field/foundations/").json()["foundations"] == []


def test_a_choice_made_on_an_out_of_date_page_changes_nothing(client, conflict, edit, pier):
    seen = stored(pier).version
    edit(length=80)
    for form in [{"keep": "field", "version": seen}, {"keep": "field"}, {}]:
        assert "Nothing was changed" in client.post(conflict, form, follow=True).text
    assert stored(pier).pile.length == 80
    assert "Pile 1 has two versions" in render_to_string(
        "field/_conflicts.html", {"foundation": pier}
    )


def test_a_version_set_aside_can_still_be_read_and_not_chosen_again(client, conflict, pier):
    client.post(conflict, {"keep": "office"})
    page = client.post(conflict, {"keep": "field", "version": 2}, follow=True).text
    assert "stroke 7.5 ft, blows 8, bearing" in page
    assert stored(pier).pile.log == ()
    assert conflict in render_to_string("field/_conflicts.html", {"foundation": pier})


def test_a_removed_pile_comes_back_only_by_choice(client, send, body, pier, engineer):
    remove_pile(actor=engineer, foundation=pier, uid=body["uid"], version=1)
    receipt = send(body).json()
    assert "removed" in receipt["reason"]
    client.post(receipt["url"], {"keep": "field"})
    assert send(body).json()["outcome"] == "saved"
    assert len(stored(pier).pile.log) == 1


def test_the_device_is_marked_from_signing_in_to_signing_out(client, inspector):
    client.post("/sign-in/", {"username": "inspector", "password": PASSWORD})
    assert client.cookies[COOKIE].value == person_key(inspector)
    client.post("/sign-out/")
    assert client.cookies[COOKIE].value == ""


def test_the_page_that_devices_keep_is_the_same_for_everyone(client, pier, inspector):
    signed_out = client.get("/field/").content
    client.force_login(inspector)
    assert client.get(f"/field/{pier.pk}/").content == signed_out
