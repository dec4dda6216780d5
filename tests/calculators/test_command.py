import io
import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from piledriving.calculators import CALCULATORS
from tests.calculators.cases import CASES


def calc(*arguments):
    printed = io.StringIO()
    call_command("calc", *arguments, stdout=printed)
    return json.loads(printed.getvalue())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["calculator"])
def test_worked_case(case, tmp_path):
    file = tmp_path / "input.json"
    file.write_text(json.dumps(case["input"]), encoding="utf-8-sig")
    result = calc(case["calculator"], str(file))
    found = {key: result[key] for key in case["expected"]}
    assert found == pytest.approx(case["expected"], rel=case["relative_tolerance"])
    assert result["working"]
    assert result["source"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('{"seconds_for_ten_strokes": NaN}', "seconds_for_ten_strokes: "),
        ('{"seconds_for_ten_strokes": true}', "seconds_for_ten_strokes: "),
        ('{"seconds": 14}', "seconds: "),
        ("[]", "JSON object"),
        ("{", "not a JSON file"),
        (None, "Cannot read"),
    ],
)
def test_bad_input_names_the_cause(content, said, tmp_path):
    file = tmp_path / "input.json"
    if content:
        file.write_text(content)
    with pytest.raises(CommandError, match=said) as raised:
        calc("stroke", str(file))
    assert raised.value.returncode == 2


@pytest.mark.parametrize("name", CALCULATORS)
def test_schema(name):
    assert calc(name, "--schema")["additionalProperties"] is False


def test_it_runs_from_stdin_without_a_data_folder(tmp_path):
    data = tmp_path / "absent"
    done = subprocess.run(
        [sys.executable, "-m", "piledriving", "calc", "stroke", "-"],
        input='{"blows_per_minute": 40}',
        env=os.environ | {"PILEDRIVING_DATA": str(data)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert json.loads(done.stdout)["stroke"] == pytest.approx(8.7)
    assert not data.exists()
