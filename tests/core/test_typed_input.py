import contextlib
import datetime as dt
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piledriving.engineering.typed_input import parse_batter, parse_date, parse_number, parse_time


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("3/4", "in", 0.75),
        ('3/4"', "in", 0.75),
        ("1 1/2", "in", 1.5),
        ("1-1/2", "in", 1.5),
        ("1½", "in", 1.5),
        ("42'", "ft", 42),
        ("42'-6\"", "ft", 42.5),
        ("42’ 6”", "ft", 42.5),
        ("42' 6 1/2\"", "ft", 42.541667),
        ("42 ft 6 in", "ft", 42.5),
        ('6"', "ft", 0.5),
        ("4,850", "lb", 4850),
        ("4850 lbs", "lb", 4850),
        (".362", "in", 0.362),
        ("  5. ", "ft", 5),
        ("−12.5", "ft", -12.5),
        ("-3'-6\"", "ft", -3.5),
        ("1.8 m", "mm", 1800),
    ],
)
def test_numbers_as_inspectors_write_them(typed, unit, value):
    assert parse_number(typed, unit) == value


@pytest.mark.parametrize(
    ("typed", "unit", "cause"),
    [
        ("nan", "ft", "not a number"),
        ("inf", "ft", "not a number"),
        ("1e5", "ft", "not a number"),
        ("4 2", "ft", "not a number"),
        ("1/0", "in", "divides by zero"),
        ("11/2", "in", "Leave a space"),
        ("0,362", "in", "Use a point"),
        ("4,85", "ft", "Use a point"),
        ("42'-14\"", "ft", "12 or more inches"),
        ("42'", "m", "measured in m"),
        ("5 mm", "in", "measured in in"),
    ],
)
def test_unclear_numbers_are_refused_with_the_cause(typed, unit, cause):
    with pytest.raises(ValueError, match=cause):
        parse_number(typed, unit)


def test_a_batter_may_be_written_either_way_round():
    assert parse_batter(" 1 : 4 ") == parse_batter("4:1") == 4
    with pytest.raises(ValueError, match="blank for a vertical"):
        parse_batter("0:12")


def test_dates_are_month_first():
    assert parse_date("5/6/06") == dt.date(2006, 5, 6)
    with pytest.raises(ValueError, match="month/day/year"):
        parse_date("24/5/06")


def test_times_on_either_clock():
    assert parse_time("1:30 p.m.") == parse_time("13:30") == dt.time(13, 30)


@settings(derandomize=True, database=None, max_examples=500)
@given(st.text("0123456789 ./,-'\":ftinm½", max_size=12))
def test_any_text_gives_a_finite_number_or_a_reason(text):
    with contextlib.suppress(ValueError):
        assert math.isfinite(parse_number(text, "ft"))
