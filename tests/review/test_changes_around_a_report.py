"""A report rests on things that its lock does not cover: the set-up, the project, other piles."""

import pytest
from django.urls import reverse

from piledriving.models import Foundation, Snapshot
from piledriving.record_file import RecordError, changed
from piledriving.services import stock
from piledriving.services.errors import Locked, Refused
from piledriving.services.foundations import update_foundation
from piledriving.services.pay import pay_summary
from piledriving.services.records import setup_of
from piledriving.services.review import changes
from tests.review.cast import edit_pile, in_district, rename_contractor, signed_in

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def edit_setup(walk, part, **values):
    foundation = Foundation.objects.get(pk=walk.foundation.pk)
    setup = setup_of(foundation)
    setup = changed(setup, **{part: changed(getattr(setup, part), **values)})
    return update_foundation(
        actor=walk.engineer, foundation=foundation, setup=setup, version=foundation.version
    )


@pytest.fixture
def spliced(load, walk, mndot, inspector):
    """The abutment's T-1 has given its 11 ft cut-off to the pier's pile 2."""
    pier = load("mndot-length-adjustments", project=mndot.project)
    [piece] = (x for x in stock.pieces_of(mndot.project) if x.label == "West Abutment / T-1")
    stock.splice_piece(actor=inspector, pile=pier.piles.get(number="2"), piece=piece, lengthen=True)
    return walk(mndot), walk(pier)


def test_the_setup_cannot_move_a_signed_test_piles_bearings(walk, mndot):
    report = walk(mndot, mndot.piles.get(number="T-1"))
    report.sign()
    with pytest.raises(Locked, match="bearings of test pile T-1"):
        edit_setup(report, "hammer", ram_weight=3500)
    assert edit_setup(report, "foundation", station="12+00").station == "12+00"


def test_a_piece_longer_than_its_corrected_origin_stops_both_reports(spliced):
    giver, taker = spliced
    edit_pile(giver, "T-1", cutoff=4)
    for report in spliced:
        with pytest.raises(Refused, match=r"Pier 1 / 2 holds 11 ft of cut-off .* leaves only 4 ft"):
            report.sign()
    edit_pile(giver, "T-1", cutoff=11)
    taker.sign()
    assert taker.report.state == "signed"


def test_the_origin_of_a_used_piece_keeps_its_name(spliced):
    giver, taker = spliced
    with pytest.raises(RecordError, match="while Pier 1 / 2 holds"):
        edit_pile(giver, "T-1", number="T-9")
    with pytest.raises(RecordError, match="while Pier 1 / 2 holds"):
        edit_setup(giver, "foundation", name="East Abutment")
    edit_pile(taker, "2", state_cutoffs=())
    edit_pile(giver, "T-1", number="T-9")
    assert edit_setup(giver, "foundation", name="East Abutment").name == "East Abutment"


def test_a_change_to_the_project_is_shown_to_outrun_a_signature(clean):
    def page(address):
        return signed_in(clean.inspector).get(address).content.decode()

    details = reverse("project-edit", args=[clean.foundation.project_id])
    assert "These reports are signed" not in page(details)
    clean.sign()
    assert "These reports are signed" in page(details)
    assert "have changed since" not in page(clean.report.get_absolute_url())
    rename_contractor(clean)
    assert "have changed since" in page(clean.report.get_absolute_url())


def test_a_renumbered_pile_is_compared_with_itself(clean):
    clean.sign()
    clean.submit()
    clean.send_back()
    edit_pile(clean, "1", number="1A", cutoff=1.25)
    clean.sign()
    clean.submit()
    [(subject, lines)] = changes.between(*Snapshot.objects.order_by("pk"))
    assert subject == "Pile 1A"
    assert {line.what: line.after for line in lines} == {"Pile no.": "1A", "Cut-off": "1.25 ft"}


def test_an_accepted_foundations_quantities_are_settled(load, walk):
    report = walk(load(in_district("iowa-steel-diesel")))
    edit_pile(report, "1", cutoff=None)
    project = report.foundation.project
    assert pay_summary(project).unsettled == (report.foundation,)
    report.sign()
    report.submit()
    report.accept()
    assert pay_summary(project).unsettled == ()
