"""Unsent work outlives updates, lost connections and eviction, and can leave as a file.

The files in formats/ were written by the first release. Devices in the field still hold their
like, so never change one: add another beside it.
"""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from piledriving.models import FieldSubmission
from piledriving.web.field import pages, sync
from piledriving.web.field.device_owner import person_key
from tests.field.tablet import Tablet, stored

FORMATS = Path(__file__).parent / "formats"

UPDATE = """async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    await registration.update();
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (!["activated", "redundant"].includes(worker.state)) await new Promise(setTimeout);
    return worker.state;
}"""
FILL_STORE = """([name, { version, tables }]) => new Promise((resolve) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
        for (const [table, { keyPath, rows }] of Object.entries(tables)) {
            const store = request.result.createObjectStore(table, { keyPath });
            for (const row of rows) store.put(row);
        }
    };
    request.onsuccess = () => resolve(request.result.close());
})"""


def counts(foundation):
    return [row.blows for row in stored(foundation).pile.log]


def evict(tablet, live_server, kinds):
    session = tablet.page.context.new_cdp_session(tablet.page)
    session.send("Storage.clearDataForOrigin", {"origin": live_server.url, "storageTypes": kinds})


def save_file(tablet):
    tablet.show_status()
    with tablet.page.expect_download() as download:
        tablet.press("Save to a file")
    tablet.press("Close")
    return download.value.path().read_text()


def import_file(tablet, text):
    tablet.show_status()
    with tablet.page.expect_file_chooser() as chooser:
        tablet.press("Import a file")
    chooser.value.set_files({"name": "w.json", "mimeType": "text/plain", "buffer": text.encode()})
    said = tablet.page.locator("#dialog .outcome").inner_text()
    tablet.press("Close")
    return said


def test_an_update_keeps_the_offline_page_and_unsent_work(tablet, pier, monkeypatch):
    monkeypatch.setattr(sync, "receive", lambda **_: 1 / 0)
    tablet.feet(8, 9)
    page = pages._page()
    monkeypatch.setattr(pages, "_page", lambda: page.replace("Field mode ·", "Next release ·"))
    assert tablet.page.evaluate(UPDATE) == "activated"

    tablet.lose_signal()
    tablet.reload()
    expect(tablet.page).to_have_title("Next release · Pile Driving")
    tablet.expect(depth="2", status_title="2 rows only here")
    assert len(tablet.page.evaluate("caches.keys()")) == 1


def test_an_update_that_breaks_off_leaves_the_last_offline_page_whole(tablet, monkeypatch):
    monkeypatch.setattr(pages, "_page", lambda: "Half a release")
    monkeypatch.setattr(pages, "static", lambda name: f"/static/missing/{name}")
    assert tablet.page.evaluate(UPDATE) == "redundant"

    tablet.lose_signal()
    tablet.reload()
    tablet.feet(8)
    tablet.expect(depth="1")


def test_an_emptied_cache_is_filled_again_for_offline_use(tablet, live_server):
    evict(tablet, live_server, "cache_storage")
    tablet.open()
    tablet.lose_signal()
    tablet.reload()
    tablet.expect(pile_name="Pile 1")


def test_offline_taps_survive_a_dropped_connection(tablet):
    tablet.lose_signal()
    tablet.feet(8)
    tablet.expect_stored()
    tablet.page.evaluate("""() => {
        const { transaction } = IDBDatabase.prototype;
        IDBDatabase.prototype.transaction = function (...given) {
            IDBDatabase.prototype.transaction = transaction;
            this.close();
            return this.transaction(...given);
        };
    }""")
    tablet.feet(9)
    tablet.reload()
    tablet.expect(depth="2")


def test_offline_work_evicted_from_under_an_open_page_is_written_again(tablet, live_server):
    tablet.lose_signal()
    tablet.feet(8, 9)
    tablet.expect_stored()
    evict(tablet, live_server, "indexeddb")
    tablet.blows(1)
    tablet.reload()
    tablet.expect(depth="2", blows="1")


def test_evicted_offline_work_is_reported_and_comes_back_from_its_file(tablet, pier, live_server):
    tablet.lose_signal()
    tablet.feet(8, 9)
    saved = save_file(tablet)
    tablet.expect_stored()
    tablet.page.goto("about:blank")
    evict(tablet, live_server, "indexeddb")
    tablet.page.context.set_offline(False)

    tablet.page.goto(tablet.url)
    tablet.expect(status_title="Work was erased")
    assert import_file(tablet, saved) == "Imported 1 pile."
    tablet.expect_sent()
    assert counts(pier) == [8, 9]


