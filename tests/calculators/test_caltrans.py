import pytest

from tests.calculators.cases import CASES, refusal, run

ABUTMENT = {"location": "Abutment 1", "top": 100, "tip": 60, "count": 10}
BENT = {"location": "Bent 2", "top": 90, "tip": 50, "count": 10}
RIGOROUS = next(case["input"] for case in CASES if "inertia_ft4" in case["input"])


def test_the_summary_sets_estimate_check_and_driven_side_by_side():
    result = run(
        "pile-quantities",
        {
            "rows": [ABUTMENT | {"count": 6}, ABUTMENT | {"count": 4}],
            "check": [ABUTMENT | {"location": "abutment  1"}],
            "driven": [{"location": "Abutment 1", "count": 10, "length": 412.5}],
        },
    )
    (line,) = result.locations
    assert (line.estimate.length, line.agrees, line.driven_less_estimate) == (400, True, 12.5)


def test_errors_that_cancel_do_not_pass_the_check():
    check = [ABUTMENT | {"tip": 61}, BENT | {"tip": 49}]
    result = run("pile-quantities", {"rows": [ABUTMENT, BENT], "check": check})
    assert result.totals.estimate == result.totals.check
    assert result.totals.agrees is False
    assert len(result.warnings) == 2


def test_a_tip_above_the_top_names_its_row():
    assert refusal("pile-quantities", {"rows": [BENT, BENT | {"tip": 95}]})[0] == "rows[1].tip"


@pytest.mark.parametrize(
    ("shaft", "stable", "warnings"), [(60, True, 0), (40, True, 1), (35, False, 1)]
)
def test_stability_ratio(shaft, stable, warnings):
    lengths = {"shaft_length_ft": shaft, "critical_length_ft": 35}
    result = run("shaft-equivalent-length", RIGOROUS | lengths)
    assert result.stability_ratio == shaft / 35
    assert (result.stable, len(result.warnings)) == (stable, warnings)


def test_four_lengths_that_disagree_are_flagged():
    result = run("shaft-equivalent-length", RIGOROUS | {"moment_rotation": 0.0102})
    assert "differ" in result.warnings[0]


def test_half_a_method_names_what_is_missing():
    assert refusal("shaft-equivalent-length", RIGOROUS | {"shear_kips": None})[0] == "shear_kips"
    assert refusal("shaft-equivalent-length", {})[0] == "column_length_ft"


def test_the_total_difference_is_that_of_the_locations_with_both_figures():
    driven = [{"location": name, "count": 10, "length": 410} for name in ("Abutment 1", "Pier 9")]
    result = run("pile-quantities", {"rows": [ABUTMENT, BENT], "driven": driven})
    assert [line.driven_less_estimate for line in result.locations] == [10, None, None]
    assert result.totals.driven_less_estimate == 10
