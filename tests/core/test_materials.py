"""A project's heats and welders, and the findings on the piles that name them."""

import pytest

from piledriving.agencies import evaluate
from piledriving.agencies.materials import heats_of, materials_used
from piledriving.record import Materials, Pile
from piledriving.record_file import changed, validate
from tests.examples import example

IOWA, MNDOT = "iowa-steel-diesel", "mndot-asd-h-pile"
CODES = {
    "heat-without-report", "heat-not-domestic", "no-form-2415", "no-heat-number",
    "weld-without-welder", "welder-certificate-expired", "no-certificate-date",
}  # fmt: skip
HEAT = {"number": "A12", "mill_report": "MTR 7", "form_2415": "5/1/06", "domestic": True}
WELDER = {"name": "First Welder", "certificate": "W-1", "expires": "2006-05-24"}
PILE = {"number": "1", "date": "2006-05-24", "length": 42, "heat_numbers": "a12"}


def record_with(name, heats=(), welders=(), **changes):
    source = example(name, piles=[PILE | changes], welders=[])
    return changed(source, materials={"heats": heats, "welders": welders})


def codes(source):
    """They must be the same for a report that carries only the materials that it uses."""
    narrowed = changed(source, materials=materials_used(source.materials, source.piles))
    assert evaluate(narrowed).findings == evaluate(source).findings
    return {each.code for each in evaluate(source).findings} & CODES


def welded(date, welder="first  welder"):
    return {"extensions": [{"added": 5, "welds": 1, "welder": welder, "date": date}]}


@pytest.mark.parametrize("name", [IOWA, MNDOT])
def test_a_heat_needs_its_report_only_where_the_project_keeps_heats(name):
    assert codes(record_with(name)) == codes(record_with(name, [HEAT])) == set()
    assert codes(record_with(name, [HEAT | {"mill_report": ""}])) == {"heat-without-report"}
    assert codes(record_with(name, [HEAT | {"number": "B7"}])) == {"heat-without-report"}
    assert codes(record_with(name, [HEAT | {"domestic": False}])) == {"heat-not-domestic"}
    assert codes(record_with(name, [HEAT], heat_numbers="")) == {"no-heat-number"}


def test_only_mndot_asks_for_its_form():
    heats = [HEAT | {"form_2415": ""}]
    assert codes(record_with(MNDOT, heats)) == {"no-form-2415"}
    assert codes(record_with(IOWA, heats)) == set()


def test_an_extension_has_a_heat_of_its_own():
    extensions = [{"added": 5, "added_heat": "B7"}]
    assert codes(record_with(MNDOT, [HEAT], extensions=extensions)) == {"heat-without-report"}


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("A12, B7;C 3", ["A12", "B7", "C 3"]),
        ("a12 b7", ["a12", "b7"]),
        ("A12 and X9", ["A12", "X9"]),
        ("A12 X9", ["A12 X9"]),
        ("44/1", ["44/1"]),
    ],
)
def test_several_heats_share_a_box(typed, numbers):
    materials = validate(Materials, {"heats": [{"number": x} for x in ("A12", "B7", "44/1")]})
    assert list(heats_of(materials, Pile(number="1", heat_numbers=typed))) == numbers


@pytest.mark.parametrize("name", [IOWA, MNDOT])
def test_a_weld_by_a_lapsed_welder_is_an_error(name):
    renewed = WELDER | {"issued": "2006-06-01", "expires": "2007-06-01"}
    undated = WELDER | {"expires": None}

    def found(date, *welders):
        return codes(record_with(name, welders=welders, **welded(date)))

    assert found("2006-05-24", WELDER) == found("2006-06-01", WELDER, renewed) == set()
    for welders in ([WELDER], [WELDER, renewed], [renewed], [WELDER, undated]):
        assert found("2006-05-25", *welders) == {"welder-certificate-expired"}
    assert found("2006-05-25", undated) == {"no-certificate-date"}
    assert found("2006-05-24", WELDER | {"name": "Second Welder"}) == {"weld-without-welder"}


def test_a_splice_in_the_leads_is_checked_on_the_day_of_driving():
    source = record_with(MNDOT, welders=[WELDER], splice_welder="First Welder", date="2006-05-25")
    (finding,) = (x for x in evaluate(source).errors if x.code == "welder-certificate-expired")
    assert finding.fact == (
        "First Welder's certificate expired on 05/24/2006, before the splice was welded."
    )
    assert finding.message == f"{finding.fact} Get the current certificate."
