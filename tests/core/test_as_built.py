"""Each breach of a tolerance is a finding, and a disturbed reading never passes."""

import pytest

from piledriving.agencies import evaluate
from piledriving.agencies.results import Verdict
from tests.examples import NAMES, example

IOWA, METRIC = "iowa-steel-diesel", "mndot-asd-metric"
GOOD = {"stroke": 7.5, "set": 0.3}
PILE = {"number": "1", "date": "2006-05-24", "length": 42, "cutoff": 0.4, "final": GOOD}
REDRIVE = {**GOOD, "date": "2006-05-25"}


def judged(name=IOWA, foundation=(), **changes):
    settings = {"cutoff_elevation": 100, **dict(foundation)}
    return evaluate(example(name, foundation=settings, piles=[PILE | changes]))


def codes(evaluation):
    return {each.code for each in evaluation.findings if each.pile} - {"no-batter-direction"}


def log(rows, blows=40):
    return [{"depth": 30 + n, "stroke": 7.5, "blows": blows} for n in range(rows)]


def test_a_plain_pile_needs_none_of_it():
    assert (codes(judged()), judged().piles[0].verdict) == (set(), Verdict.PASS)


@pytest.mark.parametrize(
    ("code", "tolerances", "within", "beyond"),
    [
        (
            "out-of-position",
            {},
            {"offset_north": -3.6, "offset_east": 4.8},
            {"offset_north": 4.3, "offset_east": -4.3},
        ),
        (
            "out-of-position",
            {"bent": True},
            {"offset_north": 3, "offset_east": 0},
            {"offset_north": 3.1},
        ),
        ("out-of-position", {"position": 0}, {}, {"offset_east": 0.5}),
        ("position-incomplete", {}, {}, {"offset_east": 1}),
        ("out-of-plumb", {}, {"lean": 2}, {"lean": 2.1}),
        ("out-of-plumb", {}, {"lean": 4, "batter": 4}, {"lean": 4.1, "batter": 4}),
        ("out-of-plumb", {"lean": 1}, {"lean": 1}, {"lean": 1.5}),
        ("cutoff-out-of-tolerance", {}, {"built_elevation": 100.125}, {"built_elevation": 100.13}),
        ("cutoff-out-of-tolerance", {}, {"built_elevation": 99.667}, {"built_elevation": 99.66}),
        ("unconfirmed", {}, {"heave": 0.25}, {"heave": 0.3}),
        ("unconfirmed", {"friction": True}, {"heave": 1.5}, {"heave": 1.6}),
        ("pile-damaged", {}, {}, {"damage": "Flange bent"}),
        ("shell-not-sound", {}, {"shell_check": "sound"}, {"shell_check": "water"}),
        ("driven-at-refusal", {}, {"last_inches": [10, 9, 10, 11, 12]}, {"last_inches": [10] * 4}),
        ("driven-at-refusal", {}, {"log": log(1, 119)}, {"log": log(1, 120)}),
        ("last-inch-disagrees", {}, {"last_inches": [3]}, {"last_inches": [3, 0]}),
        (
            "cold-hammer",
            {},
            {"redrives": [REDRIVE | {"warm_up_blows": 20}]},
            {"redrives": [REDRIVE | {"warm_up_blows": 0}]},
        ),
        (
            "redrive-too-early",
            {"wait_hours": 24},
            {"redrives": [REDRIVE | {"wait_hours": 24}]},
            {"redrives": [REDRIVE | {"wait_hours": 16}]},
        ),
        (
            "redrive-too-early",
            {"wait_hours": 24},
            {"redrives": [REDRIVE | {"date": "2006-05-26"}]},
            {"redrives": [REDRIVE]},
        ),
        (
            "wait-disagrees",
            {"wait_hours": 4},
            {"redrives": [REDRIVE | {"date": "2006-05-24", "wait_hours": 5}]},
            {"redrives": [REDRIVE | {"date": "2006-05-24", "wait_hours": 50}]},
        ),
    ],
)
def test_a_breach_is_a_finding(code, tolerances, within, beyond):
    foundation = {"tolerances": tolerances}
    assert codes(judged(foundation=foundation, **within)) == set()
    assert codes(judged(foundation=foundation, **beyond)) == {code}


def test_metric_tolerances_are_in_millimeters():
    metric = {"length": 12, "cutoff": 0.2, "final": {"stroke": 2000, "set": 3}, "offset_east": 0}
    within = judged(METRIC, **metric, offset_north=150, built_elevation=100.038)
    beyond = judged(METRIC, **metric, offset_north=151, built_elevation=100.039)
    assert codes(beyond) - codes(within) == {"out-of-position", "cutoff-out-of-tolerance"}


def test_a_top_as_built_needs_a_plan_elevation_and_can_lift_the_tip():
    unplanned = judged(foundation={"cutoff_elevation": None}, built_elevation=100)
    assert codes(unplanned) == {"cutoff-not-checked"}
    just_deep_enough = {"minimum_tip_elevation": 58.4}
    assert codes(judged(foundation=just_deep_enough, built_elevation=100)) == set()
    lifted = judged(foundation=just_deep_enough, built_elevation=100.1)
    assert codes(lifted) == {"above-minimum-tip"}


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"redrives": [REDRIVE], "heave_date": "2006-05-25"}, Verdict.PASS),
        ({"redrives": [REDRIVE], "heave_date": "2006-05-26"}, Verdict.UNCONFIRMED),
        ({"redrives": [REDRIVE]}, Verdict.UNCONFIRMED),
        ({"final": GOOD | {"confirmed": True}, "heave_date": "2006-05-24"}, Verdict.UNCONFIRMED),
    ],
)
def test_only_a_later_redrive_clears_a_heave(changes, verdict):
    assert judged(heave=1, **changes).piles[0].verdict is verdict


@pytest.mark.parametrize(
    ("changes", "passes"),
    [
        ({"new_cushion_blows": 100}, True),
        ({"new_cushion_blows": 99}, False),
        ({"new_cushion_blows": 0, "final": GOOD | {"confirmed": True}}, False),
        ({"new_cushion_depth": 35}, False),
        ({"new_cushion_depth": 35, "log": log(9)}, True),
        ({"new_cushion_depth": 35.5, "log": log(9)}, False),
        ({"new_cushion_depth": 35, "log": log(9), "final": {"stroke": 7.5, "blows": 40}}, False),
        ({"new_cushion_depth": 35, "log": log(9), "new_cushion_blows": 20}, False),
    ],
)
def test_a_new_cushions_first_blows_do_not_count(changes, passes):
    (pile,) = judged(**changes).piles
    assert pile.verdict is (Verdict.PASS if passes else Verdict.UNCONFIRMED)
    assert [x.code for x in pile.doubts if not x.confirmable] == ([] if passes else ["new-cushion"])


def test_log_rows_on_a_new_cushion_show_no_pass():
    (pile,) = judged(new_cushion_depth=32, log=log(8)).piles
    assert [row.depth for row in pile.log if not row.passes] == [32, 33, 34, 35]


def test_a_pile_accepted_on_other_grounds_still_has_its_breaches_said():
    found = judged(heave=1, new_cushion_blows=5, accepted_reason="On rock.")
    assert codes(found) == {"heave-not-redriven", "new-cushion"}
    assert [each for each in found.errors if each.pile] == []


@pytest.mark.parametrize("name", NAMES)
def test_no_sample_was_driven_at_refusal(name):
    assert "driven-at-refusal" not in codes(evaluate(example(name)))
