"""Sound alone never gives Pass, and the report says how each count was made."""

import pytest

from piledriving.agencies import evaluate
from piledriving.agencies.verdicts import Verdict
from tests.examples import example

PASSING = {"stroke": 7.5, "blows": 60}


def judged(**pile):
    return evaluate(
        example("iowa-steel-diesel", piles=[{"number": "1", "length": 60, **pile}])
    ).piles[0]


@pytest.mark.parametrize("confirmed", [False, True])
@pytest.mark.parametrize("stage", ["final", "redrives", "extensions"])
def test_a_heard_count_alone_is_unconfirmed_whoever_confirms_it(stage, confirmed):
    reading = PASSING | {"counted": "heard", "confirmed": confirmed}
    readings = {"final": reading, "redrives": [reading], "extensions": [reading | {"added": 5}]}
    result = judged(**{"final": PASSING, stage: readings[stage]})
    assert result.verdict is Verdict.UNCONFIRMED
    assert [(doubt.code, doubt.confirmable) for doubt in result.doubts] == [("heard-only", False)]


@pytest.mark.parametrize(
    "final",
    [
        {"counted": "tapped"},
        {"counted": "typed"},
        {"counted": "heard", "blows": 10, "penetration": 2},
        {"counted": "heard", "set": 0.2},
    ],
)
def test_a_measured_set_or_a_persons_count_passes(final):
    log = [{"depth": 40, "counted": "heard", **PASSING}]
    assert judged(log=log, final=PASSING | final).verdict is Verdict.PASS


def test_a_heard_log_with_no_final_set_does_not_pass():
    assert judged(log=[{"depth": 40, "counted": "heard", **PASSING}]).verdict is Verdict.PENDING


def test_a_heard_count_that_fails_still_fails():
    assert judged(final={"stroke": 7.5, "blows": 3, "counted": "heard"}).verdict is Verdict.FAIL


def notes_for(*ways, final=None):
    log = [{"depth": depth, "counted": way, **PASSING} for depth, way in enumerate(ways, 1)]
    notes = judged(log=log, final=PASSING | {"counted": final}).notes
    return [note for note in notes if note.startswith("Blows")]


def test_the_report_says_how_each_row_was_counted():
    assert notes_for("tapped", "heard", "heard", "heard", "typed", "heard", final="tapped") == [
        "Blows heard by microphone: log at 2 to 4, 6 ft.",
        "Blows tapped: log at 1 ft; final drive.",
        "Blows typed: log at 5 ft.",
    ]
    assert notes_for("tapped", "tapped", final="tapped") == ["Blows tapped."]
    assert notes_for(None, "heard") == ["Blows heard by microphone: log at 2 ft."]
    assert notes_for(None, None) == []
