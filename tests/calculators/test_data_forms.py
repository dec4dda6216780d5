import io
import json
import zipfile

import pytest
from django.http import HttpResponse
from django.urls import reverse
from pypdf import PdfReader

from piledriving.calculators.settlement import work_out
from piledriving.demo.data_forms import add_data_forms
from piledriving.engineering.units import Units
from piledriving.models import Change, EquipmentForm, LoadTest, QuantityEstimate
from piledriving.services.errors import Refused
from piledriving.services.piles import remove_pile
from piledriving.services.records import evaluation_of
from tests.calculators.cases import LOAD_TEST
from tests.calculators.pages import on_page, submit

MARKUP = "<i>Jack</i> & gauge"


def url(name, row, *more):
    return reverse(name, args=[row.pk, *more])


def pdf_text(response):
    pages = PdfReader(io.BytesIO(response.content)).pages
    return " ".join(word for page in pages for word in page.extract_text().split())


def read(client, test, time, load, dial):
    typed = {"date": "2026-06-01", "time": time, "load": load, "dial_1": dial, "dial_2": dial}
    return submit(client, url("load-test", test), **typed)


@pytest.fixture
def test(client, inspector, mndot):
    client.force_login(inspector)
    typed = LOAD_TEST | {"remarks": MARKUP, "reaction_piles": [{"number": "R1", "bearing": 80}]}
    submit(client, url("load-test-new", mndot.piles.first()), **typed)
    test = LoadTest.objects.get()
    for reading in (("8:00", 0, 0), ("8:05", 30, 0.05), ("8:20", 30, 0.055)):
        assert read(client, test, *reading).status_code == 302
    return LoadTest.objects.get()


def logged():
    return [f"{each.time:%H:%M}" for each in LoadTest.objects.get().contents.readings]


def test_a_load_test_shows_its_state_and_prints(client, test):
    assert "Stable at 30 tons" in client.get(url("load-test", test)).text
    text = pdf_text(client.get(url("load-test-pdf", test)))
    for expected in ("PILE LOAD TEST DATA", "PILE LOAD TEST LOG", "Reaction pile R1", MARKUP):
        assert expected in text
    assert Change.objects.filter(pile_uid=test.pile.uid, subject__contains="Load test").count() == 4


def test_the_projects_list_shows_its_tests_and_starts_another(client, test):
    listing = url("project-sheets", test.pile.foundation.project)
    assert url("load-test", test) in client.get(listing).text
    assert client.get(listing, {"pile": test.pile.pk}).url == url("load-test-new", test.pile)


def test_readings_are_corrected_inserted_and_removed(client, test):
    submit(client, url("dial-reading", test, 3), time="8:25")
    submit(client, url("dial-reading", test, 3) + "?before", time="8:10", dial_1="0.052")
    submit(client, url("dial-reading", test, 1), remove="1")
    submit(client, url("load-test-edit", test), inspector="Inspector")
    assert logged() == ["08:05", "08:10", "08:25"]
    assert "order of time" in read(client, test, "7:00", 30, 0.06).text


def test_a_repeated_or_stale_post_is_refused_and_its_typing_kept(client, test):
    contents = on_page(client.get(url("load-test-edit", test))) | {"inspector": "Second tab"}
    reading = on_page(client.get(url("load-test", test))) | {"time": "8:35", "dial_1": "0.056"}
    client.post(url("load-test", test), reading)
    assert "were not saved" in client.post(url("load-test", test), reading).text
    assert len(logged()) == 4
    stale = client.post(url("load-test-edit", test), contents)
    assert on_page(stale)["inspector"] == "Second tab"
    del contents["version"]
    client.post(url("load-test-edit", test), contents)
    assert LoadTest.objects.get().contents.inspector != "Second tab"


