import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piledriving.calculators import search_hammers
from piledriving.calculators.catalogue import listed_hammers
from piledriving.engineering.formulas import EQUATIONS
from piledriving.engineering.units import Units
from tests.calculators.cases import IOWA_D22, refusal, run

ANY_FORMULA = {
    "hammer": {"kind": "diesel", "ram_weight": 8000, "cap_weight": 2000, "rated_energy": 100_000},
    "material": "steel-h",
    "pile_weight": 3000,
    "wsdot_factor": 0.47,
    "contract_k": 7,
    "contract_c": 0.1,
    "contract_r": 0.2,
}


def test_iowa_sample_bearing():
    result = run("bearing", IOWA_D22 | {"stroke": 5, "set": 0.362, "required_bearing": 37})
    assert (result.printed_bearing, result.passes, result.warnings) == (37.0, True, ())


@pytest.mark.parametrize(
    ("formula", "kips"),
    [("mndot-mpf12", 585), ("fhwa-gates", 710), ("wsdot", 950), ("aashto-enr", 2872)],
)
def test_later_formulas_match_their_case_and_ask_to_be_confirmed(formula, kips):
    result = run("bearing", ANY_FORMULA | {"formula": formula, "energy": 82546, "blows": 49})
    assert result.bearing * 2 == pytest.approx(kips, rel=0.002)
    assert "against your contract" in result.warnings[0]


def test_zero_blows_has_no_bearing_and_zero_set_is_refusal():
    sank = run("bearing", IOWA_D22 | {"stroke": 5, "blows": 0, "required_bearing": 10})
    assert (sank.bearing, sank.refusal, sank.passes) == (None, False, False)
    stopped = run("bearing", ANY_FORMULA | {"formula": "wsdot", "set": 0})
    assert (stopped.bearing, stopped.refusal) == (None, True)
    assert any("75%" in warning for warning in stopped.warnings)


def test_a_set_that_contradicts_the_blow_count_is_flagged():
    result = run("bearing", IOWA_D22 | {"stroke": 5, "set": 0.3, "blows": 20})
    assert (result.set, len(result.warnings)) == (0.3, 1)


def test_batter_factor_is_for_gravity_hammers_unless_extended():
    reading = IOWA_D22 | {"stroke": 5, "set": 0.4}
    plumb, battered = run("bearing", reading), run("bearing", reading | {"batter": 4})
    extended = run("bearing", reading | {"batter": 4, "batter_all_hammers": True})
    assert battered.bearing == plumb.bearing
    assert "batter is not allowed for" in battered.warnings[0]
    assert extended.bearing == pytest.approx(plumb.bearing * 0.94589, rel=1e-5)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.sampled_from(EQUATIONS), st.integers(60, 160), st.integers(7, 12))
def test_required_set_and_the_chart_agree_with_bearing(formula, wanted, stroke):
    job = ANY_FORMULA | {"formula": formula, "stroke": stroke, "required_bearing": wanted}
    needed = run("required-set", job)
    assert run("bearing", job | {"set": needed.set}).bearing == pytest.approx(wanted)
    assert run("bearing", job | {"blows": needed.blows}).bearing >= wanted - 1e-6
    counts = [max(needed.blows - 1, 1), needed.blows]
    chart = run("bearing-chart", job | {"columns": [stroke], "blow_counts": counts})
    assert chart.columns[0].passing_blows == needed.blows
    for row in chart.rows:
        assert row.cells[0].passes is (row.blows == needed.blows)


@pytest.mark.parametrize(
    ("name", "change", "field"),
    [
        ("bearing", {"stroke": 5}, "blows"),
        ("bearing", {"set": 1}, "stroke"),
        ("bearing", {"stroke": 5, "set": 1, "pile_weight": None}, "pile_weight"),
        ("bearing", {"stroke": 5, "set": 1, "bounce": 3}, "bounce"),
        ("bearing", {"stroke": 5, "set": 1, "material": "concrete"}, "formula"),
        ("required-set", {"stroke": 5, "required_bearing": 500}, "required_bearing"),
        ("bearing-chart", {}, "columns"),
        ("bearing-chart", {"columns": [1], "bounce": 1}, "bounce"),
        ("hammer-qualification", {"required_bearing": 50}, "hammer.rated_energy"),
        ("hammer-qualification", {"required_bearing": 50, "formula": "mndot-lrfd"}, "formula"),
    ],
)
def test_refusals(name, change, field):
    assert refusal(name, IOWA_D22 | change)[0] == field


def test_a_heavy_ram_on_timber_is_flagged():
    job = ANY_FORMULA | {"formula": "mndot-asd", "material": "timber", "required_bearing": 30}
    assert "4,850 lb" in run("hammer-qualification", job).warnings[0]


