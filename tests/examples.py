"""The worked examples, as tests use them."""

import json

from piledriving.paths import FIXTURES
from piledriving.record import Record
from piledriving.record_file import validate

FOLDER = FIXTURES / "examples"
NAMES = sorted(path.name.removesuffix(".expected.json") for path in FOLDER.glob("*.expected.json"))
FIXED_CODES = {
    "below-required-bearing",
    "reported-bearing-differs",
    "driven-past-authorized",
    "redrive-too-early",
}


def example_data(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


def example(name, **changes):
    """A change to a section is merged into it. Anything else replaces the key."""
    data = example_data(name)
    for key, value in changes.items():
        data[key] = {**data[key], **value} if isinstance(value, dict) else value
    return validate(Record, data)


def assert_as_expected(name, found):
    """`found` is an evaluation as data."""
    expected = json.loads((FOLDER / f"{name}.expected.json").read_text())
    for wanted, pile in zip(expected["piles"], found["piles"], strict=True):
        assert {key: pile[key] for key in wanted} == wanted
    assert {key: found["totals"][key] for key in expected["totals"]} == expected["totals"]
    fixed = [x for x in found["findings"] if x["code"] in FIXED_CODES]
    assert [{"code": x["code"], "pile": x["pile"]} for x in fixed] == expected["findings"]