def test_a_full_device_says_so_offline_and_stores_the_taps_once_it_can(tablet):
    tablet.lose_signal()
    tablet.page.evaluate("""() => {
        window.put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); };
    }""")
    tablet.feet(8)
    tablet.expect(status_title="Not being stored!", depth="1")
    tablet.page.evaluate("() => { IDBObjectStore.prototype.put = put; }")
    tablet.reload()
    tablet.expect(depth="1", status_title="1 row only here")


@pytest.mark.parametrize(
    ("browser_lacks", "title", "story"),
    [
        ("delete window.indexedDB", "Not being stored!", "will not store anything"),
        ("delete Navigator.prototype.serviceWorker", "Not offline-ready", "in this browser"),
        (
            "Object.defineProperty(window, 'isSecureContext', {value: false})",
            "Not offline-ready",
            "its address is not HTTPS",
        ),
    ],
)
def test_without_offline_storage_the_page_says_so_and_still_sends(
    page, sign_in, inspector, pier, browser_lacks, title, story
):
    sign_in(page, inspector)
    page.add_init_script(browser_lacks)
    tablet = Tablet(page, pier)
    page.goto(tablet.url)
    tablet.expect(status_title=title, status_detail="All on the server")
    tablet.feet(8)
    tablet.show_status()
    tablet.expect_said(story)
    tablet.press("Send now")
    tablet.expect_said("The server has everything")
    assert counts(pier) == [8]


def test_offline_work_sent_by_file_and_by_its_own_device_is_saved_once(tablet, open_tablet, pier):
    tablet.lose_signal()
    tablet.feet(8, 9)
    other = open_tablet(pier)
    import_file(other, save_file(tablet))
    other.expect(depth="2")
    other.expect_sent()

    tablet.find_signal()
    tablet.expect_sent()
    assert (counts(pier), FieldSubmission.objects.count()) == ([8, 9], 1)


def test_a_file_never_replaces_offline_work_or_passes_to_another_person(tablet):
    tablet.lose_signal()
    tablet.feet(8)
    saved = save_file(tablet)
    tablet.feet(9)

    def altered(**changes):
        return json.dumps({**json.loads(saved), **changes})

    for text, said in [
        (saved, "other unsent work on pile 1"),
        (altered(person="0" * 16), "another person's work"),
        (altered(format=2), "A newer version"),
        (altered(drafts=[{"uid": "x"}]), "damaged"),
        (altered(foundations=None), "damaged"),
        (saved[:200], "damaged"),
        ("null", "not a file of field work"),
    ]:
        assert said in import_file(tablet, text)
    tablet.expect(depth="2", status_title="2 rows only here")


def from_first_release(name, foundation, user):
    """The fixture, with the keys that this run's database happens to have given."""
    text = (FORMATS / name).read_text().replace("9001", str(foundation.pk))
    text = text.replace("f" * 16, person_key(user))
    for number in "12":
        uid = f"00000000-0000-4000-8000-00000000000{number}"
        text = text.replace(uid, str(stored(foundation, number).uid))
    return text


def check_first_releases_work(tablet, foundation):
    tablet.expect(pile_name="Pile 1", depth="3", blows="5", stroke="7.5", signal_title="Paused")
    tablet.find_signal()
    tablet.expect(status_title="5 blows only here", status_detail="Server has the rest")
    assert counts(foundation) == [8, 9, 10]
    assert stored(foundation, "3").pile.final.penetration == 2.5


def test_the_first_releases_offline_store_opens(page, sign_in, inspector, pier):
    sign_in(page, inspector)
    page.goto("/health/")
    store = json.loads(from_first_release("store-1.json", pier, inspector))
    page.evaluate(FILL_STORE, [f"piledriving-field-{person_key(inspector)}", store])
    tablet = Tablet(page, pier)
    page.goto(tablet.url)
    check_first_releases_work(tablet, pier)


def test_the_first_releases_file_of_offline_work_imports(tablet, pier, inspector):
    tablet.lose_signal()
    saved = from_first_release("work-1.json", pier, inspector)
    assert import_file(tablet, saved) == "Imported 2 piles."
    check_first_releases_work(tablet, pier)
