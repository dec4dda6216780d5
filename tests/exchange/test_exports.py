import csv
import io
import json

import jsonschema
import pytest
from hypothesis import given, settings
from openpyxl import load_workbook
from pypdf import PdfWriter

from piledriving.exchange import export_file, import_file
from piledriving.exchange.schema import record_schema, schema_text
from piledriving.paths import FIXTURES
from piledriving.record_file import as_json, changed
from tests.examples import NAMES, example, example_data
from tests.exchange.files import IOWA, METRIC, MNDOT, read, refusal
from tests.exchange.strategies import records, seeded


@settings(seeded, max_examples=60)
@given(records())
def test_every_format_comes_back_whole(record):
    for ending in ("json", "xlsx", "xml"):
        assert import_file(f"a.{ending}", export_file(ending, [record])).record == record, ending
    assert read(export_file("csv", [record]), changed(record, piles=())).record == record


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_laid_over_its_own_foundation_changes_nothing(name, ending):
    record = example(name)
    exported = export_file(ending, [record])
    assert read(exported, record, f"a.{ending}", merge=True).record == record


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_one_log_goes_out_and_comes_back(ending):
    bare = changed(MNDOT, piles=[changed(MNDOT.piles[0], log=()), *MNDOT.piles[1:]])
    for exported in (export_file(ending, [MNDOT], pile="T-1"), export_file(ending, [MNDOT])):
        assert read(exported, bare, f"a.{ending}", pile="T-1").record == MNDOT


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_projects_table_gives_each_foundation_its_own_rows(ending):
    pier = example("iowa-timber-gravity")
    exported = export_file(ending, [IOWA, pier])
    assert read(exported, changed(pier, piles=()), f"a.{ending}").record == pier
    other = example("iowa-timber-gravity", foundation={"name": "Pier 9"})
    assert "but not “Pier 9”" in refusal(exported, other, f"a.{ending}")


def test_an_export_does_not_go_into_a_foundation_in_other_units():
    assert "not in the foundation's units" in refusal(export_file("csv", [MNDOT]), METRIC)


def test_a_table_carries_each_bearing_with_its_formula():
    rows = list(csv.DictReader(io.StringIO(export_file("csv", [IOWA]).decode("utf-8-sig"))))
    second = next(row for row in rows if row["Pile No."] == "2")
    assert (second["Computed bearing (tons)"], second["Reported bearing (tons)"]) == (
        "22.8",
        "20.5",
    )
    assert second["Formula"] == "iowa-enr"


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", '=HYPERLINK("x")'])
def test_text_never_becomes_a_formula(text):
    pile = {"number": text, "remarks": text, "final": {"set": 9, "stroke": 1, "note": text}}
    record = example("iowa-steel-diesel", foundation={"name": text}, piles=[pile])
    _, row = csv.reader(io.StringIO(export_file("csv", [record]).decode("utf-8-sig")))
    assert row.count(f"'{text}") == 4
    assert not any(cell.startswith(tuple("=+-@")) for cell in row)
    book = load_workbook(io.BytesIO(export_file("xlsx", [record])))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == text} == {"s"}
    assert "f" not in {cell.data_type for cell in cells}


def pdf(**attachments):
    writer, saved = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    for name, content in attachments.items():
        writer.add_attachment(f"{name}.json", content)
    writer.write(saved)
    return saved.getvalue()


def test_a_pdf_gives_its_attached_record():
    assert import_file("a.PDF", pdf(record=as_json(IOWA).encode(), other=b"{}")).record == IOWA
    assert "no record.json attached" in refusal(pdf(), name="a.pdf")
    assert "damaged" in refusal(b"%PDF-1.7 and no more", name="a.pdf")


def test_the_published_schema_is_current():
    published = FIXTURES.parent / "docs" / "record.schema.json"
    command = "python -m piledriving.exchange.schema > docs/record.schema.json"
    assert published.read_text(encoding="utf-8") == schema_text(), f"Run: {command}"


VALIDATOR = jsonschema.Draft202012Validator(record_schema())


@settings(seeded, max_examples=20)
@given(records())
def test_every_record_fits_the_schema(record):
    VALIDATOR.validate(json.loads(as_json(record)))


def test_the_schema_takes_the_examples_and_refuses_mistakes():
    VALIDATOR.check_schema(VALIDATOR.schema)
    assert all(VALIDATOR.is_valid(example_data(name)) for name in NAMES)
    for pile in ({"number": "1", "lenght": 4}, {"number": "1", "batter": 0.5}, {"length": 4}):
        assert not VALIDATOR.is_valid(example_data(NAMES[0]) | {"piles": [pile]})
