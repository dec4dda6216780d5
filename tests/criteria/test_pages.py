"""Issuing, revising, sharing and printing criteria; tolerances; and the project's materials."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from piledriving.agencies import evaluate
from piledriving.models import Foundation, Project
from piledriving.record_file import RecordError, changed
from piledriving.reports import render_report
from piledriving.services.foundations import copy_foundation, update_foundation
from piledriving.services.records import evaluation_of, setup_of
from piledriving.services.review.drafts import draft_of
from tests.criteria import tables
from tests.reports.reading import sheets
from tests.review.cast import signed_in

STRICTER = {"kind": "stroke-table", "source": "Test pile, 5/6/2026", "bearing_unit": "kips"}
TABLE = "280 110 7\n280 80 8"
PDF = b"%PDF-1.7 letter"


@pytest.fixture
def pier(load):
    return load(tables.record(tables.CHART, *[{"stroke": 8, "blows": 70}] * 2))


def fresh(foundation):
    return Foundation.objects.get(pk=foundation.pk)


def issue(user, foundation, **typed):
    """Plot a table, and save it as the page then holds it."""
    client, url = signed_in(user), reverse("foundation-criteria", args=[foundation.pk])
    typed = STRICTER | {"table": TABLE, "version": foundation.version} | typed
    plotted = client.post(url, typed)
    assert fresh(foundation).version == foundation.version
    held = dict(plotted.context["form"].data.lists())
    return client.post(url, held | {"seen": plotted.context["token"]})


def test_a_revision_reaches_only_the_piles_that_the_engineer_names(pier, engineer):
    issue(engineer, pier, apply_to="2")
    evaluation = evaluation_of(fresh(pier))
    assert [pile.verdict for pile in evaluation.piles] == ["pass", "fail"]
    printed = " ".join(sheets(render_report(evaluation)))
    assert re.search("Since revised.*Made-up table.*Test pile, 5/6/2026.*280 110 7", printed)
    assert "70 blows per foot is under the criteria's least at a 8 ft stroke, 80" in printed


def test_a_spreadsheet_and_its_letter_are_shared_and_enclosed(pier, engineer):
    other = copy_foundation(actor=engineer, foundation=pier, name="Pier 2")
    files = {
        "spreadsheet": SimpleUploadedFile("t.csv", b"Stroke,Blows/ft,Bearing\n7,110,140\n8,80,140"),
        "letter_file": SimpleUploadedFile("letter.pdf", PDF),
    }
    issue(engineer, pier, table="", bearing_unit="tons", share_with=other.pk, apply_to="1", **files)
    shared = setup_of(fresh(other)).foundation.criteria
    assert shared == setup_of(fresh(pier)).foundation.criteria
    assert (shared.rows[0].bearing, shared.letter) == (280, "letter.pdf")
    assert draft_of(pier).enclosures == {"letter.pdf": PDF}


@pytest.mark.parametrize(
    ("table", "said"),
    [("280 60 7\n280 80 8", "Row 2: "), ("280 9 7\n280 6 8", "looks like blows per inch")],
)
def test_a_wrong_table_is_refused_with_its_row_and_kept(pier, engineer, table, said):
    typed = STRICTER | {"table": table, "version": pier.version}
    page = signed_in(engineer).post(reverse("foundation-criteria", args=[pier.pk]), typed).text
    assert said in page
    assert table in page


def test_a_table_that_was_changed_after_it_was_plotted_is_plotted_again(pier, engineer):
    client, url = signed_in(engineer), reverse("foundation-criteria", args=[pier.pk])
    typed = STRICTER | {"table": TABLE, "version": pier.version}
    seen = client.post(url, typed).context["token"]
    page = client.post(url, typed | {"table": "280 20 7\n280 18 8", "seen": seen})
    assert "Not saved yet" in page.text
    assert fresh(pier).version == pier.version


def test_the_pocket_card_is_one_page(pier, inspector):
    (card,) = sheets(signed_in(inspector).get(reverse("criteria-card", args=[pier.pk])).content)
    assert "7 90 1.33 7.5 75 1.6 8 60 2 8.5 53 2.28 9 45 2.66" in card


@pytest.mark.parametrize(("agency", "absent"), [("iowa", "830210"), ("general", "DOT|Iowa|Minn")])
def test_a_report_claims_no_form_that_it_is_not(agency, absent):
    record = tables.record(tables.CHART, {"stroke": 8, "blows": 70}, agency=agency)
    printed = " ".join(sheets(render_report(evaluate(record))))
    assert "Made-up table, 5/1/2026" in printed
    assert not re.search(absent, printed)


def test_the_engineer_alone_sets_the_tolerances_that_a_pile_is_held_to(pier, inspector, engineer):
    def codes():
        return {each.code for each in evaluation_of(fresh(pier)).findings}

    plain, pile = codes(), pier.piles.first()
    typed = {"lean": "3", "shell_check": "unchecked", "version": pile.version}
    signed_in(inspector).post(reverse("pile-as-built", args=[pile.pk]), typed)
    assert len(codes() - plain) == 1

    setup = setup_of(pier)
    looser = changed(setup, foundation=changed(setup.foundation, tolerances={"lean": 4}))
    with pytest.raises(RecordError, match="Only the project engineer"):
        update_foundation(actor=inspector, foundation=pier, setup=looser, version=pier.version)
    url = reverse("foundation-tolerances", args=[pier.pk])
    signed_in(engineer).post(url, {"lean": "4", "version": pier.version})
    assert codes() == plain
    assert (
        copy_foundation(actor=inspector, foundation=fresh(pier), name="Pier 2").tolerances["lean"]
        == 4
    )


def test_heats_and_welders_are_kept_with_their_documents(pier, inspector):
    client, project = signed_in(inspector), pier.project
    report = SimpleUploadedFile("mtr.pdf", PDF)
    client.post(
        reverse("heat-new", args=[project.pk]), {"number": "H1", "mill_report_file": report}
    )
    twice = client.post(reverse("heat-new", args=[project.pk]), {"number": "h1"})
    assert "already has that heat" in twice.text
    token = draft_of(pier).token
    client.post(reverse("welder-new", args=[project.pk]), {"name": "Welder A", "expires": "1/1/27"})
    assert draft_of(pier).token == token  # No pile of this report names that welder.

    page = client.get(reverse("project-materials", args=[project.pk])).text
    assert "01/01/2027" in page
    assert b"".join(client.get(project.files.get().get_absolute_url()).streaming_content) == PDF
    assert '<option value="H1">' in client.get(pier.get_absolute_url()).text

    url = reverse("heat-edit", args=[project.pk, 0])
    assert "Not saved" in client.post(url, {"number": "H1", "remove": "", "version": 1}).text
    client.post(url, {"number": "H1", "remove": "", "version": Project.objects.get().version})
    assert "heats" not in Project.objects.get().materials
