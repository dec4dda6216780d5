"""Signed reports, held against today's rules."""

import json
from contextlib import contextmanager
from dataclasses import replace

import pytest
from django.core.management import call_command
from django.urls import reverse

from piledriving.agencies import agency_for
from piledriving.agencies.doubts import Screening
from piledriving.services.review.recheck import differences_today
from tests.examples import example_data
from tests.review.cast import edit_pile, in_district, signed_in

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@contextmanager
def doubting_nothing():
    with pytest.MonkeyPatch.context() as patch:
        for name in ("doubts", "of_reading", "beyond_confirming"):
            patch.setattr(Screening, name, lambda *_: ())
        yield


@pytest.fixture
def slipped(load, walk):
    """Sealed as Pass on a 45 ft ram rise, as the first release allowed."""
    piles = example_data("iowa-timber-gravity")["piles"]
    piles[0]["final"]["stroke"] = 45
    report = walk(load(in_district("iowa-timber-gravity", piles=piles)))
    with doubting_nothing():
        report.sign()
        report.submit()
    return report


def test_a_report_signed_under_todays_rules_does_not_differ(clean, capsys):
    clean.sign()
    clean.submit()
    call_command("recheck")
    assert capsys.readouterr().out == "Signed reports: 1. Differing: 0.\n"
    page = signed_in(clean.engineer).get(clean.report.revision.get_absolute_url())
    assert "rules give other results" not in page.text


def test_the_command_lists_a_false_pass_old_beside_new(slipped, capsys):
    with pytest.raises(SystemExit, match="1"):
        call_command("recheck", "--json")
    (report,) = json.loads(capsys.readouterr().out)["reports"]
    (found,) = report["differences"]
    assert found["pile"] == "1"
    assert (found["signed"][:4], found["today"][:11]) == ("Pass", "Unconfirmed")
    assert "45 ft" in found["why"]


def test_the_pages_say_so_to_those_who_may_see_the_report(slipped, dlse, outsider):
    revision = slipped.report.revision
    sealed = bytes(revision.documents.get().content)
    for reader in (slipped.engineer, dlse):
        assert "1 differs" in signed_in(reader).get(reverse("recheck")).text
        assert "rules give other results" in signed_in(reader).get(revision.get_absolute_url()).text
    assert "0 reports checked" in signed_in(outsider).get(reverse("recheck")).text
    assert bytes(revision.documents.get().content) == sealed


def test_a_corrected_report_leaves_the_list(slipped):
    slipped.send_back()
    edit_pile(slipped, "1", final=example_data("iowa-timber-gravity")["piles"][0]["final"])
    slipped.sign()
    slipped.submit()
    assert "1 report checked: none differ" in signed_in(slipped.engineer).get("/recheck/").text


def test_pay_that_would_differ_is_listed(mndot, walk, monkeypatch):
    rules, report = type(agency_for("mndot")), walk(mndot)
    right = rules.pile_pay
    with monkeypatch.context() as patch:
        patch.setattr(rules, "pile_pay", lambda *args: replace(right(*args), driven=1.0))
        report.sign()
        report.submit()
    found = differences_today(report.report.revision)
    assert {each.what for each in found if each.pile} == {"Driven"}
    assert "Piling driven" in [each.what for each in found if each.pile is None]
