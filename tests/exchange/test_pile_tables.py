import codecs
import datetime as dt

import pytest

from piledriving.record_file import as_data
from tests.examples import example
from tests.exchange.files import (
    IOWA,
    METRIC,
    MNDOT,
    calculated,
    notes,
    piles,
    read,
    refusal,
    xls,
    xlsx,
)

HEAD = "Pile,Date,Length,Cutoff,Stroke,Set,Remarks\n"
BODY = "1,2006-05-24,42,0.4,5,0.362,café\n2,2006-05-24,42,0,4.5,1.125,\n"
CLEAN = HEAD + BODY
WANTED = [
    {"number": "1", "date": "2006-05-24", "length": 42, "cutoff": 0.4, "remarks": "café",
     "final": {"stroke": 5, "set": 0.362}},
    {"number": "2", "date": "2006-05-24", "length": 42, "cutoff": 0,
     "final": {"stroke": 4.5, "set": 1.125}},
]  # fmt: skip
DAY = dt.date(2006, 5, 24)
ROWS = [HEAD.strip().split(","), [1, DAY, 42, 0.4, 5, 0.362, "café"], [2, DAY, 42, 0, 4.5, 1.125]]

MESSY = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": HEAD
    + '1,2006-05-24,42,",4",5,"0,362",café\n2,2006-05-24,42,0,"4,5","1,125",\n',
    "spaces": CLEAN.replace(",", " , "),
    "trailing separators": CLEAN.replace("\n", ",\n") + ",,,,\n,,,,\n",
    "titles": "LOG OF PILING DRIVEN\nProject No.,BRM-4062\nPile type,HP 10x42\n\n" + CLEAN,
    "title with commas": "Linn County, Iowa, north abutment, piles\n" + CLEAN.replace(",", ";"),
    "a title that could be a heading": "Test pile\n" + CLEAN,
    "labels above": "Hammer,Delmag,Date,today\nPlan length:,42 ft\n" + CLEAN,
    "two header rows": "Pile,Date,Length,Length,Ram,Penet.,\n"
    "No.,Driven,in leads,Cut off,Rise,per blow,Remarks\n" + BODY,
    "group row": "Details,,,,Final drive,,\n" + CLEAN,
    "units row": HEAD + ",mm/dd/yy,(ft),ft,ft.,in/blow,-\n" + BODY,
    "blank rows": "\n\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "totals": CLEAN + "Total,,84,0.4,,,\nAverage,,42,0.2,4.75,0.74,\n",
    "totals label elsewhere": CLEAN + ",Totals:,84,0.4,,,\n",
    "counted totals": CLEAN + "2 piles,,84,0.4,,,\n",
    **{
        f"{label} row": f"{CLEAN}{label},,84,0.4,,,\n"
        for label in ("Pier 1 Totals", "Abutment total", "Page 1 total", "Tot.")
    },
    "the same header in other words": HEAD
    + BODY.replace("\n", "\nPile No.,Date,Length,Cut off,Drop,Set (in),Notes\n", 1),
    "feet and inches": CLEAN.replace("Stroke", "Stroke (ft-in)").replace("4.5", "4-6"),
    "initial beside final": "Initial set,"
    + HEAD.replace("Set", "Final set")
    + "".join(f"2,{line}\n" for line in BODY.split()),
    "signed below": CLEAN + "Checked by the engineer,5/25/06\n",
    "numbers with a point": CLEAN.replace("\n1,", "\n1.0,"),
    "unlabelled totals": CLEAN + ",,84,0.4,,,\n",
    "footer": CLEAN + "\nTotal Welds:,,4\nInspector,Name Here\n(1) Record in the Remarks.\n",
    "header on each page": HEAD + BODY.replace("\n", "\n" + HEAD, 1),
    "any order": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "upper case": HEAD.upper() + BODY,
    "usual names": "Pile #,Date Driven,Pile Length,Cut-Off,Drop,Avg. Pen.,Comments\n" + BODY,
    "code names": "pile_no,dateDriven,length_ft,cutoff_ft,stroke_ft,set_in,notes\n" + BODY,
    "form names": "PILE NO.,DATE DRIVEN,LENGTH IN LEADS (ft.),CUT-OFFS ACTUAL (feet),"
    "DROP OF HAMMER OR RAM (feet),PENET. PER BLOW (inches),REMARKS/REDRIVES\n" + BODY,
    "row counter": "No.," + HEAD + "".join(f"{n + 7},{x}\n" for n, x in enumerate(BODY.split())),
    "inches": HEAD.replace("Stroke", "Stroke (in)")
    + BODY.replace(",5,", ",60,").replace("4.5", "54"),
    "metric": "Pile,Date,Length (m),Cutoff (mm),Stroke (mm),Set (mm),Remarks\n"
    "1,2006-05-24,12.8016,121.92,1524,9.1948,café\n2,2006-05-24,12.8016,0,1371.6,28.575,\n",
    "units in cells": HEAD
    + "1,2006-05-24,42',0.4 ft,60\",.362 in,café\n2,2006-05-24,42 ft,0,4'-6\",1⅛″,-\n",
    "fractions": CLEAN.replace("4.5", "4 1/2").replace("1.125", "1-1/8"),
    "bare dittos": CLEAN.replace("2,2006-05-24,42", '2,","'),
    "quoted dittos": CLEAN.replace("2,2006-05-24,42", '2,"""",""""'),
    "other dittos": CLEAN.replace("2,2006-05-24,42", "2,do.,〃"),
    "US dates": CLEAN.replace("2006-05-24", "5/24/06"),
    "written dates": CLEAN.replace("2006-05-24", '"Wednesday, May 24, 2006"'),
    "dates with times": CLEAN.replace("2006-05-24", "5/24/2006 0:00"),
    "Excel dates": CLEAN.replace("2006-05-24", "38861"),
    "day first": CLEAN.replace("2006-05-24", "24.05.2006"),
    "exponents": CLEAN.replace("0.362", "3.62E-01"),
}


