"""A field declared on the Record reaches every form, export, history line and the field page."""

import csv
import datetime as dt
import io
import json
import re
from typing import Annotated

import pytest
from django.urls import reverse

from piledriving import models, record
from piledriving.agencies import AGENCIES, evaluate
from piledriving.engineering.criteria import Criteria
from piledriving.engineering.equipment import Hammer, PileType
from piledriving.engineering.facts import About, Kind, Measure, declaration, facts_of, parts_of
from piledriving.engineering.readings import Reading
from piledriving.engineering.units import Units
from piledriving.exchange.schema import record_schema
from piledriving.exchange.tables.writing import as_csv
from piledriving.record_file import as_data, validate
from piledriving.services.field.submissions import FIELD_KEYS
from piledriving.services.history import differences
from piledriving.services.records import columns
from piledriving.services.review.changes import Line, in_words, path_in_words
from piledriving.web.as_built.forms import AsBuiltForm  # noqa: F401
from piledriving.web.foundations.forms import ON_THE_SKETCH
from piledriving.web.piles.forms import PileForm
from piledriving.web.record_forms import RecordForm
from tests.examples import example

US, METRIC = Units.US.measures, Units.METRIC.measures
PARTS = list(dict.fromkeys(parts_of(record.Record)))
PILE = facts_of(record.Pile)
SAMPLES = {
    Kind.NUMBER: 1.25,
    Kind.COUNT: 3,
    Kind.FLAG: True,
    Kind.TEXT: "Sample",
    Kind.DATE: dt.date(2006, 5, 24),
    Kind.TIME: dt.time(13, 30),
}
TABLES = {
    record.Project: models.Project,
    record.Foundation: models.Foundation,
    record.Welder: models.Welder,
    record.Pile: models.Pile,
    record.LogRow: models.DrivingRecord,
    record.Redrive: models.Redrive,
    record.Extension: models.Extension,
    record.StateCutoff: models.StateCutoff,
    Hammer: models.Hammer,
    PileType: models.PileType,
}
WITHOUT_A_BOX = {
    # Confirm is a button beside the doubt.
    **{x: {"confirmed"} for x in (Reading, record.LogRow, record.Redrive, record.Extension)},
    record.Foundation: set(ON_THE_SKETCH),
    record.Pile: {
        *("x", "y", "orientation", "batter_direction", "logged"),  # The sketch editor's.
        *("cap_weight", "cap_number"),  # Edited as the pile's own hammer.
        *("accepted_by", "analyzer_report"),  # Filled in from who saved, and what they attached.
        *("date", "length", "cutoff"),  # On the grid's row for the final reading.
    },
}


def filled(part):
    """Return data with something in every field of a pile, or of one of its rows."""
    data = {}
    for name, fact in facts_of(part).items():
        if fact.part in (Hammer, PileType, Criteria):
            continue
        value = filled(fact.part) if fact.part else SAMPLES.get(fact.kind) or fact.choices[-1][0]
        data[name] = [value] if fact.many else value
    return data | ({"stroke": 7.5} if issubclass(part, Reading) else {})


def plain_fields(part):
    return {name for name, fact in facts_of(part).items() if not fact.part}


def forms_of(base=RecordForm):
    return [form for each in base.__subclasses__() for form in (each, *forms_of(each))]


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.__name__)
def test_every_field_is_declared(part):
    assert [name for name, field in part.model_fields.items() if not declaration(field)] == []


@pytest.mark.parametrize("part", TABLES, ids=lambda part: part.__name__)
def test_every_field_has_a_column(part):
    assert plain_fields(part) - set(columns(TABLES[part], part)) == set()


@pytest.mark.parametrize(
    "part",
    [*(x for x in TABLES if x is not record.StateCutoff), Reading, record.Stoppage],
    ids=lambda part: part.__name__,
)
def test_every_field_has_a_box_on_some_agencys_form(part):
    reverse("pile", args=[1])  # Loads every view, and so every form.
    boxes = {
        name
        for form in forms_of()
        if form.model is part and form.__module__.startswith("piledriving")
        for agency in AGENCIES.values()
        for name in _made(form, agency).fields
    }
    assert plain_fields(part) - boxes == WITHOUT_A_BOX.get(part, set())


