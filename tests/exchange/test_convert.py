import io
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from piledriving.record_file import as_json, read_record
from tests.exchange.files import IOWA, MNDOT


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "iowa.json").write_text(as_json(IOWA))
    (tmp_path / "mndot.json").write_text(as_json(MNDOT))
    return tmp_path


@pytest.fixture
def convert(folder, monkeypatch):
    monkeypatch.chdir(folder)

    def convert(line):
        said = io.StringIO()
        call_command("convert", *line.split(), stderr=said)
        return said.getvalue()

    return convert


def test_through_every_format_and_back(convert, folder):
    convert("mndot.json -o a.xlsx")
    convert("a.xlsx -o a.CSV")
    convert("a.CSV --base mndot.json -o a.xml --latitude 45 --longitude -93")
    convert("a.xml -o back.json")
    back = read_record(folder / "back.json")
    assert (back.piles, back.foundation.latitude) == (MNDOT.piles, 45)


def test_a_log_with_a_corrected_column(convert, folder):
    (folder / "log.txt").write_text("Depth\tHub\tBPF\tCrane\n10\t6\t18\train\n")
    said = convert("log.txt --base mndot.json --pile 1 --column Hub=Stroke -o out.json")
    assert read_record(folder / "out.json").piles[1].log[0].stroke == 6
    assert said == "Column D (Crane) was ignored.\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a.csv -o out.json", "--base"),
        ("missing.csv --base iowa.json -o out.json", "Cannot use missing.csv"),
        ("a.csv --base a.csv -o out.json", "The base record, a.csv, cannot be used"),
        ("iowa.json -o out.doc", "must end in"),
        ("iowa.json -o nowhere/out.csv", "Cannot use nowhere/out.csv"),
        ("iowa.json -o out.xml", "needs coordinates"),
        ("iowa.json -o out.xml --latitude 91 --longitude 0", "latitude: Cannot be more than 90"),
        ("iowa.json --pile 2 -o out.csv", "no log for pile 2"),
    ],
)
def test_mistakes_exit_with_2_and_write_nothing(convert, folder, line, message):
    (folder / "a.csv").write_text("Pile,Set\n1,0.5\n")
    with pytest.raises(CommandError, match=message) as raised:
        convert(line)
    assert raised.value.returncode == 2
    assert not list(folder.glob("out.*"))


def test_the_real_command_needs_no_database(folder):
    (folder / "a.csv").write_text("Pile,Set\n1,soft\n")
    files = [folder / "a.csv", "--base", folder / "iowa.json", "-o", folder / "out.json"]
    done = subprocess.run(
        [sys.executable, "-m", "piledriving", "convert", *files],
        env=os.environ | {"PILEDRIVING_DATA": str(folder / "data")},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 2
    assert "row 2, column B (Set): “soft” is not a number." in done.stderr
    assert not (folder / "data").exists()


def test_an_unclear_table_names_its_flags_and_a_saved_mapping_is_offered(
    convert, folder, monkeypatch
):
    monkeypatch.setenv("PILEDRIVING_DATA", str(folder / "data"))
    (folder / "a.csv").write_text("Pile,Length,Stroke,No. of Blows\n1,42,5,40")
    line = "a.csv --base iowa.json -o b.json"
    with pytest.raises(CommandError, match=r"--column 'D=Blows per ft': pile 1 bears 42.8 tons"):
        convert(line)
    convert(f"{line} --column D=BPF --save-mapping county")

    said = io.StringIO()
    with pytest.raises(CommandError):
        call_command("convert", *line.split(), stderr=said)
    assert "--mapping county" in said.getvalue()
    (folder / "b.json").unlink()
    convert(f"{line} --mapping county")
    assert read_record(folder / "b.json").piles[0].final.blows == 40
    (folder / "a.csv").write_text("Pile,Length,No. of Blows,Stroke\n1,42,40,5")
    with pytest.raises(CommandError, match="No mapping named “county”"):
        convert(f"{line} --mapping county")
