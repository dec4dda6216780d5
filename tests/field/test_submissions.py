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
    body["pile"]["length"] = 72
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


@pytest.mark.parametrize("with_base", [True, False], ids=["with its base", "as first released"])
def test_changes_to_different_boxes_merge(send, body, edit, pier, with_base):
    base = {"base": as_data(stored(pier).pile)} if with_base else {}
    edit(heat_numbers="H7", x=4)
    edit(remarks="Moved 6 in")
    receipt = send(body | base).json()
    assert (receipt["outcome"], receipt["merged"]) == ("saved", True)

    # The device drives on without having fetched the office's changes.
    base = {"base": body["pile"]} if with_base else {}
    longer = body["pile"] | {"log": [ROW, ROW | {"depth": 2}]}
    send(body | base | {"id": str(uuid4()), "version": receipt["version"], "pile": longer})
    pile = stored(pier).pile
    assert (pile.heat_numbers, pile.x, pile.remarks, len(pile.log)) == ("H7", 4, "Moved 6 in", 2)


def test_a_corrected_row_merges_with_added_ones_but_no_reading_is_half_of_each(
    send, body, edit, pier
):
    body["pile"]["final"] = {"stroke": 7, "set": 0.3}
    send(body)
    edit(log=[ROW | {"blows": 7}], final={"stroke": 8, "set": 0.3})
    longer = body["pile"] | {"log": [ROW, ROW | {"depth": 2}]}
    send(body | {"id": str(uuid4()), "version": 2, "pile": longer})
    assert [row.blows for row in stored(pier).pile.log] == [7, 8]

    tighter = longer | {"final": {"stroke": 7, "set": 0.1}}
    receipt = send(body | {"id": str(uuid4()), "base": longer, "pile": tighter}).json()
    assert (receipt["outcome"], stored(pier).pile.final.set) == ("waiting", 0.3)
    assert "final drive" in receipt["reason"]


def test_a_confirmation_does_not_outlive_a_figure_that_the_office_changed(send, body, edit, pier):
    edit(length=60)
    send(body | {"pile": body["pile"] | {"final": {"stroke": 7, "set": 0.02, "confirmed": True}}})
    assert (stored(pier).pile.length, stored(pier).pile.final.confirmed) == (60, False)


def test_the_office_can_keep_its_box_and_take_the_log(client, conflict, pier):
    assert "Keep the office’s length in leads, and take the rest" in client.get(conflict).text
    client.post(conflict, {"keep": "both", "version": 2})
    assert (stored(pier).pile.length, len(stored(pier).pile.log)) == (75, 1)


@pytest.mark.parametrize(
    "wrong",
    [{"date": "2262-01-01"}, {"stoppages": [{"minutes": 3e7}], "end_time": "10:00:00"}],
)
def test_a_wrong_clock_costs_a_pile_only_its_times(send, body, pier, wrong):
    assert send(body | {"pile": body["pile"] | wrong}).json()["outcome"] == "saved"
    pile = stored(pier).pile
    assert (pile.date, pile.stoppages, pile.end_time, len(pile.log)) == (None, (), None, 1)
    assert "clock was wrong" in pile.remarks


def test_a_piece_that_the_stock_disowns_does_not_hold_up_the_log(send, body, pier, inspector):
    pier.project.stock_pieces.create(label="Yard 1", length=5)
    piece = {"state_cutoffs": [{"from": "Yard 1", "length": 9}]}
    assert send(body | {"pile": body["pile"] | piece}).json()["outcome"] == "saved"
    pile = stored(pier).pile
    assert (pile.state_cutoffs[0].source, len(pile.log)) == ("To check: Yard 1", 1)
    assert "left only 5 ft" in pile.remarks