@pytest.mark.parametrize("form", MESSY)
def test_a_messy_file_gives_what_the_clean_one_does(form):
    assert piles(MESSY[form]) == WANTED


@pytest.mark.parametrize(("name", "write"), [("a.xlsx", xlsx), ("a.xls", xls), ("a.xls", xlsx)])
def test_workbooks(name, write):
    rows = [
        ["Log of piling driven"],
        [],
        *([None, *row] for row in ROWS),
        ["Total", None, None, 84],
    ]
    assert piles(write(rows), name=name) == WANTED


def test_a_formula_gives_its_saved_value():
    rows = [*ROWS[:2], [2, DAY, "=C2", 0, 4.5, "=11.25/10"]]
    assert piles(calculated(xlsx(rows), 42, 1.1250000000000002), name="a.xlsx") == WANTED
    for unsaved in (xlsx(rows), calculated(xlsx(rows), 0, 0)):
        said = refusal(unsaved, name="a.xlsx")
        assert "row 3, column F (Set): The cell's formula has no saved value" in said


def test_a_cell_merged_downwards_holds_for_each_row():
    rows = [*ROWS[:2], [2, None, 42, 0, 4.5, 1.125]]
    assert piles(xlsx(rows, ["B2:B3"]), name="a.xlsx") == WANTED


@pytest.mark.parametrize(("name", "write"), [("a.xlsx", xlsx), ("a.xls", xls)])
@pytest.mark.parametrize(
    ("cell", "cause"), [("#DIV/0!", "spreadsheet error"), (dt.date(2006, 3, 4), "turns 3/4 into")]
)
def test_a_cell_that_the_spreadsheet_spoilt_is_refused(name, write, cell, cause):
    said = refusal(write([*ROWS[:2], [2, DAY, 42, 0, 4.5, cell]]), name=name)
    assert said.startswith("row 3, column F (Set)")
    assert cause in said


def test_the_sheet_with_the_table_is_found_and_the_others_are_named():
    book = xlsx([["Notes"], ["Rain at noon"]], Data=ROWS, Log=[["Depth", "BPF"], [10, 12]])
    assert piles(book, name="a.xlsx") == WANTED
    assert "not read: “Sheet”, “Log”" in notes(book, name="a.xlsx")


