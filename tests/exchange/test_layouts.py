"""Several piles on a sheet, a pile over several sheets, and sheets that run sideways."""

import random

import pytest

from piledriving.agencies import evaluate
from piledriving.record_file import RecordError, changed
from tests.exchange.files import IOWA, log, notes, piles, read, refusal, xlsx

EMPTY = changed(IOWA, piles=[])
HEADINGS = "Depth,Blows/ft,Stroke\n"
ONE, TWO = "10,8,5\n11,9,5\n12,20,6\n", "10,18,5\n11,19,5\n12,40,7\n"
ACROSS = "10,8,5,10,18,5\n11,9,5,11,19,5\n12,20,6,12,40,7"
COLUMNS = "10,8,18\n11,9,19\n12,20,40"
GROUPS = "10,8,5,18,5\n11,9,5,19,5\n12,20,6,40,7"


def counts(*arguments, **options):
    return [row["blows"] for row in log(*arguments, **options)]


def page(*rows):
    return [["Depth", "Blows/ft"], *rows]


@pytest.mark.parametrize(
    "table",
    [
        f"Pile 1\n{HEADINGS}{ONE}Pile 2\n{HEADINGS}{TWO}",
        f"{HEADINGS}PILE #1\n{ONE}\nPILE #2\n{TWO}",
        f"Pile No.:,1\nHammer,D19\n{HEADINGS}{ONE}Pile No.:,2\nHammer,D19\n{HEADINGS}{TWO}",
        f"Driving log for pile P-2\n{HEADINGS}{TWO}Driving log for pile P-1\n{HEADINGS}{ONE}",
        f"P1\n{HEADINGS}{ONE}P2\n{HEADINGS}{TWO}",
        f"Pile 1,,,Pile 2,,\nDepth,Blows/ft,Stroke,Depth,Blows/ft,Stroke\n{ACROSS}",
        f",Pile 1,,,Pile 2,\nDepth,Blows/ft,Stroke,Depth,Blows/ft,Stroke\n{ACROSS}",
        f"Pile No.,1,,Pile No.,2,\nDepth,Blows/ft,Stroke,Depth,Blows/ft,Stroke\n{ACROSS}",
        f"Depth,Pile 1,Pile 2\n{COLUMNS}",
        f"Depth (ft),P1,P2\n{COLUMNS}",
        f"Blows per foot\nDepth,1,2\n{COLUMNS}",
        f"Depth,Pile 1 blows/ft,Pile 2 blows/ft\n{COLUMNS}",
        f"Pile No.,1,2\nDepth,BPF,BPF\n{COLUMNS}",
        f",Pile 1,,Pile 2,\nDepth,Blows,Stroke,Blows,Stroke\n{GROUPS}",
    ],
)
def test_two_piles_on_a_sheet_are_kept_apart(table):
    assert counts(table, pile="2") == [18, 19, 40]
    assert "other piles were not read" in notes(table, pile="2")
    both = {x["number"][-1]: [row["blows"] for row in x["log"]] for x in piles(table, EMPTY)}
    assert both == {"1": [8, 9, 20], "2": [18, 19, 40]}
    assert "not of pile 3" in refusal(table, pile="3")


@pytest.mark.parametrize(
    "table",
    [
        f"{HEADINGS}{ONE}{HEADINGS}{TWO}",
        f"{HEADINGS}20,8,5\n21,9,5\n{TWO}",
        f"Depth,Blows/ft,Stroke,Depth,Blows/ft,Stroke\n{ACROSS}",
    ],
)
def test_two_piles_with_no_names_are_refused(table):
    assert "second pile" in refusal(table, pile="1")


def test_a_title_says_what_a_column_for_each_pile_holds():
    rows = log("Set (in)\nDepth,Pile 1,Pile 2\n10,2,3\n11,1,2", pile="2")
    assert [row["set"] for row in rows] == [3, 2]


@pytest.mark.parametrize("title", [",Pile 5,", ",5,", "Pile 5,,", ",Pile No. 5,", ",P-5,"])
def test_a_pile_number_is_no_part_of_a_heading(title):
    rows = log(f"{title}\n{HEADINGS}20,8,5\n21,9,5", pile="5")
    assert rows[0] == {"depth": 20, "blows": 8, "stroke": 5}


def test_a_remark_about_another_pile_does_not_cut_the_log():
    assert counts(f"{HEADINGS}10,8,5\nPile 3 heaved\n11,9,5", pile="1") == [8, 9]


def test_another_piles_log_is_taken_only_when_the_user_says_so():
    book = xlsx([], **{"Pile 7": page([10, 8])})
    assert "log of Pile 7, not of pile 1" in refusal(book, name="a.xlsx", pile="1")
    assert counts(book, name="a.xlsx", pile="1", from_pile="7") == [8]


def test_a_copied_sheet_that_names_two_piles_is_refused():
    book = xlsx([], **{"Pile 3": [["Pile 2"], *page([10, 8])]})
    assert "“Pile 3” is headed Pile 2" in refusal(book, name="a.xlsx", pile="3")
    assert "“Pile 3” is headed Pile 2" in refusal(book, name="a.xlsx")


