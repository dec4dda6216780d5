"""Bearings read from driving criteria, and the tables that are refused."""

import json
from pathlib import Path

import pytest

from piledriving.agencies import evaluate
from piledriving.agencies.working import working
from piledriving.record_file import RecordError, read_record
from tests.criteria.tables import CHART, CURVES, GRAPH, HAMMER, judged, messages, record, table

RECORDS = Path(__file__).with_name("records")
GOOD = {"stroke": 9, "blows": 60}


@pytest.mark.parametrize("kind", ["curves", "graph", "stroke-table"])
def test_a_record_of_each_kind_gives_its_expected_results(kind):
    expected = json.loads((RECORDS / f"{kind}.expected.json").read_text())["piles"]
    evaluation = evaluate(read_record(RECORDS / f"{kind}.json"))
    found = evaluation.as_data()["piles"]
    assert [{key: pile[key] for key in ("bearing", "verdict")} for pile in found] == expected
    assert evaluation.problems == ()


@pytest.mark.parametrize(
    ("criteria", "stroke", "blows", "bearing"),
    [
        (CURVES, 8, 45, (230 + 280) / 2),
        (CURVES, 7, 30, 200),
        (CURVES, 10, 200, 400),
        (GRAPH, 9, 80, 300),
        (GRAPH, 6.75, 200, 300),
        (GRAPH, 5.4, 200, 150),
        (CHART, 7.5, 75, 280),
        (CHART, 12, 45, 280),
    ],
)
def test_lines_are_straight_and_the_last_row_holds_beyond_it(criteria, stroke, blows, bearing):
    assert judged(criteria, {"stroke": stroke, "blows": blows}).bearing == bearing


@pytest.mark.parametrize(
    ("criteria", "stroke", "blows", "why"),
    [
        (CURVES, 6.9, 120, "a stroke of 6.9 ft is under the criteria's lowest, 7"),
        (CURVES, 9, 29, "29 blows per foot is under the criteria's least at a 9 ft stroke, 30"),
        (GRAPH, 5.3, 100, "a stroke of 5.3 ft is under the criteria's lowest, 5.4"),
        (CHART, 7.5, 74, "74 blows per foot is under the criteria's least at a 7.5 ft stroke, 75"),
        (CHART, 12, 44, "under the criteria's least at a 12 ft stroke, 45"),
    ],
)
def test_below_the_table_a_pile_fails_and_is_told_why(criteria, stroke, blows, why):
    evaluation = evaluate(record(criteria, {"stroke": stroke, "blows": blows}))
    (pile,) = evaluation.piles
    assert (pile.bearing, pile.verdict, pile.final.shown) == (None, "fail", "below table")
    assert why in messages(evaluation, "below-required-bearing")[0]
    assert why in working(pile.final)[-1]


def test_between_two_curves_both_must_have_a_value():
    uneven = table("curves", (200, 50, 7), (300, 120, 7), (200, 30, 9), (300, 60, 9))
    bearings = [judged(uneven, {"stroke": x, "blows": 40}).bearing for x in (8.9, 9)]
    assert bearings == [None, 233]


def test_a_count_is_not_rounded_through_its_printed_set():
    assert judged(CHART, {"stroke": 9, "blows": 45, "set": 0.267}).verdict == "pass"
    assert judged(CHART, {"stroke": 9, "set": 0.267}).verdict == "fail"


@pytest.mark.parametrize("final", [{"blows": 120}, {"blows": 120, "energy": 40000}, {"set": 0}])
def test_a_missing_stroke_is_never_assumed(final):
    source = record(CURVES, agency="mndot", hammer={"rated_energy": 42800}, required_bearing=100,
                    piles=[{"final": final, "tip_on_rock": True}])  # fmt: skip
    evaluation = evaluate(source)
    assert (evaluation.piles[0].bearing, evaluation.piles[0].verdict) == (None, "pending")
    assert "read by stroke" in messages(evaluation, "no-bearing")[0]


def test_the_stroke_may_be_timed_and_loses_twice_the_bounce():
    assert judged(CURVES, {"blows_per_minute": 42, "blows": 60}).bearing == 287  # 7.9 ft
    assert judged(CURVES, {"stroke": 9, "bounce": 0.5, "blows": 60}).bearing == 290
    air = judged(CURVES, {"blows_per_minute": 42, "blows": 60}, hammer={"kind": "air-steam"})
    assert air.verdict == "pending"


@pytest.mark.parametrize(
    ("final", "hammer", "code"),
    [
        ({"stroke": 90, "blows": 60}, {}, "stroke-too-long"),
        ({"stroke": 13, "blows": 60}, {"rated_energy": 42800}, "energy-over-rating"),
        ({"stroke": 9, "set": 0}, {}, "set-too-small"),
        ({"stroke": 9, "set": 0.2, "blows": 10, "penetration": 5}, {}, "set-unlike-count"),
    ],
)
def test_a_pass_on_a_doubtful_figure_is_withheld(final, hammer, code):
    pile = judged(CURVES, final, hammer=hammer)
    assert (pile.verdict, pile.doubts[0].code) == ("unconfirmed", code)


def test_no_weight_is_asked_for():
    evaluation = evaluate(record(CURVES, GOOD, agency="iowa", hammer={"cap_weight": None}))
    assert (evaluation.piles[0].verdict, evaluation.errors) == ("pass", ())


def test_a_chart_gives_no_more_than_its_own_bearing_or_the_required_one():
    found = [judged(CHART, GOOD, required_bearing=each) for each in (300, 250, 250.4)]
    assert [(x.bearing, x.verdict) for x in found] == [
        (280, "fail"),
        (250, "pass"),
        (250.4, "pass"),
    ]
    evaluation = evaluate(record(CHART, GOOD, required_bearing=300))
    assert "reach only 280 kips" in messages(evaluation, "criteria-below-required")[0]


