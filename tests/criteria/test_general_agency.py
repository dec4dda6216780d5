"""The general agency: kips, few required fields, and plain quantities."""

import pytest

from piledriving.agencies import evaluate
from piledriving.agencies.working import working
from tests.criteria.tables import CURVES, judged, messages, record

BIG_RAM = {"ram_weight": 10141}
FINAL = {"stroke": 8.55, "set": 0.5}


@pytest.mark.parametrize(
    ("formula", "kips", "ending"),
    [
        ("fhwa-gates", 570, "− 100 kips = 570 kips"),
        ("wsdot", 806, "kips = 806 kips"),
        ("aashto-enr", 1734, "kips = 1,734 kips"),
        ("contract", 434, "÷ 1,000 = 434 kips"),
    ],
)
def test_bearings_are_whole_kips(formula, kips, ending):
    constants = {"wsdot_factor": 0.47, "contract_k": 3, "contract_c": 0.1, "contract_r": 1}
    source = record(
        None, FINAL, formula=formula, hammer=BIG_RAM, required_bearing=kips, **constants
    )
    evaluation = evaluate(source)
    (pile,) = evaluation.piles
    assert (pile.bearing, pile.verdict, evaluation.as_data()["bearing_unit"]) == (
        kips,
        "pass",
        "kips",
    )
    assert pile.final.passing_set == pytest.approx(0.5, abs=0.002)
    assert working(pile.final)[-1].endswith(ending)


@pytest.mark.parametrize(("set_", "warned"), [(0.5, 0), (0.25, 1)])
def test_the_limit_of_600_kips_is_in_kips(set_, warned):
    source = record(None, {"stroke": 8.55, "set": set_}, formula="fhwa-gates", hammer=BIG_RAM)
    said = messages(evaluate(source), "outside-formula-range")
    assert [each for each in said if "above 600 kips." in each] == said
    assert len(said) == warned


def test_a_required_bearing_in_kips_is_held_against_the_design_method_in_kips():
    def doubted(required):
        source = record(None, formula="fhwa-gates", required_bearing=required)
        return messages(evaluate(source), "design-method-doubtful")

    assert "150 kips looks like an ASD figure" in doubted(150)[0]
    assert doubted(420) == []


def test_the_least_record_has_no_findings():
    assert evaluate(record(CURVES, {"stroke": 9, "blows": 60})).findings == ()


def test_another_agencys_formula_is_refused():
    assert evaluate(record(None, formula="iowa-enr")).problems[0][0] == "foundation.formula"


def test_lengths_and_splices_are_summed():
    blow = {"stroke": 9, "blows": 60}
    log = [{"depth": 20, "length": 30, **blow}, {"depth": 40, "length": 50, **blow}]
    piles = [
        {"final": blow, "cutoff": 0, "extensions": [{"added": 12, "cutoff": 3.5, **blow}]},
        {"final": blow, "log": log, "redrives": [{"date": "2026-05-06", **blow}]},
        {"date": None, "cutoff": None},
    ]
    assert evaluate(record(CURVES, piles=piles)).as_data()["totals"] == {
        "piles": 2, "furnished": 112, "driven": 106.5, "cut_off": 5.5, "splices": 2, "redrives": 1,
    }  # fmt: skip


def test_a_plan_length_that_stands_in_is_said_to():
    pile = judged(CURVES, piles=[{"length": None, "final": FINAL}])
    assert (pile.pay.furnished, pile.notes) == (50, ("Length taken as the plan length.",))
