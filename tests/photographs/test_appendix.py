"""The appendix, and what a signature fixes."""

import pytest

from piledriving.agencies import evaluate
from piledriving.reports.document import Printout
from piledriving.reports.photographs import PrintedPhotograph
from piledriving.services.errors import Locked
from piledriving.services.photographs import saving
from piledriving.services.photographs.printing import fixed_in, to_print
from piledriving.services.review.corrections import withdraw
from piledriving.services.review.drafts import draft_of
from tests.examples import example
from tests.photographs.camera import BLUE, ON_ITS_SIDE, photograph, picture, pictures_in
from tests.reports.reading import assert_numbered, sheets


def test_a_sealed_report_prints_the_chosen_ones_after_the_form(clean):
    first, second = clean.foundation.piles.all()[:2]
    upright = picture((1600, 1200), orientation=ON_ITS_SIDE)
    later = [photograph(second, clean.inspector, upright, caption="W" * 200) for _ in range(2)]
    photograph(first, clean.inspector, picture(color=BLUE), caption="Left out", in_report=False)
    weld = photograph(first, clean.inspector, caption="<b>Weld</b>", taken="2026-05-24T13:30")
    clean.sign(), clean.submit()

    pdf = bytes(clean.report.revision.documents.get().content)
    assert pictures_in(pdf) == [each.content for each in (weld, *later)]
    *form, opening, closing = pages = sheets(pdf)
    assert_numbered(pages)
    assert not any("Photograph" in page for page in form)
    assert f"Photograph 1. Pile {first.number}. <b>Weld</b> Taken 05/24/2026 at 13:30" in opening
    assert "Photograph 2." in opening
    assert "Time taken not recorded" in closing


def test_a_revision_keeps_what_it_was_signed_with(clean, quick_pdfs, dlse):
    pile, actor = clean.foundation.piles.first(), clean.inspector
    shown = photograph(pile, actor, caption="Weld")
    clean.sign()
    with pytest.raises(Locked):
        saving.remove_photograph(actor=actor, photograph=shown)
    with pytest.raises(Locked):
        saving.change_photograph(actor=actor, photograph=shown, details=saving.PhotographDetails())
    late = photograph(pile, actor, picture(color=BLUE))
    assert not late.in_report
    with pytest.raises(Locked):
        saving.change_photograph(actor=actor, photograph=late, details=saving.PhotographDetails())
    clean.submit(), clean.approve()

    revision = clean.report.revision
    withdraw(actor=clean.engineer, report=clean.report)
    saving.remove_photograph(actor=actor, photograph=shown)
    signed = (PrintedPhotograph(pile.number, "Weld", None, None, shown.content),)
    assert fixed_in(revision) == signed
    assert [issue.photographs for issue in quick_pdfs] == [signed, signed]


def test_a_signer_must_have_seen_every_printed_one(pile, inspector):
    tokens = [draft_of(pile.foundation).token]
    added = photograph(pile, inspector, in_report=False)
    assert draft_of(pile.foundation).token == tokens[0]
    for caption in ("Weld", "Damage"):
        details = saving.PhotographDetails(caption=caption)
        saving.change_photograph(actor=inspector, photograph=added, details=details)
        tokens.append(draft_of(pile.foundation).token)
    assert len(set(tokens)) == 3


def test_a_test_piles_report_prints_only_its_own(mndot, inspector):
    test = mndot.piles.get(test=True)
    own = photograph(test, inspector)
    photograph(mndot.piles.filter(test=False).first(), inspector)
    assert draft_of(mndot, test).photographs == [own]
    assert to_print(mndot).count() == 2


def test_a_long_appendix_is_laid_out_in_a_few_batches():
    large = PrintedPhotograph("1", "", None, None, bytes(300_000))
    printout = Printout(evaluate(example("iowa-steel-diesel")), photographs=[large] * 100)
    assert len(printout.batches) == 2
