"""The driving screen: its controls, its timing, its signals, and its fitness for gloves."""

import random

import pytest
from playwright.sync_api import expect

from piledriving.agencies.results import Verdict
from piledriving.services.records import evaluation_of
from tests.field.tablet import PHONE, Tablet, stored

SIZES = [PHONE, {"width": 740, "height": 360}, {"width": 820, "height": 1180}]
TOO_SMALL = """() => [...document.querySelectorAll("button, a, input, textarea")]
    .filter((target) => target.checkVisibility())
    .filter((target) => Math.min(target.offsetWidth, target.offsetHeight) < 56)
    .map((target) => target.outerHTML)"""
SCROLLS = """() => document.documentElement.scrollHeight > innerHeight
    || document.documentElement.scrollWidth > innerWidth"""


def test_touch_keys_and_a_clicker_each_count_once(open_tablet, pier):
    tablet = open_tablet(pier, has_touch=True)
    page = tablet.page
    tablet.start()
    page.locator("#blow").tap()
    page.locator("#blow").click()
    for key in ["Space", "PageDown", "ArrowRight"]:
        page.keyboard.press(key)
    page.keyboard.down("Space")
    page.keyboard.down("Space")  # Held down.
    page.keyboard.up("Space")
    tablet.expect(blows="6")

    tablet.press("Undo")
    page.keyboard.press("Space")  # Undo has the focus, and must not be pressed.
    page.locator("#foot").tap()
    tablet.expect(blows="0", depth="1", foot_detail="Last: 6 blows")
    tablet.blows(2)
    page.keyboard.press("PageUp")
    tablet.expect(depth="2", foot_detail="Last: 2 blows")


def test_a_glove_that_lands_as_two_fingers_is_one_blow(open_tablet, pier):
    tablet = open_tablet(pier, has_touch=True)
    tablet.start()
    session = tablet.page.context.new_cdp_session(tablet.page)
    fingers = [{"id": n, "x": 150 + 20 * n, "y": 560} for n in range(2)]
    session.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": fingers})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    tablet.feet(0)
    tablet.expect(foot_detail="Last: 1 blow")


def test_blows_counted_from_no_mark_give_no_bearing(tablet):
    tablet.blows(60)
    tablet.expect(signal_title="Counting", bearing="–", stroke="7.5")


def test_undo_goes_back_to_a_pile_not_begun(tablet, pier):
    before = stored(pier).pile
    tablet.feet(2)
    tablet.sync()
    tablet.expect_sent()
    tablet.press("Undo")
    tablet.expect(depth="0", blows="2")
    tablet.press("Undo", "Undo", "Undo")
    tablet.expect(signal_title="Ready", foot_title="Start")
    tablet.expect_sent()
    assert stored(pier).pile == before


def test_a_doubled_mark_is_one_and_a_later_empty_one_is_a_row(tablet):
    mark = """(timeStamp) => dispatchEvent(Object.defineProperty(
        new KeyboardEvent("keydown", {key: "Enter"}), "timeStamp", {value: timeStamp}))"""
    tablet.start()
    tablet.blows(3)
    for moment in (5000, 5150):
        tablet.page.evaluate(mark, moment)
    tablet.expect(depth="1")
    tablet.page.evaluate(mark, 7000)
    tablet.expect(depth="2", foot_detail="Last: 0 blows", bearing="–")


def test_slips_are_mended_without_losing_blows(tablet, pier):
    tablet.feet(8, 9, 4)
    tablet.blows(6)
    tablet.press("More", "Take back the last mark")
    tablet.feet(0)
    tablet.press("Depth")
    tablet.page.get_by_label("move the whole log").check()
    tablet.fill(depth=13)
    tablet.press("More", "Log", "11 8")
    tablet.fill(blows=7)
    tablet.press("12 9", "Remove row", "Close")
    tablet.expect_sent()
    assert [(row.depth, row.blows) for row in stored(pier).pile.log] == [(11, 7), (13, 10)]


def test_a_typed_count_is_checked_and_an_unlikely_one_queried(tablet, pier):
    tablet.press("Type")
    tablet.fill(depth=-1, blows=2.5, stroke="7..5")
    for message in ["Cannot be less than 0.", "Must be a whole number.", "“7..5” is not a number."]:
        tablet.expect_said(message)
    tablet.fill(depth=20, blows=28, stroke=75)
    tablet.expect_said("Stroke: 75 ft is unusual.")
    tablet.fill(stroke=7.5)
    tablet.expect(depth="20", bearing="162")
    tablet.expect_sent()
    (row,) = stored(pier).pile.log
    assert (row.blows, row.stroke, row.stroke_timed) == (28, 7.5, False)