def test_two_likely_sheets_need_a_choice():
    book = xlsx([["Notes"]], East=ROWS, West=ROWS[:2])
    assert "“East”, “West”" in refusal(book, name="a.xlsx")
    assert piles(book, name="a.xlsx", sheet="west") == WANTED[:1]


@pytest.mark.parametrize(
    ("heading", "cell", "reading"),
    [
        ("Set", '3/4"/10', {"blows": 10, "penetration": 0.75}),
        ("Set", "1 1/2 in per 20 blows", {"blows": 20, "penetration": 1.5}),
        ("Set", '1"/10', {"blows": 10, "penetration": 1}),
        ("Set", "0.75/10", {"blows": 10, "penetration": 0.75}),
        ("Set", "3/4/10", {"blows": 10, "penetration": 0.75}),
        ("Set", "3/4", {"set": 0.75}),
        ("Set", '3/4"', {"set": 0.75}),
        ("Set", "1 1/5", {"set": 1.2}),
        ("BPF", "¾”/10", {"blows": 10, "penetration": 0.75}),
        ("Blows", '50/3"', {"blows": 50, "penetration": 3}),
        ("Blows", "10 blows/0.75 in", {"blows": 10, "penetration": 0.75}),
        ("BPF", "18", {"blows": 18}),
        ("Blows/ft", "WOH", {"blows": 0}),
        ("Blow count (per foot)", "12.5", {"set": 0.96}),
        ("Blows/in", "8", {"blows": 8, "penetration": 1}),
        ("Blows per 6 in", "8", {"blows": 8, "penetration": 6}),
        ("Penetration last 10 blows (in)", "3.62", {"blows": 10, "penetration": 3.62}),
        ("Set (in/10 blows)", "3.62", {"blows": 10, "penetration": 3.62}),
        ("Average penetration, last 10 blows", "0.362", {"set": 0.362}),
        ("Penetration per blow (last 10 blows)", "0.362", {"set": 0.362}),
        ("Last 10 blows (in)", "3.62", {"blows": 10, "penetration": 3.62}),
        ("Driving resistance (blows/ft)", "18", {"blows": 18}),
        ("Total penetration last 10 blows", "3.62", {"blows": 10, "penetration": 3.62}),
        ("Set (last 10 blows)", "3.62", {"blows": 10, "penetration": 3.62}),
        ("Blows (last 10);Penetration (in)", "10;2", {"blows": 10, "penetration": 2}),
        ("Inches per blow", "0.362", {"set": 0.362}),
        ("in/blow", "0.362", {"set": 0.362}),
        ("Penetration (in)", "0.362", {"set": 0.362}),
    ],
)
def test_sets_and_blow_counts(heading, cell, reading):
    assert piles(f"Pile;Stroke;{heading}\n1;5;{cell}\n")[0]["final"] == {"stroke": 5, **reading}


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Weight", "1,764", {"weight": 1764}),
        ("Wt. of pile (kips)", "1.764", {"weight": 1764}),
        ("Batter", "3 in 12", {"batter": 4}),
        ("Batter (1:n)", "4", {"batter": 4}),
        ("Batter", "vertical", {}),
        ("Net Drvg. Time (min.)", "28", {"driving_minutes": 28}),
        ("Start time", "12:30 PM", {"start_time": "12:30:00"}),
        ("Heat No.", "51664", {"heat_numbers": "51664"}),
        ("Tip protection", "X", {"tip_protection": True}),
        ("Bearing (kips)", "74", {"final": {"set": 0.5, "reported_bearing": 37}}),
        ("Calculated bearing", "37", {"final": {"set": 0.5, "reported_bearing": 37}}),
        ("Energy (kip-ft)", "24.25", {"final": {"set": 0.5, "energy": 24250}}),
        ("Energy (1000 ft-lb)", "24.25", {"final": {"set": 0.5, "energy": 24250}}),
        ("Slope", "1:4", {"batter": 4}),
        ("Required bearing", "35", {}),
        ("Ram weight", "4850", {}),
    ],
)
def test_other_columns(heading, cell, expected):
    (pile,) = piles(f"Pile\tSet\t{heading}\n1\t0.5\t{cell}\n")
    assert pile == {"number": "1", "final": {"set": 0.5}, **expected}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (CLEAN.replace("0.362", "abt 0.4"), "row 2, column F (Set): “abt 0.4” is not a number"),
        (CLEAN.replace("0.362", "NaN"), "row 2, column F (Set): “NaN” is not a number"),
        (CLEAN.replace("0.362", "-0.3"), "row 2, column F (Set): Cannot be less than 0"),
        (CLEAN.replace("0.362", "=3.62/11"), "row 2, column F (Set): “=3.62/11” is a formula"),
        (CLEAN.replace("1.125", '"1,125"'), "row 3, column F (Set): “1,125” could be 1.125 or"),
        (CLEAN.replace("0.362", "0,362"), "row 2, column H: The row has 8 cells under 7 headings"),
        (CLEAN.replace("1,2006-05-24", '1,"'), "row 2, column B (Date): This ditto mark has no"),
        (CLEAN.replace("\n2,", "\n1,"), "row 3, column A (Pile): Pile 1 is also on row 2"),
        (CLEAN.replace("\n2,", "\n,"), "row 3, column A (Pile): The pile number is missing"),
        (CLEAN.replace(",5,", ",60,"), "row 2, column E (Stroke): 60 ft cannot be the stroke"),
        (CLEAN.replace("0.4", "789.04"), "row 2, column D (Cutoff): This is more than the pile's"),
        (CLEAN.replace("05-24", "13-45"), "row 2, column B (Date): “2006-13-45” is not a date"),
        (CLEAN.replace("Stroke", "Strok"), "row 1, column E (Strok): This heading is not under"),
        (CLEAN.replace("Stroke", "Hub"), "row 1, column E (Hub): This heading is not understood"),
        (CLEAN.replace("Stroke", "Stroke (yd)"), "row 1, column E (Stroke (yd)): This heading"),
        (CLEAN.replace("Stroke", "Stroke (kN)"), "column E (Stroke (kN)): “Stroke” cannot be in"),
        (CLEAN.replace("Cutoff", "Drop"), "row 1, column E (Stroke): This and column D (Drop)"),
        (CLEAN.replace("Set", "Set (mm)"), "row 1, column C (Length): The table's units are not"),
        ("Pile report (Metric)\n" + CLEAN, "row 2, column C (Length): The table's units are not"),
        (CLEAN.replace("Pile", "Thing"), "row 1: No column holds the pile numbers"),
        (CLEAN.replace("café", '"café') + '3,,,,,,1"\n', "row 2, column G (Remarks): A quotation"),
        (CLEAN.replace("Set", "Last Blows (in)"), "row 1, column F (Last Blows (in)): This head"),
        (CLEAN.replace("\n2,", "\n2-Jan,"), "row 3, column A (Pile): 2-Jan is a date"),
        ("Pile,Hub (in),Set,Retap stroke\n1,60,0.3,5\n", "row 1, column B (Hub (in)): This head"),
        (CLEAN.replace("2006-05-24", "11.09.2001"), "row 2, column B (Date): “11.09.2001” could"),
        (CLEAN.replace("café", "çafé").encode() + b"3,,,,,,\xe9", "row 4: This is not valid UTF-8"),
        (
            "Pile,Pen. last 10 blows\n1,2\nPile,Set (in)\n2,0.6\n",
            "row 3, column B (Pen. last 10 blows): The headings change",
        ),
        (
            "Pile,Stroke,Set\n1,5,1\nPile,Set,Stroke\n2,1,5\n",
            "row 3, column B (Stroke): The headings change",
        ),
        ("Pile,Set\n1,1\nPile,Set (in),Drop\n2,1,5\n", "row 3, column C: The headings change"),
        ("Pile,Stroke,Set\n1,5,1\n,ft,mm\n2,5,1\n", "row 3, column C (Set): The headings change"),
        (
            "Pile,Stroke (mm),Blows,Penetration (mm)\n1,2000,48,\n",
            "row 2, column C (Blows): The table has the other",
        ),
        ("Pile,Set\n1,0.3\n1R,0.9\n", "row 3, column A (Pile): 1R could be a redrive"),
        ("Pile,Set\n1,0.3\nRetap 1,0.9\n", "row 3, column A (Pile): “Retap 1” is unclear"),
        ("Pile,Set,Energy\n1,0.3,27.235\n", "row 2, column C (Energy): 27.235 ft-lb cannot be"),
        ("Pile,Set,Inclination\n1,0.3,14\n", "row 1, column C (Inclination): This heading"),
        ("Pile,Test blows,Penetration\n1,10,2\n", "row 1, column B (Test blows): This heading"),
        (CLEAN.replace("Set", "Set last 10 blows"), "(Set last 10 blows): This could be per blow"),
        (HEAD, "There are no piles"),
        ("", "The file is empty"),
        ("Depth,BPF\n10,12\n", "Give its pile number"),
        ("Pile;Date;Set\n1;05.06.2006;0,3\n", "row 2, column B (Date): “05.06.2006” could have"),
        ('Pile;Blows;Set\n1;10;1"/20\n', "row 2, column C (Set): This disagrees with column B"),
        ("Pile;Blows\n1;10/3\n", "row 2, column B (Blows): “10/3” is unclear"),
        ("Pile;Set;Retap\n1;0.3;41\n", "row 1, column C (Retap): This heading is not understood"),
        ("Pile;Set;Welds\n1;0.3;1\n", "row 2, column C (Welds): This extension row needs “Length"),
    ],
)
def test_what_is_unclear_is_refused_with_its_row_column_and_cause(table, message):
    assert message in refusal(table)


