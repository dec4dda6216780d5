"""A figure in the wrong unit, or with a digit too many, never passes without a word."""

import pytest

from piledriving.calculators.equipment_form import EquipmentData
from tests.calculators.cases import GOBLE_EXAMPLE, IOWA_D22, run

BLOW = IOWA_D22 | {"stroke": 5, "set": 0.362}
RATED = IOWA_D22 | {"hammer": IOWA_D22["hammer"] | {"rated_energy": 39_700}, "required_bearing": 35}
PILE = {"material": "steel-h", "size": "HP 10x42", "length": 40}


@pytest.mark.parametrize(
    ("name", "given", "slip", "doubt"),
    [
        ("bearing", BLOW, {"pile_weight": 42}, "pile weight of 42 lb"),
        ("bearing", BLOW, {"set": 36}, "Did you mean 0.36?"),
        ("bearing", BLOW, {"required_bearing": 3.5}, "required bearing of 3.5"),
        ("bearing", BLOW, {"hammer": BLOW["hammer"] | {"cap_weight": 2.1}}, "cap of 2.1 lb"),
        (
            "hammer-qualification",
            RATED,
            {"hammer": RATED["hammer"] | {"rated_energy": 397_000}},
            "falling 82 ft",
        ),
        ("pile-weight", PILE, {"length": 480}, "length of 480 ft"),
        ("tension-stress", GOBLE_EXAMPLE, {"prestress_ksi": 800}, "in psi"),
        ("tension-stress", GOBLE_EXAMPLE, {"stroke_ft": 36}, "stroke of 36 ft"),
    ],
)
def test_a_slip_is_queried(name, given, slip, doubt):
    assert not any("unusual" in each or "falling" in each for each in run(name, given).warnings)
    assert doubt in " ".join(run(name, given | slip).warnings)


def test_the_equipment_form_queries_a_stroke_in_inches():
    (doubt,) = EquipmentData(manufacturer="Delmag", rated_stroke=126).warnings
    assert "stroke of 126 ft" in doubt
