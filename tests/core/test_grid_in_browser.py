"""The entry grid's spreadsheet habits, and its way with a doubted figure."""

import datetime as dt
import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from piledriving.models import Change
from piledriving.services.records import record_of
from tests.core.keyboard import ENTER, TAB, bearing, keys, line, wait_until_saved
from tests.examples import example_data
from tests.review.cast import bridge_office, bridges, dlse, in_district, walk  # noqa: F401

PASTE = """(text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const paste = new ClipboardEvent("paste", { clipboardData, bubbles: true });
    document.activeElement.dispatchEvent(paste);
}"""


@pytest.fixture
def timber(load, page, sign_in, inspector):
    foundation = load(in_district("iowa-timber-gravity"))
    sign_in(page, inspector)
    page.goto(foundation.get_absolute_url())
    return foundation


def box(page, pile, label):
    return line(page, pile).get_by_label(label)


def test_a_slipped_set_is_unconfirmed_until_it_is_corrected_and_signed(page, timber, walk):  # noqa: F811
    box(page, "Pile 2", "Avg. penetration").fill(".065")
    expect(line(page, "Pile 2")).to_contain_text("? Unconfirmed")
    expect(line(page, "Pile 2")).not_to_contain_text("Pass")
    expect(page.locator(".doubt")).to_contain_text("A set of 0.065 in is under a third")

    page.get_by_role("link", name="Check and sign").last.click()
    expect(page.get_by_text("Pile 2 is unconfirmed. Correct or confirm").first).to_be_visible()
    expect(page.get_by_label("Password")).to_have_count(0)
    page.get_by_role("link", name="Correct pile 2").click()
    expect(box(page, "Pile 2", "Avg. penetration")).to_be_focused()
    keys(page, ".62", ENTER)
    wait_until_saved(page, "Pile 2")
    expect(line(page, "Pile 2")).to_contain_text("29.0✓ Pass")

    report = walk(timber)
    report.sign(), report.submit()
    sealed = report.report.revision.documents.get().content
    front = PdfReader(io.BytesIO(sealed)).pages[0].extract_text()
    assert "29.0" in front
    assert "Unconfirmed" not in front


def test_one_reading_is_confirmed_until_its_figures_change(page, timber, inspector):
    box(page, "Pile 2", "Avg. penetration").fill(".1")
    page.get_by_role("button", name="Confirm").click()
    expect(line(page, "Pile 2")).to_contain_text("✓ Pass")
    confirming = Change.objects.first()
    assert (confirming.actor, confirming.differences[-1]["path"]) == (inspector, "final.confirmed")

    box(page, "Pile 2", "Remarks").fill("Boulder")
    keys(page, ENTER)
    wait_until_saved(page, "Pile 2")
    assert record_of(timber).piles[1].final.confirmed

    box(page, "Pile 2", "Ram rise").fill("45")
    expect(page.locator(".doubt")).to_contain_text("A ram rise of 45 ft")
    expect(page.get_by_role("button", name="Confirm")).to_be_hidden()
    page.get_by_role("link", name="Correct").click()
    keys(page, "4.5", ENTER)
    wait_until_saved(page, "Pile 2")
    expect(line(page, "Pile 2")).to_contain_text("? Unconfirmed")


def test_a_block_is_previewed_pasted_and_undone(page, timber):
    before = record_of(timber).piles
    box(page, "Pile 5", "Length cut off").focus()
    page.evaluate(PASTE, 'Cut\tSet\tRise\tX\r\n1\t.6\t5\r\n2\t.7\t5\t"a\nb"\r\n')
    preview = page.get_by_role("dialog")
    expect(preview.locator("tbody tr")).to_have_text(
        ["Pile 51 (was 0.5).6 (was 0.63)5", "New pile 62.75a b"]
    )
    expect(preview).to_contain_text("Your headings are not read")
    preview.get_by_label("Column 4").select_option("remarks")
    assert record_of(timber).piles == before
    preview.get_by_role("button", name="Paste").click()
    wait_until_saved(page, "Pile 6")
    pasted = record_of(timber).piles[4:]
    assert [(x.number, x.cutoff, x.final.set, x.remarks) for x in pasted] == [
        ("5", 1, 0.6, ""), ("6", 2, 0.7, "a\nb"),
    ]  # fmt: skip

    keys(page, ["Control+z"])
    expect(line(page, "Pile 6")).to_have_count(0)
    expect(page.locator(".totals")).to_contain_text("150.0 ft")
    assert record_of(timber).piles == before


