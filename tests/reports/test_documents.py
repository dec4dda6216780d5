"""What holds for every agency's report."""

import datetime as dt
import re
from dataclasses import replace

import pytest

from piledriving.agencies import AGENCIES
from piledriving.record_file import RecordError, as_json
from piledriving.reports import Attachment, Signature, document, pdf, render_report
from piledriving.reports.forms import FORMS, parts
from tests.reports.reading import assert_numbered, opened, sheets, text, unspaced
from tests.reports.records import IOWA, ISSUE, MNDOT, evaluated, log, pile, with_piles

both = pytest.mark.parametrize("name", [IOWA, MNDOT])
PILE_ROW = r"(?:(\d+) 05/24/2006 42 0\.4 |05/24/2006 (\d+) 42\.0)"


def test_every_agency_has_forms():
    assert FORMS.keys() == AGENCIES.keys()


@both
def test_an_issued_report_is_one_sheet_with_its_signatures_and_its_files(name):
    result = with_piles(name, 3)
    report = render_report(result, issue=ISSUE)
    assert "DRAFT" not in text(report)
    for printed in (
        "/s/ Site Inspector",
        "Project Engineer, license no. PE-00000, 05/30/2006",
        "Revision 2, which replaces revision 1",
        "Engineer's reason: The next pile carries its load.",
        "Reviewed, Reviewing Office: RO, 06/02/2006",
        ISSUE.code,
        ISSUE.verification_url,
    ):
        assert printed in sheets(report)[0]
    reader = opened(report)
    assert reader.attachments["record.json"] == [as_json(result.record).encode()]
    assert reader.attachments["evaluation.json"] == [b"{}"]
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "A")
    assert list(reader.pages[0].mediabox) == [0, 0, 612, 792]


def test_an_attachment_cannot_pose_as_the_record():
    result = with_piles(IOWA, 1)
    issue = replace(ISSUE, attachments=(Attachment("record.json", b"other"),))
    files = opened(render_report(result, issue=issue)).attachments
    assert files["record.json"] == [as_json(result.record).encode()]
    assert files["attached-record.json"] == [b"other"]


@pytest.mark.parametrize("drawing", ['M1 2"/><image href="x"/>', "M1", "m1 2l3 4", "M1 2L3"])
def test_a_drawn_signature_must_be_a_plain_path(drawing):
    with pytest.raises(ValueError, match="M and L commands"):
        Signature("engineer", "Project Engineer", dt.date(2006, 5, 30), drawing=drawing)


@both
def test_every_sheet_of_a_long_table_has_its_header_before_its_rows(name):
    pages = sheets(render_report(with_piles(name, 130)))
    assert_numbered(pages)
    found = []
    for page in pages:
        if rows := list(re.finditer(PILE_ROW, page)):
            assert 0 <= page.find("Date Driven") < rows[0].start()
            found.append([int(row[1] or row[2]) for row in rows])
    assert len(found) >= 3
    assert [number for page in found for number in page] == list(range(1, 131))


def test_a_report_too_big_to_lay_out_at_once_is_joined_into_one_document(monkeypatch):
    monkeypatch.setattr(document, "BOXES_IN_A_BATCH", 500)
    monkeypatch.setattr(parts, "MOST_ROWS_IN_A_PART", 30)
    laid_out, steps, real = [], [], pdf.html_to_pdf
    monkeypatch.setattr(pdf, "html_to_pdf", lambda *x: laid_out.append(x[0]) or real(*x))
    result = with_piles(MNDOT, 70)

    report = render_report(result, issue=ISSUE, progress=lambda *step: steps.append(step))

    assert max(html.count("05/24/2006") for html in laid_out) == 30
    assert steps == [(done, len(steps) - 1) for done in range(len(steps))]
    assert_numbered(sheets(report))
    assert [int(x) for _, x in re.findall(PILE_ROW, text(report))] == list(range(1, 71))
    assert text(report).count("PILE HAMMER DATA") == text(report).count("PAY QUANTITIES") == 1
    reader = opened(report)
    assert reader.attachments["record.json"] == [as_json(result.record).encode()]
    assert reader.xmp_metadata.pdfaid_part == "3"
    assert reader.trailer["/ID"]
    assert reader.root_object["/OutputIntents"]


def test_hundreds_of_sheets_are_never_laid_out_together():
    result = evaluated(IOWA, piles=[pile(number, log=log(42)) for number in range(1, 111)])
    batches = document.report_html(parts.Printing(result))
    assert sum(html.count("<section") for html in batches) > 110
    assert max(html.count("<td") for html in batches) < document.BOXES_IN_A_BATCH


@both
def test_long_text_wraps_inside_the_sheet_and_none_is_lost(name):
    words = [f"w{number:04}" for number in range(1660)]
    piles = [pile("Q" * 40, remarks=" ".join(words)), pile(2, remarks="ж" * 3000)]
    report = render_report(evaluated(name, project={"contractor": "φ" * 200}, piles=piles))
    printed = text(report)
    assert re.findall(r"w\d{4}", printed) == words
    assert (printed.count("ж"), printed.count("φ")) == (3000, 200)
    assert "Q" * 40 in unspaced(printed)
    for page in opened(report).pages:
        assert max(map(len, re.findall("ж+|$", page.extract_text()))) < 130


@both
def test_typed_text_stays_text_in_the_bundled_font(name):
    typed = '<b>Łódź</b> & "Việt" {{ 7 }} √ log₁₀ ≥ ⅓'
    result = evaluated(name, foundation={"name": typed}, piles=[pile("<i>", remarks=typed)])
    report = render_report(result)
    assert text(report).count(typed) >= 2
    fonts = [page["/Resources"]["/Font"].values() for page in opened(report).pages]
    assert all("Report-Sans" in font["/BaseFont"] for page in fonts for font in page)


@both
@pytest.mark.parametrize(
    "piles",
    [[], [{"number": "1", "test": True}], [{"number": "1", "log": [{"depth": 0}], "final": {}}]],
    ids=["no piles", "planned", "blank readings"],
)
def test_an_unfinished_record_prints_as_a_blank_form(name, piles):
    printed = text(render_report(evaluated(name, piles=piles)))
    assert "Date Driven" in printed
    assert "None" not in printed


def test_a_reading_with_no_bearing_says_why():
    result = evaluated(IOWA, piles=[pile(1, final={"set": 0.3})])
    assert "Final drive: no bearing can be worked out" in text(render_report(result))


def test_an_unknown_test_pile_is_refused_with_the_choices():
    with pytest.raises(RecordError, match=r"test_pile: 3 is not .* Choose from: T-1, T-2"):
        render_report(evaluated(MNDOT), test_pile="3")
