"""The bridge's test piles together, sealed copies and forms, pay, search, and the layout."""

import pytest
from django.urls import reverse

from piledriving.calculators.load_test import Conclusion
from piledriving.demo.data_forms import add_data_forms
from piledriving.models import EquipmentForm, Foundation, LoadTest, SealedFile
from piledriving.services import data_forms
from piledriving.services.foundations import copy_foundation
from piledriving.services.pay import pay_summary
from piledriving.services.records import setup_of
from piledriving.services.review.verification import verify_pdf
from tests.examples import example, example_data
from tests.people import PASSWORD
from tests.reports.reading import sheets
from tests.review.cast import edit_pile, signed_in


def settings_of(foundation):
    return setup_of(Foundation.objects.get(pk=foundation.pk))


@pytest.fixture
def bridge(test_pile, load, quick_pdfs):
    """One test pile submitted, another foundation's only driven, and a third foundation planned."""
    project = test_pile.foundation.project
    driven = example_data("mndot-asd-h-pile")["piles"][:1]
    other = load("mndot-asd-h-pile", project, foundation={"name": "Pier 1"}, piles=driven)
    add_data_forms(foundation=other, inspector=test_pile.inspector, engineer=test_pile.engineer)
    test_pile.sign(), test_pile.submit()
    return test_pile.foundation, other


def test_the_bridge_office_sees_every_test_pile_and_load_test(bridge, bridge_office, dlse):
    url, office = (
        reverse("project-test-piles", args=[bridge[0].project_id]),
        signed_in(bridge_office),
    )
    page = office.get(url).text
    assert "Bearing against tip elevation for West Abutment, T-1; Pier 1, T-1" in page
    assert "No bearing yet" not in page
    test = LoadTest.objects.get()
    assert office.get(test.get_absolute_url()).status_code == 200
    assert office.post(test.get_absolute_url()).status_code == 403
    assert signed_in(dlse).get(url).status_code == 404
    assert signed_in(dlse).get(test.get_absolute_url()).status_code == 404


def test_lengths_are_phoned_then_given_for_several_foundations_and_amended(
    bridge, bridge_office, inspector
):
    first, second = bridge
    url = reverse("project-test-piles", args=[first.project_id])

    def given(foundation):
        return [(x.length, x.provisional) for x in settings_of(foundation).office_lengths]

    assert "required" in signed_in(inspector).post(url, {f"length-{first.pk}": "40"}).text
    signed_in(inspector).post(url, {f"length-{first.pk}": "40", "given_by": "Bridge Office"})
    assert given(first) == [(40, True)]

    office, both = signed_in(bridge_office), {f"length-{x.pk}": "45" for x in bridge}
    assert "password is required" in office.post(url, both).text
    assert (
        "right as I typed it"
        in office.post(url, both | {f"length-{first.pk}": "4.5", "password": PASSWORD}).text
    )
    office.post(url, both | {"password": PASSWORD})
    office.post(url, {f"length-{second.pk}": "50", "password": PASSWORD})
    assert (given(first), given(second)) == ([(45, False)], [(50, False)])
    assert settings_of(second).foundation.authorized_length == 50


def test_a_sealed_copy_is_marked_lacks_the_calculations_and_verifies(clean, guest):
    clean.sign(), clean.submit()
    url, reader = reverse("revision-copy", args=[clean.report.revision_id]), signed_in(guest)
    copy, again = (b"".join(reader.post(url, follow=True).streaming_content) for _ in range(2))
    assert copy == again
    original = " ".join(sheets(bytes(clean.report.revision.documents.get().content)))
    printed = " ".join(sheets(copy))
    assert ("ORIGINAL" in original, "CALCULATION OF PILE" in original) == (True, True)
    assert ("COPY · Revision 1" in printed, "CALCULATION OF PILE" in printed) == (True, False)
    assert (verify_pdf(copy).outcome, verify_pdf(copy + b" ").outcome) == ("current", "altered")
    clean.approve()
    assert verify_pdf(copy).outcome == "superseded"


