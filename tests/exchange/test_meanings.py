"""A table is read for what it means, or the user is asked. Nothing is guessed toward Pass."""

import io

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from piledriving.exchange import FileError
from piledriving.record_file import changed
from tests.exchange.files import IOWA, METRIC, log, notes, piles, read, refusal, xlsx


def final(heading, cell, base=IOWA):
    stroke = 6 if base is IOWA else 1500
    return piles(f"Pile\tStroke\t{heading}\n1\t{stroke}\t{cell}", base)[0]["final"]


def asked(content, **options):
    with pytest.raises(FileError) as raised:
        read(content, **options)
    (question,) = raised.value.questions
    return {answer.value: answer.outcome for answer in question.answers}


def styled(rows, **styles):
    book, saved = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, style in styles.items():
        setattr(book.active[cell], "font" if isinstance(style, Font) else "number_format", style)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("heading", "penetration"),
    [
        ("Set (blows/in)", 1),
        ("Final Set (blows/ft)", None),
        ("Set, BPF", None),
        ("Set (bpi)", 1),
        ("Penetration (blows per 6 in)", 6),
        ("Penetration resistance (bl/ft)", None),
        ("Final set - blows per inch", 1),
        ("Set (blows for last 3 in)", 3),
        ('Avg. set (blows/1")', 1),
        ("Blowcount/ft", None),
        ("BLC (b/ft)", None),
        ("Blows per half foot", 6),
    ],
)
def test_a_count_is_a_count_whatever_its_heading_begins_with(heading, penetration):
    reading = final(heading, 4)
    assert (reading["blows"], reading.get("penetration")) == (4, penetration)
    assert "set" not in reading


@pytest.mark.parametrize(
    ("heading", "penetration"),
    [("Set (blows/25 mm)", 25), ("Set (blows per 10cm)", 100), ("Set blows/0.25m", None)],
)
def test_a_metric_count(heading, penetration):
    reading = final(heading, 3, METRIC)
    assert (reading["blows"], reading.get("penetration")) == (3, penetration)


@pytest.mark.parametrize(
    "heading",
    [
        "Set per foot", "Set/in", "Set (blows)", "Set (10)", "Set x 10", "Set (in/ft)",
        "Set (1/10 in)", "Blows 7 per ft 2", "Set 25 mm", "Blows (6)", "Set (10 in/blow)",
        "Blows (m)", "Set (in/min)",
    ],
)  # fmt: skip
def test_a_heading_with_a_word_or_number_left_over_is_not_read(heading):
    assert "column C" in refusal(f"Pile\tStroke\t{heading}\n1\t6\t4")


def test_all_of_a_piles_blows_are_not_taken_for_its_last_foot():
    table = "Pile,Length,Stroke,No. of Blows\n1,60,6,812"
    answers = asked(table)
    assert answers["D=Blows per ft"].startswith("pile 1 bears ")
    assert answers["D=ignore"] == "1 pile and no bearing"
    assert piles(table, columns={"D": "Blows per ft"})[0]["final"]["blows"] == 812
    assert asked(table.replace("No. of ", ""))
    assert "read as blows per foot" in notes("Pile,Length,Stroke,Blows\n1,60,6,48")


@pytest.mark.parametrize("heading", ["Blow #", "Blow No.", "Total blows", "Blows"])
def test_a_running_count_is_asked_about(heading):
    rows = "".join(f"{21 + at},{x},6\n" for at, x in enumerate((8, 17, 26, 36, 50, 70)))
    table = f"Depth,{heading},Stroke\n{rows}"
    assert len(set(asked(table, pile="1").values())) == 2
    counts = [row["blows"] for row in log(table, columns={"B": "Running blow count"})]
    assert counts == [8, 9, 9, 10, 14, 20]


def test_a_running_count_that_began_before_the_log_loses_its_first_row():
    rows = log("Depth,Cumulative blows\n30,400\n31,420\n33,470")
    assert [(x.get("blows"), x.get("penetration")) for x in rows] == [(20, None), (50, 24)]
    assert "cannot fall" in refusal("Depth,Cum. blows\n30,40\n31,20", pile="1")


def test_rows_that_are_not_a_foot_apart_are_asked_about():
    table = "Depth,Blows,Stroke\n11,9,5\n11.5,10,6\n12,12,7"
    assert list(asked(table, pile="1")) == ["B=Blows per ft", "B=Blows since the row above"]
    rows = log(table, columns={"B": "Blows since the row above"})
    assert [row["penetration"] for row in rows] == [6, 6, 6]
    assert asked("Depth,Blows\n10,8\n11,9\n12,9\n13,9\n16,40", pile="1")


