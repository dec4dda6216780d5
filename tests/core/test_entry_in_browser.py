import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from piledriving.models import Foundation, Pile
from piledriving.record_file import changed
from piledriving.services.foundations import update_foundation
from piledriving.services.piles import save_pile
from piledriving.services.records import evaluation_of, pile_of, setup_of
from tests.core.keyboard import ENTER, TAB, bearing, keys, line, set_up, wait_until_saved
from tests.examples import assert_as_expected, example_data


@pytest.fixture
def page(page, sign_in, inspector):
    sign_in(page, inspector)
    return page


def stored():
    return evaluation_of(Foundation.objects.get())


def test_the_steel_example_is_typed_from_the_keyboard_and_printed(page):
    data = example_data("iowa-steel-diesel")
    set_up(page, data, "Iowa DOT", count=5, **{"hammer-ram_weight": "4,850"})
    page.get_by_label("Check the bearings written on paper").check()

    line(page, "Pile 1").get_by_label("Date driven").focus()
    keys(page, "5/24/06", TAB, TAB, ".4", TAB, ".362", TAB, "5")
    expect(bearing(page, "Pile 1")).to_have_text("37.0")
    expect(line(page, "Pile 1")).to_contain_text("✓ Pass")
    expect(line(page, "Pile 1")).to_contain_text("≤ 0.388 in")

    keys(page, ["Alt+l"])
    expect(line(page, "Pile 1, Log row 1").get_by_label("Depth")).to_be_focused()
    for index, row in enumerate(data["piles"][0]["log"]):
        if index:
            keys(page, ENTER, ["Shift+Tab"])
        keys(page, row["depth"], TAB, row["set"], TAB, row["stroke"])
    expect(bearing(page, "Pile 1, Log row 7")).to_have_text("35.0")
    keys(page, ["Alt+l"])

    for pile in data["piles"][1:]:
        # The date and length carry down. The stroke is typed, or filled down on request.
        keys(page, ENTER)
        line(page, f"Pile {pile['number']}").get_by_label("Length cut off").focus()
        keys(page, "0", TAB, pile["final"]["set"], TAB)
        keys(page, "4 1/2" if pile["number"] == "3" else ["Control+d"])
        keys(page, TAB * 4, pile["final"]["reported_bearing"])
        for retap in pile.get("redrives", ()):
            keys(page, ["Alt+r"], "5/25/06", TAB, "5'", TAB, retap["set"])
        added = pile["extensions"][0]
        keys(page, ["Alt+x", "Delete"], TAB, "11'-0\"", TAB, added["cutoff"])
        keys(page, TAB, 6, TAB, added["set"])
        keys(page, TAB, 1)
    expect(bearing(page, "Pile 5, Extension 1")).to_have_text("40.0")
    expect(line(page, "Pile 5")).to_contain_text("✗ Fail")

    # Straight to the link, with the last row not yet saved.
    with page.expect_response("**/report.pdf") as printed:
        page.get_by_role("link", name="Print a draft").click()
    assert_as_expected("iowa-steel-diesel", stored().as_data())
    pdf = PdfReader(io.BytesIO(page.request.get(printed.value.url).body()))
    assert "254" in pdf.pages[0].extract_text()


def test_the_timber_example_is_weighed_from_its_circumference(page):
    data = example_data("iowa-timber-gravity")
    timber = {"species": "Pine-Southern Yellow", "condition": "treated"}
    data["pile_type"] |= {**timber, "circumferences": "32.34, 32.34"}
    set_up(page, data, "Iowa DOT")

    line(page, "New pile").get_by_label("Date driven").focus()
    keys(page, "6/27/06", TAB, TAB)
    for pile in data["piles"]:
        keys(page, pile["cutoff"], TAB, pile["final"]["set"], TAB, 5)
        if "batter" in pile:
            keys(page, TAB, "1:4")
        keys(page, ENTER)
    wait_until_saved(page, "Pile 5")
    expect(page.locator(".totals")).to_contain_text("150.0 ft")
    assert_as_expected("iowa-timber-gravity", stored().as_data())


