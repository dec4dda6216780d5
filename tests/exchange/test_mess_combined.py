"""The worked examples, written with several kinds of mess at once. Seeded."""

import csv
import datetime as dt
import io
import os
import random

import pytest

from piledriving.record_file import changed
from tests.examples import NAMES, example
from tests.exchange.files import read, xls, xlsx

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "120")) // 10
HEADINGS = {
    "number": ["Pile No.", "Pile", "Pile #", "Pile Number"],
    "date": ["Date", "Date Driven"],
    "length": ["Length", "Length in Leads", "Pile Length", "Actual Total in Leads"],
    "cutoff": ["Cutoff", "Cut Off", "Length Cut-off", "Actual Cut-off"],
    "weight": ["Weight", "Weight of Pile", "Pile Wt."],
    "batter": ["Batter"],
    "depth": ["Depth", "Distance Below Cut-off", "Tip Depth"],
    "stroke": ["Stroke", "Ram Rise", "Drop", "Drop of Hammer or Ram"],
    "set": ["Set", "Penet. per blow", "Average Penetration Last Blows", "Final Set"],
    "blows": ["Blows", "Blow Count", "No. of Blows"],
    "penetration": ["Penetration", "Total Penetration"],
    "reported_bearing": ["Bearing", "Driven Resistance"],
}
MEASURES = {
    **dict.fromkeys(("length", "cutoff", "depth"), "length"),
    **dict.fromkeys(("set", "penetration"), "set"),
    "stroke": "stroke",
    "weight": "weight",
    "reported_bearing": "bearing",
}
TITLES = [
    ["LOG OF PILING DRIVEN"],
    ["Project No.", "BRM-4062(2)8N-57"],
    ["Hammer", "Delmag D22"],
    ["Date:", "5/24/06", "Inspector:", "On site"],
    ["Pile driving report; Pier 1, north side"],
    ["Test pile"],
    [],
]


def header(keys, measures, chance):
    case = chance.choice([str, str.upper, str.lower])
    names = [case(chance.choice(HEADINGS[key])) for key in keys]
    units = [getattr(measures, MEASURES[key]) if key in MEASURES else "" for key in keys]
    style = chance.choice(["none", "beside", "below"])
    if style == "beside":
        names = [
            f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True)
        ]
    rows = [names]
    if chance.random() < 0.4:
        halves = [
            name.rpartition(" ")[::2] if chance.random() < 0.7 else (name, "") for name in names
        ]
        rows = [list(row) for row in zip(*halves, strict=True)]
    return [*rows, units] if style == "below" else rows


def body(parts, keys, chance):
    rows = [[part.get(key) for key in keys] for part in parts]
    ditto = chance.choice([None, '"', "''", "〃", "do"])
    dated = chance.choice([lambda x: x, dt.date.isoformat, lambda x: f"{x:%m/%d/%y}"])
    for above, row in zip([[None] * len(keys), *rows], rows, strict=False):
        cells = [
            ditto if ditto and now is not None and now == before else now
            for before, now in zip(above, row, strict=True)
        ]
        yield [dated(cell) if isinstance(cell, dt.date) else cell for cell in cells]
        if chance.random() < 0.1:
            yield []
    if chance.random() < 0.5:
        yield [
            "Total" if key in ("number", "depth") else 99 * (key == "cutoff") or None
            for key in keys
        ]


def saved(chance):
    if chance.random() < 0.3:
        return chance.choice([("a.xlsx", xlsx), ("a.xls", xls)])
    separator, point = chance.choice([(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ",")])
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16"])

    def write(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(
            [f"{x:g}".replace(".", point) if isinstance(x, float) else x for x in row]
            for row in rows
        )
        return text.getvalue().encode(encoding)

    return "a.csv", write


def messy(parts, base, chance, **options):
    keys = [key for key in HEADINGS if any(part.get(key) is not None for part in parts)]
    chance.shuffle(keys)
    titles = chance.sample(TITLES, chance.randrange(4))
    rows = [*titles, *header(keys, base.units.measures, chance), *body(parts, keys, chance)]
    name, write = saved(chance)
    return read(write(rows), base, name, **options).record


@pytest.mark.parametrize("name", NAMES)
def test_any_mixture_gives_the_example(name):
    record = example(name)
    plain = [
        changed(
            pile, log=(), redrives=(), extensions=(), state_cutoffs=(), extra_length_directed=False
        )
        for pile in record.piles
    ]
    for seed in range(ROUNDS):
        chance = random.Random(f"{name} {seed}")
        parts = [dict(pile.final) | dict(pile) for pile in plain]
        assert list(messy(parts, record, chance).piles) == plain, seed
        first = record.piles[0]
        if first.log:
            bare = changed(record, piles=[changed(first, log=()), *record.piles[1:]])
            assert messy([*map(dict, first.log)], bare, chance, pile=first.number) == record, seed
