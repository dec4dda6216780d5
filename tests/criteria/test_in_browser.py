"""A job in any state, from a new project to the sealed report."""

from playwright.sync_api import expect

from piledriving.models import Foundation, Revision
from tests.field.tablet import PHONE, Tablet
from tests.people import PASSWORD
from tests.photographs.camera import picture, pictures_in
from tests.reports.reading import sheets

PASTED = "Resistance (kips)\tBlows/ft\tStroke (ft)\n280\t50\t7\n280\t30\t8"


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_a_general_job_is_driven_to_a_pasted_table_and_sealed(
    new_page, sign_in, inspector, engineer, axe
):
    office = new_page()
    sign_in(office, engineer)
    office.goto("/projects/new/")
    office.get_by_label("Any other owner, US").check()
    office.get_by_label("Project number").fill("B-17")
    office.get_by_label("Project engineer", exact=True).check()
    office.get_by_label("Who is its inspector?").fill("inspector")
    press(office, "Save the project")
    office.get_by_label("Driving criteria").check()
    boxes = {"name": "Pier 1", "required_bearing": 280, "plan_length": 60, "count": 1}
    boxes |= {"hammer-ram_weight": 4190, "hammer-cap_weight": 1720}
    office.locator("[name=hammer-kind]").select_option("diesel")
    office.locator("[name=pile_type-material]").select_option("steel-h")
    for name, value in (boxes | {"pile_type-size": "HP 12x53"}).items():
        office.locator(f"[name={name}]").fill(str(value))
    press(office, "Save the foundation")

    office.get_by_label("Inspector's chart").check()
    office.get_by_label("Source").fill("Wave equation analysis, 5/1/2026")
    office.get_by_label("The table").fill(PASTED)
    office.get_by_label("Its bearings are in").select_option("kips")
    press(office, "Plot it")
    expect(office.get_by_role("img", name="against blows")).to_be_visible()
    axe(office)
    press(office, "Save the criteria")
    pier = Foundation.objects.get()
    office.goto(f"/projects/{pier.project_id}/edit/")
    office.get_by_label("Owner", exact=True).fill("County Road Department")
    logo = {"name": "logo.png", "mimeType": "image/png", "buffer": picture(kind="PNG")}
    office.get_by_label("Owner's logo").set_input_files(logo)
    press(office, "Save the project")

    page = new_page(viewport=PHONE)
    sign_in(page, inspector)
    tablet = Tablet(page, pier).open()
    tablet.lose_signal()
    tablet.press("Start")
    tablet.fill(depth=54, heat_numbers="H77")
    tablet.feet(30, 39)
    tablet.expect(signal_title="Keep driving", needed="40", stroke="7.5")
    tablet.feet(40)
    tablet.expect(signal_title="Stop", bearing="280", bearing_label="Bearing now, kips")
    tablet.final_set(penetration=2.5)
    tablet.press("More", "As built", "Position")
    tablet.fill(lean=1.25)
    tablet.press("Cut-off")
    tablet.fill(cutoff=3)
    page.context.set_offline(False)
    tablet.press("Sign")
    page.get_by_label("Your password").fill(PASSWORD)
    press(page, "Sign")
    office.goto(f"/foundations/{pier.pk}/sign/")
    office.get_by_label("Your password").fill(PASSWORD)
    press(office, "Sign and submit")

    sealed = bytes(Revision.objects.get().documents.get().content)
    printed = " ".join(sheets(sealed))
    for words in (
        "County Road Department",
        "0.250 48 280 Pass",
        "H77",
        "1.25",
        "analysis, 5/1/2026",
    ):
        assert words in printed
    assert pictures_in(sealed)
