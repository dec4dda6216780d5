"""Both agencies' routes from end to end, as people click through them, with real PDFs."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from piledriving.models import Document
from tests.examples import example_data
from tests.field.tablet import Tablet
from tests.people import PASSWORD
from tests.review.cast import edit_pile, in_district

PHONE = {"width": 360, "height": 740}


@pytest.fixture
def look(axe):
    def check(page):
        axe(page)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url

    return check


@pytest.fixture
def desk_of(new_page, sign_in):
    def open_home(user, **options):
        page = new_page(**options)
        sign_in(page, user)
        page.goto("/")
        return page

    return open_home


def click(page, name):
    role = page.get_by_role("link", name=name).or_(page.get_by_role("button", name=name))
    with page.expect_navigation():
        role.first.click()


def approve(page, button):
    page.get_by_label("Your password").fill(PASSWORD)
    click(page, button)


def open_from_home(page, name):
    page.goto("/")
    click(page, name)


def sign(page, user, *, drawn=False):
    if drawn:
        page.get_by_text("Draw your signature").click()
        pad = page.get_by_role("img", name="Drawing area")
        pad.scroll_into_view_if_needed()
        pad.hover(position={"x": 20, "y": 50})
        page.mouse.down()
        for x, y in ((60, 15), (90, 70), (200, 30)):
            pad.hover(position={"x": x, "y": y})
        page.mouse.up()
    expect(page.get_by_label("Your name")).to_have_value(str(user))
    page.get_by_label("Your password").fill(PASSWORD)
    page.locator("#sign").get_by_role("button", name="Sign").click()
    expect(page.get_by_role("heading", name="Signing and reports")).to_be_visible()


def test_iowa_with_a_return_and_a_resubmission(
    load, walk, inspector, engineer, dlse, bridges, desk_of, new_page, look
):
    report = walk(load(in_district("iowa-steel-diesel")))
    field = desk_of(inspector, viewport=PHONE)
    office, district, central = (desk_of(user) for user in (engineer, dlse, bridges))

    def sign_and_submit():
        open_from_home(field, "North Abutment")
        if "/sign/" not in field.url:  # A returned report opens at its piles.
            click(field, "Check and sign")
        sign(field, inspector, drawn=True)
        open_from_home(office, "North Abutment")
        sign(office, engineer)
        expect(office.get_by_text("With the DLSE")).to_be_visible()

    expect(office.get_by_role("heading", name="Finished, but not sent")).to_be_visible()
    look(office)
    sign_and_submit()
    assert report.report.steps.first().drawing.count("L") == 3

    open_from_home(district, "North Abutment")
    expect(district.get_by_text("what a stroke of 4.5 ft would give").last).to_be_visible()
    district.get_by_role("button", name="Pile 2").click()
    district.get_by_role("textbox", name="Comment on pile 2").fill("Was the rise 4.5 ft?")
    click(district, "Return with comments")
    expect(district.get_by_text("North Abutment is returned.")).to_be_visible()

    field.goto(report.foundation.get_absolute_url())
    expect(field.get_by_text("Was the rise 4.5 ft?")).to_be_visible()
    look(field)
    final = example_data("iowa-steel-diesel")["piles"][1]["final"]
    edit_pile(report, "2", final=final | {"stroke": 4.5})
    sign_and_submit()
    look(office)

    open_from_home(district, "North Abutment")
    expect(district.get_by_role("row", name="final drive 22.8 tons 20.5 tons")).to_be_visible()
    look(district)
    approve(district, "Initial and forward")
    expect(district.get_by_text("is forwarded")).to_be_visible()
    open_from_home(central, "North Abutment")
    approve(central, "Accept")
    expect(central.get_by_text("is accepted")).to_be_visible()

    click(central, "Archive")
    central.get_by_label("County").fill("linn")
    click(central, "Search")
    look(central)
    pdf = central.request.get(central.get_by_role("link", name="PDF of").get_attribute("href"))
    visitor = new_page(viewport=PHONE)
    visitor.goto("/verify/")
    first = bytes(Document.objects.first().content)
    for content, answer in ((first, "superseded"), (pdf.body(), "Genuine and current")):
        file = {"name": "report.pdf", "mimeType": "application/pdf", "buffer": content}
        visitor.get_by_label("PDF file").set_input_files(file)
        click(visitor, "Check the file")
        expect(visitor.get_by_role("heading", name=answer)).to_be_visible()
    look(visitor)


def test_mndot_with_an_urgent_test_pile_and_an_explained_error(
    load, walk, inspector, engineer, bridge_office, desk_of, look
):
    test_pile, first, *_ = example_data("mndot-asd-h-pile")["piles"]
    report = walk(load("mndot-asd-h-pile", piles=[test_pile, {"number": "1"}]))
    field, office = desk_of(inspector, viewport=PHONE), desk_of(engineer)
    reviewer = desk_of(bridge_office, viewport=PHONE)

    def countersign():
        open_from_home(office, "With the engineer")
        expect(office.get_by_text(f"{inspector} signed it as inspector")).to_be_visible()
        look(office)
        sign(office, engineer)

    field.goto(report.foundation.get_absolute_url())
    click(field, "Check and sign")
    field.get_by_label("Urgent").check()
    look(field)
    sign(field, inspector)
    countersign()
    open_from_home(reviewer, "Urgent")
    reviewer.get_by_label("Authorized length (ft)").fill("3.5")
    approve(reviewer, "Accept")
    expect(reviewer.get_by_label("It is right as I typed it")).to_be_visible()
    reviewer.get_by_label("Authorized length (ft)").fill("30")
    reviewer.keyboard.press("Enter")  # It decides nothing, so Accept is still there below.
    look(reviewer)
    approve(reviewer, "Accept")
    expect(reviewer.get_by_text("is accepted")).to_be_visible()

    # Pile 1 goes deeper than the 30 ft that were authorized.
    edit_pile(report, "1", length=first["length"], cutoff=0, final=first["final"])
    field.goto(report.foundation.get_absolute_url())
    expect(field.get_by_text("All 30 ft")).to_be_visible()
    click(field, "Check and sign")
    expect(field.get_by_role("heading", name="1 error blocks signing")).to_be_visible()
    click(field, "Ask the engineer")
    expect(field.get_by_text("engineer’s home page")).to_be_visible()
    open_from_home(office, "Needs the engineer’s reason")
    office.get_by_label("past the 30 authorized").fill("Driven on at the contractor's cost.")
    click(office, "Save the reasons")
    expect(office.get_by_text("Your reasons are saved")).to_be_visible()
    open_from_home(field, "Last changed")
    sign(field, inspector)
    countersign()

    open_from_home(reviewer, "West Abutment")
    expect(reviewer.get_by_text("Engineer’s reason: Driven on")).to_be_visible()
    approve(reviewer, "Accept")
    expect(reviewer.get_by_text("West Abutment is accepted")).to_be_visible()

    for path in ("history/", "reports/"):
        field.goto(report.foundation.get_absolute_url() + path)
        look(field)
    office.set_viewport_size(PHONE)
    office.goto(f"/projects/{report.foundation.project_id}/people/")
    look(office)


def test_first_run_and_an_invitation(new_page, look):
    def choose_password(page, label, button):
        page.get_by_label(label).first.fill(PASSWORD)
        page.get_by_label("again").fill(PASSWORD)
        look(page)
        click(page, button)
        expect(page.get_by_role("heading", name="Waiting for you")).to_be_visible()

    def name(page, username):
        for label, text in (
            ("Username", username),
            ("First name", "Test"),
            ("Last name", username),
        ):
            page.get_by_label(label).fill(text)

    admin, invited = new_page(viewport=PHONE), new_page()
    admin.goto("/")
    name(admin, "Administrator")
    choose_password(admin, "Password", "Create the administrator")
    click(admin, "Invite a person")
    name(admin, "Reviewer")
    admin.get_by_label("Reviews reports for").select_option("mndot/0")
    click(admin, "Invite")
    link = admin.get_by_role("textbox", name="Link").input_value()
    look(admin)
    click(admin, "Done")
    look(admin)
    click(admin, "Test Reviewer")
    look(admin)

    invited.goto(link)
    choose_password(invited, "New password", "Set password")
    expect(invited.get_by_text("Bridge Office")).to_be_visible()
    click(invited, "Sign out")
    expect(invited.get_by_role("heading", name="Sign in")).to_be_visible()
    look(invited)


def test_signing_says_that_it_is_under_way_and_is_sent_once(clean, inspector, desk_of, look):
    page = desk_of(inspector, viewport=PHONE)
    page.goto(reverse("foundation-sign", args=[clean.foundation.pk]))
    sent = []

    def keep_waiting(route):
        sent.append(route.request.method)
        route.fulfill(status=204)

    page.route("**/sign/", keep_waiting)
    page.get_by_label("Your password").fill(PASSWORD)
    button = page.locator("#sign").get_by_role("button", name="Sign")
    button.click()
    expect(page.get_by_text("Signing…")).to_be_in_viewport()
    button.dispatch_event("click")
    look(page)
    assert sent == ["POST"]


def test_ten_actions_take_a_report_from_the_last_blow_to_the_reviewer(
    load, inspector, engineer, dlse, new_page, sign_in, desk_of
):
    last = example_data("iowa-timber-gravity")["piles"][0]
    planned = {"number": "1", "length": 30, "weight": last["weight"]}
    foundation = load(in_district("iowa-timber-gravity", piles=[planned]))
    field = new_page(viewport=PHONE)
    sign_in(field, inspector)
    tablet = Tablet(field, foundation).open()
    tablet.press("Stroke")
    tablet.fill(stroke=last["final"]["stroke"])
    tablet.press("Final set")
    tablet.blows(5)
    office = desk_of(engineer)
    actions = [
        lambda: tablet.press("Measure"),
        lambda: field.locator("#field-penetration").fill(str(5 * last["final"]["set"])),
        lambda: field.locator("#field-cutoff").fill("1"),
        lambda: tablet.press("Save"),
        lambda: tablet.press("Sign"),
        lambda: field.get_by_label("Your password").fill(PASSWORD),
        lambda: field.locator("#sign").get_by_role("button", name="Sign").click(),
        lambda: open_from_home(office, "With the engineer"),
        lambda: office.get_by_label("Your password").fill(PASSWORD),
        lambda: click(office, "Sign and submit"),
    ]
    for number, action in enumerate(actions, 1):
        action()
        if number in (5, 8):
            expect((field if number == 5 else office).locator(".pile-table")).to_contain_text(
                "Pass"
            )
        if number == 7:
            expect(field.get_by_text("is signed, and waits for")).to_be_visible()
    assert len(actions) == 10
    expect(desk_of(dlse).get_by_role("link", name="Pier 1")).to_be_visible()


def test_sixty_piles_are_judged_on_one_short_page(load, walk, dlse, desk_of, look, quick_pdfs):
    good = example_data("iowa-timber-gravity")["piles"][0]
    piles = [good | {"number": str(number)} for number in range(1, 61)]
    piles[41] = piles[41] | {"final": {"stroke": 5, "set": 1.2}}
    report = walk(load(in_district("iowa-timber-gravity", piles=piles)))
    report.sign(), report.submit()
    page = desk_of(dlse, viewport={"width": 1280, "height": 800})
    click(page, "Pier 1")
    lines = page.locator(".pile-table tr[data-tone]:visible")
    expect(lines).to_have_count(60)
    expect(lines.first).to_contain_text("Pile 42")
    assert page.evaluate("document.documentElement.scrollHeight") <= 3500
    look(page)
