"""Constants and edges in engineering/ that a bearing rests on, each worked by hand."""

import math

import pytest

from piledriving.engineering.criteria import Criteria
from piledriving.engineering.driving import DrivingSystem
from piledriving.engineering.equipment import Hammer, Material, PileType
from piledriving.engineering.errors import OutOfRange
from piledriving.engineering.formulas import FORMULAS, WSDOT_FACTORS, FormulaId, FormulaSettings
from piledriving.engineering.readings import (
    EnergySource,
    Reading,
    energy_of,
    set_of,
    stroke_from_timing,
    vertical_share,
)
from piledriving.engineering.rounding import round_down, round_up
from piledriving.engineering.tolerances import Tolerances
from piledriving.engineering.units import Units
from piledriving.engineering.weights import pile_weight
from piledriving.engineering.weights.monotube import MONOTUBE_GAUGES, MONOTUBE_WEIGHTS
from piledriving.engineering.weights.timber import TREATED_SOFTWOOD_DENSITY, iowa_volume
from tests.criteria.tables import table

US, METRIC = Units.US, Units.METRIC
DIESEL = Hammer(kind="diesel", ram_weight=4000, cap_weight=1000, anvil_weight=500)


def system(formula, units=US, **options):
    options = {"pile_weight": 3000} | options
    return DrivingSystem.of(FormulaId(formula), units, DIESEL, Material.STEEL_H, **options)


def test_a_metric_stroke_gives_newton_meters():
    assert energy_of(Reading(stroke=2000), DIESEL, METRIC).value == pytest.approx(78_480)


@pytest.mark.parametrize(
    ("units", "rate", "stroke"), [(US, 40, 8.7), (US, 36, 10.8), (METRIC, 40, 2651.76)]
)
def test_blows_per_minute_give_a_stroke(units, rate, stroke):
    assert energy_of(Reading(blows_per_minute=rate), DIESEL, units).timed_stroke == stroke


def test_timing_refuses_what_gives_no_stroke():
    assert stroke_from_timing(5) == pytest.approx(0.7)
    for seconds in (-14, 0, 2.7):
        with pytest.raises(OutOfRange):
            stroke_from_timing(seconds)


def test_a_bounce_must_leave_some_drop():
    assert energy_of(Reading(stroke=5, bounce=2.25), DIESEL, US).value == 2000
    with pytest.raises(ValueError, match="Twice the bounce"):
        Reading(stroke=5, bounce=2.5)
    with pytest.raises(OutOfRange, match="Twice the bounce"):
        energy_of(Reading(blows_per_minute=40, bounce=4.35), DIESEL, US)


def test_a_powered_stroke_of_just_three_quarters_of_the_rating_is_not_assumed():
    hammer = Hammer(kind="double-acting", ram_weight=5000, rated_energy=20_000)
    assert energy_of(Reading(stroke=3), hammer, US).source is EnergySource.STROKE


def test_one_blow_has_a_set_and_none_has_not():
    assert set_of(Reading(blows=1), US) == 12
    assert set_of(Reading(blows=0, set=0.2), US) is None


def test_a_batter_shortens_the_depth():
    assert vertical_share(4 / 3) == pytest.approx(0.8)


def test_a_battered_pile_needs_the_set_that_gives_its_bearing():
    battered = system("iowa-enr", batter=4)
    assert battered.bearing(20_000, battered.set_for(30, 20_000)) == pytest.approx(30)


def test_an_energy_that_just_cannot_pass_has_no_passing_set():
    # 12 x 10,000 / 0.1 lb is 600 tons, at no set at all.
    assert system("aashto-enr").passing_set(600, 10_000) is None
    assert system("aashto-enr").passing_blows(1, 10_000) == 1


def test_only_iowas_formula_counts_the_anvil_and_only_the_weighted_ones_a_weight():
    assert [system(x).driven_weight for x in ("iowa-enr", "mndot-asd")] == [4500, 4000]
    assert [system(x).weight_ratio for x in ("mndot-asd", "aashto-enr")] == [0.6, None]


def test_a_contract_formula_may_be_metric_and_its_r_is_a_share():
    def contract(r):
        return FormulaSettings(contract_k=289, contract_c=5, contract_r=r)

    assert system("contract", METRIC, settings=contract(1)).bearing(10_000, 5) == 289
    with pytest.raises(OutOfRange, match="between 0 and 1"):
        system("contract", settings=contract(1.5))


