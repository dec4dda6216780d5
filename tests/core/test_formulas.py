import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piledriving.engineering.driving import DrivingSystem
from piledriving.engineering.equipment import Hammer, Material
from piledriving.engineering.errors import OutOfRange
from piledriving.engineering.formulas import EQUATIONS, FormulaId, FormulaSettings
from piledriving.engineering.readings import Reading, energy_of, set_of, stroke_from_timing
from piledriving.engineering.rounding import half_up
from piledriving.engineering.units import Units

CONTRACT = FormulaSettings(contract_k=7, contract_c=0.2, contract_r=0.15, wsdot_factor=0.47)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def system(formula, units="us", kind="diesel", material="steel-h", pile=2000, **hammer):
    hammer = Hammer(**{"kind": kind, "ram_weight": 4000, "cap_weight": 1000, **hammer})
    return DrivingSystem.of(
        FormulaId(formula),
        Units(units),
        hammer,
        Material(material),
        pile_weight=pile,
        settings=CONTRACT,
    )


# W = 4000, M = 3000, E = 20000, S = 0.3 in or 8 mm, each worked from the printed formula.
@pytest.mark.parametrize(
    ("formula", "units", "kind", "material", "expected"),
    [
        ("iowa-enr", "us", "gravity", "timber", 3 * 20000 / 0.65 * 4 / 7 / 2000),
        ("iowa-enr", "us", "air-steam", "steel-h", 3 * 20000 / 0.4 * 4 / 7 / 2000),
        ("mndot-asd", "us", "gravity", "steel-h", 3 * 20000 / 0.8 * 4.3 / 7 / 2000),
        ("mndot-asd", "us", "diesel", "steel-h", 3.5 * 20000 / 0.5 * 4.6 / 7 / 2000),
        ("mndot-asd", "us", "diesel", "concrete", 3.5 * 20000 / 0.5 * 4.3 / 7 / 2000),
        ("mndot-lrfd", "us", "diesel", "steel-h", 10.5 * 20000 / 0.5 * 4.3 / 7 / 2000),
        ("contract", "us", "diesel", "concrete", 7 * 20000 / 0.5 * 4.45 / 7 / 2000),
        ("mndot-asd", "metric", "gravity", "timber", 2.5 * 20000 / 0.00981 / 21 * 4.3 / 7 / 1000),
        ("mndot-asd", "metric", "diesel", "steel-h", 289 * 20000 / 13 * 4.6 / 7 / 1000),
        ("mndot-lrfd", "metric", "diesel", "timber", 867 * 20000 / 13 * 4.3 / 7 / 1000),
        ("contract", "metric", "diesel", "timber", 7 * 20000 / 8.2 * 4.45 / 7 / 1000),
    ],
)
def test_each_line_of_the_formula_table(formula, units, kind, material, expected):
    set_ = 0.3 if units == "us" else 8
    assert system(formula, units, kind, material).bearing(20000, set_) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("stroke", "set_", "kips"),
    [
        (8.14, 0.2449, (2872, 710, 950, 585)),
        (8.05, 0.25, (2799, 701, 934, 579)),
        (8.55, 0.5, (1734, 570, 806, 485)),
        (7.21, 0.25, (2507, 658, 837, 548)),
    ],
)
def test_the_later_formulas_match_fhwas_table_13_4(stroke, set_, kips):
    formulas = ("aashto-enr", "fhwa-gates", "wsdot", "mndot-mpf12")
    found = [2 * system(formula).bearing(10141 * stroke, set_) for formula in formulas]
    assert found == pytest.approx(kips, abs=1)


def test_mpf12_is_halved_for_timber():
    steel, timber = (system("mndot-mpf12", material=each) for each in ("steel-h", "timber"))
    assert timber.bearing(30000, 0.3) == pytest.approx(steel.bearing(30000, 0.3) / 2)
    assert timber.text.startswith("10 √")


@pytest.mark.parametrize("formula", ["mndot-mpf12", "fhwa-gates", "wsdot"])
def test_a_logarithmic_formula_has_no_value_at_refusal_and_none_under_zero(formula):
    assert system(formula).bearing(30000, 0) is None
    assert system(formula).bearing(30000, 12) == 0


