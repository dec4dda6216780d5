"""A day at the hammer, in a real browser with the network off."""

import datetime as dt
import re
import shutil
import subprocess

from playwright.sync_api import expect

from piledriving.agencies.results import Verdict
from piledriving.models import Change, Foundation, Via
from piledriving.reports import render_report
from piledriving.services.records import evaluation_of
from tests.browser import CHROMIUM_FLAGS, CHROMIUM_NAMES
from tests.field.tablet import Tablet, stored


def test_a_60_ft_pile_logged_offline_through_a_reload_is_on_the_report_once(load, open_tablet):
    foundation = load(
        "mndot-lrfd-shell-redrive",
        foundation={"required_bearing": 200, "minimum_tip_elevation": 946},
        piles=[{"number": "T-1", "length": 70, "test": True}],
    )
    counts = [2 + depth * 2 // 3 for depth in range(1, 61)]
    tablet = open_tablet(foundation)
    tablet.lose_signal()
    tablet.press("Start")
    tablet.fill(depth=0, heat_numbers="H-77")
    tablet.feet(*counts[:30])
    tablet.blows(9)

    tablet.reload()
    tablet.expect(
        depth="30", blows="9", status_title="30 rows only here", status_detail="No signal"
    )
    tablet.feet(counts[30] - 9, *counts[31:59])
    tablet.expect(signal_title="Not deep enough")
    tablet.feet(counts[59])
    tablet.expect(signal_title="Stop", signal_detail="Bearing and depth reached.", tip="945.8")
    tablet.final_set(penetration="2 1/2")
    on_screen = tablet.page.locator("#bearing").inner_text()
    tablet.press("Cut-off")
    tablet.fill(cutoff="9'-9\"")
    assert not stored(foundation, "T-1").pile.log

    tablet.find_signal()
    tablet.expect_sent()
    evaluation = evaluation_of(foundation)
    (pile,) = evaluation.piles
    assert [(row.depth, row.blows) for row in pile.pile.log] == list(enumerate(counts, 1))
    assert {row.stroke for row in pile.pile.log} == {7.5}
    assert [row.depth for row in pile.pile.log if not row.stroke_timed] == [1, 2]
    assert (pile.final.shown, pile.below_cutoff, pile.verdict) == (on_screen, 60.25, Verdict.PASS)
    assert Change.objects.filter(via=Via.FIELD).count() == 1

    pdf = render_report(evaluation, test_pile="T-1")
    text = subprocess.check_output(["pdftotext", "-layout", "-", "-"], input=pdf).decode()
    printed = re.findall(r"(?<![\d.])(\d+) +7\.5 +31,425 +(?:43 +)?(\d+) ", text)
    assert sorted((int(depth), int(blows)) for depth, blows in printed) == list(
        enumerate(counts, 1)
    )


def test_a_whole_iowa_visit_offline(load, open_tablet):
    foundation = load("iowa-steel-diesel", piles=[{"number": "1"}, {"number": "2"}])
    tablet = open_tablet(foundation, timezone_id="America/Chicago")
    tablet.lose_signal()
    tablet.page.clock.set_fixed_time("2006-05-24T09:00:00-05:00")
    tablet.press("Start")
    tablet.fill()
    tablet.press("Stroke")
    tablet.fill(stroke=4.5)
    tablet.page.clock.set_fixed_time("2006-05-24T09:10:00-05:00")
    tablet.press("Pause", "Hammer trouble")
    tablet.reload()
    tablet.page.clock.set_fixed_time("2006-05-24T09:22:00-05:00")
    tablet.expect(signal_title="Paused", foot_detail="Down 12:00")
    tablet.press("Resume")
    tablet.page.clock.set_fixed_time("2006-05-24T09:40:00-05:00")
    tablet.final_set(penetration="7 1/4")
    tablet.expect(bearing="18.7", signal_title="Under bearing")

    tablet.page.clock.set_fixed_time("2006-05-25T08:00:00-05:00")
    tablet.reload()
    tablet.press("Retap", "Measure")
    tablet.fill(penetration=5.1, stroke=5)
    tablet.expect(bearing="28.0")
    tablet.press("Splice")
    tablet.fill(added=11, authorized_by="Project engineer")
    tablet.final_set(penetration=4.16, stroke=6)
    tablet.expect(bearing="38.1", signal_title="Pass")
    tablet.press("Cut-off")
    tablet.fill(cutoff=0.3)
    tablet.press("More", "Note")
    tablet.fill(remarks="<b>Boulder</b> at 20 ft")
    tablet.press("Next pile")
    tablet.expect(pile_name="Pile 2", signal_title="Ready")
    tablet.press("More", "Next pile")
    tablet.fill()
    tablet.expect(pile_name="Pile 3", status_title="2 piles only here")

    tablet.find_signal()
    tablet.expect_sent()
    first, _, added = evaluation_of(foundation).piles
    assert [each.shown for each in first.timeline] == ["18.7", "28.0", "38.1"]
    assert [each.date.day for each in first.timeline] == [24, 25, 25]
    assert (first.pile.start_time, first.pile.end_time) == (dt.time(9), dt.time(9, 40))
    assert (first.driving_minutes, first.pile.stoppages[0].reason) == (28, "Hammer trouble")
    assert (first.below_cutoff, first.pay.welds) == (52.7, 1)
    assert first.pile.extensions[0].welder == "Sample welder"
    assert first.pile.remarks == "<b>Boulder</b> at 20 ft"
    assert (added.number, added.pile.length) == ("3", 42)


def test_a_metric_pile_spliced_offline_in_mid_log(load, open_tablet):
    foundation = load("mndot-asd-metric", piles=[{"number": "1", "length": 8}])
    tablet = open_tablet(foundation)
    tablet.lose_signal()
    tablet.press("Start")
    tablet.fill(depth=7.5)
    tablet.feet(20, 20)
    tablet.expect(depth="8", stroke="2300", signal_title="Out of pile")
    before = tablet.page.locator("#bearing").inner_text()
    tablet.press("More", "Splice")
    tablet.fill(added=6)
    tablet.feet(20)
    after = tablet.page.locator("#bearing").inner_text()
    tablet.blows(12)
    tablet.final_set(penetration=30, moved=100)

    tablet.find_signal()
    tablet.expect_sent()
    (pile,) = evaluation_of(foundation).piles
    assert [(x.depth, x.length) for x in pile.log] == [(7.75, 8), (8, 8), (8.25, 14), (8.35, 14)]
    assert [x.shown for x in pile.log[1:3]] == [before, after]
    assert int(after) < int(before)
    assert (pile.log[-1].set, pile.final.length, pile.extensions) == (8.3, 14, ())


def test_offline_work_outlives_the_browser(
    browser, live_server, sign_in, pier, inspector, tmp_path
):
    def switch_on(**options):
        return browser.browser_type.launch_persistent_context(
            tmp_path,
            executable_path=next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None),
            args=CHROMIUM_FLAGS,
            base_url=live_server.url,
            **options,
        )

    with switch_on() as device:
        sign_in(device.pages[0], inspector)
        tablet = Tablet(device.pages[0], pier).open()
        tablet.lose_signal()
        tablet.feet(8, 9)
        tablet.blows(4)
        tablet.expect_stored()
        session = device.new_cdp_session(tablet.page)
        assert session.send("Page.getAppManifest")["errors"] == []
        assert session.send("Page.getInstallabilityErrors")["installabilityErrors"] == []

    with switch_on(offline=True) as device:
        page = device.pages[0]
        page.goto("/field/")
        expect(page.get_by_role("link", name="Pier 2")).to_contain_text("1 pile only here")
        page.get_by_role("link", name="Pier 2").click()
        Tablet(page, pier).expect(depth="2", blows="4", undo_label="blow")