def test_only_the_engineer_names_the_failure_load_and_that_closes_the_log(client, test, engineer):
    conclude = url("load-test-conclude", test)
    assert client.post(conclude, {"failure_load": 30, "version": test.version}).status_code == 403
    client.force_login(engineer)
    assert "no higher than 30" in submit(client, conclude, failure_load=31).text
    submit(client, conclude, failure_load=28)
    assert "Failure load: 28 tons" in client.get(url("load-test", test)).text
    assert "must withdraw" in read(client, test, "9:00", 30, 0.06).text
    client.post(url("load-test-withdraw", test), {"version": test.version + 1})
    assert read(client, test, "9:00", 30, 0.06).status_code == 302


def test_a_tested_pile_stays_until_its_test_is_removed(client, test, inspector):
    pile = test.pile
    with pytest.raises(Refused):
        remove_pile(actor=inspector, foundation=pile.foundation, uid=pile.uid, version=pile.version)
    client.post(url("load-test-remove", test), {"version": test.version})
    assert not LoadTest.objects.exists()
    assert Change.objects.first().action == "removed"


@pytest.fixture
def equipment(client, inspector, mndot):
    client.force_login(inspector)
    cushion = {"material": MARKUP, "thickness": "1/2", "layers": 5}
    submit(client, url("equipment-form-new", mndot), hammer_cushion=cushion)
    return EquipmentForm.objects.get()


def test_the_equipment_form_is_prefilled_approved_and_then_frozen(client, equipment, engineer):
    contents = equipment.contents
    assert (contents.hammer_name, contents.hammer_cushion_thickness) == ("Delmag D19-42", 2.5)
    decide = url("equipment-form-decide", equipment)
    assert client.post(decide, {"approved": "yes", "version": 1}).status_code == 403
    client.force_login(engineer)
    assert "Say why" in submit(client, decide, approved="no").text
    submit(client, decide, approved="yes", note="Wave equation analysis of 6/1")
    assert "must withdraw" in submit(client, url("equipment-form-edit", equipment), fax="1").text
    text = pdf_text(client.get(url("equipment-form-pdf", equipment)))
    for expected in ("Approved", "Test Engineer", "42800", MARKUP, "Sheet 1 of 1"):
        assert expected in text


def test_the_estimate_stands_beside_what_was_driven(client, inspector, mndot):
    client.force_login(inspector)
    edit, row = url("quantities-edit", mndot.project), {"top": 100, "tip": 60, "count": 5}
    first = on_page(client.get(edit))
    submit(client, edit, rows=[row | {"location": mndot.name}])
    result = client.get(url("project-quantities", mndot.project)).context["result"]
    driven = sum(pile.below_cutoff for pile in evaluation_of(mndot).piles)
    assert result.locations[0].driven_less_estimate == pytest.approx(driven - 200)
    client.post(edit, first | {"rows.0.top": 1, "rows.0.tip": 0})
    assert QuantityEstimate.objects.get().contents.rows[0].top == 100


def test_the_demos_load_test_is_a_sound_one(mndot, inspector, engineer):
    add_data_forms(foundation=mndot, inspector=inspector, engineer=engineer)
    result = work_out(LoadTest.objects.get().contents, Units.US)
    assert all(stage.last_line.stable for stage in result.schedule)
    assert result.warnings == ()
    assert EquipmentForm.objects.get().approved


def test_the_projects_archive_holds_its_sheets(client, test, equipment):
    project = test.pile.foundation.project
    row = {"location": "Pier 1", "top": 100, "tip": 60, "count": 5}
    submit(client, url("quantities-edit", project), rows=[row])
    sent = b"".join(client.get(url("project-archive", project)).streaming_content)
    archive = zipfile.ZipFile(io.BytesIO(sent))
    names = [name for name in archive.namelist() if not name.startswith(("001", "index"))]
    assert [name.split("/")[0] for name in names] == [
        *["load-tests"] * 2, *["equipment-forms"] * 2, "quantity-estimate.json",
    ]  # fmt: skip
    stored = json.loads(archive.read(names[0]))
    assert (stored["pile"], stored["data"], stored["decided_on"]) == ("T-1", test.data, None)
    assert MARKUP in pdf_text(HttpResponse(archive.read(names[1])))
    assert "Equipment Data Form" in pdf_text(HttpResponse(archive.read(names[3]))).title()
