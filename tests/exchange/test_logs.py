import pytest

from piledriving.record_file import as_data, changed
from tests.exchange.files import IOWA, METRIC, MNDOT, log, notes, read, refusal, xlsx

CLEAN = "Depth,Stroke,Blows\n10,5.5,18\n11,5.5,14\n12,6,0\n13,6,25\n"
WANTED = [
    {"depth": 10, "stroke": 5.5, "blows": 18},
    {"depth": 11, "stroke": 5.5, "blows": 14},
    {"depth": 12, "stroke": 6, "blows": 0},
    {"depth": 13, "stroke": 6, "blows": 25},
]
HALF = (
    "DISTANCE BELOW CUT-OFF (feet),DROP OF HAMMER OR RAM (feet),ENERGY PER BLOW (ft. lbs.),"
    "BLOWS,,PENET. PER BLOW (inches),BEARING IN TONS"
)
UNDER = ",,,PER MIN.,PER FOOT,,"
HALVES = """\
9,,,,,,,12,6,25140,,0,,
10,5.5,23045,,18,0.667,,13,",",,25,0.480,
11,",",,14,0.857,,14,,,,,,
DATE:,"Nov. 8, 2005"
START DRIVING TIME:,12:30 PM
"""
MESSY = {
    "clean": CLEAN,
    "BPF": CLEAN.replace("Blows", "BPF").replace("Stroke", "Ram Rise"),
    "units row": CLEAN.replace("Blows\n", "Blow count\nft,ft,blows/ft\n"),
    "penetration for depth": CLEAN.replace("Depth", "Penetration (ft)"),
    "tip elevation": 'Tip Elev. (ft),Drop,Blows/ft\n779.04,5.5,18\n778.04,",14\n777.04,6,0\n'
    '776.04,",25\n',
    "depth and elevation": "Depth,Elevation,Stroke,BPF\n10,779.04,5.5,18\n11,778.04,5.5,14\n"
    "12,777.04,6,0\n13,776.04,6,25\n",
    "one heading on two rows": CLEAN.replace("Depth", "Tip").replace("Blows\n", "Blows\nDepth\n"),
    "ranges": "Depth,Stroke,Blows\n9-10,5.5,18\n10 - 11,5.5,14\n11 to 12,6,0\n12–13,6,25\n",
    "from and to": "From,To,Stroke,Blows\n9,10,5.5,18\n10,11,5.5,14\n11,12,6,0\n12,13,6,25\n",
    "totals": CLEAN + "Total blows,,57\n",
    "a note between rows": CLEAN.replace("12,", "Stopped to splice\n12,"),
    "deepest first": "Depth,Stroke,Blows\n13,6,25\n12,6,0\n11,5.5,14\n10,5.5,18\n",
    "several piles": "Pile,Depth,Stroke,Blows\nT-2,10,5,5\nt-1,10,5.5,18\n,11,5.5,14\n"
    '",12,6,0\nT-1,13,6,25\n',
    "title with the pile": "Test Pile No.,T-1,Length in Leads,45\n" + CLEAN,
    "the form's two halves": f"TEST PILE REPORT\n{HALF},{HALF}\n{UNDER},{UNDER}\n{HALVES}",
    "the form as printed": "".join(
        f"{half},{half}\n"
        for half in (
            "DISTANCE,DROP OF,ENERGY,BLOWS,,PENET.,",
            "BELOW,HAMMER,PER,PER,PER,PER,",
            "CUT-OFF,OR RAM,BLOW,MIN.,FOOT,BLOW,BEARING",
            "(feet),(feet),(ft. lbs.),,,(inches),IN TONS",
        )
    )
    + HALVES,
}


@pytest.mark.parametrize("form", MESSY)
def test_a_messy_log_gives_what_the_clean_one_does(form):
    assert log(MESSY[form]) == WANTED


def test_the_two_halves_with_merged_cells():
    rows = [line.split(",") for line in MESSY["the form's two halves"].splitlines()[:6]]
    merges = ["D2:E2", "K2:L2", *(f"{letter}2:{letter}3" for letter in "ABCFGHIJMN")]
    assert log(xlsx(rows, merges), name="a.xlsx") == WANTED


def test_only_that_piles_log_changes():
    record = read(CLEAN, MNDOT, pile="t-1").record
    assert record.piles == (changed(MNDOT.piles[0], log=WANTED), *MNDOT.piles[1:])


def test_a_new_pile_is_added():
    record = read(CLEAN, MNDOT, pile="T-9").record
    assert record.piles[:-1] == MNDOT.piles
    assert as_data(record.piles[-1]) == {"number": "T-9", "log": WANTED}


