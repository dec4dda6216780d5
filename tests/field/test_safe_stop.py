"""No Stop on a pile that is under bearing, and a Stop within a foot on one that is not."""

import random
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from tests.examples import example
from tests.field.drives import FIRST_MARK, Drive, replay
from tests.field.tablet import stored

NO_MINIMUM_TIP = {"required_bearing": 200, "minimum_tip_elevation": None, "accept_setup": False}
RECORD = example("mndot-lrfd-shell-redrive", foundation=NO_MINIMUM_TIP, piles=[])
# The fewest blows a foot that give 200 tons, at each stroke.
NEEDED = {6.5: 50, 7: 44, 7.5: 39, 8: 35, 8.5: 32}

LARGEST_TEXT = """() => [...document.querySelectorAll("#screen strong")]
    .filter((each) => each.checkVisibility())
    .map((each) => [parseFloat(getComputedStyle(each).fontSize), each.id])
    .sort(([a], [b]) => b - a)[0][1]"""


def uneven(seeded, within):
    return lambda: seeded.uniform(-within, within)


def ending_at(seeded, over, error, **more):
    """Five feet, the last two taking `over` blows more than bearing needs."""
    stroke = seeded.choice(list(NEEDED))
    last = NEEDED[stroke] + over
    counts = [round(last * share) for share in (0.3, 0.5, 0.75, 1, 1)]
    return Drive.tapped(counts, [stroke - 0.5, stroke - 0.2, *[stroke] * 3], error, **more)


def stops(outcome):
    return [x["foot"] for x in outcome["shown"] if x["kind"] in {"stop", "pass", "refusal"}]


@pytest.fixture
def blank_page(page):
    page.goto("/field/")
    return page


@pytest.fixture
def started(load, open_tablet):
    def started(**pile):
        planned = [{"number": "1", "length": 70, **pile}]
        foundation = load("mndot-lrfd-shell-redrive", foundation=NO_MINIMUM_TIP, piles=planned)
        tablet = open_tablet(foundation)
        tablet.start(FIRST_MARK)
        return tablet, foundation

    return started


def test_seeded_piles_get_no_false_stop_and_good_ones_get_theirs_within_a_foot(blank_page):
    seeded = random.Random(12)
    errors = [uneven(seeded, 100), uneven(seeded, 150), lambda: seeded.gauss(0, 120)]
    weak = [ending_at(seeded, seeded.choice([-1, -1, -2, -12]), x) for x in errors * 25]
    for drive in weak[::3]:  # Some inspectors also miss taps.
        drive.feet = [[tap for tap in foot if seeded.random() > 0.08] for foot in drive.feet]
    flat = [ending_at(seeded, -12, x, batter=3) for x in errors]
    unmarked = [ending_at(seeded, seeded.randint(-14, -2), x, unmarked=3) for x in errors * 8]
    good = [ending_at(seeded, seeded.randint(2, 12), x) for x in errors[:2] * 25]
    good.append(Drive.tapped([12, 14, 45, 46], [7.5] * 4, errors[0]))  # A hard layer.

    under = weak + flat + unmarked
    assert {drive.bears_from(RECORD) for drive in under} == {None}
    outcomes = replay(blank_page, RECORD, under + good)
    assert [stops(each) for each in outcomes[: len(under)]] == [[]] * len(under)
    for drive, outcome in zip(good, outcomes[len(under) :], strict=True):
        assert stops(outcome)[0] - drive.bears_from(RECORD) in {0, 1}
    for drive, outcome in zip(weak, outcomes, strict=False):
        assert -0.35 < outcome["log"][-1]["stroke"] - drive.strokes[-1] <= 0
    assert {x["shown"][-1]["title"] for x in outcomes[len(weak) :][: len(flat)]} == {
        "Stroke needed"
    }


def test_what_the_taps_cannot_vouch_for_gives_no_stop(blank_page):
    def steady(counts, strokes=None):
        return Drive.tapped(counts, strokes or [7.5] * len(counts), lambda: 0)

    seeded = random.Random(3)
    doubled, erratic = steady([30, 37]), steady([30, 46])
    doubled.feet[1] = sorted(doubled.feet[1] + [tap + 120 for tap in doubled.feet[1][5:8]])
    start = erratic.feet[0][-1]
    gaps = [seeded.choice([400, 900, 2300, 5000, 9000]) for _ in range(46)]
    erratic.feet[1] = [start := start + gap for gap in gaps]
    slowed = steady([30, 38, 40], [7.5, 7.5, 6.5])

    outcomes = replay(blank_page, RECORD, [doubled, erratic, slowed, steady([3, 2, 9])])
    assert [stops(each) for each in outcomes] == [[]] * 4
    titles = [each["shown"][-1]["title"] for each in outcomes[:3]]
    assert titles == ["Check the count", "Stroke needed", "Keep driving"]

    def marks(outcome):
        return [[x for x in ("timed", "carried") if f"stroke_{x}" in row] for row in outcome["log"]]

    assert marks(outcomes[1]) == [["timed"], ["carried"]]
    assert marks(outcomes[3]) == [["carried"], ["carried"], ["timed"]]


