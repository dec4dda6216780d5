import re
from pathlib import Path

import pydiggs
import pytest

from piledriving.agencies import evaluate
from piledriving.exchange import FileError, export_file
from piledriving.exchange.limits import LARGEST_FILE
from piledriving.record_file import as_data, changed
from tests.examples import example
from tests.exchange.files import METRIC, MNDOT, log, notes, read, refusal

SAMPLE = (Path(__file__).parent / "pipe-pile.diggs.xml").read_text()
PLACE = {"latitude": 44.98, "longitude": -92.96}


def test_a_log_comes_in_with_its_short_increment_and_its_hammer():
    record = read(SAMPLE, MNDOT, "a.xml").record
    (pile,) = record.piles
    assert [as_data(row) for row in pile.log] == [
        {"depth": 31, "blows": 24},
        {"depth": 32, "blows": 37, "stroke": 7.25},
        {"depth": 33, "blows": 52},
        {"depth": 33.5, "blows": 40, "penetration": 6},
    ]
    assert as_data(record.hammer) == {
        "name": "Sample D30", "kind": "diesel", "ram_weight": 6600, "rated_energy": 70000,
        "cap_weight": 1720,
    }  # fmt: skip
    assert (pile.number, pile.heat_numbers, pile.length, pile.cutoff) == ("B4", "H-204", 40, 8.5)
    assert (str(pile.date), str(pile.start_time)) == ("2021-06-03", "23:10:00")
    assert as_data(pile.final) == {"stroke": 8, "blows": 10, "penetration": 1.5}
    assert evaluate(record).piles[0].weight == pytest.approx(40 * 62.6, rel=0.002)


def test_it_says_what_it_assumed_and_left_out():
    said = notes(SAMPLE, MNDOT, "a.xml")
    assert "missing from 3 readings: 75% of the hammer's rated energy (52,500 ft-lb)" in said
    for words in ("ignored: Pressure", "PDARecord", "no cap weight", "from elevation 812"):
        assert words in said


def test_the_files_hammer_does_not_change_the_other_piles():
    record = read(SAMPLE, MNDOT, "a.xml", pile="8").record
    assert changed(record, piles=record.piles[:-1]) == MNDOT
    assert (record.piles[-1].number, record.piles[-1].hammer.ram_weight) == ("8", 6600)
    assert read(SAMPLE, record, "a.xml", pile="8").record == record


def test_it_says_what_it_changes_on_a_pile_that_was_already_driven():
    said = notes(
        re.sub("(?s)<lastBlowsData>.*</lastBlowsData>", "", SAMPLE), MNDOT, "a.xml", pile="T-1"
    )
    assert "length: 45.0 is now 40.0" in said
    assert "date: 2005-11-08 is now 2021-06-03" in said
    assert re.search("final drive is not from the file, .* from 143 to \\d+ tons", said)


def test_units_are_converted():
    assert log(SAMPLE, METRIC, name="a.xml")[1] == {
        "depth": 9.7536, "blows": 37, "penetration": 304.8, "stroke": 2209.8,
    }  # fmt: skip


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings(encoding):
    assert log(SAMPLE.encode(encoding), name="a.xml") == log(SAMPLE, name="a.xml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("37,1,20,7.25", "37,1,20,TRUE", "row 2, column 4 (Stroke height): “TRUE” is not a number"),
        ("37,1,20,7.25", "37.5,1,,", "row 2, column blows: Must be a whole number"),
        ("37,1,20,7.25", "37,1", "row 2: It has 2 values for 4 columns"),
        ("31 32 ", "32 ", "It has 3 depths but 4 rows"),
        ('uom="klbf"', 'uom="stone"', "ramWeight: The unit “stone” is not known"),
        ('uom="klbf"', 'uom="ft"', "ramWeight: This is in ft"),
        ('srsName="#depths"', "", "must refer to a linear reference system"),
        ("schemas/3", "schemas/2.6", "not a DIGGS 3 file"),
        ("</d:Diggs>", "", "not well-formed XML"),
        ("<d:Diggs", '<!DOCTYPE d [<!ENTITY a "b">]><d:Diggs', "entities is not allowed"),
    ],
)
def test_what_is_wrong_is_named(old, new, message):
    assert message in refusal(SAMPLE.replace(old, new), MNDOT, "a.xml")


