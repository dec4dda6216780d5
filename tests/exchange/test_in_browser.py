import datetime as dt
import os
import zipfile

from playwright.sync_api import expect

from piledriving.services.records import record_of
from tests.examples import example
from tests.exchange.files import IOWA, calculated, xlsx

WORKBOOK = [
    ["Linn County bridge, north abutment"],
    [],
    [None, None, "Length", "Length", None, None, "RETAP", None, None, None],
    [
        "PILE NO.",
        "Date",
        "in leads",
        "Cut off",
        "Hub",
        "Penet. per blow",
        "Date",
        "Ram Rise",
        "BPF",
        "Crane",
    ],
    [None, None, "(ft)", "(ft)", "(in)", "(in)", None, "(ft)"],
    [1, dt.date(2006, 5, 24), 42, 0.4, 60, 0.362, None, None, None, "rain"],
    [],
    [2, '"', "=C6", "6 in", '"', '7 1/4"/10', "5/25/06", 5, 30],
    ["Total", None, "=SUM(C6:C8)"],
]


def looks_right(page, axe, name):
    axe(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{name}-{page.viewport_size['width']}.png", full_page=True)


def test_a_messy_workbook_is_corrected_and_imported(new_page, sign_in, axe, inspector, load):
    foundation = load(example("iowa-steel-diesel", piles=[]))
    page = new_page(viewport={"width": 360, "height": 740})
    sign_in(page, inspector)
    page.goto(foundation.get_absolute_url())
    page.get_by_role("button", name="More").click()
    page.get_by_role("link", name="Import piles or a log").click()
    looks_right(page, axe, "choose")
    workbook = calculated(xlsx(WORKBOOK, ["G3:I3"], Notes=[["Rain at noon"]]), 42, 84)
    file = {"name": "north.xlsx", "mimeType": "application/octet-stream", "buffer": workbook}
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("alert")).to_contain_text("column E (Hub (in))")
    looks_right(page, axe, "refused")

    page.get_by_label("E: Hub").select_option("Stroke")
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_role("row", name="1 new")).to_contain_text("37.0")
    expect(page.get_by_text("Column J (Crane) was ignored.")).to_be_visible()
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 740})
        looks_right(page, axe, "preview")
    page.get_by_role("button", name="Import 2 piles").click()
    expect(page.get_by_text("Imported 2 piles")).to_be_visible()

    first, second = record_of(foundation).piles
    assert (first.date, first.final.stroke) == (IOWA.piles[0].date, 5)
    assert (second.date, second.length, second.cutoff) == (first.date, 42, 0.5)
    assert (second.final.penetration, second.final.blows, second.redrives[0].blows) == (
        7.25,
        10,
        30,
    )


def test_the_archive_shows_its_progress(page, sign_in, axe, guest, iowa):
    sign_in(page, guest)
    page.goto(f"/projects/{iowa.project_id}/export/")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download the archive").click()
    expect(page.get_by_role("status")).to_contain_text("Done: 3 files")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "3")
    looks_right(page, axe, "project")
    with zipfile.ZipFile(download.value.path()) as archive:
        assert archive.read("001-north-abutment/draft.pdf").startswith(b"%PDF")

    page.route("**/archive.zip", lambda route: route.abort())
    page.get_by_role("link", name="Download the archive").click()
    expect(page.get_by_role("status")).to_contain_text("did not arrive whole")


def test_the_other_pages_on_a_phone(new_page, sign_in, axe, inspector, iowa):
    page = new_page(viewport={"width": 360, "height": 740})
    sign_in(page, inspector)
    for name, address in {
        "formats": f"/foundations/{iowa.pk}/export/",
        "record": f"/projects/{iowa.project_id}/import/",
        "reference": "/api/v1/docs",
    }.items():
        page.goto(address)
        looks_right(page, axe, name)
    page.get_by_role("link", name="Your tokens").click()
    page.get_by_label("What it is for").fill("Warehouse")
    page.get_by_role("button", name="Make the token").click()
    looks_right(page, axe, "tokens")
    page.get_by_role("button", name="Revoke Warehouse").click()
    expect(page.get_by_text("“Warehouse” is revoked.")).to_be_visible()
