import csv
import math
import statistics

import pytest

from piledriving.calculators.pulse import model_pulse, wave_speed
from piledriving.paths import FIXTURES
from tests.calculators.cases import GOBLE_EXAMPLE, GOBLE_PILE, refusal, run

TYPE_II = {"s1": 0.547, "s2": 0.217, "p": -202, "q": 215}
PEAK = {"peak_time_ms": 2.8, "peak_force_ratio": 73.2}


def test_the_model_agrees_with_the_papers_tables():
    """Run with -s to see the figures that docs/calculators.md publishes."""
    with (FIXTURES / "calculators" / "goble-table-rows.csv").open() as file:
        rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
    errors = {}
    for row in rows:
        pulse = model_pulse(
            ram=row["ram_kips"],
            helmet=row["helmet_kips"],
            capblock=row["capblock_kips_per_in"],
            cushion=row["cushion_kips_per_in"],
            impedance=row["modulus_ksi"] * row["area_in2"] / wave_speed(row["modulus_ksi"], 150),
        )
        error = abs(pulse.peak_force_ratio / row["peak_force_ratio"] - 1)
        for group in (row["ram_kips"], "all"):
            errors.setdefault(group, []).append(error)
    assert set(errors) == {3, 5, 10, 15, 20, 30, "all"}
    for group, found in errors.items():
        median, high = statistics.median(found), statistics.quantiles(found, n=20)[-1]
        print(group, len(found), f"{median:.1%} {high:.1%} {max(found):.1%}")  # noqa: T201
        assert len(found) > 50
        assert median < 0.01
    assert statistics.quantiles(errors["all"], n=20)[-1] < 0.035


def test_the_pulse_carries_the_rams_whole_momentum():
    pulse = model_pulse(ram=20, helmet=2.2, capblock=60000, cushion=7100, impedance=110)
    impulse = sum(pulse.force_ratio(n / 10) for n in range(2000)) / 10_000
    assert impulse == pytest.approx(20 / 32.2, rel=0.002)


def test_type_two_constants_give_the_papers_tail():
    result = run("tension-stress", GOBLE_EXAMPLE | {"pulse": TYPE_II | PEAK})
    assert result.tail_force_kips == pytest.approx(116, abs=1)
    assert len(result.working) == 9


def test_fewest_sheets_is_the_first_cushion_that_passes():
    job = GOBLE_EXAMPLE | {"cushion_area_in2": 400}
    chosen = run("tension-stress", job)
    assert chosen.acceptable
    assert chosen.fewest_sheets == 9  # As the paper finds.
    assert not run("tension-stress", job | {"plywood_sheets": 8}).acceptable
    three = run("tension-stress", job | {"plywood_sheets": 3})
    assert three.cushion_kips_per_in == pytest.approx(7100, rel=0.002)


def test_toe_resistance_adds_to_half_the_side_resistance():
    result = run("tension-stress", GOBLE_EXAMPLE | {"plywood_sheets": 3, "toe_effect_kips": 25})
    assert result.resistance_kips == 65


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"ram_kips": 60}, "ram is outside"),
        ({"ram_kips": 5, "length_ft": 200}, "pulse has ended"),
        ({"pulse": TYPE_II | PEAK | {"q": 2150}}, "Check them"),
    ],
)
def test_what_is_outside_the_method_is_flagged(change, said):
    result = run("tension-stress", GOBLE_EXAMPLE | {"cushion_kips_per_in": 2370} | change)
    assert any(said in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"length_ft": 10}, "length_ft"),
        ({"efficiency": 80}, "efficiency"),
        ({"helmet_kips": None}, "helmet_kips"),
        ({"plywood_sheets": 3}, "plywood_sheets"),
        ({"pulse": PEAK | {"alpha": 0.2}}, "pulse.a"),
    ],
)
def test_refusals(change, field):
    job = GOBLE_EXAMPLE | {"cushion_kips_per_in": 2370} | change
    assert refusal("tension-stress", job)[0] == field


def free_pile_trace():
    """What the gauges read when a 900 kip pulse returns whole from a free toe."""
    speed = wave_speed(4000, 150)
    impedance, back = 4000 * 305 / speed, 160_000 / speed

    def down(t):
        return 0 if t < 0 else 450 * t if t < 2 else 900 * math.exp((2 - t) / 8)

    lines = ["Time\tForce\tVelocity"]
    for t in (n / 20 for n in range(500)):
        up = -down(t - back)
        lines.append(f"{t}\t{down(t) + up}\t{(down(t) - up) / impedance}")
    return "\r\n".join(lines), down, back


def test_envelope_of_a_free_pile_matches_the_closed_form():
    trace, down, back = free_pile_trace()
    result = run("tension-envelope", GOBLE_PILE | {"trace": trace})
    assert result.impact_time_ms == 2
    assert result.tension_kips == pytest.approx(900 - down(back), rel=0.01)
    assert result.depth_ft == pytest.approx(11.12, abs=0.3)
    assert (result.acceptable, result.warnings) == (False, ())


@pytest.mark.parametrize(
    ("trace", "said"),
    [
        ("0 0 0\n1 900 8\n2 oops 7", "line 3"),
        ("0,0,0\n1,1,200,8\n2,5,7", "line 2"),
        ("0 0 0\n2 900 8\n1 800 7", "back in time"),
        ("0 0 0\n1 900 8\n2 800 7", "2L/c later"),
        ("0 0 0\n1 nan 8\n2 800 7", ""),
    ],
)
def test_a_bad_trace_is_refused(trace, said):
    field, message = refusal("tension-envelope", GOBLE_PILE | {"trace": trace})
    assert field.startswith("trace")
    assert said in message