@pytest.mark.parametrize("by", ["stroke", "energy", "pile-weight"])
def test_the_usual_columns_stay_within_the_hammer(by):
    chart = run("bearing-chart", ANY_FORMULA | {"formula": "mndot-lrfd", "by": by})
    assert len(chart.columns) == 9
    assert max(column.energy for column in chart.columns) <= 100_000


# Legible cells of Mn/DOT's figures C and D 5-393.163, model-transcribed: {M: {blows: bearing}}.
# Where a column's heading is illegible, M follows from the column's place in the table.
PRINTED_KN = {
    1000: {8: 232, 10: 280, 13: 347, 16: 407, 20: 480, 23: 529, 60: 916, 480: 1521},
    1100: {7: 201, 9: 249, 12: 317, 15: 377, 18: 433, 24: 530, 30: 613, 120: 1155, 480: 1481},
    1200: {8: 220, 11: 287, 14: 349, 19: 439, 22: 487, 28: 572, 43: 737, 80: 981, 240: 1319},
    1300: {7: 191, 10: 259, 17: 395, 21: 460, 26: 532, 34: 630, 52: 793, 96: 1023, 480: 1409},
}
PRINTED_TONS = {
    1000: {8: 26, 13: 39, 16: 46, 20: 55, 21: 57, 26: 67, 28: 70, 34: 80, 48: 98, 480: 196},
    2200: {8: 22, 13: 33, 20: 47, 21: 49, 26: 57, 28: 59, 80: 107, 96: 115, 240: 150, 480: 167},
    2400: {8: 21, 13: 33, 16: 38, 20: 46, 26: 55, 28: 58, 48: 81, 80: 104, 240: 146, 480: 162},
    2600: {8: 21, 13: 32, 20: 45, 26: 54, 28: 57, 34: 65, 48: 80, 80: 102, 240: 143, 480: 159},
    8000: {7: 12, 13: 20, 20: 29, 26: 35, 48: 51, 80: 66, 96: 71, 160: 83, 240: 92},
}


@pytest.mark.parametrize(
    ("heading", "printed"),
    [
        ({"units": "metric", "energy": 40451, "hammer": {"ram_weight": 2195}}, PRINTED_KN),
        ({"hammer": {"ram_weight": 4840, "rated_energy": 39780}}, PRINTED_TONS),
    ],
)
def test_chart_agrees_with_mndots_printed_tables(heading, printed):
    job = {"formula": "mndot-asd", "material": "steel-shell", "by": "pile-weight"}
    hammer = heading["hammer"] | {"kind": "diesel", "cap_weight": 0}
    chart = run("bearing-chart", job | heading | {"hammer": hammer, "columns": list(printed)})
    rows = {row.blows: row for row in chart.rows}
    for index, column in enumerate(printed.values()):
        for blows, bearing in column.items():
            assert rows[blows].cells[index].bearing == pytest.approx(bearing, rel=0.01, abs=1)


def test_stroke_in_metric_with_energy():
    result = run("stroke", {"blows_per_minute": 40, "units": "metric", "ram_weight": 1900})
    assert result.stroke == pytest.approx(8.7 * 304.8)
    assert result.energy == pytest.approx(1900 * 8.7 * 304.8 * 0.00981)
    assert "longer than any" in run("stroke", {"seconds_for_ten_strokes": 25}).warnings[0]


@pytest.mark.parametrize(
    ("timing", "field"),
    [
        ({}, "seconds_for_ten_strokes"),
        ({"seconds_for_ten_strokes": 2}, "seconds_for_ten_strokes"),
        ({"blows_per_minute": 400}, "blows_per_minute"),
        ({"blows_per_minute": 40, "seconds_for_ten_strokes": 15}, "blows_per_minute"),
        ({"blows_per_minute": 40, "batter": 3}, "batter"),
        ({"blows_per_minute": 40, "hammer_kind": "air-steam"}, "hammer_kind"),
    ],
)
def test_stroke_refusals(timing, field):
    assert refusal("stroke", timing)[0] == field


def test_every_listed_hammer_agrees_with_itself():
    hammers = listed_hammers()
    assert len({hammer.name for hammer in hammers}) == len(hammers) == 324
    for hammer in hammers:
        share = hammer.rated_energy / (hammer.ram_weight * hammer.stroke)
        assert (0.7 if hammer.type == "OED" else 0.995) <= share <= 1.005


def test_hammer_search():
    assert search_hammers("delmag d22")[0].name == "Delmag D 22"
    assert search_hammers("DELMAG 19-42", Units.METRIC)[0].ram_weight == 1814
    assert {hammer.type for hammer in search_hammers("ice closed")} == {"CED"}
    assert search_hammers("(.*") == ()