def test_the_stroke_holds_against_missed_and_doubled_taps_and_stops(page):
    seeded, cases = random.Random(11), []
    for _ in range(500):
        beat = seeded.uniform(1000, 1700)
        taps = [n * beat + seeded.uniform(-60, 60) for n in range(seeded.randint(12, 40))]
        slip, at = seeded.choice(["missed", "doubled", "stopped"]), seeded.randint(1, len(taps) - 2)
        if slip == "missed":
            del taps[at]
        elif slip == "doubled":
            taps.insert(at + 1, taps[at] + seeded.uniform(30, 0.6 * beat))
        else:
            stop = seeded.uniform(6000, 60000)
            taps[at:] = [tap + stop for tap in taps[at:]]
        cases.append((beat, slip, taps))
    erratic = [0, 400, 2100, 2700, 5600, 6500, 10900, 11400, 13700, 17500, 18600, 24000]

    page.goto("/field/")
    *rhythms, too_few, unsteady = page.evaluate(
        "async (runs) => runs.map((await import('/static/field/timing.js')).rhythmOf)",
        [*(taps for _, _, taps in cases), [0, 1400, 2800], erratic],
    )
    assert (too_few, unsteady) == (None, None)
    for (beat, slip, _), rhythm in zip(cases, rhythms, strict=True):
        assert rhythm["seconds"] * 1000 == pytest.approx(beat, rel=0.02)
        assert (len(rhythm["missed"]), len(rhythm["doubled"])) == (
            slip == "missed",
            slip == "doubled",
        )


def test_a_measured_stroke_overrides_timing_until_it_is_let_go(tablet, pier):
    tablet.start()
    tablet.tap([1400] * 6 + [2800, 1400, 90, 1310, 1400])
    tablet.expect(stroke="7.5", stroke_note="timed, 43/min", blow_note="1 doubled? 1 missed?")
    tablet.press("Stroke")
    tablet.fill(stroke=8)
    tablet.feet(2)
    tablet.press("Stroke", "Use timing")
    tablet.feet(12)
    tablet.sync()
    tablet.expect_sent()
    assert [(x.stroke, x.stroke_timed) for x in stored(pier).pile.log] == [(8, False), (7.5, True)]


@pytest.mark.parametrize(
    ("name", "pile"),
    [("iowa-timber-gravity", {"weight": 900}), ("iowa-steel-diesel", {"batter": 3})],
)
def test_timing_gives_no_stroke_where_it_does_not_hold(load, open_tablet, name, pile):
    tablet = open_tablet(load(name, piles=[{"number": "1", "length": 30, **pile}]))
    tablet.expect(signal_title="Ready")
    tablet.blows(12)
    tablet.expect(
        stroke="–", signal_title="No bearing", signal_detail="Give a stroke or a measured energy."
    )


def test_it_signals_at_the_very_blow_that_reaches_bearing_and_again_at_refusal(tablet):
    tablet.page.evaluate("() => { window.buzzes = []; navigator.vibrate = (x) => buzzes.push(x); }")
    tablet.press("Start")
    tablet.fill(depth=56)
    tablet.blows(38)
    tablet.expect(needed="39", signal_title="Keep driving")
    tablet.blows(1)
    tablet.expect(signal_title="Stop", bearing_label="At least, tons", bearing="201")
    assert max(tablet.page.evaluate("buzzes.at(-1)")) >= 500
    tablet.blows(200)
    tablet.expect(signal_title="Refusal")


def test_bearing_alone_is_no_reason_to_stop_while_the_depth_is_unknown(tablet):
    tablet.final_set(penetration=2)
    tablet.expect(signal_title="Unconfirmed")
    tablet.press("Correct")
    tablet.fill(cutoff=20)
    tablet.expect(signal_title="Not deep enough", tip="955.8")


def test_a_stroke_that_the_hammer_cannot_make_is_no_reason_to_stop(load, open_tablet):
    planned = [{"number": "1", "length": 42}]
    tablet = open_tablet(load("iowa-steel-diesel", hammer={"max_stroke": 7}, piles=planned))
    tablet.feet(30)
    tablet.expect(signal_title="Unconfirmed", stroke_note="over maximum!")


def test_accepted_setup_lowers_the_bearing_to_drive_to(load, open_tablet):
    foundation = load("mndot-lrfd-shell-redrive")
    helped = next(
        x for x in evaluation_of(foundation).piles if x.verdict is Verdict.PASS_WITH_SETUP
    )
    tablet = open_tablet(foundation, query=f"?pile={helped.number}")
    tablet.expect(pile_name=f"Pile {helped.number}", signal_title="Pass with set-up")
    expect(tablet.page.locator("#bearing-note")).to_contain_text("with set-up · Mn/DOT LRFD")


def test_the_screen_is_kept_awake(page, sign_in, inspector, pier):
    page.add_init_script("WakeLock.prototype.request = async (kind) => (window.lock = { kind })")
    sign_in(page, inspector)
    Tablet(page, pier).open()
    assert page.evaluate("lock.kind") == "screen"
    page.evaluate(
        "lock.onrelease(); lock = null; document.dispatchEvent(new Event('visibilitychange'))"
    )
    assert page.evaluate("lock.kind") == "screen"


def test_everything_is_big_enough_for_gloves_and_fits_the_screen(tablet, axe):
    tablet.feet(8, 9, 10, 11, 12, 13)
    for size in SIZES:
        tablet.page.set_viewport_size(size)
        assert not tablet.page.evaluate(SCROLLS)
        for opened in [
            [],
            ["Type"],
            ["More"],
            ["More", "Log"],
            ["More", "Pile details"],
            ["Pile 1"],
        ]:
            tablet.press(*opened)
            assert tablet.page.evaluate(TOO_SMALL) == []
            if size is PHONE:
                axe(tablet.page)
            tablet.page.keyboard.press("Escape")