def test_the_limits_of_the_formulas_from_fhwas_manual():
    assert sorted(WSDOT_FACTORS) == [0.28, 0.35, 0.37, 0.47, 0.55, 0.58]
    assert FORMULAS[FormulaId.MNDOT_MPF12].blow_range(US) == (24, 180)
    assert FORMULAS[FormulaId.CRITERIA].blow_range(METRIC) == (25, 98)
    at_the_end = {x.id for x in FORMULAS.values() if x.end_of_driving_only}
    assert at_the_end == {"fhwa-gates", "wsdot", "aashto-enr"}
    assert {x.id for x in FORMULAS.values() if x.unconfirmed} == at_the_end | {"mndot-mpf12"}


def test_rounding_up_and_down_keeps_its_places():
    assert (round_up(1.21, 1), round_down(1.29)) == (1.3, 1)


def test_the_metric_limits():
    assert METRIC.measures.refusal_set == 1.3
    assert [Tolerances(friction=x).limits(METRIC).heave for x in (False, True)] == [6, 38]


def test_a_concrete_pile_weighs_150_lb_a_cubic_foot():
    assert pile_weight(PileType(material="concrete", side=18), 40, US).weight == 13_500


@pytest.mark.parametrize(("inches", "weight"), [(12, 967), (14, 1416), (16, 1893.5)])
def test_iowas_shells_weigh_their_length_and_their_ends(inches, weight):
    shell = PileType(material="steel-shell", size=f"Iowa {inches}")
    assert pile_weight(shell, 50, US).weight == pytest.approx(weight)


def test_a_table_in_pounds_is_converted_for_a_metric_job():
    square = PileType(material="concrete", side=304.8)
    assert pile_weight(square, 3.048, METRIC).weight == pytest.approx(680.39, abs=0.01)


def test_a_monotube_grows_by_part_of_a_foot_and_its_taper_must_be_a_listed_one():
    def weight(taper, length):
        sections = [{"type": "F", "length": taper}, {"type": "N12", "length": 20}]
        return pile_weight(PileType(material="monotube", gauge=7, sections=sections), length, US)

    assert weight(25, 45.5).weight == pytest.approx(502 + 478 * 20.5 / 20)
    with pytest.raises(OutOfRange):
        weight(26, 46)


def test_a_circumference_is_read_to_the_quarter_inch():
    assert iowa_volume(36.4, 60) == iowa_volume(36.5, 60) != iowa_volume(36.25, 60)
    assert iowa_volume(36.13, 60) == iowa_volume(36.25, 60)


def test_a_timber_beyond_the_table_is_a_cone():
    log = PileType(material="timber", butt_diameter=24, tip_diameter=24)
    cylinder = math.pi * 10 * TREATED_SOFTWOOD_DENSITY
    assert pile_weight(log, 10, US).weight == pytest.approx(cylinder)


def test_a_timber_needs_both_its_diameters():
    with pytest.raises(OutOfRange, match="butt and tip"):
        pile_weight(PileType(material="timber", butt_diameter=12), 40, US)


def test_the_monotube_table_keeps_its_totals():
    """Each figure in it stands in Iowa's table. A slipped one would move a total."""
    totals = {
        kind: (sum(rows), sum(weight or 0 for row in rows.values() for weight in row))
        for kind, rows in MONOTUBE_WEIGHTS.items()
    }
    assert MONOTUBE_GAUGES == (11, 9, 7, 5, 3)
    assert totals == {
        "F": (230, 23_662), "J": (115, 11_689), "Y": (70, 7342), "N12": (150, 17_968),
        "N14": (150, 22_191), "N16": (150, 21_808), "N18": (150, 19_974),
    }  # fmt: skip


def test_a_table_may_be_level_between_strokes_but_not_between_blows():
    Criteria(**table("stroke-table", (280, 60, 7), (280, 60, 8)))
    Criteria(**table("curves", (200, 30, 7), (260, 60, 7), (200, 30, 9), (300, 60, 9)))
    with pytest.raises(ValueError, match="must rise with the blows"):
        Criteria(**table("graph", (200, 30, 7), (200, 60, 8)))
