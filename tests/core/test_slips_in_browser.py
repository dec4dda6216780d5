"""Fast fingers, forgotten rows and leaving in a hurry."""

import pytest
from playwright.sync_api import expect

from piledriving.services.records import record_of
from tests.core.keyboard import ENTER, TAB, bearing, keys, line, wait_until_saved
from tests.examples import example_data


@pytest.fixture
def page(page, sign_in, inspector, iowa):
    sign_in(page, inspector)
    page.goto(iowa.get_absolute_url())
    return page


def open_log(page):
    page.get_by_role("button", name="Log (8)").click()
    expect(line(page, "Pile 1, Log row 9")).to_be_visible()


def test_a_forgotten_log_row_is_inserted_and_a_wrong_one_removed(page, iowa):
    open_log(page)
    line(page, "Pile 1, Log row 3").get_by_label("Depth").focus()
    keys(page, ["Alt+i"], 17, TAB, ".9", ENTER)
    page.on("dialog", lambda question: question.accept())
    line(page, "Pile 1, Log row 5").get_by_role("button", name="Remove").click()
    expect(line(page, "Pile 1, Log row 5").get_by_label("Depth")).to_be_focused()
    page.get_by_role("link", name="Settings").click()
    page.wait_for_url("**/setup/")
    assert [row.depth for row in record_of(iowa).piles[0].log] == [10, 15, 17, 20, 30, 35, 38, 42]


def test_a_doubled_enter_stays_in_the_log(page, iowa):
    open_log(page)
    keys(page, ".3", ENTER, ENTER, ".2", ENTER)
    wait_until_saved(page, "Pile 1")
    pile = record_of(iowa).piles[0]
    assert (pile.cutoff, [row.set for row in pile.log[8:]]) == (0.4, [0.3, 0.2])


def test_keys_meant_for_a_log_never_change_the_final_drive(page):
    page.route("**/rows/**", lambda route: None)  # A server that is slow to answer.
    for name in ("Pile 2", "Pile 1"):
        stroke = line(page, name).get_by_label("Ram rise")
        stroke.focus()
        keys(page, ["Alt+l", "1", "0"])
        expect(stroke).to_have_value("5")
    expect(line(page, "Pile 2, Log row 1").get_by_label("Depth")).to_have_value("10")


def test_a_switch_turned_on_before_the_script_arrives_still_counts(page):
    held = []
    page.route("**/entry.js", lambda route: held.append(route))
    page.reload(wait_until="commit")
    page.get_by_label("Check the bearings written on paper").check()
    while not held:
        page.wait_for_timeout(20)
    held[0].continue_()
    expect(line(page, "Pile 2").get_by_label("Bearing on paper")).to_be_visible()


def test_an_old_pass_does_not_stand_beside_a_new_set(page):
    page.context.set_offline(True)
    line(page, "Pile 1").get_by_label("Avg. penetration").fill(".9")
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    expect(line(page, "Pile 1")).not_to_contain_text("Pass")
    page.context.set_offline(False)
    expect(bearing(page, "Pile 1")).to_have_text("17.1")


def test_a_changed_log_row_drops_its_bearing_while_another_is_wrong(page):
    open_log(page)
    line(page, "Pile 1, Log row 1").get_by_label("Avg. penetration").fill("x")
    line(page, "Pile 1, Log row 8").get_by_label("Avg. penetration").fill(".9")
    expect(bearing(page, "Pile 1, Log row 8")).to_have_text("")
    expect(bearing(page, "Pile 1, Log row 7")).to_have_text("35.0")


def test_a_refused_pile_is_named_until_it_is_mended(page):
    box = line(page, "Pile 1").get_by_label("Avg. penetration")
    box.fill(".3.")
    keys(page, ENTER, ENTER)
    page.get_by_role("button", name="Still to save: Pile 1").click()
    expect(box).to_be_focused()
    box.fill(".3")
    keys(page, ENTER)
    wait_until_saved(page, "Pile 1")
    expect(page.get_by_text("Still to save")).to_be_hidden()


def test_renaming_a_pile_does_not_drive_it(page, load):
    driven = example_data("iowa-steel-diesel")["piles"][0]
    foundation = load("iowa-steel-diesel", piles=[driven, {"number": "2"}])
    page.goto(foundation.get_absolute_url())
    line(page, "Pile 2").get_by_label("Pile no.").fill("2A")
    keys(page, ENTER)
    wait_until_saved(page, "Pile 2A")
    pile = record_of(foundation).piles[1]
    assert (pile.number, pile.date, pile.length, pile.final) == ("2A", None, None, None)


def test_signing_out_saves_first(page, iowa):
    page.on("dialog", lambda question: question.dismiss())
    line(page, "Pile 1").get_by_label("Length cut off").fill("2")
    page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("**/sign-in/**")
    assert record_of(iowa).piles[0].cutoff == 2


def test_the_settings_follow_a_new_material_and_ask_before_they_are_left(page):
    page.get_by_role("link", name="Settings").click()
    page.get_by_label("Material").select_option("concrete")
    expect(page.get_by_label("Size")).to_have_value("")

    page.on("dialog", lambda question: question.dismiss())
    with page.expect_event("dialog"):
        page.get_by_role("link", name="Home").click(no_wait_after=True)
    expect(page.get_by_label("Material")).to_have_value("concrete")
