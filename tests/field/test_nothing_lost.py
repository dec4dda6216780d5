"""Field work outlives a restore, a removed foundation, the office's edits and a wrong clock."""

import datetime as dt

import pytest
from django.core.management import call_command
from django.db import connection
from playwright.sync_api import expect

from piledriving.models import Foundation, Pile
from piledriving.record_file import changed
from piledriving.services.backups import restore_backup, write_backup
from piledriving.services.foundations import copy_foundation, remove_foundation, update_foundation
from piledriving.services.records import evaluation_of, setup_of
from tests.field.tablet import Tablet, stored
from tests.field.test_offline_sending import counts, edit_in_the_office
from tests.field.test_offline_storage import save_file


@pytest.fixture
def unsent(tablet):
    tablet.lose_signal()
    tablet.feet(8, 9)
    return tablet


def send(tablet):
    tablet.find_signal()
    tablet.expect_sent()


@pytest.fixture
def go_back(tmp_path, monkeypatch):
    """`go_back()` makes a backup, and returns the function that restores it."""
    monkeypatch.setenv("PILEDRIVING_DATA", str(tmp_path / "data"))

    def restore():
        call_command("flush", interactive=False)
        restore_backup(path=tmp_path / "backup.zip")
        connection.close()

    return lambda: write_backup(path=tmp_path / "backup.zip") and restore


def test_after_a_restore_every_reading_is_on_the_right_pile_once(
    tablet, pier, inspector, engineer, sign_in, go_back
):
    tablet.feet(8)
    send(tablet)
    restore = go_back()
    tablet.feet(9, 10)
    tablet.press("Pile 1", "Add a pile")
    tablet.fill()
    tablet.feet(5)
    send(tablet)
    # A foundation that the backup lacks, with a pile that is not yet sent.
    later = copy_foundation(actor=engineer, foundation=pier, name="Pier 9")
    Tablet(tablet.page, later).open()
    tablet.lose_signal()
    tablet.press("Pile 1", "Add a pile")
    tablet.fill()
    tablet.feet(7)
    tablet.expect_stored()

    restore()
    edit_in_the_office(engineer, pier, heat_numbers="H7")
    other = copy_foundation(actor=engineer, foundation=pier, name="Another bridge")
    assert (other.pk, counts(pier)) == (later.pk, [8])
    sign_in(tablet.page, inspector)
    tablet.find_signal()
    expect(tablet.page.get_by_role("heading", name="Another bridge")).to_be_visible()
    tablet.expect(status_detail="1 row only here")

    assert (counts(pier), counts(pier, "3")) == ([8, 9, 10], [5])
    assert stored(pier).pile.heat_numbers == "H7"
    assert not other.piles.filter(date__isnull=False).exists()

    again = copy_foundation(actor=engineer, foundation=pier, name="Pier 9")
    tablet.page.goto(f"/field/{again.pk}/")
    tablet.expect(job_name="Pier 9", status_title="Server refused")
    tablet.show_status()
    tablet.press("Choose what to do", "Move to Pier 9")
    tablet.expect_sent()
    assert counts(again, "4") == [7]
    assert Pile.objects.filter(date__isnull=False).count() == 3


def test_work_for_a_removed_foundation_is_imported_by_the_engineer(
    unsent, pier, engineer, new_page, sign_in, axe
):
    again = copy_foundation(actor=engineer, foundation=pier, name="Pier 2 again")
    remove_foundation(actor=engineer, foundation=pier)
    unsent.find_signal()
    unsent.expect(status_title="Server refused")
    unsent.show_status()
    unsent.press("Choose what to do")
    expect(unsent.page.get_by_role("button", name="Remove from this device")).to_be_disabled()
    with unsent.page.expect_download() as download:
        unsent.press("Save to a file")

    office = new_page()
    sign_in(office, engineer)
    for _ in range(2):
        office.goto(f"/foundations/{again.pk}/field-work/")
        office.get_by_label("File of field work").set_input_files(download.value.path())
        office.get_by_role("button", name="Preview").click()
        expect(office.get_by_text("logged under another foundation")).to_be_visible()
        axe(office)
        office.get_by_role("button", name="Import into Pier 2 again").click()
        expect(office.get_by_text("Piles imported: 1 of 1.")).to_be_visible()
    assert (counts(again), stored(again).version) == ([8, 9], 2)

    unsent.press("Remove from this device")
    unsent.expect_said("all on the server")


