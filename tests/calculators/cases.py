"""The agencies' worked cases, and inputs that several tests start from."""

import json

import pytest

from piledriving.calculators import CALCULATORS
from piledriving.paths import FIXTURES
from piledriving.record_file import RecordError

CASES = json.loads((FIXTURES / "calculator-cases.json").read_text(encoding="utf-8"))

IOWA_D22 = {
    "formula": "iowa-enr",
    "hammer": {"kind": "diesel", "ram_weight": 4850, "anvil_weight": 1600, "cap_weight": 2100},
    "material": "steel-h",
    "pile_weight": 1764,
}
GOBLE_PILE = {"area_in2": 305, "modulus_ksi": 4000, "length_ft": 80, "prestress_ksi": 1.0}
GOBLE_EXAMPLE = GOBLE_PILE | {
    "ram_kips": 20,
    "stroke_ft": 3,
    "efficiency": 0.8,
    "helmet_kips": 2.2,
    "capblock_kips_per_in": 60000,
    "side_resistance_kips": 80,
    "damping": 0.1,
}
LOAD_TEST = {
    "number": "1",
    "test_type": 1,
    "design_load": 60,
    "increments": [25, 50, 75, 100],
    "length": 40,
    "area": 12.4,
    "modulus": 29000,
    "width": 10,
}


def run(name, given):
    return CALCULATORS[name].run(given)


def refusal(name, given):
    """The field and message with which a calculator refuses its input."""
    with pytest.raises(RecordError) as raised:
        run(name, given)
    return raised.value.problems[0]