def test_one_log_over_several_sheets():
    pages = {"Log page 3": page([12, 30]), "Log page 2": page([10, 10], [11, 11])}
    assert counts(xlsx([], **pages), name="a.xlsx", pile="3") == [10, 11, 30]
    pages["Log page 3"] = page([10, 30])
    assert "Several sheets" in refusal(xlsx([], **pages), name="a.xlsx", pile="3")


def test_a_workbook_with_a_table_and_a_sheet_for_each_pile():
    sheets = {"P1": page([10, 8]), "Pile 2": page([10, 9]), "Pile 2 (2)": page([11, 12])}
    book = xlsx([["Pile", "Length"], [1, 60], [2, 55]], **sheets)
    found = [(x["length"], len(x["log"])) for x in piles(book, EMPTY, "a.xlsx")]
    assert found == [(60, 1), (55, 2)]
    broken = xlsx([], **(sheets | {"Pile 2": page([10, "x"])}))
    assert "Sheet “Pile 2”, row 2, column B" in refusal(broken, EMPTY, "a.xlsx")


def test_blocks_that_share_a_column_of_remarks():
    table = "Depth,Blows,Depth,Blows,Remarks\n1,2,3,8,\n2,3,4,9,hard"
    assert counts(table) == [2, 3, 8, 9]


def test_piles_across_the_top():
    table = "Bridge 12\nPile No.,1,2\nLength,60,55\nStroke (in),72,78\nSet,0.25,{}"
    assert [x["final"]["stroke"] for x in piles(table.format(0.3))] == [6, 6.5]
    assert refusal(table.format("soft")).startswith("column C, row 5 (Set)")
    assert counts("Depth,10,11,12\nBlows/ft,8,9,20") == [8, 9, 20]


LENGTHS = {"Length": 1, "Length in leads (in)": 12, "Lgth, ft": 1, "Length (m)": 0.3048}
STROKES = {"Stroke": 1, "Ram rise (in)": 12, "Drop ft": 1, "Stroke (mm)": 304.8, "Hub (in)": 12}
MOVEMENTS = {
    "Set": lambda x: x,
    "Set (mm)": lambda x: x * 25.4,
    "Set (blows/in)": lambda x: 1 / x,
    "Final set, BPF": lambda x: 12 / x,
    "Blows per 6 in": lambda x: 6 / x,
    "Penetration last 10 blows (in)": lambda x: 10 * x,
    "Set, last 5 blows": lambda x: 5 * x,
    "Set per foot": lambda x: 12 / x,
    "in/blow": lambda x: x,
    "No. of blows": lambda x: 200 / x,
}


def written(chance, known):
    """The piles in a random order of columns, headings, units, layout and kind of file."""
    length, stroke, moved = (chance.choice(list(x)) for x in (LENGTHS, STROKES, MOVEMENTS))
    columns = [
        [length, *(x[0] * LENGTHS[length] for x in known.values())],
        [stroke, *(x[1] * STROKES[stroke] for x in known.values())],
        [moved, *(MOVEMENTS[moved](x[2]) for x in known.values())],
    ]
    chance.shuffle(columns)
    sideways = chance.random() < 0.25
    columns.insert(
        0 if sideways else chance.randrange(4), [chance.choice(["Pile", "Pile #"]), *known]
    )
    rows = columns if sideways else [list(row) for row in zip(*columns, strict=True)]
    if not sideways and chance.random() < 0.4:
        means = [x[0] if x[1] in known else sum(x[1:]) / len(known) for x in columns]
        rows.append([chance.choice(["Ave.", "Mean"]) if isinstance(x, str) else x for x in means])
    rows = [[round(x, 6) if isinstance(x, float) else x for x in row] for row in rows]
    rows = [["Bridge 27 over Mill Creek"]] * chance.randrange(2) + rows
    if chance.random() < 0.2:
        return xlsx(rows), "a.xlsx"
    separator = chance.choice("\t;|")
    return "\n".join(separator.join(map(str, row)) for row in rows), "a.csv"


def test_known_piles_in_random_layouts_come_back_right_or_are_refused():
    chance, right = random.Random(16), 0
    for _ in range(400):
        known = {
            str(number): (
                chance.randrange(30, 90),
                chance.randrange(8, 18) / 2,
                chance.choice([0.1, 0.2, 0.25, 0.5]),
            )
            for number in range(1, chance.randrange(3, 7))
        }
        content, name = written(chance, known)
        try:
            record = read(content, EMPTY, name).record
        except RecordError as error:
            assert all(len(cause) > 20 for _, cause in error.problems)  # noqa: PT017
            continue
        results = evaluate(record).piles
        found = {x.number: (x.pile.length, x.pile.final.stroke, x.final.set) for x in results}
        assert found == {x: pytest.approx(known[x], abs=0.002) for x in known}, content
        right += 1
    assert right > 100
