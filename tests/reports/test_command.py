import json

import pytest
from django.core.management import CommandError, call_command

from tests.examples import FOLDER, NAMES, example_data
from tests.reports.reading import sheets, text
from tests.reports.records import IOWA, MNDOT


def printed(tmp_path, name, *options):
    call_command("pdf", FOLDER / f"{name}.json", "-o", tmp_path / "out.pdf", *options)
    return (tmp_path / "out.pdf").read_bytes()


@pytest.mark.parametrize("name", NAMES)
def test_each_example_prints_its_expected_bearings_without_a_database(tmp_path, name):
    words = text(printed(tmp_path, name)).replace(",", "").split()
    figures = {float(word) for word in words if word.replace(".", "", 1).isdecimal()}
    expected = json.loads((FOLDER / f"{name}.expected.json").read_text())
    for pile in expected["piles"]:
        lists = (pile.get(key, ()) for key in ("log", "redrives", "extensions"))
        wanted = {pile.get("bearing"), pile.get("below_cutoff")}.union(*lists)
        assert wanted - {None} <= figures


def test_copy_and_test_pile_choose_the_sheets(tmp_path):
    assert "CALCULATION" not in text(printed(tmp_path, IOWA, "--copy"))
    front, _ = sheets(printed(tmp_path, MNDOT, "--test-pile", "t-2"))
    assert "Test Pile No.: T-2" in front


@pytest.mark.parametrize(
    ("change", "options", "named"),
    [
        ({"hammer": {"kind": "diesel", "ram_weight": 0}}, [], "hammer.ram_weight"),
        ({"piles": [{"number": "1", "final": {"set": 0.3}}]}, [], r"piles\[0\].final.stroke"),
        ({}, ["--test-pile", "9"], "test_pile: 9"),
    ],
)
def test_bad_input_exits_2_naming_the_field_and_writes_nothing(tmp_path, change, options, named):
    (tmp_path / "in.json").write_text(json.dumps(example_data(IOWA) | change))
    with pytest.raises(CommandError, match=named) as refused:
        call_command("pdf", tmp_path / "in.json", "-o", tmp_path / "out.pdf", *options)
    assert refused.value.returncode == 2
    assert not (tmp_path / "out.pdf").exists()


@pytest.mark.parametrize(
    ("output", "why"), [("no/out.pdf", "Cannot write"), ("in.json", "overwrite")]
)
def test_an_unusable_output_is_explained(tmp_path, output, why):
    record = json.dumps(example_data(IOWA) | {"piles": []})
    (tmp_path / "in.json").write_text(record)
    with pytest.raises(CommandError, match=why):
        call_command("pdf", tmp_path / "in.json", "-o", tmp_path / output)
    assert (tmp_path / "in.json").read_text() == record
