from django.urls import reverse
from playwright.sync_api import expect

from piledriving.calculators import CALCULATORS
from piledriving.calculators.equipment_form import EquipmentData
from piledriving.calculators.load_test import LoadTestData
from piledriving.services.data_forms import create_equipment_form, create_load_test
from tests.calculators.cases import LOAD_TEST

PHONE = {"width": 360, "height": 740}
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


def test_a_catalogue_hammer_fills_the_form_and_the_chart_prints(page, sign_in, inspector):
    sign_in(page, inspector)
    page.goto(reverse("calculator", args=["bearing-chart"]))
    expect(page.get_by_label("Anvil (lb)")).to_be_hidden()
    page.get_by_label("Formula").select_option("iowa-enr")
    page.get_by_label("Anvil (lb)").fill("750")
    name = page.get_by_label("Make and model")
    name.fill("delmag d19-42")
    expect(page.locator("#listed-hammers option")).to_have_count(1)
    # Chromium's list of suggestions is out of Playwright's reach, so send what picking one sends.
    name.evaluate("e => { e.value = 'Delmag D 19-42'; e.dispatchEvent(new Event('input')) }")
    expect(page.get_by_label("Ram (lb)")).to_have_value("4000")
    page.get_by_label("Material").select_option("steel-h")
    page.get_by_label("Pile weight (lb)").fill("1,680")
    page.get_by_label("Required bearing").fill("60")
    page.keyboard.press("Enter")
    expect(page.locator(".reaches").first).to_be_visible()
    page.emulate_media(media="print")
    expect(page.locator(".inputs")).to_be_hidden()


def test_pages_fit_a_phone_and_pass_axe(new_page, sign_in, axe, inspector, mndot):
    test = create_load_test(
        actor=inspector, pile=mndot.piles.first(), contents=LoadTestData(**LOAD_TEST)
    )
    form = create_equipment_form(
        actor=inspector, project=mndot.project, contents=EquipmentData(manufacturer="Delmag")
    )
    page = new_page(viewport=PHONE)
    sign_in(page, inspector)
    page.goto(test.get_absolute_url())
    page.get_by_role("button", name="Set date and hour to now").click()
    page.keyboard.type("0")
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Change reading 1")).to_be_visible()

    for url in (
        test.get_absolute_url(),
        form.get_absolute_url(),
        reverse("project-sheets", args=[mndot.project_id]),
        reverse("calculators"),
        reverse("hammers") + "?q=d19",
        reverse("pile-sections"),
        *(reverse("calculator", args=[name]) + f"?foundation={mndot.pk}" for name in CALCULATORS),
    ):
        page.goto(url)
        assert page.evaluate(OVERFLOW) <= 0, url
        axe(page)