def test_a_pile_that_stands_still_gets_a_call_for_a_set_long_before_238_blows(blank_page):
    deep = example("mndot-lrfd-shell-redrive", foundation={"minimum_tip_elevation": 900}, piles=[])
    drives = [Drive.tapped([n, n, 200], [7.5] * 3, lambda: 0) for n in (20, 60, 100)]
    asked = [
        next(x["blows"] for x in each["shown"] if x["title"] == "Take a set" and x["foot"] == 2)
        for each in replay(blank_page, deep, drives)
    ]
    assert asked == [50, 90, 120]


def test_uneven_taps_on_the_page_stop_at_the_foot_that_bears_and_not_before(started):
    tablet, _ = started()
    drive = Drive.tapped([25, 32, 38, 42], [7.5] * 4, uneven(random.Random(5), 150))
    last = 0
    for taps, title in zip(drive.feet, ["Keep driving"] * 3 + ["Stop"], strict=True):
        tablet.tap([later - earlier for earlier, later in pairwise([last, *taps])])
        last = taps[-1]
        tablet.feet(0)
        tablet.expect(signal_title=title)
    assert tablet.page.evaluate(LARGEST_TEXT) == "signal-title"

    # The set says more than the row did, so one more blow must not bring the Stop back.
    tablet.final_set(penetration=4)
    tablet.expect(signal_title="Under bearing")
    tablet.blows(1)
    tablet.expect(signal_title="Keep driving")


def test_a_missed_mark_shows_amber_and_its_row_can_be_split(started, axe):
    tablet, foundation = started()
    tablet.feet(26, 27)
    tablet.blows(40)
    tablet.expect(signal_title="Drive to the mark")
    tablet.feet(15)
    tablet.expect(signal_detail="55 blows after 27. Take a set, or check the mark.")
    axe(tablet.page)
    tablet.press("Split the row")
    tablet.expect(signal_title="Keep driving", depth="54")
    tablet.expect_sent()
    rows = [(row.depth, row.blows) for row in stored(foundation).pile.log]
    assert rows == [(51, 26), (52, 27), (53, 28), (54, 27)]


def test_no_stroke_is_asked_for_before_the_taps_could_give_one(started):
    tablet, _ = started()
    tablet.expect(signal_title="Counting", signal_detail="Tap each blow and each mark.")


def test_a_flat_batter_asks_for_the_stroke_and_passes_nothing_without_one(started):
    tablet, _ = started(batter=3)
    tablet.feet(30, 45)
    tablet.expect(signal_title="Stroke needed", bearing="–", needed="–")
    tablet.final_set(penetration=2)
    tablet.fill()  # Save anyway, with no stroke.
    tablet.expect(signal_title="Stroke needed")
    tablet.press("Give the stroke")
    tablet.fill(stroke=7.5)
    tablet.expect(signal_title="Pass")


def test_a_carried_stroke_says_how_old_it_is(started):
    tablet, foundation = started()
    tablet.feet(20)
    tablet.press("Type")
    tablet.fill(blows=25)
    tablet.expect(stroke="7.5", stroke_note="25 blows ago")
    tablet.expect_sent()
    row = stored(foundation).pile.log[-1]
    assert (row.stroke, row.stroke_timed, row.stroke_carried) == (7.5, False, True)


def test_a_blow_before_start_logs_nothing_until_a_mark_is_given(tablet, pier):
    tablet.blows(12)
    tablet.page.keyboard.press("Enter")
    tablet.page.keyboard.press("PageDown")
    tablet.fill(depth=31)
    tablet.feet(9)
    tablet.sync()
    tablet.expect_sent()
    (row,) = stored(pier).pile.log
    assert (row.depth, row.blows, row.note) == (32, 10, "12 blows before the first mark.")


def test_a_clicker_counts_under_a_note_that_escape_does_not_drop(started):
    tablet, foundation = started()
    page = tablet.page
    tablet.tap([1400] * 7 + [90, 1310, 1400])
    tablet.expect(blows="10", blow_note="1 doubled?")
    tablet.press("Undo")
    tablet.expect(blows="9", blow_note="")

    tablet.press("More", "Note")
    page.keyboard.type("A boulder")
    for key in ["PageDown", "ArrowRight", "PageUp", "PageDown", "Escape", "Escape", "Escape"]:
        page.keyboard.press(key)
    tablet.expect(dialog_count="1 blow")
    expect(page.locator("#field-remarks")).to_have_value("A boulder")
    tablet.fill()
    tablet.expect(depth="51", foot_detail="Last: 10 blows", status_title="1 blow only here")
    assert stored(foundation).pile.remarks == "A boulder"