def _made(form, agency):
    takes_role = "engineer" in form.__init__.__code__.co_varnames
    return form(agency=agency, units=Units.US, **({"engineer": True} if takes_role else {}))


def test_a_new_field_needs_only_its_declaration_to_be_typed_and_shown():
    class Pile(record.Pile):
        follower: Annotated[float | None, About("Follower", Measure.LENGTH, help="Or dolly.")] = (
            None
        )

    class Form(PileForm):
        model = Pile

    typed = {"number": "1", "follower": "1500 mm"}
    form = Form(typed, agency=AGENCIES["mndot"], units=Units.METRIC, engineer=True)
    assert form.build(Pile).follower == 1.5
    assert (form["follower"].label, form["follower"].help_text) == ("Follower (m)", "Or dolly.")
    assert "follower" in [each.name for each in form.helper.layout.get_field_names()]
    change = {"path": "follower", "before": None, "after": 1.5}
    assert in_words([change], METRIC, Pile) == [Line("Follower", "", "1.5 m")]


def test_an_export_holds_every_field_of_a_pile():
    data = filled(record.Pile)
    source = example("mndot-asd-h-pile", piles=[data])
    rows = list(csv.DictReader(io.StringIO(as_csv([evaluate(source)]).decode("utf-8-sig"))))
    headings = {re.sub(r" \(.*\)$", "", x) for row in rows for x, cell in row.items() if cell}
    wanted = {PILE[name].heading for name in plain_fields(record.Pile)}
    wanted |= {fact.heading for fact in facts_of(Reading).values()}
    assert wanted - headings == set()
    for row_type, part in (("redrive", record.Redrive), ("extension", record.Extension)):
        (row,) = (each for each in rows if each["Row type"] == row_type)
        beside = ("Computed", "Foundation", "Pile No.", "Row type", "Formula")
        cells = [x for x, cell in row.items() if cell and not x.startswith(beside)]
        assert len(cells) == len(facts_of(part))


def test_the_history_gives_every_field_its_declared_label_and_unit():
    data = as_data(validate(record.Pile, filled(record.Pile)))
    lines = {x.what: x.after for x in in_words(differences({}, data), METRIC)}
    for name in plain_fields(record.Pile):
        assert lines[PILE[name].label].endswith(PILE[name].unit(METRIC))
    assert lines["Batter"] == "1:1.25"
    assert lines["Stoppage 1"] == "at depth 1.25 m, down time 1.25 min, reason Sample"


@pytest.mark.parametrize(
    ("path", "value", "line"),
    [
        ("pile_type.side", 12, ("Pile type, side of the square", "12 in")),
        ("pile_type.unit_weight", 42, ("Pile type, weight", "42 lb/ft")),
        ("foundation.redrive_wait_days", 2, ("Wait before striking again", "2 days")),
        ("foundation.vertical_datum", "navd88", ("Datum of elevations", "NAVD 88")),
        ("state_cutoffs[0].from", "T-2", ("Spliced piece 1, from", "T-2")),
        ("wave_length", 3, ("Wave length", "3")),
    ],
)
def test_units_are_declared_and_never_guessed(path, value, line):
    (found,) = in_words([{"path": path, "before": None, "after": value}], US)
    assert (found.what, found.after) == line
    assert path_in_words(path) == found.what


def test_the_schema_carries_labels_help_and_units():
    bounce = record_schema()["$defs"]["Reading"]["properties"]["bounce"]
    assert bounce["title"] == "Bounce"
    assert bounce["description"] == "Twice this comes off the stroke. Unit: ft or mm."


def test_a_device_may_send_every_field_that_is_not_the_offices():
    assert set(PILE) - set(FIELD_KEYS) == {name for name, fact in PILE.items() if fact.office}
    assert "jetting" in FIELD_KEYS
    assert "accepted_reason" not in FIELD_KEYS


@pytest.mark.django_db
def test_the_field_page_carries_every_declaration(client):
    page = client.get(reverse("field-start")).text
    boxes = json.loads(re.search(r'<script id="facts"[^>]*>(.*?)</script>', page)[1])
    assert set(boxes["pile"]) == plain_fields(record.Pile)
    assert set(boxes["extensions"]) == plain_fields(record.Extension)
    assert boxes["log"]["depth"]["unit"] == "{length}"
    assert boxes["pile"]["cutoff_elevation"]["kind"] == "signed"
