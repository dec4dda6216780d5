"""Sending exactly once, whatever the network, the server or another person does."""

import threading

import pytest
from django.contrib.sessions.models import Session
from django.http import HttpResponse, HttpResponseRedirect, JsonResponse
from playwright.sync_api import expect

from piledriving import record
from piledriving.models import Change, FieldSubmission, Foundation, Via
from piledriving.record_file import changed
from piledriving.services.foundations import update_foundation
from piledriving.services.piles import save_pile
from piledriving.services.records import setup_of
from piledriving.web.field import sync
from tests.field.tablet import PHONE, Tablet, stored
from tests.people import PASSWORD

PATIENCE = 30


class SlowServer:
    """Takes submissions, but holds its replies until it is let go.

    Playwright's own interception is not reliable on a page that has a service worker.
    """

    def __init__(self, receive):
        self.receive, self.taken = receive, 0
        self.holding, self.let_go = threading.Event(), threading.Event()

    def __call__(self, **submission):
        row = self.receive(**submission)
        self.taken += 1
        self.holding.set()
        self.let_go.wait(PATIENCE)
        return row


@pytest.fixture
def slow_server(unsent, monkeypatch):
    server = SlowServer(sync.receive)
    monkeypatch.setattr(sync, "receive", server)
    yield server
    server.let_go.set()


def counts(foundation, number="1"):
    return [row.blows for row in stored(foundation, number).pile.log]


def edit_in_the_office(actor, foundation, **changes):
    was = stored(foundation)
    pile = changed(was.pile, **changes)
    save_pile(actor=actor, foundation=foundation, pile=pile, uid=was.uid, version=was.version)


def sign_in_by_form(page, user):
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


@pytest.fixture
def unsent(tablet):
    """Two rows, logged with no signal."""
    tablet.lose_signal()
    tablet.feet(8, 9)
    tablet.expect(status_title="2 rows only here", status_detail="No signal")
    return tablet


def test_offline_work_goes_by_itself_when_the_signal_returns(unsent, pier):
    unsent.page.context.set_offline(False)
    unsent.expect_sent()
    assert counts(pier) == [8, 9]


def test_a_slow_server_gets_offline_work_once(unsent, pier, slow_server):
    unsent.find_signal()
    assert slow_server.holding.wait(PATIENCE)
    unsent.show_status()
    unsent.press(*["Send now"] * 9, "Close")
    unsent.expect(status_title="2 rows only here")

    slow_server.let_go.set()
    unsent.expect_sent()
    assert counts(pier) == [8, 9]
    assert slow_server.taken == FieldSubmission.objects.count() == 1


def test_offline_again_before_the_reply_the_server_saved_is_not_doubled(unsent, pier, slow_server):
    unsent.find_signal()
    assert slow_server.holding.wait(PATIENCE)
    unsent.lose_signal()
    unsent.reload()  # The reply now has nowhere to arrive.
    slow_server.let_go.set()
    assert counts(pier) == [8, 9]
    unsent.feet(10)
    unsent.reload()
    unsent.expect(status_title="3 rows only here")

    unsent.find_signal()
    unsent.expect_sent()
    assert counts(pier) == [8, 9, 10]
    assert [each.outcome for each in FieldSubmission.objects.all()] == ["saved", "saved"]
    assert Change.objects.filter(via=Via.FIELD).count() == 2


def test_a_server_error_keeps_offline_work_and_it_is_tried_again(unsent, pier, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(sync, "receive", lambda **_: 1 / 0)
        unsent.find_signal()
        unsent.expect(status_title="2 rows only here", status_detail="Server error")
        assert counts(pier) == []

    unsent.expect_sent()
    assert counts(pier) == [8, 9]


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (lambda _: HttpResponse("<h1>Sign in to the hotspot</h1>"), "Server error"),
        (lambda _: JsonResponse({"outcome": "saved"}), "Server error"),
        (lambda _: HttpResponseRedirect("/sign-in/"), "Sign in to send"),
    ],
)
def test_a_page_that_is_no_receipt_is_not_taken_for_offline_work_sent(
    unsent, monkeypatch, answer, status
):
    # From the server itself: Playwright can let a request slip past after faking a redirect.
    monkeypatch.setattr(sync, "receive", lambda **_: None)
    monkeypatch.setattr(sync, "_receipt", answer)
    unsent.find_signal()
    expect(unsent.page.locator("#status")).to_contain_text(status)
    expect(unsent.page.locator("#status")).to_contain_text("2 rows only here")


