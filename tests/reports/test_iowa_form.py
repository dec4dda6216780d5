import pytest

from piledriving.reports import render_report
from tests.reports.reading import assert_numbered, sheets, text
from tests.reports.records import IOWA, evaluated, pile


@pytest.fixture(scope="module")
def sample():
    return sheets(render_report(evaluated(IOWA)))


def test_it_is_a_front_a_back_and_a_logged_sheet_each_marked_draft(sample):
    titles = ["Log of Piling Driven by Formula", "Calculation of pile bearing", "Logged pile 1"]
    for page, title in zip(sample, titles, strict=True):
        assert f"Form 830210 9/06 · {title}" in page
        assert "DRAFT" in page
        assert "Iowa modified ENR" in page
        assert "reproduces Iowa DOT's form" in page
    assert_numbered(sample)


def test_the_front_has_the_boxes_rows_and_totals(sample):
    for printed in (
        "Project No. BRM-4062(2)8N-57",
        "Weight of Driving Parts 4,850 lb",
        "Weight of Anvil 1,600 lb",
        "Cap No. 930",
        "1,764 lb at 42 ft; 2,226 lb at 53 ft",
        "P = 3E/(S + 0.1) × W/(W + M)",
        "1 05/24/2006 42 0.4 0.362 5.0 37.0",
        "4 05/24/2006 42 0.0 0.725 4.5 18.7 05/25/2006 5.0 0.510 28.0 11.0 0.3 6.0 0.416 38.1 1",
        "Total Welds: 4",
        "Plan Length: 210.0",
        "Extensions: 44.0",
        "Total: 254.0",
        "Sample welder Lab No.: ASB-000 Exp. Date: 12/31/2007",
    ):
        assert printed in sample[0]


def test_the_back_follows_iowas_method(sample):
    for printed in (
        "W/(W + M) = 4,850/10,314 = 0.4702",
        "W/(W + M) = 4,850/10,776 = 0.4501",
        "3WH = 3(2.425)(4.5) = 32.74",
        "P = 32.74/(S + 0.1) × 0.4702 = 15.394/(S + 0.1)",
        "3WH = 3(2.425)(6.0) = 43.65",
    ):
        assert printed in sample[1]


def test_the_logged_sheet_ends_with_the_final_drive_once(sample):
    assert "1 05/24/2006 10 1.439 4.5 10.0 15 1.182 4.5 12.0" in sample[2]
    assert "38 0.389 5.0 35.0 42 0.4 0.362 5.0 37.0" in sample[2]
    assert sample[2].count("0.362") == 1


def test_a_final_drive_that_differs_from_the_log_gets_its_own_row():
    logged = pile(1, log=[{"depth": 40, "stroke": 5, "set": 0.4}, {"depth": 41, "blows": 0}])
    printed = text(render_report(evaluated(IOWA, piles=[logged]), test_pile="1"))
    assert "40 0.400 5.0 34.2 41 sank final 0.4 0.200 7.0 79.8" in printed


def test_the_copy_has_no_calculation():
    printed = text(render_report(evaluated(IOWA), copy=True))
    assert "COPY" in printed
    assert "10,314" not in printed
    assert "Logged pile 1" in printed


def test_a_gravity_hammer_shows_its_effective_weight_and_the_batter_factor():
    front, back = sheets(render_report(evaluated("iowa-timber-gravity")))
    assert "Effective Wt. 4,990 lb" in front
    assert "1:4" in front
    assert "0.97014 − (0.10)(0.24254) = 0.94589" in back
    assert "× 0.7513 × 0.94589 = 26.594/(S + 0.35)" in back


def test_every_retap_extension_and_note_is_printed():
    retaps = [{"date": f"2006-05-2{n}", "stroke": 5, "set": n / 10} for n in (5, 6, 7)]
    pieces = [{"added": added, "stroke": 6, "set": 0.9, "welds": 1} for added in (3, 4)]
    final = {"stroke": 7, "bounce": 0.25, "set": 0.2, "note": "Hit a boulder"}
    piles = [pile(1, length=45, redrives=retaps, extensions=pieces, final=final)]
    result = evaluated(IOWA, piles=piles)
    front = sheets(render_report(result))[0]
    for each in result.piles[0].timeline:
        assert each.shown in front
    for printed in ("05/27/2006", *result.piles[0].notes, "bounce 0.25 ft; Hit a boulder"):
        assert printed in front
    assert "Below the required bearing" in front


def test_weights_that_the_box_cannot_explain_go_in_remarks():
    piles = [pile(1, weight=1700), pile(2, weight=1700), pile(3, weight=1700), pile(4, weight=1800)]
    front = sheets(render_report(evaluated(IOWA, piles=piles)))[0]
    assert "Piles 1 to 3: Weight 1,700 lb at 42 ft. Pile 4: Weight 1,800 lb at 42 ft." in front


def test_the_contract_formula_is_worked_with_its_own_constants():
    contract = {"formula": "contract", "contract_k": 7, "contract_c": 0.2, "contract_r": 0.1}
    back = sheets(render_report(evaluated(IOWA, foundation=contract, piles=[pile(1)])))[1]
    assert "(W + 0.1M)/(W + M) = 5,396.4/10,314 = 0.5232" in back
    assert "7WH = 7(2.425)(7.0) = 118.83" in back
