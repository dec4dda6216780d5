"""Each reason to withhold a pass, on both sides of its limit."""

import pytest

from piledriving.agencies import evaluate
from tests.examples import example

JOB = {
    "foundation": {"required_bearing": 30},
    "hammer": {"ram_weight": 2750, "rated_energy": 22_500, "cap_weight": 800, "anvil_weight": 750},
}
GOOD = {"stroke": 6, "set": 0.2}
"""About 35 tons on a 50 ft pile."""
OTHERS = [{"number": x, "length": 50, "final": GOOD} for x in "234"]


def judged(final=GOOD, others=(), **changes):
    job = {key: JOB.get(key, {}) | changes.pop(key, {}) for key in (*JOB, "pile_type")}
    pile = {"number": "1", "length": 50, "date": "2006-05-24", "final": final, **changes}
    return evaluate(example("iowa-steel-diesel", piles=[pile, *others], **job)).piles[0]


def required(tons):
    return {"foundation": {"required_bearing": tons}}


UNRATED = {"rated_energy": None}
ROW = {"depth": 40, "stroke": 6}
# The code, a pile that earns it, and the nearest one that does not.
DOUBTS = [
    (
        "stroke-too-long",
        {"hammer": {"max_stroke": 5.9}},
        {"hammer": {"max_stroke": 6}},
    ),
    (
        "stroke-too-long",
        {"final": {"stroke": 15.1, "set": 0.6}, "hammer": UNRATED},
        {"final": {"stroke": 15, "set": 0.6}, "hammer": UNRATED},
    ),
    (
        "energy-over-rating",
        {"final": {"energy": 25_876, "set": 0.3}},
        {"final": {"energy": 25_875, "set": 0.3}},
    ),
    ("no-cap-weight", {"hammer": {"cap_weight": None}}, {"hammer": {"cap_weight": 0}}),
    ("no-anvil-weight", {"hammer": {"anvil_weight": None}}, {"hammer": {"anvil_weight": 0}}),
    (
        "no-rated-energy",
        {"hammer": {"kind": "double-acting", **UNRATED}},
        {"hammer": {"kind": "double-acting"}},
    ),
    (
        "tip-unknown",
        {"foundation": {"minimum_tip_elevation": 60, "cutoff_elevation": 100}},
        {"foundation": {"minimum_tip_elevation": 60, "cutoff_elevation": 100}, "cutoff": 10},
    ),
    (
        "no-latest-set",
        {"redrives": [{"date": "2006-05-26"}]},
        {"extensions": [{"added": 2}]},
    ),
    (
        "set-too-small",
        {"final": {"stroke": 6, "set": 0.024}, **required(60)},
        {"final": {"stroke": 6, "set": 0.025}, **required(60)},
    ),
    (
        "set-unlike-others",
        {"final": {"stroke": 6, "set": 0.066}, "others": OTHERS},
        {"final": {"stroke": 6, "set": 0.067}, "others": OTHERS},
    ),
    (
        "set-unlike-others",
        {"final": {"stroke": 6, "set": 0.06}, "others": OTHERS},
        {"final": {"stroke": 6, "set": 0.06}, "others": OTHERS[:2]},
    ),
    ("set-unlike-log", {"log": [ROW | {"set": 0.61}]}, {"log": [ROW | {"set": 0.6}]}),
    (
        "set-unlike-count",
        {"final": GOOD | {"blows": 10, "penetration": 4}},
        {"final": GOOD | {"blows": 10, "penetration": 2.1}},
    ),
    ("bearings-too-high", required(14), required(14.2)),
    (
        "bearing-too-high",
        {"final": {"stroke": 8, "set": 0.1}, "others": OTHERS, **required(23)},
        {"final": {"stroke": 8, "set": 0.1}, "others": OTHERS, **required(24)},
    ),
    (
        "energy-assumed",
        {"final": {"set": 0.2}, "log": [{"depth": 40, "stroke": 5, "set": 0.3}]},
        {"final": {"set": 0.2}, "log": [{"depth": 40, "stroke": 5.2, "set": 0.3}]},
    ),
    (
        "energy-assumed",
        {"final": {"set": 0.2}, "others": [OTHERS[0] | {"final": {"stroke": 4, "set": 0.1}}]},
        {"final": {"set": 0.2}},
    ),
    (
        "timed-stroke-invalid",
        {"final": GOOD | {"stroke_timed": True}, "batter": 3},
        {"final": GOOD | {"stroke_timed": True}, "batter": 4},
    ),
    (
        "weight-too-light",
        {"weight": 1679, **required(36)},
        {"weight": 1680, **required(36)},
    ),
    ("weight-too-light", {"weight": 210, **required(36)}, {"weight": 210}),
    (
        "length-too-short",
        {"length": 5, "plan_length": 50, **required(36)},
        {"length": 17, "plan_length": 50, **required(36)},
    ),
]


@pytest.mark.parametrize(("code", "doubted", "sound"), DOUBTS, ids=[each[0] for each in DOUBTS])
def test_a_doubt_is_raised_only_past_its_limit(code, doubted, sound):
    pile = judged(**doubted)
    assert (pile.verdict, pile.doubts[0].code) == ("unconfirmed", code)
    assert (pile.governing.passes, pile.governing.tone) == (None, "unconfirmed")
    assert pile.bearing
    assert (judged(**sound).verdict, judged(**sound).doubts) == ("pass", ())


@pytest.mark.parametrize(("code", "doubted", "_"), DOUBTS, ids=[each[0] for each in DOUBTS])
def test_confirming_clears_only_a_doubtful_figure(code, doubted, _):
    confirmed = doubted | {"final": doubted.get("final", GOOD) | {"confirmed": True}}
    beyond = code.startswith(("no-", "stroke-too", "energy-over", "tip-"))
    assert judged(**doubted).doubts[0].confirmable is not beyond
    assert judged(**confirmed).verdict == ("unconfirmed" if beyond else "pass")


def test_a_pile_that_fails_stays_fail_and_an_accepted_one_accepted():
    assert judged({"stroke": 45, "set": 6}).verdict == "fail"
    assert judged({"stroke": 45, "set": 0.2}, accepted_reason="Load test").verdict == "accepted"


def test_a_bearing_equal_to_the_required_one_passes():
    bearing = judged().bearing
    assert judged(**required(bearing)).verdict == "pass"
    assert judged(**required(bearing + 0.1)).verdict == "fail"


def test_a_tip_at_its_minimum_passes():
    job = {"minimum_tip_elevation": 60, "cutoff_elevation": 100}
    assert judged(foundation=job, cutoff=10).verdict == "pass"
    assert judged(foundation=job, cutoff=10.1).verdict == "short"
