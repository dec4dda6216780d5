import re

import pytest

from piledriving.reports import render_report
from tests.reports.reading import assert_numbered, sheets, text, unspaced
from tests.reports.records import ISSUE, METRIC, MNDOT, evaluated, log, pile


@pytest.fixture(scope="module")
def redriven():
    railroads = {"railroads": ["North Line", "South Line"]}
    return sheets(render_report(evaluated(MNDOT, project=railroads), issue=ISSUE))


def test_the_driving_report_is_followed_by_each_test_pile_each_with_its_back(redriven):
    fronts = [
        "TP-02210 · Pile Driving Report",
        *(f"TP-02264 · Test Pile Report T-{n}" for n in "12"),
    ]
    titles = [title for front in fronts for title in (front, f"{front} (back)")]
    for page, title in zip(redriven, titles, strict=True):
        assert title in page
        assert "Mn/DOT LRFD" in page
    assert_numbered(redriven)


def test_the_driving_report_has_its_columns_totals_and_set_up(redriven):
    for printed in (
        "11/08/2005 T-1 80.0 80.0 2,510 15.0 15.0 65.0 29,330 0.286 189",
        "11/09/2005 T-1 2,510 37,710 0.225 278 Redrive after 1 day: 47% gain.",
        "Totals 715.0 727.0 12.0 0.0 715.0",
        "2 T.P. @ 80 ft, 11 F.P. @ 65 ft",
        "Piling delivered (ft) 715.0",
        "No. of redrives 4",
        "Average bearing (tons) 183",
        "270 tons with set-up",
        evaluated(MNDOT).setup.note,
    ):
        assert printed in redriven[0]


def test_each_back_has_a_copy_for_each_railroad(redriven):
    for back in redriven[1::2]:
        assert "Copy: Railroad, North Line Copy: Railroad, South Line" in back


def test_the_test_pile_report_shows_the_splice_the_redrive_and_the_plot(redriven):
    for printed in (
        "Length in Leads (ft): 50 / 80",
        "Weight of Pile (lb): 1,569 / 2,510",
        "10 5.0 20,950 9 1.333 48",
        "Splice: 80 ft in leads, 2,510 lb",
        "51 5.5 23,045 29 0.414 118",
        "Bearing went from 189 to 278 tons",
        "Authorized pile lengths All at 66 ft",
        "RO, 06/02/2006",
    ):
        assert printed in redriven[2]
    assert "Required:241tons" in unspaced(redriven[3])


def test_state_cut_offs_are_taken_off_the_length_driven():
    front = sheets(render_report(evaluated("mndot-length-adjustments")))[0]
    for printed in ("Totals 194.0", "Less −3.0", "Net 194.0 190.0", "5.0 ft Mn/DOT cut-off"):
        assert printed in front


def test_test_pile_length_beyond_the_plan_is_added_to_both_pay_lengths():
    piles = [pile("T-1", test=True, length=90, authorized_length=90), pile(1)]
    front = sheets(render_report(evaluated(MNDOT, piles=piles)))[0]
    for printed in ("Totals 42.0", "Plus +10.0 +9.6", "Net 52.0 51.2"):
        assert printed in front


def test_a_metric_report_has_no_us_unit():
    printed = text(render_report(evaluated(METRIC)))
    for expected in ("TP-02254", "Mass of Ram", "3.25 43,521 8 31.3 206", "75% of rated", "1,069"):
        assert expected in printed
    assert not re.findall(r"(?i)\b(?:ft|lb|tons?|foot|feet|inch\w*)\b", printed)


def test_pile_placement_replaces_the_two_usual_pay_items():
    result = evaluated(MNDOT, project={"pay_method": "placement"}, piles=[pile(1), pile(2)])
    front = sheets(render_report(result))[0]
    assert "Pile placement (each) 2" in front
    assert "Piling furnished and driven (ft) 83.2" in front
    assert "Piling delivered" not in front


def test_a_test_pile_alone_has_its_times_and_notes():
    details = {
        "start_time": "12:30",
        "end_time": "13:10",
        "stoppages": [{"minutes": 12, "reason": "Cushion changed", "depth": 20}],
        "preboring": "10 ft with a 14 in auger",
        "heat_numbers": "51664",
    }
    piles = [pile(1, test=True, log=log(3), **details), pile(2)]
    result = evaluated(MNDOT, foundation={"scour_elevation": 990.5}, piles=piles)
    front, _ = sheets(render_report(result, test_pile="T-1"))
    for printed in (
        "Test Pile No.: T-1",
        "12:30 PM End driving time 1:10 PM Down time 12 min Total driving time 28 min",
        "Stopped 12 min at 20 ft: Cushion changed.",
        "Heat No. 51664. Preboring: 10 ft with a 14 in auger.",
        "Scour el. 990.5 ft",
    ):
        assert printed in front


def test_every_row_of_a_250_row_log_is_printed_once():
    result = evaluated(MNDOT, piles=[pile(1, test=True, length=255, log=log(250))])
    *fronts, _ = sheets(render_report(result, test_pile="1"))
    depths = re.findall(r"(\d+) \d\.0 \d\d,\d\d\d \d+ \d\.\d\d\d", " ".join(fronts))
    assert sorted(map(int, depths)) == list(range(1, 251))
    assert all("PILE HAMMER DATA" in page for page in fronts)


def test_a_foundation_piles_log_is_printed_too():
    printed = text(render_report(evaluated(MNDOT, piles=[pile(7, log=log(2))])))
    assert "Foundation Pile No.: 7" in printed
    assert "2 5.0 20,950 8 1.500" in printed
