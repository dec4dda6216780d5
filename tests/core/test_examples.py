import json
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from piledriving.agencies import evaluate
from piledriving.record_file import as_json, parse_record
from tests.examples import FOLDER, NAMES, assert_as_expected, example, example_data


@pytest.mark.parametrize("name", NAMES)
def test_check_gives_the_expected_results(name, capsys):
    call_command("check", FOLDER / f"{name}.json", "--json")
    assert_as_expected(name, json.loads(capsys.readouterr().out))


@pytest.mark.parametrize("name", NAMES)
def test_a_record_survives_being_written_and_read(name):
    assert parse_record(as_json(example(name))) == example(name)


def test_check_prints_a_summary_that_names_the_formula(capsys):
    call_command("check", FOLDER / "iowa-steel-diesel.json")
    printed = capsys.readouterr().out
    assert "Iowa modified ENR: 3E/(S + 0.1) × W/(W + M)" in printed
    assert "final drive 18.7, retap 28.0, extension 38.1" in printed
    assert "Total: 254.0 ft" in printed


def test_check_needs_no_database_and_exits_2_on_bad_input(tmp_path, monkeypatch):
    monkeypatch.setenv("PILEDRIVING_DATA", str(tmp_path / "data"))
    command = [sys.executable, "-m", "piledriving", "check"]
    good = subprocess.run([*command, FOLDER / "iowa-steel-diesel.json"], capture_output=True)
    bad = subprocess.run([*command, tmp_path / "absent.json"], capture_output=True, text=True)
    assert (good.returncode, bad.returncode) == (0, 2)
    assert "absent.json" in bad.stderr
    assert not (tmp_path / "data").exists()


DROP = object()


@pytest.mark.parametrize(
    ("path", "value", "named"),
    [
        ("foundation.formula", DROP, "foundation.formula: This is required"),
        ("foundation.formula", "enr", "foundation.formula: Must be 'iowa-enr'"),
        ("foundation.formula", "mndot-lrfd", "foundation.formula: Iowa DOT's form takes only"),
        ("foundation.formula", "contract", "foundation.contract_k"),
        ("agency", "texas", "agency: Must be one of"),
        ("units", "metric", "units: Iowa DOT has no metric form"),
        ("format", 2, "format: This version reads record format 1"),
        ("hammer.ram_weight", 0, "hammer.ram_weight: Must be more than 0"),
        ("hammer.ram_weight", True, "hammer.ram_weight: This must be a number"),
        ("hammer.ram_weight", 1e308, "hammer.ram_weight: Cannot be more than"),
        ("hammer.kind", "vibratory", "hammer.kind: No formula applies"),
        ("pile_type.material", "concrete", "Choose the contract formula"),
        ("pile_type", {"material": "timber"}, "pile_type.circumferences"),
        ("piles.1.final.set", -0.1, "piles[1].final.set: Cannot be less than 0"),
        ("piles.1.final.set", float("nan"), "piles[1].final.set: Must be a finite"),
        ("piles.1.final.stroke", DROP, "piles[1].final.stroke: Give a stroke"),
        ("piles.1.final.strok", 5, "piles[1].final.strok: This key is not part"),
        ("piles.1.final.bounce", 2.5, "piles[1].final.bounce"),
        ("piles.1.date", "2006-02-30", "piles[1].date"),
        ("piles.1.date", 20060524, "piles[1].date: This must be written out"),
        ("piles.1.number", "1", "piles[1].number: Pile 1 appears twice"),
        ("piles.1.remarks", "a\x00b", "piles[1].remarks: This holds a control character"),
        ("piles", {}, "piles: Must be a list"),
    ],
)
def test_check_names_the_field_that_it_cannot_use(tmp_path, path, value, named):
    data = target = example_data("iowa-steel-diesel")
    *parents, key = path.split(".")
    for parent in parents:
        target = target[int(parent) if parent.isdigit() else parent]
    if value is DROP:
        del target[key]
    else:
        target[key] = value
    (tmp_path / "bad.json").write_text(json.dumps(data))
    with pytest.raises(CommandError) as raised:
        call_command("check", tmp_path / "bad.json")
    assert raised.value.returncode == 2
    assert named in str(raised.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a JSON file"),
        (b"\xff\xfe\x00", "not a JSON file"),
        (b"[" * 100_000, "not a JSON file"),
        (b"[]", "Must be a JSON object"),
        (b'{"units": "us", "units": "metric"}', "units: This key appears twice"),
    ],
    ids=range(5),
)
def test_check_says_when_a_file_is_no_record(tmp_path, content, cause):
    (tmp_path / "bad.json").write_bytes(content)
    with pytest.raises(CommandError, match=cause):
        call_command("check", tmp_path / "bad.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_may_have_a_byte_order_mark(encoding):
    record = example("iowa-timber-gravity")
    assert parse_record(as_json(record).encode(encoding)) == record


def test_the_printed_samples_mostly_come_out_exactly():
    readings = [x for name in NAMES for p in evaluate(example(name)).piles for x in p.readings]
    printed = [x for x in readings if x.reading.reported_bearing is not None]
    exact = [x for x in printed if x.bearing == x.reading.reported_bearing]
    assert (len(exact), len(printed)) == (110, 126)


def test_a_null_in_a_file_is_a_key_left_out():
    data = example_data("iowa-timber-gravity")
    data["piles"][0] |= {"redrives": None, "test": None}
    assert parse_record(json.dumps(data)) == example("iowa-timber-gravity")