def test_the_file_of_someone_who_left_the_project_is_imported(
    unsent, pier, inspector, engineer, client
):
    pier.project.memberships.filter(user=inspector).delete()
    edit_in_the_office(engineer, pier, heat_numbers="H7")
    client.force_login(engineer)
    url, work = f"/foundations/{pier.pk}/field-work/", save_file(unsent)
    for damaged, said in [(work[:99], "is damaged"), ("[]", "not a file that field mode saved")]:
        assert said in client.post(url, {"work": damaged, "source": pier.pk}).text
    client.post(url, {"work": work, "source": pier.pk})
    assert (counts(pier), stored(pier).pile.heat_numbers) == ([8, 9], "H7")


def test_the_offices_edits_and_an_offline_log_both_stand(unsent, pier, engineer):
    edit_in_the_office(engineer, pier, heat_numbers="H7", x=4, remarks="Moved")
    send(unsent)
    unsent.feet(10)
    send(unsent)
    pile = stored(pier).pile
    assert (counts(pier), pile.heat_numbers, pile.x, pile.remarks) == ([8, 9, 10], "H7", 4, "Moved")


def test_a_pile_keeps_the_hammer_that_drove_it(unsent, pier, engineer):
    setup = setup_of(pier)
    heavier = changed(setup, hammer=changed(setup.hammer, name="Heavier", ram_weight=9000))
    update_foundation(actor=engineer, foundation=pier, setup=heavier, version=pier.version)
    send(unsent)
    piles = evaluation_of(Foundation.objects.get()).piles
    assert [each.hammer for each in piles] == [setup.hammer, heavier.hammer]


def test_a_change_of_hammer_is_recorded_at_the_pile(tablet, pier):
    tablet.lose_signal()
    tablet.press("More", "Hammer", "Another hammer", "Diesel, open")
    tablet.fill(ram_weight=4190, cap_weight=1700, name="D19")
    tablet.press("More", "Next pile")
    tablet.feet(8)
    send(tablet)
    assert [stored(pier, number).pile.hammer.name for number in "12"] == ["D19", "D19"]


def test_a_pile_left_overnight_was_not_being_driven(tablet, pier):
    evening = dt.datetime(2026, 5, 4, 16)  # noqa: DTZ001
    for minutes in (0, 10, 910, 915):
        tablet.page.clock.set_fixed_time(evening + dt.timedelta(minutes=minutes))
        tablet.feet(8)
    send(tablet)
    pile = evaluation_of(pier).piles[0]
    assert (pile.driving_minutes, pile.pile.stoppages[0].reason) == (15, "Left standing")


def test_a_wrong_clock_is_pointed_out_and_its_pile_is_sent(tablet, pier):
    tablet.page.clock.set_fixed_time(dt.datetime(2262, 1, 1, 8))  # noqa: DTZ001
    tablet.show_status()
    tablet.press("Send now")
    tablet.expect_said("clock is wrong")
    tablet.press("Close")
    tablet.feet(8)
    send(tablet)
    assert (counts(pier), stored(pier).pile.date) == ([8], None)

    tablet.press("More", "As built", "Date and times")
    tablet.fill(date="2026-05-04")
    send(tablet)
    assert stored(pier).pile.date == dt.date(2026, 5, 4)


def test_a_cut_off_is_spliced_from_stock_and_the_last_pile_leads_to_signing(load, open_tablet):
    job = {"required_bearing": 200, "minimum_tip_elevation": None, "accept_setup": False}
    pier = load("mndot-lrfd-shell-redrive", foundation=job, piles=[{"number": "1", "length": 60}])
    piece = pier.project.stock_pieces.create(label="Yard 1", length=8, heat_number="H9")
    tablet = open_tablet(pier)
    tablet.lose_signal()
    tablet.feet(8)
    tablet.press("More", "Splice", "From stock", "8 ft")
    tablet.fill(welder="Welder A")
    tablet.final_set(penetration=2.5)
    tablet.press("Cut-off")
    tablet.fill(cutoff=2)
    tablet.press("Sign")
    tablet.expect_said("Signing needs a signal")

    tablet.page.context.set_offline(False)
    tablet.press("Try again")
    expect(tablet.page.get_by_role("heading", level=1)).to_contain_text("Check and sign")
    pile = stored(pier).pile
    assert (pile.length, pile.heat_numbers, pile.splice_welder) == (68, "H9", "Welder A")
    assert pier.piles.get().state_cutoffs.get().stock_piece == piece