def test_coordinates_are_asked_for():
    with pytest.raises(FileError, match="latitude and longitude"):
        export_file("xml", [MNDOT])
    placed = changed(MNDOT, piles=[changed(MNDOT.piles[0], **PLACE)])
    assert b"<gml:pos>44.98 -92.96</gml:pos>" in export_file("xml", [placed])


@pytest.mark.parametrize(
    ("name", "datum", "code"),
    [("mndot-asd-h-pile", "navd88", 6360), ("mndot-asd-metric", "ngvd29", 7968)],
)
def test_heights_are_given_only_under_a_stated_datum(name, datum, code):
    assert b"crs-compound" not in export_file("xml", [example(name, foundation=PLACE)])
    record = example(name, foundation=PLACE | {"vertical_datum": datum})
    exported = export_file("xml", [record]).decode()
    assert f"EPSG/0/{code}" in exported
    assert f"<gml:pos>44.98 -92.96 {record.foundation.cutoff_elevation:g}</gml:pos>" in exported


def test_depths_from_the_ground_give_the_files_own_tip_elevation():
    (pile,) = evaluate(read(SAMPLE, MNDOT, "a.xml").record).piles
    assert [row.tip_elevation for row in pile.log] == [781, 780, 779, 778.5]
    assert (pile.below_cutoff, pile.final_depth, pile.tip_elevation) == (31.5, 33.5, 778.5)


def test_a_file_that_does_not_place_its_depths_is_measured_from_the_cutoff():
    unplaced = SAMPLE.replace(">812<", ">NaN<")
    assert "does not say where depth 0 is" in notes(unplaced, MNDOT, "a.xml")
    before = read(SAMPLE, MNDOT, "a.xml", pile="8").record
    assert read(unplaced, before, "a.xml", pile="8").record.piles[-1].log_top_elevation is None


MIXED = [
    {"number": "<1>", "pile_type": {"material": "concrete", "side": 14}, "log": [{"depth": 1}]},
    {"number": "2", "pile_type": {"material": "monotube"}, "final": {"blows": 0}},
    {
        "number": "3",
        "pile_type": {"material": "timber"},
        "date": "2006-05-24",
        "start_time": "07:00",
    },
    {"number": "4", "log": [{"depth": 1, "energy": 9000, "set": 1, "blows_per_minute": 45.5}]},
]


@pytest.mark.parametrize(
    "name", ["iowa-steel-diesel", "mndot-asd-metric", "mndot-lrfd-shell-redrive"]
)
def test_exports_are_valid(name, tmp_path):
    datum = "unstated" if name.startswith("iowa") else "navd88"
    record = example(name, foundation=PLACE | {"vertical_datum": datum})
    mixed = [pile | {"number": f"x{pile['number']}"} for pile in MIXED]
    path = tmp_path / "out.xml"
    path.write_bytes(export_file("xml", [changed(record, piles=[*record.piles[:4], *mixed])]))
    findings = pydiggs.validate(path).findings
    assert [each.message for each in findings if each.severity is not pydiggs.Severity.INFO] == []


def test_the_standard_elements_alone_give_the_same_bearings():
    record = example("mndot-asd-h-pile", foundation=PLACE | {"vertical_datum": "navd88"})
    from_the_ground = changed(record.piles[0], log_top_elevation=791)
    record = changed(record, piles=[from_the_ground, *record.piles[1:]])
    exported = export_file("xml", [record]).decode()
    bare = re.sub(r"(?s)<(other\w+Property)>.*?</\1>", "", exported)
    found = evaluate(read(bare, record, "a.xml").record)
    for pile, wanted in zip(found.piles, evaluate(record).piles, strict=True):
        assert [x.bearing for x in pile.readings] == [x.bearing for x in wanted.readings]
        assert pile.below_cutoff == wanted.below_cutoff
        assert [x.tip_elevation for x in pile.log] == [x.tip_elevation for x in wanted.log]


def test_our_own_export_comes_back_though_it_is_over_the_limit_for_other_files():
    record = changed(MNDOT, foundation=changed(MNDOT.foundation, **PLACE))
    ours, padding = export_file("xml", [record]).decode(), " " * LARGEST_FILE
    assert read(ours + padding, MNDOT, "a.xml").record.piles == record.piles
    assert "10 MB" in refusal(SAMPLE + padding, MNDOT, "a.xml")