def test_a_test_pile_and_its_foundation_are_typed(page):
    data = example_data("mndot-lrfd-h-pile")
    set_up(page, data, "Mn/DOT, US", count=2, test_count=1)
    line(page, "Pile T-1").get_by_label("Date driven").focus()
    keys(page, "11/8/05", TAB, TAB, 11, TAB, 9, TAB, '3/4"/10')
    expect(bearing(page, "Pile T-1")).to_have_text("392")

    keys(page, ["Alt+l"])
    expect(line(page, "Pile T-1, Log row 1").get_by_label("Distance")).to_be_focused()
    first, *rest = data["piles"][0]["log"][:5]
    keys(page, first["depth"], TAB, first["stroke"], TAB, TAB, first["blows"], ENTER)
    for row in rest:
        keys(page, row["stroke"], TAB, TAB, row["blows"], ENTER)
    expect(bearing(page, "Pile T-1, Log row 5")).to_have_text("73")
    expect(page.locator(".plot svg")).to_be_visible()

    line(page, "Pile 1").get_by_label("Actual cut-off").focus()
    keys(page, 7.8, TAB, 8.5, TAB, ".075", ENTER, 7.7, TAB, 8.5, TAB, ".088", ENTER)
    wait_until_saved(page, "Pile 2")
    piles = stored().piles
    assert [each.bearing for each in piles] == [392, 381, 364]
    assert [(x.depth, x.bearing) for x in piles[0].log] == [
        (10, 76), (11, 62), (12, 69), (13, 59), (14, 73),
    ]  # fmt: skip


def test_bad_input_is_kept_beside_its_error_and_the_improbable_is_queried(page, iowa):
    page.goto(iowa.get_absolute_url())
    box = line(page, "Pile 1").get_by_label("Avg. penetration")
    box.fill("-.3")
    keys(page, ENTER)
    expect(line(page, "Pile 1").get_by_role("alert")).to_contain_text("Cannot be less than 0")
    expect(page.get_by_text("Not saved: see the marked box")).to_be_visible()
    expect(box).to_have_value("-.3")
    expect(bearing(page, "Pile 1")).to_have_text("")
    assert stored().piles[0].final.set == 0.362

    box.fill("36")
    expect(page.locator(".notes").first).to_contain_text("Did you mean 0.36?")


def test_passing_through_a_row_changes_nothing(page, load):
    driven = example_data("iowa-steel-diesel")["piles"][0]
    page.goto(load("iowa-steel-diesel", piles=[driven, {"number": "2"}]).get_absolute_url())
    line(page, "Pile 1").get_by_label("Ram rise").focus()
    keys(page, ["ArrowDown"])
    expect(line(page, "Pile 2").get_by_label("Date driven")).to_have_value("5/24/2006")
    page.mouse.wheel(0, 200)
    keys(page, ["ArrowDown"], ["ArrowUp"], ["ArrowUp"])
    expect(line(page, "Pile 2").get_by_label("Date driven")).to_have_value("")
    assert list(Pile.objects.values_list("version", flat=True)) == [1, 1]


@pytest.mark.parametrize(
    ("choice", "cutoff", "set_"), [("Keep mine", 0.4, 0.3), ("Take theirs", 1, 0.362)]
)
def test_two_people_never_overwrite_each_other_unseen(page, iowa, engineer, choice, cutoff, set_):
    page.goto(iowa.get_absolute_url())
    row = iowa.piles.get(number="1")
    theirs = changed(pile_of(row), cutoff=1)
    save_pile(actor=engineer, foundation=iowa, pile=theirs, uid=row.uid, version=1)

    line(page, "Pile 1").get_by_label("Avg. penetration").fill(".3")
    keys(page, ENTER)
    expect(page.locator(".conflict")).to_contain_text("Length cut off (ft)10.4")
    assert pile_of(row) == theirs
    page.get_by_role("button", name=choice).click()
    expect(page.locator(".pile .state").first).not_to_contain_text("Not saved")
    expect(line(page, "Pile 1").get_by_label("Length cut off")).to_have_value(str(cutoff))
    assert (pile_of(row).cutoff, pile_of(row).final.set, len(pile_of(row).log)) == (cutoff, set_, 8)