def test_the_metric_form():
    table = (
        "DISTANCE,DROP OF,ENERGY,BLOWS,,PENET.,\nBELOW,HAMMER,PER,PER,PER,PER,\n"
        "CUT-OFF,OR RAM,BLOW,MIN.,250,BLOW,BEARING\n(meters),(mm),(Nm),,(mm),(mm),IN kN\n"
        "3.0,,43521,50,8,31.3,206\n3.25,,43521,,20mm/10,,1069\n"
    )
    assert log(table, METRIC) == [
        {"depth": 3, "blows": 8, "blows_per_minute": 50, "reported_bearing": 206},
        {"depth": 3.25, "blows": 10, "penetration": 20, "reported_bearing": 1069},
    ]
    assert "from 2 readings: 75% of the hammer's rated energy" in notes(table, METRIC, pile="T-1")


@pytest.mark.parametrize("heading", ["Blows/0.25 m", "Blows per 250 mm", "blows/0,25m", "Blows"])
def test_metric_blow_counts(heading):
    assert log(f"Depth (m);{heading}\n3,25;8\n", METRIC) == [{"depth": 3.25, "blows": 8}]


def test_blows_per_foot_are_not_taken_for_blows_per_quarter_metre():
    rows = log("Depth (m),Blows/ft\n3,8\n", METRIC)
    assert rows == [{"depth": 3, "blows": 8, "penetration": 304.8}]
    assert "must state its unit" in refusal("Depth,Blows/ft\n10,8\n", METRIC, pile="T-1")


def test_iowas_logged_pile_has_its_depths_under_plan_length():
    table = (
        "Pile No.,Date Driven,Plan Length (ft.),Length Cutoff,Average Penetration Last Blows,"
        "Ram Rise,Driven Resistance\n1,05/24/06,10,,1.439,4.5,10.0\n,,15,0.4,1.182,4.5,12.0\n"
    )
    assert log(table, IOWA, "1") == [as_data(row) for row in IOWA.piles[0].log[:2]]


def test_a_short_increment_and_a_splice():
    table = "Depth,Length,Blows,Remarks\n9-10,50,9,\n10-11,50,9,\n11-11.5,80,9,spliced\n"
    assert log(table) == [
        {"depth": 10, "length": 50, "blows": 9},
        {"depth": 11, "blows": 9},
        {"depth": 11.5, "length": 80, "blows": 9, "penetration": 6, "note": "spliced"},
    ]


def test_blows_over_several_feet():
    assert log("From,To,Blows\n0,10,90\n") == [{"depth": 10, "blows": 90, "penetration": 120}]
    assert log("Depth,BPF\n10,9\n15,12\n")[1] == {"depth": 15, "blows": 12}
    skipping = CLEAN + "20,6,30\n21,6,31\n"
    assert "Row 6: the blows were taken as per foot" in notes(skipping, MNDOT, pile="1")


def test_a_row_marked_final_is_the_final_reading():
    pile = read(CLEAN + 'Final,8,1/2"/10\n', MNDOT, pile="T-1").record.piles[0]
    assert as_data(pile.final) == {"stroke": 8, "blows": 10, "penetration": 0.5}
    assert len(pile.log) == 4


def test_elevations_on_a_batter():
    base = changed(MNDOT, piles=[{"number": "T-1", "batter": 4}])
    assert log("Tip elevation,BPF\n779.34,18\n", base) == [{"depth": 10, "blows": 18}]


@pytest.mark.parametrize(
    ("table", "base", "message"),
    [
        (
            "Tip elev,BPF\n770,9\n",
            IOWA,
            "row 2, column A (Tip elev): A tip elevation needs the cut",
        ),
        ("Tip elev,BPF\n790,9\n", MNDOT, "row 2, column A (Tip elev): This is above the cut-off"),
        (CLEAN.replace("11,", ","), MNDOT, "row 3, column A (Depth): The depth is missing"),
        (CLEAN.replace("11,", "ll,"), MNDOT, "row 3, column A (Depth): “ll” is not a number"),
        (CLEAN.replace("14", "14.5"), MNDOT, "row 3, column C (Blows): Must be a whole number"),
        ("Pile,Depth,BPF\n7,10,9\n", MNDOT, "row 2, column A (Pile): This is the log of pile 7"),
        ("Depth,Stroke\n5,9\n", MNDOT, "row 1: No column holds the set or the blow count"),
        (
            "Depth,Blows\n10,90\n15,60\n20,70\n",
            MNDOT,
            "row 1, column B (Blows): The rows are not 1 ft",
        ),
        ("Depth,BPF\n779.04,9\n", MNDOT, "row 2, column A (Depth): No log starts this deep"),
        ("Stroke,BPF\n5,9\n", MNDOT, "row 1: No column holds the depths"),
        ("Depth,BPF,Penetration\n5,10,0.75\n", MNDOT, "row 2, column C (Penetration): This does"),
    ],
)
def test_what_is_unclear_is_refused(table, base, message):
    assert message in refusal(table, base, pile="T-1")
