import pytest
from django.urls import reverse
from playwright.sync_api import expect

from piledriving.reports import document
from piledriving.services.records import record_of
from tests.reports.reading import text


@pytest.fixture
def open_editor(new_page, sign_in, inspector, iowa):
    def open_editor(**device):
        page = new_page(**device)
        sign_in(page, inspector)
        page.goto(reverse("sketch", args=[iowa.pk]))
        return page

    return open_editor


def mark(page, number):
    return page.get_by_role("button", name=f"Pile {number}", exact=True)


def centre(page, number):
    box = mark(page, number).locator(".handle").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def saved(page, foundation):
    page.get_by_role("button", name="Save sketch").click()
    expect(page.get_by_text("The sketch is saved.")).to_be_visible()
    foundation.refresh_from_db()
    return record_of(foundation)


def test_lay_out_drag_batter_and_north(open_editor, axe, iowa):
    page = open_editor()
    page.get_by_label("Rows").fill("2")
    page.get_by_role("button", name="Lay out").click()
    (left, _), (x, y) = centre(page, 4), centre(page, 5)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + (x - left), y, steps=3)
    page.mouse.up()

    fields = page.get_by_role("group", name="Pile 5")
    fields.get_by_label("Batter, as in").fill("1:4")
    fields.get_by_label("Toward").fill("180")
    fields.get_by_label("Logged pile").check()
    page.get_by_role("button", name="Its row").click()
    page.get_by_role("button", name="turn north").click()
    axe(page)

    record = saved(page, iowa)
    assert [(x.x, x.y) for x in record.piles] == [(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)]
    assert [(x.batter, x.batter_direction) for x in record.piles[2:4]] == [(None, None), (4, 180)]
    assert [x.logged for x in record.piles] == [False] * 4 + [True]
    assert record.foundation.north == 45


def test_the_keyboard_alone_moves_and_turns_a_pile(open_editor, iowa):
    page = open_editor()
    page.get_by_role("button", name="turn north").focus()
    for key in ("Tab", "n", "Shift+ArrowDown", "ArrowRight", "r", "r"):
        page.keyboard.press(key)
    expect(page.locator("#announcer")).to_have_text("Pile 2: 1.25 across, 1 down, turned 90°.")
    pile = saved(page, iowa).piles[1]
    assert (pile.x, pile.y, pile.orientation) == (1.25, 1, 90)


def test_a_finger_drags_a_pile_on_a_phone(open_editor, axe, iowa):
    page = open_editor(viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    (left, _), (x, y) = centre(page, 1), centre(page, 2)
    screen = page.context.new_cdp_session(page)
    touches = [("touchStart", y), ("touchMove", y + 20), ("touchMove", y + x - left)]
    for kind, down in touches:
        screen.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": down}]}
        )
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    axe(page)
    pile = saved(page, iowa).piles[1]
    assert (pile.x, pile.y) == (1, 1)


def test_an_error_opens_the_pile_that_has_it(open_editor, axe):
    page = open_editor()
    page.get_by_label("Selected pile").select_option("4")
    page.get_by_role("group", name="Pile 4").get_by_label("Turned").fill("400")
    page.get_by_label("Selected pile").select_option("1")
    page.get_by_role("button", name="Save sketch").click()
    expect(page.get_by_text("Give a figure from 0 to 360.")).to_be_visible()
    axe(page)


@pytest.mark.parametrize("name", ["Print a draft", "Print its log"])
def test_printing_says_that_the_pdf_is_on_its_way(page, sign_in, inspector, iowa, name):
    sign_in(page, inspector)
    logged = next(pile.number for pile in record_of(iowa).piles if pile.log)
    owner = iowa if name == "Print a draft" else iowa.piles.get(number=logged)
    page.goto(owner.get_absolute_url())
    # No content leaves the page in place, as it stays while the server is working.
    page.route("**/report.pdf", lambda route: route.fulfill(status=204))
    with page.expect_request("**/report.pdf"):
        page.get_by_role("link", name=name, exact=True).click()
    expect(page.get_by_text("Making the PDF")).to_be_visible()


def test_a_long_report_shows_its_progress(page, sign_in, axe, inspector, iowa, monkeypatch):
    monkeypatch.setattr(document, "BOXES_IN_A_BATCH", 1)
    sign_in(page, inspector)
    page.goto(reverse("foundation", args=[iowa.pk]))
    with page.expect_download(timeout=60_000) as download:
        page.get_by_role("link", name="Print a draft", exact=True).click()
    pdf = download.value.path().read_bytes()
    assert download.value.suggested_filename.endswith("north-abutment-draft.pdf")
    assert pdf.startswith(b"%PDF")
    assert "CALCULATION" in text(pdf)
    assert page.get_by_role("progressbar").evaluate("bar => bar.position") == 1
    axe(page)


def test_a_report_that_is_cut_short_is_not_saved(page, sign_in, inspector, iowa):
    sign_in(page, inspector)
    page.goto(reverse("foundation", args=[iowa.pk]))
    half = {"body": "..%PDF-1.7", "headers": {"Report-Batches": "2"}}
    page.route("**/report.pdf?progress=1", lambda route: route.fulfill(**half))
    page.get_by_role("link", name="Print a draft", exact=True).click()
    expect(page.get_by_text("The PDF did not arrive")).to_be_visible()
