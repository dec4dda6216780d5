import datetime as dt

import pytest

from piledriving.calculators.load_test import LoadTestData
from piledriving.calculators.settlement import work_out
from piledriving.engineering.units import Units
from piledriving.record_file import RecordError, validate
from tests.calculators.cases import LOAD_TEST

START = dt.datetime.fromisoformat("2026-06-01 23:00")


def sheet(*readings, **changes):
    """Each reading is (minutes from the start, load, dial 1, dial 2)."""
    rows = [
        {"date": when.date(), "time": when.time(), "load": load, "dial_1": one, "dial_2": two}
        for minutes, load, one, two in readings
        for when in [START + dt.timedelta(minutes=minutes)]
    ]
    return validate(LoadTestData, LOAD_TEST | {"readings": rows} | changes)


def test_schedule_and_elastic_shortening():
    result = work_out(sheet(), Units.US)
    assert [stage.load for stage in result.schedule] == [30, 60, 90, 120]
    assert result.schedule[-1].elastic == pytest.approx(240 * 480 / (12.4 * 29000))
    assert work_out(sheet(test_type=2), Units.US).total_load == 240
    metric = work_out(sheet(design_load=500, length=12, area=8000, modulus=200_000), Units.METRIC)
    assert metric.schedule[-1].elastic == pytest.approx(1e6 * 12_000 / (8000 * 200_000))


def test_a_load_is_stable_under_a_hundredth_of_an_inch_in_fifteen_minutes():
    readings = [(50, 0, 0.5, 0.2), (51, 30, 0.6, 0.3), (56, 30, 0.605, 0.305), (66, 30, 0.61, 0.31)]
    result = work_out(sheet(*readings, (81, 30, 0.62, 0.318), hold_minutes=60), Units.US)
    assert [line.settlement for line in result.log] == [0, 0.1, 0.105, 0.11, 0.119]
    assert [line.rate for line in result.log] == [None, None, None, 0.01, 0.009]
    assert [line.stable for line in result.log] == [False, False, False, False, True]
    assert result.status.endswith("Hold 60 more minutes.")


def test_a_clock_change_neither_passes_a_load_nor_refuses_a_reading():
    first, second = sheet((0, 30, 0.1, 0.1), (65, 30, 0.105, 0.105)).model_dump()["readings"]
    forward = sheet(readings=[first, second | {"clock_change": 60}])
    assert work_out(forward, Units.US).log[1].rate is None
    back = sheet(readings=[first, first | {"time": "22:15", "clock_change": -60}])
    assert back.elapsed_minutes == [0, 15]
    with pytest.raises(RecordError, match="order of time"):
        sheet(readings=[second, first])


def test_davisson_load_is_interpolated_and_never_extrapolated():
    stiff = {"area": 24, "modulus": 40_000, "width": 12, "test_type": 2}  # 0.001 in a ton
    loading = [(0, 0, 0, 0), (5, 100, 0.15, 0.15), (10, 200, 0.35, 0.35)]
    assert work_out(sheet(*loading, **stiff), Units.US).davisson_load is None
    result = work_out(sheet(*loading, (15, 240, 0.59, 0.59), (20, 0, 0.3, 0.3), **stiff), Units.US)
    assert (result.davisson_offset, result.permanent_settlement) == (0.25, 0.3)
    assert result.davisson_load == pytest.approx(220)
    assert result.warnings == ()


def test_two_inches_ends_the_test():
    assert "ends the test" in work_out(sheet((0, 30, 2.1, 1.9)), Units.US).status


@pytest.mark.parametrize(
    ("readings", "said"),
    [
        ([(0, 30, 0.1, 0.1), (5, 60, 0.2, 0.2)], "before it was stable"),
        ([(0, 30, 0.1, 0.1), (5, 0, 0, 0)], "before reaching 120 tons"),
        ([(0, 30, 0.1, 0.1), (5, 30, 0.1, None)], "dial is missing"),
        ([(0, 0, 2, 2), (5, 30, 1.9, 1.9)], "negative"),
    ],
)
def test_warnings(readings, said):
    (warning,) = work_out(sheet(*readings), Units.US).warnings
    assert said in warning


def test_a_slip_in_a_load_or_a_dial_is_queried_by_its_reading():
    readings = [(0, 0, 0.9, 0.2), (1, 30, 1.0, 0.3), (20, 30, 10, 0.3), (40, 600, 1.1, 0.4)]
    assert work_out(sheet(*readings[:2]), Units.US).warnings == ()
    assert work_out(sheet(*readings), Units.US).warnings[:2] == (
        "The load is well over the test's 120 tons. Check reading 4.",
        "The dials' movements are over 0.25 in apart. Check reading 3.",
    )