@pytest.mark.parametrize("criteria", [CURVES, GRAPH, CHART], ids=lambda each: each["kind"])
@pytest.mark.parametrize("stroke", [7, 7.3, 8, 8.65, 11])
def test_what_is_shown_as_needed_is_the_least_that_passes(criteria, stroke):
    final = judged(criteria, {"stroke": stroke, "blows": 31}).final

    def reaches(**count):
        return (judged(criteria, {"stroke": stroke, **count}).final.lookup.bearing or 0) >= 280

    assert [reaches(blows=final.passing_blows - less) for less in (0, 1)] == [True, False]
    assert [reaches(set=final.passing_set + more) for more in (0, 0.001)] == [True, False]


def test_metric_counts_are_per_quarter_meter():
    metric = table("graph", (800, 20, 1800), (1600, 60, 2000))
    final = {"stroke": 2000, "blows": 10, "penetration": 62.5}
    assert judged(metric, final, units="metric", required_bearing=1200).bearing == 1200


@pytest.mark.parametrize(("blows", "warned"), [(29, 1), (30, 0), (120, 0), (121, 1)])
def test_counts_outside_the_usual_range_are_warned_of(blows, warned):
    evaluation = evaluate(record(GRAPH, {"stroke": 9, "blows": blows}))
    assert len(messages(evaluation, "outside-formula-range")) == warned


@pytest.mark.parametrize(
    "own",
    [
        {"hammer": HAMMER | {"ram_weight": 2750}},
        {"hammer": HAMMER | {"name": "I-19"}},
        {"pile_type": {"material": "steel-h", "size": "HP 10x42"}},
    ],
)
def test_criteria_do_not_pass_a_pile_of_another_hammer_or_type(own):
    evaluation = evaluate(record(CURVES, piles=[{"final": GOOD | {"confirmed": True}, **own}]))
    assert evaluation.piles[0].verdict == "unconfirmed"
    assert "criteria-equipment-changed" in [each.code for each in evaluation.errors]


def test_another_spelling_or_cap_is_the_same_hammer():
    issued = CURVES | {"hammer": HAMMER | {"name": "d 19 42", "cap_weight": 1500}}
    evaluation = evaluate(record(issued, GOOD, hammer={"rated_energy": 42800}))
    assert evaluation.piles[0].verdict == "pass"
    assert "a cap of 1,500 lb" in messages(evaluation, "criteria-equipment-changed")[0]


def test_a_pile_is_judged_by_its_own_criteria():
    pile = judged(CURVES, piles=[{"final": GOOD, "criteria": CHART}])
    assert pile.bearing == 280
    assert "Driven to earlier criteria (Made-up table, 5/1/2026)." in pile.notes


def test_a_redrive_that_falls_below_the_table_withdraws_setup():
    def redriven(blows):
        again = {"date": "2026-05-06", "stroke": 9, "blows": blows}
        return {"final": {"stroke": 9, "blows": 30}, "redrives": [again]}

    def verdict(*redrives):
        first = {"stroke": 9, "blows": 32}
        return judged(CURVES, first, piles=redrives, agency="mndot", accept_setup=True).verdict

    assert verdict(redriven(60)) == "pass-with-setup"
    assert verdict(redriven(60), redriven(20)) == "fail"


def test_without_a_table_nothing_is_judged():
    evaluation = evaluate(record(None, GOOD))
    assert [field for field, _ in evaluation.problems] == ["foundation.criteria"]
    assert evaluation.piles[0].verdict == "pending"


@pytest.mark.parametrize(
    ("criteria", "field", "said"),
    [
        (table("graph"), "rows", "no rows"),
        (table("graph", (150, 20, 6), (140, 50, 7)), "rows[1].bearing", "rise with the blows"),
        (table("graph", (150, 20, 6), (250, 20, 7)), "rows[1].bearing", "fit row 1"),
        (table("graph", (150, 20, 7), (250, 50, 6)), "rows[1].stroke", "cannot fall"),
        (table("curves", (150, 20, 6), (250, 50, 7)), "rows[0].stroke", "a curve needs two"),
        (
            table("curves", (200, 30, 7), (260, 60, 7), (150, 30, 8), (300, 60, 8)),
            "rows[2].bearing",
            "rise with the stroke",
        ),
        (table("stroke-table", (280, 40, 7), (280, 60, 8)), "rows[1].blows", "more blows"),
        (table("stroke-table", (280, 60, 7), (290, 40, 8)), "rows[1].bearing", "same bearing"),
        (table("graph", (150, 20, 6), (250, 50, 84)), "rows[1].stroke", "stroke of 84 ft"),
        (table("graph", (150, 20, 6), (250000, 50, 7)), "rows[1].bearing", "Check the unit"),
        (table("graph", (150, 3, 6), (250, 10, 7)), "rows[1].blows", "blows per inch"),
        (table("graph", (150, 30, 6), (250, 9999, 7)), "rows[1].blows", "refusal"),
    ],
)
def test_a_table_is_refused_with_its_row_named(criteria, field, said):
    with pytest.raises(RecordError) as refusal:
        record(criteria)
    ((where, message),) = refusal.value.problems
    assert where == f"foundation.criteria.{field}"
    assert said in message


def test_a_table_in_feet_is_refused_on_a_metric_job():
    with pytest.raises(RecordError, match="Row 1: no hammer has a stroke of 7 mm"):
        record(CURVES, units="metric")
