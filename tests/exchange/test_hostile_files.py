"""Limits, and a seeded fuzz of each parser. FUZZ_ROUNDS=5000 runs it for longer."""

import contextlib
import os
import random
import struct
import zipfile
from io import BytesIO

import pytest

from piledriving.exchange import export_file
from piledriving.record_file import RecordError, as_json
from tests.examples import example
from tests.exchange import test_logs, test_pile_tables
from tests.exchange.files import IOWA, MNDOT, log, piles, read, refusal, with_part, xls, xlsx
from tests.exchange.test_diggs import PLACE, SAMPLE
from tests.exchange.test_exports import pdf
from tests.exchange.test_pile_tables import ROWS

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "120"))
SHEET = "xl/worksheets/sheet1.xml"


def numbered(heading, count):
    return heading + "".join(f"\n{number + 1},12" for number in range(count))


def test_the_limits_on_piles_and_log_rows():
    assert len(piles(numbered("Pile,BPF", 2000))) == 2000
    assert len(log(numbered("Depth,BPF", 2000))) == 2000
    for count in (2001, 7000):
        assert "limit of 2,000 piles" in refusal(numbered("Pile,BPF", count))
        assert "limit of 2,000 rows" in refusal(numbered("Depth,BPF", count), pile="1")


@pytest.mark.parametrize(
    ("name", "make", "message"),
    [
        ("a.csv", lambda: b" " * (10 * 2**20 + 1), "limit of 10 MB"),
        ("a.csv", lambda: "Pile" + ",x" * 300, "256 columns"),
        ("a.csv", lambda: "x\n" * 100_001, "limit of 100,000 rows"),
        ("a.csv", lambda: b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        ("a.csv", lambda: "Pile,Set" + "\nnothing here" * 501, "Over 500 rows"),
        ("a.xlsx", lambda: with_part(xlsx(ROWS), SHEET, lambda _: b"<c/>" * 2**20), "elements"),
        ("a.xls", lambda: "<html><table>", "web page"),
        ("a.doc", lambda: "", "must end in .csv"),
        ("a.xlsx", lambda: with_part(xlsx(ROWS), SHEET, lambda _: b" " * 51 * 2**20), "unpacks"),
        (
            "a.xlsx",
            lambda: with_part(xlsx(ROWS), SHEET, b'<!DOCTYPE a [<!ENTITY b "c">]>'.__add__),
            "XML entities",
        ),
        (
            "a.xlsx",
            lambda: with_part(xlsx(ROWS), SHEET, lambda x: x.replace(b'r="F3"', b'r="XFD3"')),
            "256 columns",
        ),
    ],
)
def test_refusals(name, make, message):
    assert message in refusal(make(), name=name)


def test_a_sheet_that_claims_to_be_huge_costs_only_what_it_holds():
    def stretch(xml):
        merge = b'</sheetData><mergeCells><mergeCell ref="H1:XFD1048576"/></mergeCells>'
        xml = xml.replace(b"A1:G3", b"A1:XFD1048576").replace(b"</sheetData>", merge)
        return xml.replace(b'<row r="3"', b'<row r="1048576"')

    assert len(piles(with_part(xlsx(ROWS), SHEET, stretch), name="a.xlsx")) == 2


def test_a_workbook_that_understates_its_size():
    book = bytearray(with_part(xlsx(ROWS), SHEET, lambda xml: xml + b" " * 2**20))
    entry = book.rindex(SHEET.encode()) - 46
    struct.pack_into("<I", book, entry + 24, 100)
    assert "not a readable XLSX" in refusal(bytes(book), name="a.xlsx")


PIECES = [
    *(bytes([byte]) for byte in b'",;\t\n\r\x00\xff<>&/-.:\' 09e'),
    *"NaN inf 1e999 1e300 -1 0 99999999999999999999 1/0 ½ ² ٣ Total Retap final log mm 1,234 (in) "
    'Depth Pile 3/4"/10 10-11 1:4 13/13/13 [] {} null true blows per'.encode().split(),
]  # fmt: skip


def mutated(content, chance):
    data = bytearray(content)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, reach = chance.randrange(len(data) + 1), chance.choice((0, 1, 1, 3, 20))
        start = chance.randrange(len(data) + 1)
        new = chance.choice((chance.choice(PIECES),) * 3 + (b"", data[start : start + 25]))
        data[at : at + reach] = new
    return bytes(data)


def overwritten(content, chance):
    """Binary files are changed in place, or nothing after the change would be reached."""
    data = bytearray(content)
    for _ in range(chance.choice((1, 2, 8))):
        data[chance.randrange(min(len(data), 2600))] = chance.randrange(256)
    return bytes(data)


def inside(content, chance):
    name = chance.choice([SHEET] * 20 + zipfile.ZipFile(BytesIO(content)).namelist())
    return with_part(content, name, lambda xml: mutated(xml, chance))


def encoded(forms):
    return [form.encode() if isinstance(form, str) else form for form in forms]


IOWA_FORM = (
    test_pile_tables.IOWA_GROUPS + test_pile_tables.IOWA_STACKED + test_pile_tables.IOWA_ROWS
)
PLACED = example("iowa-steel-diesel", foundation=PLACE)
TARGETS = {
    "piles.csv": (lambda: encoded(test_pile_tables.MESSY.values()), mutated),
    "forms.csv": (
        lambda: encoded([IOWA_FORM, test_pile_tables.MNDOT_REPORT, export_file("csv", [IOWA])]),
        mutated,
    ),
    "log.csv": (lambda: encoded(test_logs.MESSY.values()), mutated),
    "parts.xlsx": (lambda: [xlsx(ROWS, ["B2:B3"]), export_file("xlsx", [IOWA])], inside),
    "bytes.xlsx": (lambda: [xlsx(ROWS)], overwritten),
    "bytes.xls": (lambda: [xls(ROWS)], overwritten),
    "diggs.xml": (lambda: [SAMPLE.encode(), export_file("xml", [PLACED])], mutated),
    "record.json": (lambda: [as_json(IOWA).encode()], mutated),
    "report.pdf": (
        lambda: [pdf(record=as_json(example("iowa-steel-diesel", piles=[])).encode())],
        mutated,
    ),
}


@pytest.mark.parametrize("name", TARGETS)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(name):
    make, damage = TARGETS[name]
    samples, chance, outcomes = make(), random.Random(name), set()
    for _ in range(ROUNDS):
        content = damage(chance.choice(samples), chance)
        outcome = "refused"
        with contextlib.suppress(RecordError):
            pile = "T-1" if name == "log.csv" else None
            read(content, MNDOT, name, pile=pile, merge=chance.random() < 0.3)
            outcome = "read"
        outcomes.add(outcome)
    assert outcomes == {"read", "refused"}
