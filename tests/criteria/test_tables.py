"""Criteria from typed text and spreadsheets."""

import pytest

from piledriving.engineering.units import US_IN_KIPS, Units
from piledriving.exchange.criteria_table import read_criteria, sheet_of_text
from piledriving.exchange.outcome import FileError

TONS = Units.US.measures
PROGRAM = """Bearing graph, hammer 1

Ultimate\tMax. comp.\tBlow\t\tBlow
Capacity\tstress\tCount\tStroke\tRate
kips\tksi\tblows/in\tft\tb/min
200.0\t22.1\t2.5\t7.1\t44
1,100\t30.2\t10\t8.6\t40
"""


def rows(text, measures=US_IN_KIPS, unit="kips"):
    return [tuple(x.values()) for x in read_criteria(sheet_of_text(text), measures, unit).rows]


@pytest.mark.parametrize(
    "text",
    [
        "1,200 30 7\n1300 60 7.5",
        "1200, 30, 7\n1300,60,7.5",
        "Stroke (ft);Blows per foot;Resistance\n7;30;1200\n7.5;60;1300",
        "Bearing   BPF   Stroke, in\n1200   30   84\n1300   60   90",
    ],
)
def test_the_same_table_however_it_is_written(text):
    assert rows(text) == [(1200, 30, 7), (1300, 60, 7.5)]


def test_a_programs_output_is_converted_and_says_so():
    table = read_criteria(sheet_of_text(PROGRAM), TONS, "kips")
    assert rows(PROGRAM, TONS) == [(100, 30, 7.1), (550, 120, 8.6)]
    assert [note[:18] for note in table.notes] == [
        "The bearing figure", "The blows figures ", "Column B (max. com", "Column E (blow rat",
    ]  # fmt: skip


def test_blows_per_meter_become_blows_per_interval():
    text = "Resistance kN\tBlows/m\tStroke m\n900\t200\t2.1"
    assert rows(text, Units.METRIC.measures, "kN") == [(900, 50, 2100)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Bearing (tons);Blows;Stroke\n100;30;7", "heading says tons, but kips is chosen"),
        ("100 30 7 44", "With no headings"),
        ("100;30;7\n120;;7", "Line 2: its blows is blank"),
        ("Bearing;Blows 6 in;Stroke\n100;30;7", "is not understood"),
        ("Bearing;Set;Stroke\n100;0.3;7", "headed “blows”"),
        ("See the letter", "No line holds"),
    ],
)
def test_what_is_unclear_is_refused(text, said):
    with pytest.raises(FileError, match=said):
        rows(text)