def test_nothing_is_left_out_without_saying_so():
    said = notes("Title\nPile,Set,Stroke,Crane\n1,0.3,5,red\nTotal,1\nChecked in the office\n")
    assert "Column D (Crane) was ignored." in said
    assert "Row 1: above the headings" in said
    assert "Row 4: totals" in said
    assert "Row 5: “Checked in the office”" in said


def test_the_user_can_correct_the_matching():
    table = CLEAN.replace("Stroke", "Hub (ft)").replace("Pile", "Thing")
    assert piles(table, columns={"A": "Pile No.", "hub (ft)": "Stroke"}) == WANTED
    assert "remarks" not in piles(CLEAN, columns={"G": "ignore"})[0]
    assert piles(BODY, columns=dict(zip("ABCDEFG", HEAD.split(","), strict=True))) == WANTED


IOWA_GROUPS = ",,,,(2),,,RETAP (3),,,,PILE EXTENSIONS (4),,,,,\n"
IOWA_HEADINGS = (
    "Pile No.,Date Driven,(1) Plan Length (ft.),Length Cutoff ( 0.0 ft.),"
    "Average Penetration Last Blows (inches),Ram Rise ( ft.),Driven Resistance ( Tons ),"
    "Date,Ram Rise (ft.),(2) Ave. Penetration Last Blows (inches),Driven Resistance ( Tons ),"
    "Length Added (0.0 ft.),Length Cutoff ( 0.0 ft.),Ram Rise (ft.),"
    "(2) Ave. Penetration Last Blows (inches),Driven Resistance ( Tons ),Welds ( Count )\n"
)
IOWA_STACKED = (
    ",,(1),,Average,,,,,(2) Ave.,,,,,(2) Ave.,,\n"
    ",,Plan,Length,Penetration,Ram,Driven,,Ram,Penetration,Driven,Length,Length,Ram,Penetration,"
    "Driven,\n"
    "Pile,Date,Length,Cutoff,Last Blows,Rise,Resistance,,Rise,Last Blows,Resistance,Added,Cutoff,"
    "Rise,Last Blows,Resistance,Welds\n"
    "No.,Driven,(ft.),( 0.0 ft.),(inches),( ft.),( Tons ),Date,(ft.),(inches),( Tons ),(0.0 ft.),"
    "( 0.0 ft.),(ft.),(inches),( Tons ),( Count )\n"
)
IOWA_ROWS = """\
1,05/24/06,42,0.4,0.362,5.0,37.0,,,,,,,,,,
2,05/24/06,42,0.0,0.650,5.0,20.5,,,,,11.0,0.2,6.0,0.379,41,1
3,05/24/06,42,0.0,0.675,4.5,19.9,,,,,11.0,0.4,6.0,0.379,41,1
4,05/24/06,42,0.0,0.725,4.5,18.7,05/25/06,5.0,0.510,28.0,11.0,0.3,6.0,0.416,38,1
5,05/24/06,42,0.0,0.750,4.5,18.1,05/25/06,5.0,0.450,31.0,11.0,0.4,6.0,0.391,40,1
(1) Record in the Remarks section below if the pile length is anything other,,,,,,,,,,,,,,,Total Welds:,4
,,,,,,,,,,,,,,Plan Length:,210.0,Feet
"""  # noqa: E501
IOWA_PILES = [{x: y for x, y in as_data(pile).items() if x != "log"} for pile in IOWA.piles]