def test_offline_work_waits_out_an_expired_login_and_a_new_csrf_token(unsent, pier, inspector):
    Session.objects.all().delete()
    unsent.find_signal()
    unsent.expect(status_title="Sign in to send", status_detail="2 rows only here")
    unsent.reload()
    unsent.feet(10)
    unsent.show_status()
    unsent.page.get_by_role("link", name="Sign in").click()
    sign_in_by_form(unsent.page, inspector)
    unsent.expect_sent()
    assert counts(pier) == [8, 9, 10]


def test_a_second_tab_takes_over_offline_and_the_first_cannot_overwrite_it(unsent, pier):
    first = unsent.page
    unsent.expect_stored()
    unsent.new_tab()
    unsent.expect(depth="2")
    expect(first.get_by_role("heading", name="Open in another tab")).to_be_visible()
    first.keyboard.press("Enter")
    unsent.feet(10)
    unsent.find_signal()
    unsent.expect_sent()

    first.get_by_role("button", name="Use it here").click()
    expect(first.locator("#depth")).to_have_text("3")
    assert counts(pier) == [8, 9, 10]
    assert FieldSubmission.objects.count() == 1


def test_a_tab_that_slept_through_the_takeover_cannot_overwrite_offline_work(unsent):
    first = unsent.page
    unsent.expect_stored()
    first.context.add_init_script("BroadcastChannel.prototype.postMessage = () => {}")
    unsent.new_tab()
    unsent.expect(depth="2")
    unsent.feet(10, 11)
    first.keyboard.press("Space")
    expect(first.get_by_role("heading", name="Open in another tab")).to_be_visible()
    unsent.reload()
    unsent.expect(depth="4", blows="0")


def open_the_choice(tablet):
    tablet.show_status()
    tablet.press("Compare and choose")
    tablet.page.wait_for_url("**/field-conflicts/**")


def test_a_pile_changed_while_offline_keeps_both_until_one_is_chosen(unsent, pier, engineer, axe):
    edit_in_the_office(engineer, pier, date="2026-05-01", x=4)
    unsent.find_signal()
    unsent.expect(status_title="Two versions")
    unsent.feet(10)

    open_the_choice(unsent)
    assert counts(pier) == []
    expect(unsent.page.get_by_role("row", name="Date driven")).to_contain_text("05/01/2026")
    expect(unsent.page.get_by_role("row", name="Log at 3 ft")).to_contain_text("blows 10")
    axe(unsent.page)
    unsent.press("Use the field version")
    unsent.page.get_by_role("link", name="Open field mode").click()
    unsent.expect_sent()
    unsent.feet(11)
    unsent.sync()
    unsent.expect_sent()
    assert (counts(pier), stored(pier).pile.x) == ([8, 9, 10, 11], 4)
    assert str(stored(pier).pile.date) != "2026-05-01"


def test_two_versions_stay_in_view_while_more_offline_rows_are_sent(
    unsent, pier, engineer, slow_server
):
    slow_server.let_go.set()
    edit_in_the_office(engineer, pier, date="2026-05-01")
    unsent.find_signal()
    unsent.expect(status_title="Two versions")

    slow_server.let_go.clear()
    slow_server.holding.clear()
    unsent.feet(10)
    unsent.sync()
    assert slow_server.holding.wait(PATIENCE)
    unsent.expect(status_title="Two versions")
    unsent.show_status()
    expect(unsent.page.get_by_role("button", name="Compare and choose")).to_be_visible()


def test_a_pile_signed_while_offline_is_left_as_signed(unsent, pier):
    Foundation.objects.update(locked=True)
    unsent.find_signal()
    unsent.expect(status_title="Two versions", job_name="Signed · Pier 2")
    open_the_choice(unsent)
    expect(unsent.page.get_by_role("button", name="Use the field version")).to_be_disabled()
    unsent.press("Keep the office version")
    expect(unsent.page.get_by_role("row", name="Log at 2 ft")).to_be_visible()

    unsent.open()
    unsent.expect(depth="–", undo_label="")
    assert counts(pier) == []


def test_a_pile_added_offline_and_in_the_office_becomes_one(tablet, pier, engineer):
    tablet.lose_signal()
    tablet.press("Pile 1", "Add a pile")
    tablet.fill()
    tablet.feet(8)
    save_pile(actor=engineer, foundation=pier, pile=record.Pile(number="3", heat_numbers="H7"))
    tablet.find_signal()
    tablet.expect_sent()
    tablet.expect(pile_name="Pile 3", depth="1")
    assert (pier.piles.count(), counts(pier, "3")) == (3, [8])
    assert stored(pier, "3").pile.heat_numbers == "H7"