def test_escape_undo_and_fill_down(page, timber):
    set_ = box(page, "Pile 1", "Avg. penetration")
    set_.fill("9")
    keys(page, ["Escape"])
    expect(set_).to_have_value("0.65")
    keys(page, ["Control+d"])
    expect(page.get_by_text("is not filled down")).to_be_visible()

    box(page, "Pile 3", "Heat").fill("H7")
    page.get_by_role("button", name="Fill down").click()
    wait_until_saved(page, "Pile 5")
    assert [x.heat_numbers for x in record_of(timber).piles[:2] + record_of(timber).piles[3:]] == [
        "",
        "",
        "H7",
        "H7",
    ]
    page.get_by_role("button", name="Undo").click()
    expect(box(page, "Pile 5", "Heat")).to_have_value("")
    expect(box(page, "Pile 3", "Heat")).to_have_value("H7")


def test_what_repeats_is_carried_and_no_reading_is(page, timber):
    box(page, "Pile 5", "Heat").fill("H7")
    box(page, "New pile", "Length cut off").focus()
    boxes = line(page, "New pile").locator("input[type=text]").all()
    filled = [x.input_value() for x in boxes if x.input_value()]
    assert filled == ["6", "6/27/2006", "30", "H7"]

    box(page, "Pile 1", "Batter").fill("1:4")
    keys(page, ENTER, "1:6", ["Alt+m"])
    box(page, "Pile 2", "Bounce").fill(".1")
    keys(page, ENTER, "2", ENTER)
    wait_until_saved(page, "Pile 3")
    piles = record_of(timber).piles
    assert ([x.number for x in piles], piles[1].batter) == (list("12345"), 6)


def test_a_date_is_today_unless_typed_or_picked(page, load, sign_in, inspector):
    foundation = load("iowa-timber-gravity", piles=[])
    sign_in(page, inspector)
    page.clock.set_fixed_time(dt.datetime(2026, 5, 24, 12))  # noqa: DTZ001
    page.goto(foundation.get_absolute_url())
    expect(page.get_by_text("Error")).to_have_count(0)
    date = box(page, "New pile", "Date driven")
    date.focus()
    expect(date).to_have_value("5/24/2026")
    # The browser's own calendar is outside the page, so stand in for a choice made in it.
    page.evaluate("""() => { HTMLInputElement.prototype.showPicker = function () {
        this.value = "2026-05-03";
        this.dispatchEvent(new Event("change"));
    }; }""")
    keys(page, ["Alt+ArrowDown"])
    keys(page, TAB, ENTER)
    wait_until_saved(page, "Pile 1")
    assert record_of(foundation).piles[0].date == dt.date(2026, 5, 3)


def test_rows_stand_in_the_order_of_events_with_pay_beside_them(page, load, sign_in, inspector):
    pile = example_data("mndot-asd-h-pile")["piles"][1]
    pile["extensions"] = [{"added": 5, "date": "2007-01-01", "stroke": 8, "set": 0.2}]
    pile["redrives"] = [{"date": "2007-01-03", "stroke": 8, "set": 0.15}]
    sign_in(page, inspector)
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(load("mndot-asd-h-pile", piles=[pile]).get_absolute_url())
    expect(page.locator(".pile").first.locator(".tag")).to_have_text(["Extension", "Redrive"])
    expect(page.locator("[data-heading='Below cut-off']").first).to_have_text(
        f"{pile['length'] + 5 - pile['cutoff']:.1f}"
    )
    assert bearing(page, "Pile 1").inner_text()
    assert line(page, "Pile 1").bounding_box()["y"] < 844 / 2


def test_a_log_is_typed_on_a_phone_with_no_enter_key(page, timber):
    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(reduced_motion="reduce")  # Or the page would still be scrolling.
    page.get_by_role("button", name="Log").first.click()
    typed_in = page.locator(".log .line:not(.head)").first.get_by_label("Avg. penetration")
    keys(page, "10", TAB)
    top = typed_in.bounding_box()["y"]
    keys(page, "3")  # So far above the final set that the pile is doubted, until the log goes on.
    expect(page.locator(".doubt")).to_contain_text("the log's last set, 3 in")
    expect(page.locator(".state").first).to_have_text("Editing")
    assert typed_in.bounding_box()["y"] == pytest.approx(top, abs=2)

    page.get_by_role("button", name="Next row").click()
    keys(page, ".7")
    page.get_by_role("button", name="Next row").click()
    wait_until_saved(page, "Pile 1")
    assert [row.set for row in record_of(timber).piles[0].log] == [3, 0.7]