@pytest.mark.parametrize(
    "header",
    [
        IOWA_GROUPS + IOWA_HEADINGS,
        IOWA_GROUPS + IOWA_STACKED,
        IOWA_HEADINGS,
        ",,,,,,,,RETAP,,,,,PILE EXTENSIONS,,,\n" + IOWA_HEADINGS,
        "," * 7 + "Retap," * 4 + "Extension," * 5 + "Extension\n" + IOWA_HEADINGS,
        (
            "Pile,Date,Length,Cutoff,Set,Stroke,Bearing,Retap date,Retap stroke,Retap set,"
            "Retap bearing,Extension (ft),Ext. cutoff,Ext. stroke,Ext. set,Ext. bearing,Welds\n"
        ),
    ],
    ids=["two rows", "as printed", "no groups", "centred", "repeated", "prefixed"],
)
def test_iowas_own_form(header):
    assert piles("Form 830210 9/06\nLOG OF PILING DRIVEN\n" + header + IOWA_ROWS) == IOWA_PILES


def test_iowas_form_with_merged_cells_and_remarks():
    rows = [line.split(",") for line in (IOWA_GROUPS + IOWA_HEADINGS + IOWA_ROWS).splitlines()]
    rows[1].append("Remarks")
    rows[2].append("logged")
    wanted = [IOWA_PILES[0] | {"remarks": "logged"}, *IOWA_PILES[1:]]
    assert piles(xlsx(rows, ["H1:K1", "L1:Q1"]), name="a.xlsx") == wanted
    assert piles("\n".join(map(",".join, rows)).replace("(4),", "(4),,")) == wanted