def test_an_office_change_reaches_the_device_and_undo_cannot_reverse_it(tablet, pier, engineer):
    tablet.feet(8)
    tablet.sync()
    tablet.expect_sent()
    edit_in_the_office(engineer, pier, length=75)
    tablet.sync()
    tablet.expect(depth_note="75 ft pile")
    expect(tablet.page.locator("#undo")).to_be_disabled()


def test_offline_work_stays_with_someone_taken_off_the_project(unsent, pier, inspector):
    pier.project.memberships.filter(user=inspector).delete()
    unsent.find_signal()
    unsent.expect(status_title="Server refused", status_detail="2 rows only here")


def test_the_next_person_neither_sees_nor_sends_offline_work(unsent, pier, inspector, engineer):
    page = unsent.page
    unsent.show_status()
    unsent.press("Sign out", "Sign out")
    unsent.expect_said("Sign in to open your work")
    page.context.set_offline(False)
    page.get_by_role("link", name="Sign in").click()
    sign_in_by_form(page, engineer)
    unsent.expect_sent()
    unsent.expect(depth="–")
    assert counts(pier) == []

    unsent.show_status()
    unsent.press("Sign out", "Sign out")
    page.get_by_role("link", name="Sign in").click()
    sign_in_by_form(page, inspector)
    unsent.expect_sent()
    assert counts(pier) == [8, 9]
    assert Change.objects.get(via=Via.FIELD).actor == inspector


def test_signing_in_on_an_office_page_hides_the_last_persons_offline_work(unsent, pier, engineer):
    Session.objects.all().delete()
    unsent.find_signal()
    office = unsent.page.context.new_page()
    office.goto("/")
    sign_in_by_form(office, engineer)
    unsent.expect(depth="–")

    unsent.lose_signal()
    unsent.page.goto("/field/")
    unsent.expect_said("all on the server")
    assert counts(pier) == []


def test_rows_fetch_the_foundation_again_only_when_its_settings_change(
    pier, inspector, engineer, new_page, sign_in
):
    page, fetched = new_page(viewport=PHONE), []
    sign_in(page, inspector)
    page.clock.install()
    tablet = Tablet(page, pier).open()
    tablet.feet(8)
    tablet.sync()
    tablet.expect_sent()
    page.wait_for_load_state("networkidle")
    page.on("request", lambda request: fetched.append(request.url.endswith("/job/")))

    def send_a_foot():
        tablet.feet(9)
        tablet.expect(status_title="1 row only here")
        page.clock.fast_forward(20_000)
        tablet.expect_sent()

    send_a_foot()
    assert (len(stored(pier).pile.log), any(fetched)) == (2, False)

    setup = setup_of(pier)
    setup = changed(setup, foundation=changed(setup.foundation, required_bearing=260))
    update_foundation(actor=engineer, foundation=pier, setup=setup, version=pier.version)
    send_a_foot()
    expect(page.locator("#bearing-note")).to_contain_text("of 260")


def test_a_row_brings_word_that_set_up_is_withdrawn(load, inspector, engineer, new_page, sign_in):
    redriven = {"number": "1", "date": "2006-05-24", "length": 70}
    redriven |= {"final": {"stroke": 7.5, "set": 0.35}, "redrives": [{"stroke": 7.5, "set": 0.2}]}
    piles = [redriven, {"number": "2", "length": 70}]
    pier = load("mndot-lrfd-shell-redrive", foundation={"accept_setup": True}, piles=piles)
    page = new_page(viewport=PHONE)
    sign_in(page, inspector)
    page.clock.install()
    tablet = Tablet(page, pier).open("?pile=2")
    tablet.feet(8)
    tablet.sync()
    tablet.expect_sent()
    page.wait_for_timeout(500)  # For the fetch that follows the sending.
    expect(page.locator("#bearing-note")).to_contain_text("with set-up")

    edit_in_the_office(engineer, pier, redrives=[{"stroke": 7.5, "set": 0.9}])
    tablet.feet(9)
    tablet.expect(status_title="1 row only here")
    page.clock.fast_forward(20_000)
    expect(page.locator("#bearing-note")).not_to_contain_text("with set-up")
