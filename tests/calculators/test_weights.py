import math

import pytest

from piledriving.engineering.equipment import PileType
from piledriving.engineering.errors import OutOfRange
from piledriving.engineering.units import Units
from piledriving.engineering.weights import SPECIES, h_sections, pile_weight, shell_sizes
from piledriving.engineering.weights.steel import STEEL_WEIGHT
from piledriving.engineering.weights.steel_tables import PIPES
from piledriving.engineering.weights.timber import iowa_volume
from piledriving.engineering.weights.timber_tables import TREATED_WEIGHTS

US, METRIC = Units.US, Units.METRIC
MONOTUBE = {
    "material": "monotube",
    "gauge": 7,
    "sections": [{"type": "Y", "length": 15}, {"type": "n 14", "length": 25}],
}
PINE = {"material": "timber", "species": "southern yellow pine", "condition": "treated"}


def weigh(length, units=US, **pile_type):
    return pile_weight(PileType(**pile_type), length, units)


@pytest.mark.parametrize(
    "size", ["HP 10x42", "HP10X42", "10 × 42", "hp 10 x 42 steel", "HP-10x42", "HP 10x42, Gr. 50"]
)
def test_h_pile_spellings(size):
    assert weigh(40, material="steel-h", size=size).weight == 1680


@pytest.mark.parametrize(
    ("size", "per_foot"),
    [
        ("12 x 0.250", 31.37),
        ('12" x .25"', 31.37),
        ("12 in OD x 1/4", 31.37),
        ("12¾ x ¼", 33.38),
        ("12-3/4 x 1/4", 33.38),
        ("16 x 5/16", 52.36),
        ("14 x 0.250", math.pi * 13.75 * 0.25 * 3.4),
    ],
)
def test_pipe_comes_from_the_table_or_else_its_area(size, per_foot):
    assert weigh(10, material="steel-shell", size=size).weight == pytest.approx(10 * per_foot)


def test_a_size_in_the_other_system_is_converted():
    assert weigh(10, METRIC, material="steel-h", size="HP 250x85").weight == 850
    assert weigh(10, METRIC, material="steel-h", size="HP 10x57").weight == pytest.approx(848, 1e-3)
    assert weigh(1, material="steel-shell", size="310 x 6.35").weight == pytest.approx(31.37, 1e-3)


def test_a_typed_weight_wins():
    assert weigh(10, material="steel-h", size="HP 10x42", unit_weight=45).weight == 450


@pytest.mark.parametrize("units", Units)
def test_every_offered_size_can_be_weighed(units):
    for material, sizes in (("steel-h", h_sections(units)), ("steel-shell", shell_sizes(units))):
        for size in sizes:
            assert "area" not in weigh(10, units, material=material, size=size).source


@pytest.mark.parametrize("units", Units)
def test_pipe_rows_agree_with_their_own_area(units):
    for pipe in PIPES[units]:
        assert pipe.unit_weight == pytest.approx(pipe.steel_area * STEEL_WEIGHT[units], rel=0.005)


def test_monotube_is_adjusted_from_the_top():
    assert weigh(40, **MONOTUBE).weight == 1076
    extended = weigh(50, **MONOTUBE)
    assert extended.weight == pytest.approx(1076 + 10 * 731 / 25)
    assert "+ 10 ft at the n 14 section's 29.24 lb/ft" in extended.working
    assert weigh(10, **MONOTUBE).weight == pytest.approx(345 * 10 / 15)


@pytest.mark.parametrize(
    ("circumference", "length", "printed"),
    [(14.5, 30, 3.5), (20, 40, 8.9), (32.34, 30, 17.4), (40, 80, 70.4), (53.75, 95, 151.5)],
)
def test_iowa_volume_table(circumference, length, printed):
    assert iowa_volume(circumference, length) == printed


def test_iowa_timber_is_averaged_over_the_measured_piles():
    assert weigh(30, **PINE, circumferences=[32.25, 34]).weight == pytest.approx(18.25 * 53)
    for species in (*SPECIES, "Tamarak"):
        assert weigh(30, **PINE | {"species": species}, circumferences=[32]).volume == 17.0


def test_mndot_timber_is_interpolated_and_says_when_it_extrapolates():
    timber = {"material": "timber", "butt_diameter": 12, "tip_diameter": 8}
    assert weigh(30, **timber).weight == 750
    assert weigh(32.5, **timber).weight == 810
    assert weigh(30, **timber | {"tip_diameter": 8.5, "butt_diameter": 12.25}).weight == 805
    assert weigh(30, **timber, condition="air-dry").weight == 600
    short = weigh(10, **timber)
    assert short.weight == pytest.approx(250, abs=2)
    assert "beyond the table" in short.working
    assert weigh(10, METRIC, material="timber", butt_diameter=300, tip_diameter=200).weight == 360


def test_mndot_timber_table_has_no_slipped_cell():
    for (length, tip, butt), pounds in TREATED_WEIGHTS[US].items():
        cone = math.pi / 12 * length * (butt**2 + butt * tip + tip**2) / 144 * 45
        assert pounds == pytest.approx(cone, abs=10)
    for (length, tip, butt), kilograms in TREATED_WEIGHTS[METRIC].items():
        cone = math.pi / 12 * length * (butt**2 + butt * tip + tip**2) / 1e6 * 720.8
        assert kilograms == pytest.approx(cone, abs=5)


@pytest.mark.parametrize(
    ("pile_type", "field"),
    [
        ({"material": "steel-h"}, "size"),
        ({"material": "steel-shell", "size": "12"}, "size"),
        ({"material": "steel-shell", "size": "12 x 6.35"}, "size"),
        ({"material": "steel-shell", "size": "12 x 0,250"}, "size"),
        ({"material": "steel-shell", "size": "Iowa 18"}, "size"),
        ({"material": "concrete"}, "side"),
        ({"material": "timber"}, "circumferences"),
        (PINE | {"circumferences": [32], "species": "balsa"}, "species"),
        (PINE | {"circumferences": [32], "condition": None}, "condition"),
        ({"material": "timber", "butt_diameter": 8, "tip_diameter": 12}, "tip_diameter"),
        ({"material": "steel-h", "size": "HP 42x10"}, "size"),
        (MONOTUBE | {"gauge": 8}, "gauge"),
        (MONOTUBE | {"sections": [{"type": "Y", "length": 12}]}, "sections"),
        (MONOTUBE | {"gauge": 11, "sections": [{"type": "N18", "length": 20}]}, "gauge"),
    ],
)
def test_what_cannot_be_weighed_names_the_field(pile_type, field):
    with pytest.raises(OutOfRange) as refusal:
        weigh(30, **pile_type)
    assert refusal.value.field == field