def test_a_second_retap_on_its_own_line():
    (pile,) = piles("Pile,Set,Retap date,Retap set\n1,0.7,5/25/06,0.5\n,,5/26/06,0.4\n")
    assert [each["set"] for each in pile["redrives"]] == [0.5, 0.4]


@pytest.mark.parametrize("name", ["1 (redrive)", "1 retap", "1-Restrike 2", "Retap"])
def test_a_redrive_named_in_the_pile_column(name):
    (pile,) = piles(f"Pile,Set\n1,0.3\n{name},0.9\n")
    assert (pile["final"], pile["redrives"]) == ({"set": 0.3}, [{"set": 0.9}])


def test_a_date_that_could_be_day_first_is_noted():
    assert "month first" in notes("Pile;Date;Set\n1;05/06/2006;0,3\n")


def test_a_column_that_says_which_rows_are_redrives():
    (pile,) = piles("Pile,Type,Date,Set\n1,Initial,5/24/06,0.7\n1,Restrike,5/25/06,0.5\n")
    assert (pile["final"], pile["redrives"]) == ({"set": 0.7}, [{"set": 0.5, "date": "2006-05-25"}])


MNDOT_REPORT = """\
PILE DRIVING REPORT (English)
Bridge No.:,82500,,Cut-off Elevation:,789.04
1,2,3,,4,5,,6,7,8,9,10,11,12,13
DATE DRIVEN,PILE NO.,LENGTH (ft.) IN LEADS,,WEIGHT OF PILE (lbs.),CUT-OFFS (feet),,\
DISTANCE BELOW CUT-OFF (feet),FINAL ENERGY PER BLOW (ft. lbs.),PENET. PER BLOW (inches),\
BEARING IN (tons),NET DRVG. TIME (min.),AUTH. SPLICE,Mn/DOT CUT-OFF DRIVEN (feet),REMARKS/REDRIVES
,,FINAL AUTH.,ACTUAL TOTAL,,ACTUAL,Mn/DOT,,,,,,,,
,,,,Test Pile,,,,,,,,,,
11-8-05,A,45.0,45.0,2565,11.0,11.0,34.0,"37,710",0.075,143,28,,,Heat No.
,,,,,,,,,,,,,,51664
,,,Foundation Piles,,,,,,,,,,,
11.8.05,1,40.0,40.0,2280,7.8,7.8,32.2,35615,0.2,,,1,,
11-8-05,7,40.0,35.0,1995,1.1,1.1,33.9,37710,0.182,108,,,,
,,80.0,75.0,,8.9,8.9,66.1,,,,,,,
14. OTHER REMARKS (IDENTIFY BY PILE NO.)
"""