def test_a_change_that_touches_no_box_is_merged(page, iowa, engineer):
    page.goto(iowa.get_absolute_url())
    row = iowa.piles.get(number="1")
    moved = changed(pile_of(row), x=3, y=2)
    save_pile(actor=engineer, foundation=iowa, pile=moved, uid=row.uid, version=1)
    line(page, "Pile 1").get_by_label("Avg. penetration").fill(".3")
    keys(page, ENTER)
    wait_until_saved(page, "Pile 1")
    assert (pile_of(row).x, pile_of(row).final.set) == (3, 0.3)


def test_typing_outlives_a_lost_signal_and_a_lost_session(page, iowa, sign_in, inspector):
    page.goto(iowa.get_absolute_url())
    page.context.set_offline(True)
    line(page, "Pile 1").get_by_label("Length cut off").fill("2")
    keys(page, ENTER)
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    page.context.clear_cookies(name="sessionid")
    page.context.set_offline(False)
    expect(page.get_by_text("You are signed out")).to_be_visible()
    sign_in(page, inspector)
    wait_until_saved(page, "Pile 1")
    assert stored().piles[0].pile.cutoff == 2


def test_bearings_follow_settings_changed_in_another_tab(page, iowa, engineer):
    page.goto(iowa.get_absolute_url())
    expect(bearing(page, "Pile 1")).to_have_text("37.0")
    setup = setup_of(iowa)
    lighter = changed(setup, hammer=changed(setup.hammer, cap_weight=1000))
    update_foundation(actor=engineer, foundation=iowa, setup=lighter, version=1)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(bearing(page, "Pile 1")).to_have_text("41.4")


def test_a_hammer_picked_from_the_catalogue_is_filled_in(page, mndot):
    page.goto(f"{mndot.project.get_absolute_url()}foundations/new/")
    name = page.get_by_label("Make and model")
    name.fill("D19-42")
    option = page.locator("#hammer-catalogue option").first
    expect(option).to_be_attached()
    # A browser's own list cannot be clicked from here; picking from it does just this.
    name.evaluate("(box, picked) => (box.value = picked)", option.get_attribute("value"))
    name.dispatch_event("input")
    expect(page.get_by_label("Weight of ram")).not_to_have_value("")
    expect(page.get_by_text("own data sheet, which governs")).to_be_visible()


def test_a_guest_reads_but_cannot_type(new_page, sign_in, guest, iowa):
    page = new_page()
    sign_in(page, guest)
    page.goto(iowa.get_absolute_url())
    expect(bearing(page, "Pile 4, Retap 1")).to_have_text("28.0")
    expect(line(page, "Pile 1").get_by_label("Ram rise")).not_to_be_editable()
    expect(line(page, "New pile")).to_have_count(0)


@pytest.mark.parametrize("width", [360, 1366])
def test_the_pages_fit_and_are_accessible(page, axe, iowa, mndot, width):
    page.set_viewport_size({"width": width, "height": 800})
    project, pile = mndot.project.get_absolute_url(), mndot.piles.first().get_absolute_url()
    for path in (
        iowa.get_absolute_url(), f"{iowa.get_absolute_url()}setup/", mndot.get_absolute_url(),
        "/projects/", project, f"{project}pay/", f"{project}cutoffs/", pile, f"{pile}equipment/",
    ):  # fmt: skip
        page.goto(path)
        if page.locator("#grid").count():
            expect(page.get_by_role("heading", name="Findings")).to_be_visible()
            page.get_by_role("button", name="Log (").click()
            expect(page.locator(".plot svg")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path
        axe(page)


def test_a_conflict_leaves_out_a_box_that_is_only_spelled_differently(page, iowa, engineer):
    page.goto(iowa.get_absolute_url())
    line(page, "Pile 1").get_by_label("Date").fill("5/23/06")
    keys(page, ENTER)
    wait_until_saved(page, "Pile 1")
    row = iowa.piles.get(number="1")
    theirs = changed(pile_of(row), cutoff=1)
    save_pile(actor=engineer, foundation=iowa, pile=theirs, uid=row.uid, version=row.version)
    line(page, "Pile 1").get_by_label("Avg. penetration").fill(".3")
    keys(page, ENTER)
    expect(page.locator(".conflict tbody th")).to_have_text(
        [re.compile("cut off"), re.compile("penetration")]
    )
