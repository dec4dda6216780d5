import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piledriving.record import Pile
from piledriving.reports import log_plot_svg, sketch_svg
from piledriving.reports.layout import places
from piledriving.reports.sketch import shown_number
from piledriving.reports.svg import TONES
from tests.reports.records import IOWA, METRIC, MNDOT, evaluated, pile

SVG = "{http://www.w3.org/2000/svg}"


def parsed(svg):
    root = ElementTree.fromstring(svg)
    assert root.get("role") == "img"
    assert not any("style" in each.attrib for each in root.iter())
    return root


def labels(root):
    return [each.text for each in root.iter(f"{SVG}text")]


def test_the_sketch_shows_places_turns_batters_the_logged_pile_and_north():
    piles = [
        pile(1, x=0, y=0, orientation=90, logged=True),
        pile(2, x=2, y=1, batter=4, batter_direction=135, test=True),
    ]
    svg = sketch_svg(evaluated(IOWA, foundation={"north": 30}, piles=piles))
    assert {"1", "T-2", "1:4", "N", "Logged pile"} <= set(labels(parsed(svg)))
    assert re.findall(r"rotate\((\d+)\)", svg)[:3] == ["90", "135", "30"]
    assert "translate(42 42)" in svg
    assert "translate(174 108)" in svg
    assert "Schematic, not surveyed" in svg
    spaced = evaluated(IOWA, foundation={"spacing_across": 4, "spacing_down": 3}, piles=piles)
    assert "Schematic" not in sketch_svg(spaced)
    assert {"8 ft", "3 ft", "Centerline"} <= set(labels(parsed(sketch_svg(spaced))))


def test_an_automatic_layout_says_so():
    assert "Schematic" in sketch_svg(evaluated(IOWA))


def test_results_are_told_in_words_and_marks_as_well_as_colour():
    result = evaluated(IOWA, piles=[pile(1), pile(2, final={"stroke": 4, "set": 2}), {"number": 3}])
    root = parsed(sketch_svg(result, coloured=True))
    assert {"Passes", "Does not pass", "No bearing yet"} <= set(labels(root))
    assert "Not passing: pile 2." in root.get("aria-label")
    assert TONES["fail"] not in sketch_svg(result)


def test_typed_text_stays_text():
    number = '"><a>&'
    result = evaluated(IOWA, foundation={"name": number}, piles=[pile(number, log=[{"depth": 1}])])
    assert number in labels(parsed(sketch_svg(result)))
    assert number in parsed(log_plot_svg(result, result.piles[0])).get("aria-label")


@pytest.mark.parametrize(
    ("number", "shown"),
    [("1", "T-1"), ("T-1", "T-1"), ("t2", "t2"), ("TP3", "TP3"), ("Toe", "T-Toe")],
)
def test_a_test_pile_has_one_prefix(number, shown):
    assert shown_number(Pile(number=number, test=True)) == shown


quarters = st.integers(-8, 40).map(lambda count: count / 4)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.none() | st.tuples(quarters, quarters), max_size=40))
def test_a_placed_pile_stays_put_and_an_unplaced_one_lands_on_no_other(own):
    piles = [Pile(number=n, x=at and at[0], y=at and at[1]) for n, at in enumerate(own)]
    found = places(piles)
    for index, (x, y) in enumerate(found):
        others = found[:index] + found[index + 1 :]
        if own[index]:
            assert (x, y) == own[index]
        else:
            assert all(max(abs(x - a), abs(y - b)) >= 1 for a, b in others)


def test_the_plot_marks_the_required_bearing_and_the_depth_it_holds_from():
    result = evaluated(IOWA)
    root = parsed(log_plot_svg(result, result.piles[0]))
    assert {"Required: 35 tons", "Bearing holds from 38 ft down", "Iowa modified ENR"} <= set(
        labels(root)
    )
    required, holds = (x.get("d") for x in list(root.iterfind("*[@stroke-dasharray]"))[:2])
    assert required == "M229.75 54L229.75 372"  # 35 of 40 tons, across 46 to 256.
    assert holds == "M46 322.53L386 322.53"  # 38 of 45 ft, down 54 to 372.


def test_a_metric_plot_is_metric():
    result = evaluated(METRIC)
    found = labels(parsed(log_plot_svg(result, result.piles[0])))
    assert {"Bearing (kN)", "per 0.25 m", "Depth (m)"} <= set(found)


def test_a_row_with_no_reading_leaves_a_gap():
    rows = [{"depth": n, "stroke": 5, "blows": None if n == 3 else 9} for n in range(1, 6)]
    result = evaluated(MNDOT, piles=[pile(1, log=rows)])
    curves = parsed(log_plot_svg(result, result.piles[0])).findall("*[@stroke-linejoin]")
    assert [curve.get("d").count("L") for curve in curves] == [1, 1, 1, 1]


def test_a_pile_with_no_log_has_no_plot():
    result = evaluated(IOWA)
    assert log_plot_svg(result, result.piles[1]) == ""