def test_mndots_own_form():
    test, first, last = piles(MNDOT_REPORT, MNDOT)
    assert test == {
        "number": "A", "test": True, "date": "2005-11-08", "length": 45, "cutoff": 11,
        "weight": 2565, "driving_minutes": 28, "remarks": "Heat No. 51664",
        "final": {"energy": 37710, "set": 0.075, "reported_bearing": 143},
    }  # fmt: skip
    assert (first["authorized_splices"], "test" in first, last["length"]) == (1, False, 35)
    assert "FINAL AUTH.) has 40, but the rules give 35" in notes(MNDOT_REPORT, MNDOT)


def test_a_t_marks_a_test_pile_only_where_the_agency_has_them():
    table = "Pile,Length,Set\nT-1,45,0.1\n"
    assert (piles(table, MNDOT)[0].get("test"), piles(table)[0].get("test")) == (True, None)


def test_a_metric_table_with_decimal_commas():
    table = "Pile;Length (m);Mass of pile (kg);Drop (m);Set (mm);Bearing in kN\n"
    (pile,) = piles(table + "1;10,5;1.166;2,125;3,5;1 069\n", METRIC)
    assert (pile["length"], pile["weight"]) == (10.5, 1166)
    assert pile["final"] == {"stroke": 2125, "set": 3.5, "reported_bearing": 1069}
    assert "could be 1.166 or 1166" in refusal(table + "1;10,5;1,166;2;3;1\n", METRIC)
    assert "2.1 mm cannot be the stroke" in refusal("Pile,Drop,Set\n1,2.1,3\n", METRIC)


def test_a_metric_set_is_never_a_fraction():
    assert piles("Pile,Set\n1,35/10\n", METRIC)[0]["final"] == {"blows": 10, "penetration": 35}
    assert "“15/16” is unclear" in refusal("Pile,Set\n1,15/16\n", METRIC)


def test_the_cut_off_comes_from_the_tip_elevation():
    assert piles("Pile,Length,Tip Elev.,Set\n1,40,756.84,0.2\n", MNDOT)[0]["cutoff"] == 7.8


def test_the_bases_piles_are_replaced_and_the_rest_of_it_is_kept():
    record = read(CLEAN).record
    assert record == example("iowa-steel-diesel", piles=WANTED)


def test_merging_keeps_what_the_table_leaves_blank():
    table = "Pile,Cutoff,Blows,Stroke,Retap set,Retap stroke\n1,,30,6,,\n4,1,,,0.4,6\n9,,,,,\n"
    record = read(table, merge=True).record
    one, four = record.piles[0], record.piles[3]
    assert [pile.number for pile in record.piles] == ["1", "2", "3", "4", "5", "9"]
    assert (one.log, one.cutoff) == (IOWA.piles[0].log, 0.4)
    assert as_data(one.final) == {"stroke": 6, "blows": 30}
    assert (four.cutoff, four.final) == (1, IOWA.piles[3].final)
    assert [as_data(x) for x in four.redrives] == [{"stroke": 6, "set": 0.4, "date": "2006-05-25"}]
    assert read(table, record, merge=True).record == record