def test_offline_dates_are_the_sites_and_net_time_survives_a_clock_change(open_tablet, pier):
    tablet = open_tablet(pier, timezone_id="America/Chicago")
    tablet.lose_signal()
    # Already November 1 in UTC. The clocks go back at 2 am.
    tablet.page.clock.set_fixed_time("2026-10-31T23:30:00-05:00")
    tablet.feet(10)
    tablet.page.clock.set_fixed_time("2026-11-01T01:15:00-06:00")
    tablet.final_set(penetration=2)
    tablet.press("More", "Log")
    tablet.expect_said("10/31/2026 · 23:30 to 01:15 · net 165 min")
    tablet.press("Close")

    tablet.find_signal()
    tablet.expect_sent()
    pile = evaluation_of(pier).pile("1")
    assert (pile.pile.date, pile.pile.end_time) == (dt.date(2026, 10, 31), dt.time(1, 15))
    assert pile.driving_minutes == 165


def test_offline_a_negative_elevation_is_typed_on_the_keypad_and_scrolling_leaves_it(tablet, pier):
    tablet.lose_signal()
    tablet.press("More", "Pile details")
    box = tablet.page.get_by_label("Cut-off elev.")
    box.click()
    tablet.press("3", "Point", "5", "7", "Delete", "Minus")
    box.hover()
    tablet.page.mouse.wheel(0, 300)
    tablet.page.keyboard.press("ArrowUp")
    expect(box).to_have_value("−3.5")
    tablet.fill()
    tablet.feet(6)
    tablet.expect(tip="−4.5")

    tablet.find_signal()
    tablet.expect_sent()
    assert stored(pier).pile.cutoff_elevation == -3.5


def test_a_foundation_never_opened_says_so_offline(tablet, iowa):
    tablet.page.goto("/field/")
    expect(tablet.page.get_by_role("link", name="North Abutment")).to_be_visible()
    tablet.lose_signal()
    tablet.page.get_by_role("link", name="North Abutment").click()
    tablet.expect_said("not on this device yet")


def test_a_signed_foundation_leaves_the_device_unless_it_holds_offline_work(tablet, iowa, mndot):
    tablet.blows(3)
    tablet.expect_stored()
    tablet.page.goto(f"/field/{iowa.pk}/")
    tablet.expect_said("Choose a pile")
    Foundation.objects.exclude(pk=mndot.pk).update(locked=True)
    tablet.page.get_by_role("link", name="Other foundations").click()
    tablet.expect_said("Open while you have a signal")
    expect(tablet.page.get_by_role("link", name="North Abutment")).to_have_count(0)
    tablet.expect_said("1 pile only here")