@pytest.mark.parametrize(
    ("table", "route"), [(LoadTest, "load-test"), (EquipmentForm, "equipment-form")]
)
def test_a_decided_form_is_signed_and_sealed_until_it_is_reopened(
    mndot, inspector, engineer, table, route
):
    add_data_forms(foundation=mndot, inspector=inspector, engineer=engineer)
    row, client = table.objects.get(), signed_in(engineer)
    if table is LoadTest:
        conclusion = Conclusion(note="It did not fail.")
        data_forms.conclude_load_test(
            actor=engineer, test=row, version=row.version, conclusion=conclusion
        )
        row.refresh_from_db()
    url = reverse(f"{route}-sign", args=[row.pk])
    assert "not your password" in client.post(url, {"version": row.version, "password": "x"}).text
    assert (
        "Sealed PDF"
        in client.post(url, {"version": row.version, "password": PASSWORD}, follow=True).text
    )
    sealed = bytes(SealedFile.objects.get().content)
    assert "/s/ Test Engineer" in " ".join(sheets(sealed))
    assert verify_pdf(sealed).outcome == "current"

    data_forms.withdraw_decision(actor=engineer, row=row, version=row.version)
    assert verify_pdf(sealed).outcome == "superseded"
    reopened = {"version": row.version + 1, "password": PASSWORD}
    assert "must decide" in client.post(url, reopened, follow=True).text
    assert (
        "must be kept"
        in client.post(reverse(f"{route}-remove", args=[row.pk]), reopened, follow=True).text
    )


def test_pay_sets_the_plan_beside_what_is_accepted_and_what_is_not(clean, walk, quick_pdfs, guest):
    project = clean.foundation.project
    second = walk(
        copy_foundation(actor=clean.engineer, foundation=clean.foundation, name="=Pier 2")
    )
    edit_pile(second, "1", length=30, cutoff=1)
    clean.sign(), clean.submit(), clean.accept()
    (item,) = pay_summary(project).items
    assert (item.plan, item.accepted, item.not_accepted) == (300, 150, 30)
    download = signed_in(guest).get(reverse("project-pay-download", args=[project.pk]))
    assert b",ft,300,150,30,180,," in b"".join(download.streaming_content)


@pytest.mark.parametrize(
    ("typed", "found"),
    [("heat h-771", True), ("pile 5", True), ("pile 6", False), ("H-772", False)],
)
def test_search_finds_a_heat_or_a_pile(clean, quick_pdfs, dlse, typed, found):
    edit_pile(clean, "2", heat_numbers="H-771")
    clean.sign(), clean.submit(), clean.accept()
    own = signed_in(clean.inspector).get(reverse("projects"), {"q": typed}).context
    assert bool(own["piles"]) is found
    assert bool(signed_in(dlse).get(reverse("archive"), {"inside": typed}).context["page"]) is found


def test_search_finds_a_county_a_contractor_and_a_hammer(load, mndot, inspector):
    iowa = load(example("iowa-steel-diesel", project={"contractor": "Cedar Foundations"}))
    record = setup_of(iowa)
    for typed in (f"{record.project.county} County", record.project.contractor, record.hammer.name):
        page = signed_in(inspector).get(reverse("projects"), {"q": typed}).context["page"]
        assert page.rows == [iowa.project]


def test_a_sketch_is_schematic_until_it_is_given_its_spacing(iowa, inspector):
    client, url = signed_in(inspector), reverse("sketch", args=[iowa.pk])
    editor = client.get(url).context["editor"]
    forms = (editor.north, editor.survey, *editor.piles)
    typed = {
        x.html_name: x.value() for form in forms for x in form if x.value() not in (None, False)
    }
    typed |= {
        x.html_name: x.value()
        for form in forms
        for x in form
        if x.name in ("x", "y", "north", "seen")
    }
    assert "Schematic" in client.post(url, typed, follow=True).text
    assert (
        "Schematic"
        not in client.post(url, typed | {"survey-spacing_across": "4'-6\""}, follow=True).text
    )
    assert settings_of(iowa).foundation.spacing_across == 4.5