def test_mpf12_caps_the_energy():
    capped = system("mndot-mpf12", rated_energy=40000)
    assert capped.bearing(40000, 0.1) == pytest.approx(20 * math.sqrt(34) * 2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("iowa-enr", "metric"), "no metric form"),
        (("fhwa-gates", "metric"), "no metric form"),
        (("iowa-enr", "us", "diesel", "concrete"), "contract formula"),
        (("mndot-lrfd", "us", "gravity"), "not for gravity"),
        (("criteria",), "a table, not a formula"),
        (("contract", "us", "vibratory"), "vibratory"),
    ],
)
def test_a_formula_is_refused_outside_its_range(arguments, cause):
    with pytest.raises(OutOfRange, match=cause):
        system(*arguments)


@st.composite
def cases(draw):
    formula = draw(st.sampled_from(EQUATIONS))
    metric = formula in ("mndot-asd", "mndot-lrfd", "contract") and draw(st.booleans())
    kinds = ["diesel"] if formula == "mndot-lrfd" else ["diesel", "gravity"]
    chosen = system(
        formula,
        "metric" if metric else "us",
        draw(st.sampled_from(kinds)),
        pile=draw(st.floats(300, 20000)),
        ram_weight=draw(st.floats(1000, 20000)),
    )
    return chosen, draw(st.floats(20000, 150000)), draw(st.floats(0.02, 2)) * (25 if metric else 1)


@seeded
@given(cases(), st.floats(1.01, 2))
def test_bearing_falls_as_set_grows_and_rises_with_energy(case, more):
    chosen, energy, set_ = case
    bearing = chosen.bearing(energy, set_)
    assert chosen.bearing(energy, set_ * more) < bearing < chosen.bearing(energy * more, set_)


@seeded
@given(cases())
def test_the_required_set_inverts_the_formula(case):
    chosen, energy, set_ = case
    assert chosen.set_for(chosen.bearing(energy, set_), energy) == pytest.approx(set_)


@seeded
@given(cases())
def test_the_passing_blow_count_is_the_least_that_passes(case):
    chosen, energy, set_ = case
    required = chosen.bearing(energy, set_)
    blows = chosen.passing_blows(required, energy)

    def bearing(count):
        return chosen.bearing(energy, set_of(Reading(blows=count), chosen.units))

    assert bearing(blows) >= required * (1 - 1e-9)
    assert bearing(blows - 1) < required


def test_a_bearing_out_of_the_hammers_reach_has_no_passing_set():
    assert system("iowa-enr").passing_set(500, 20000) is None


def test_a_blank_is_not_a_zero():
    assert set_of(Reading(), Units.US) is None
    assert set_of(Reading(blows=0), Units.US) is None
    assert set_of(Reading(blows=10, penetration=0), Units.US) == 0


def test_a_derived_set_is_rounded_half_up_and_a_typed_one_is_not():
    assert set_of(Reading(blows=10, penetration=0.625), Units.US) == 0.063
    assert set_of(Reading(blows=8), Units.METRIC) == 31.3
    assert set_of(Reading(set=0.0625), Units.US) == 0.0625


def test_energy_comes_from_the_stroke_then_a_gauge_then_the_rating():
    hammer = Hammer(kind="diesel", ram_weight=4000, rated_energy=40000)

    def energy(**reading):
        return energy_of(Reading(**reading), hammer, Units.US).value

    assert energy(stroke=6, bounce=0.5, energy=1) == 20000
    assert energy(energy=25000) == 25000
    assert energy() == 30000
    assert energy_of(Reading(), hammer, Units.US, on_rock=True).value == 40000


def test_timing_gives_no_stroke_on_a_flat_batter():
    assert stroke_from_timing(14, batter=4) == pytest.approx(7.54)
    with pytest.raises(OutOfRange, match="flatter"):
        stroke_from_timing(14, batter=3)


@seeded
@given(st.integers(0, 10**6))
def test_every_half_rounds_up(tenths):
    assert half_up(tenths / 10 + 0.05, 1) == (tenths + 1) / 10
