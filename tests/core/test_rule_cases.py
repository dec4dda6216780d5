"""One record for each rule that once gave a wrong result, with the right one."""

import json
from pathlib import Path

import pytest

from piledriving.agencies import evaluate
from piledriving.record_file import read_record
from tests.examples import NAMES, assert_as_expected, example

FOLDER = Path(__file__).with_name("rules")
CASES = sorted(path.name.removesuffix(".expected.json") for path in FOLDER.glob("*.expected.json"))


def holds(found, expected):
    if isinstance(expected, dict):
        return {key: holds(found[key], value) for key, value in expected.items()}
    if isinstance(expected, list):
        return [holds(a, b) for a, b in zip(found, expected, strict=True)]
    return found


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_expected_result(name):
    expected = json.loads((FOLDER / f"{name}.expected.json").read_text())
    assert holds(evaluate(read_record(FOLDER / f"{name}.json")).as_data(), expected) == expected


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_of_an_agency_gives_its_expected_result(name):
    assert_as_expected(name, evaluate(example(name)).as_data())


@pytest.mark.parametrize("name", NAMES)
def test_no_sample_of_an_agency_is_doubted(name):
    assert [x for pile in evaluate(example(name)).piles for x in pile.readings if x.doubted] == []
