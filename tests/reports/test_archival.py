"""PDFs stay valid PDF/A whatever is typed, and are tagged for screen readers."""

import base64
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pikepdf
import pytest
from PIL import Image

from piledriving.reports import document, render_report
from piledriving.reports.characters import printable
from piledriving.reports.pdf import html_to_pdf
from piledriving.reports.seal import SealKey
from tests.reports.reading import assert_numbered, opened, sheets, text, unspaced
from tests.reports.records import IOWA, ISSUE, MNDOT, evaluated, log, pile

DRAWN = "😀 ✓ ⚠ 王小明 한글 ⌀"
TYPED = f"{DRAWN} 👍🏽 👨\u200d👩 ❤\ufe0f مرحبا ไทย e\u0301 \ue000 \U0010fffd \u202e\ufeff"
SEARCH_PATH = f"{sys.prefix}/verapdf/bin{os.pathsep}{os.environ['PATH']}"
VERAPDF = shutil.which("verapdf", path=SEARCH_PATH)


def sealed(name):
    piles = [pile("😀1", remarks=TYPED), pile(2, log=log(3))]
    result = evaluated(name, foundation={"name": "Pier 🌉 王"}, piles=piles)
    return SealKey.generate("Test").seal(render_report(result, issue=ISSUE), code=ISSUE.code)


@pytest.fixture(scope="module")
def whole():
    return sealed(IOWA)


@pytest.fixture(scope="module")
def joined():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(document, "BOXES_IN_A_BATCH", 500)
        return sealed(MNDOT)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Łódź 😀 王", "Łódź 😀 王"),
        ("a\ue000b\U0010fffd", "a[U+E000]b[U+10FFFD]"),
        ("12\u202e34\x07\ufeff", "1234"),
        ("👍🏽❤\ufe0f", "👍❤"),
        ("a\u2028b\nc\xa0d", "a b\nc\xa0d"),
    ],
)
def test_what_no_font_can_draw_is_spelled_out_or_left_out(typed, printed):
    assert printable(typed) == printed


def test_other_scripts_and_emoji_print_in_bundled_fonts_with_no_boxes(whole):
    assert unspaced(DRAWN) in unspaced(text(whole))
    assert "[U+E000]" in text(whole)
    for font in opened(whole).pages[0]["/Resources"]["/Font"].values():
        assert "+Report-" in font["/BaseFont"]
    assert TYPED[:12] in opened(whole).attachments["record.json"][0].decode()


def tags_under(tag):
    yield tag
    for child in tag.K:
        if isinstance(child, pikepdf.Dictionary) and "/S" in child:
            yield from tags_under(child)


@pytest.mark.parametrize("report", ["whole", "joined"])
def test_every_sheet_is_tagged_in_order_with_headers_and_described_drawings(report, request):
    with pikepdf.open(io.BytesIO(request.getfixturevalue(report))) as pdf:
        root = pdf.Root.StructTreeRoot
        tags = list(tags_under(root.K[0]))
        on_sheets = [pikepdf.Page(tag.Pg).index for tag in tags if "/Pg" in tag]
        assert on_sheets == sorted(on_sheets)
        assert set(on_sheets) == set(range(len(pdf.pages)))
        assert {str(tag.A.Scope) for tag in tags if tag.S == "/TH"} >= {"/Column"}
        figures = [str(tag.Alt) for tag in tags if tag.S == "/Figure"]
        assert "Signature of Project Engineer" in figures

        parents = pikepdf.NumberTree(root.ParentTree)
        for page in pdf.pages:
            assert {tag.Pg.objgen for tag in parents[int(page.StructParents)]} == {page.objgen}


def test_a_joined_report_keeps_its_numbers_and_bookmarks(joined):
    assert_numbered(sheets(joined))
    reader = opened(joined)
    marked = [reader.get_destination_page_number(item) for item in reader.outline]
    assert marked == list(range(len(reader.pages)))


def with_a_photograph():
    file = io.BytesIO()
    Image.new("RGB", (40, 30), "gray").save(file, "JPEG")
    source = f"data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"
    return html_to_pdf(f'<html lang="en"><title>Pile</title><img alt="A pile" src="{source}">')


def test_an_inline_photograph_prints():
    assert [image.image.size for image in opened(with_a_photograph()).pages[0].images] == [(40, 30)]


@pytest.mark.skipif(not VERAPDF, reason="needs veraPDF")
def test_verapdf_finds_them_valid(whole, joined, tmp_path):
    files = {"whole.pdf": whole, "joined.pdf": joined, "photograph.pdf": with_a_photograph()}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    # Its own Java comes first, and starts sooner without the optimizing compiler.
    path = f"{Path(VERAPDF).parent}{os.pathsep}{SEARCH_PATH}"
    result = subprocess.run(
        [VERAPDF, "--flavour", "3a", "--format", "text", "--verbose", *files],
        cwd=tmp_path,
        env=os.environ | {"PATH": path, "JAVA_OPTS": "-XX:TieredStopAtLevel=1"},
        capture_output=True,
        text=True,
    )
    verdicts = [line.split()[0] for line in result.stdout.splitlines()]
    assert verdicts == ["PASS"] * len(files), result.stdout + result.stderr