@pytest.mark.parametrize(
    ("cell", "reading"),
    [
        *((x, {"blows": 0}) for x in ("W.O.R.", "PUSH", "Pushed", "w/o/h", "ran", "Self-weight")),
        ("50 (3 in)", {"blows": 50, "penetration": 3}),
        ("50 blows (for 2.5 in)", {"blows": 50, "penetration": 2.5}),
        ("50 @ 3in", {"blows": 50, "penetration": 3}),
        ("48 bpf", {"blows": 48}),
        ("48/ft", {"blows": 48}),
        ("4 blows/in", {"blows": 4, "penetration": 1}),
    ],
)
def test_field_shorthand(cell, reading):
    assert log(f"Depth,Blows/ft\n9,{cell}") == [{"depth": 9, **reading}]


def test_a_number_format_says_what_the_reader_sees():
    rows = [["Pile", "Cut-off", "Stroke", "Set"], [1.1, 18, 72, 4], [7, 1, 6, 0.25]]
    formats = {"A2": "0.00", "B2": '0" in"', "C2": '0\\"', "D2": '0" blows/in"', "A3": '"P-"00'}
    first, second = piles(styled(rows, **formats), name="a.xlsx")
    assert (first["number"], first["cutoff"], second["number"]) == ("1.10", 1.5, "P-07")
    assert first["final"] == {"stroke": 6, "blows": 4, "penetration": 1}


def test_what_is_struck_out_is_not_read():
    rows, struck = [["Pile", "Stroke", "Set"], [1, 6, 0.2], [2, 6, 0.1]], Font(strike=True)
    row = styled(rows, A3=struck, B3=struck, C3=struck)
    assert [pile["number"] for pile in piles(row, name="a.xlsx")] == ["1"]
    assert "Row 3: struck out" in notes(row, name="a.xlsx")
    assert "struck out" in refusal(styled(rows, C3=struck), name="a.xlsx")


@pytest.mark.parametrize("name", ["Ave.", "Av", "MEDIAN", "Std. dev.", "Overall", "Typical"])
def test_a_summary_is_no_pile(name):
    table = f"Pile,Length,Stroke,Set\n1,60,6,0.25\n2,60,7,0.35\n{name},60,6.5,0.3"
    assert [pile["number"] for pile in piles(table)] == ["1", "2"]
    assert "Row 4: totals" in notes(table)


def test_formula_errors_are_left_out_only_where_there_is_no_reading():
    rows = [["Depth", "Blows/ft", "Set", "Bearing"], [1, 48, 0.25, 70], [2, None, "#DIV/0!", 0]]
    assert len(log(xlsx(rows), name="a.xlsx")) == 1
    assert len(log("Depth,Blows/ft,Set\n1,48,0.25\n2,,#DIV/0!\n3,,#VALUE!")) == 1
    assert "#REF!" in refusal(xlsx([*rows, [3, 40, "#REF!"]]), name="a.xlsx", pile="1")


@pytest.mark.parametrize(
    "headings",
    ["Pile,Length,,Set\n,ft,in,in", "Pile,Length (ft),Length (in),Set", "Pile,Length ft,in,Set"],
)
def test_feet_and_inches_in_two_columns(headings):
    table = f"{headings}\n1,60,6,0.25\n2,55,,0.25"
    assert [pile["length"] for pile in piles(table)] == [60.5, 55]
    assert "not whole feet and the inches over" in refusal(f"{headings}\n1,60,720,0.25")


def test_a_column_cannot_confirm_a_reading():
    table = "Pile,Stroke,Set,Reading confirmed\n1,45,0.02,yes".replace("45", "14")
    assert "confirmed" not in piles(table)[0]["final"]
    assert "(Reading confirmed) was ignored" in notes(table)


def test_another_foundations_sheet_is_never_chosen():
    base = changed(IOWA, foundation=changed(IOWA.foundation, name="Pier 1"))
    driven, planned = [["Pile", "Stroke", "Set"], [1, 8, 0.1]], [["Pile", "Length"], [1, 60]]
    book = xlsx([], **{"Pier 10": driven, "PIER No. 1 piles": planned})
    assert piles(book, base, "a.xlsx") == [{"number": "1", "length": 60}]
    other = xlsx([], **{"Pier 2": driven})
    assert list(asked(other, base=base, name="a.xlsx")) == ["Pier 2"]
    assert piles(other, base, "a.xlsx", sheet="Pier 2")
