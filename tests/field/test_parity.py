"""The browser's figures equal the server's: the shipped JavaScript against `evaluate`."""

import datetime as dt
import json
import random
from collections import Counter

import pytest

from piledriving.agencies import AGENCIES, evaluate
from piledriving.agencies.evaluation import setup_problems
from piledriving.agencies.verdicts import Verdict
from piledriving.engineering.equipment import HammerKind, PileType
from piledriving.engineering.formulas import EQUATIONS, FormulaId
from piledriving.engineering.readings import MM_PER_FOOT, stroke_from_timing
from piledriving.engineering.rounding import half_up
from piledriving.engineering.typed_input import parse_number
from piledriving.engineering.units import Units
from piledriving.engineering.weights import pile_weight
from piledriving.record import Record
from piledriving.record_file import changed, validate
from piledriving.services.field.weight_points import weight_points
from tests.criteria import tables
from tests.examples import NAMES, example
from tests.field.drives import job_of

CASES = 5000
PILE_TYPES = {
    Units.US: [
        {"material": "steel-h", "size": "HP 10x42"},
        {"material": "steel-shell", "size": "Iowa 14"},
        {"material": "steel-shell", "size": "12 x 0.250"},
        {"material": "steel-shell"},
        {"material": "concrete", "side": 14},
        {"material": "timber", "butt_diameter": 13, "tip_diameter": 8.5, "condition": "air-dry"},
        {
            "material": "timber",
            "species": "Douglas fir",
            "condition": "treated",
            "circumferences": [32.25, 34.5],
        },
        {
            "material": "monotube",
            "gauge": 7,
            "sections": [{"type": "Y", "length": 15}, {"type": "N14", "length": 25}],
        },
    ],
    Units.METRIC: [
        {"material": "steel-h", "size": "HP 250x85"},
        {"material": "concrete", "unit_weight": 301.5},
    ],
}

IN_THE_BROWSER = """async (text) => {
    const { PileInLeads } = await import("/static/field/bearings.js");
    return JSON.stringify(JSON.parse(text).flatMap((job) => job.piles.flatMap(({ pile, uid }) => {
        const leads = new PileInLeads(job, pile, uid);
        const rows = leads.log.map((row, index) => leads.logRow(row, index));
        const target = (result) => leads.target(result.stage === "redrives").bearing;
        return [...rows, ...leads.timeline()].map((result) => [
            result.set,
            result.bearing,
            result.refusal,
            result.system?.passingSet(target(result), result.energy),
            result.system?.passingBlows(target(result), result.energy),
            leads.elevationAt(result.reading.depth ?? null),
        ]);
    })));
}"""

SIGNALS = """async (text) => {
    const [{ PileInLeads }, { newRun }, { figuresOf }] = await Promise.all(
        ["bearings", "draft", "figures"].map((name) => import(`/static/field/${name}.js`)));
    return JSON.stringify(JSON.parse(text).flatMap((job) => job.piles.map((entry) => {
        delete entry.doubt;  // The device must find it for itself.
        const shown = (pile, driving) => {
            const leads = new PileInLeads(job, pile, entry.uid);
            const { signal } = figuresOf({ pile, run: { ...newRun(), driving } }, leads);
            return [signal.kind, signal.doubt?.code ?? null];
        };
        const { final, ...rest } = entry.pile;
        const asRow = { ...rest, log: [{ ...final, depth: 1 }] };
        return { set: shown(entry.pile, false), row: shown(asRow, true) };
    })));
}"""
GREEN = {Verdict.PASS: "pass", Verdict.PASS_WITH_SETUP: "pass", Verdict.REFUSAL: "refusal"}


def on_the_server(record):
    return [
        [x.set, x.bearing, x.refusal, x.passing_set, x.passing_blows, x.tip_elevation]
        for pile in evaluate(record).piles
        for x in pile.readings
    ]


def in_the_browser(page, records):
    page.goto("/field/")
    return json.loads(page.evaluate(IN_THE_BROWSER, json.dumps([job_of(x) for x in records])))


class Cases:
    """Seeded records with every kind of reading, hammer and pile."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self, us, metric, places=1):
        return round(self.random.uniform(*(us if self.units is Units.US else metric)), places)

    def sometimes(self, value, share=0.25):
        return value if self.random.random() < share else None

    def day(self):
        return self.sometimes(dt.date(2026, 5, 1) + dt.timedelta(self.random.randint(0, 3)), 0.8)

    def length(self, us, metric):
        if self.units is Units.METRIC:
            return self.number(us, metric, 2)
        return self.sometimes(round(self.number(us, metric, 0) + 7 / 12, 6)) or self.number(us, ())

    def hammer(self):
        return {
            "kind": self.random.choice([*HammerKind, HammerKind.GRAVITY, HammerKind.DIESEL]),
            "ram_weight": self.number((2000, 9000), (900, 4000), 0),
            "cap_weight": self.sometimes(self.number((300, 2500), (150, 1100), 0), 0.9),
            "anvil_weight": self.sometimes(self.number((500, 1800), (200, 800), 0), 0.6),
            "max_stroke": self.sometimes(self.number((9, 12), (2700, 3600))),
            "rated_energy": self.sometimes(self.number((15e3, 9e4), (2e4, 12e4), 0), 0.8),
        }

    def reading(self):
        penetration = self.number((0, 9), (0, 220), 2)
        movement = self.random.choices(
            [
                {"blows": self.random.randint(1, 260)},
                {"blows": self.random.choice([5, 10, 20]), "penetration": penetration},
                {"set": self.number((0.01, 2), (0.3, 50), 3)},
                {"blows": 10, "penetration": 0},
                {"blows": 0},
            ],
            [8, 6, 4, 1, 1],
        )[0]
        return {
            **movement,
            "stroke": self.sometimes(self.number((3, 11), (900, 3300)), 0.8),
            "bounce": self.sometimes(self.number((0, 1), (0, 300)), 0.1),
            "energy": self.sometimes(self.number((1e4, 6e4), (1e4, 8e4), 0)),
            "blows_per_minute": self.sometimes(self.random.randint(36, 60)),
            "weight": self.sometimes(self.number((900, 6000), (400, 2700)), 0.05),
        }

    def pile(self, number):
        def some(make):
            return [{**self.reading(), **make()} for _ in range(self.random.randint(0, 2))]

        return {
            "number": number,
            "date": self.day(),
            "length": self.sometimes(self.length((20, 90), (6, 27)), 0.9),
            "weight": self.sometimes(self.number((900, 6000), (400, 2700)), 0.1),
            "batter": self.sometimes(self.random.choice([3, 4, 6, 12]), 0.4),
            "tip_on_rock": self.random.random() < 0.3,
            "cutoff_elevation": self.sometimes(self.number((-20, 20), (-6, 6), 2)),
            "log_top_elevation": self.sometimes(self.number((-20, 20), (-6, 6), 2), 0.2),
            "cap_weight": self.sometimes(self.number((300, 2500), (150, 1100)), 0.1),
            "hammer": self.sometimes(self.hammer(), 0.1),
            "heave": self.sometimes(self.number((0, 1), (0, 25), 2), 0.05),
            "heave_date": self.day(),
            "new_cushion_depth": self.sometimes(self.number((1, 90), (1, 27)), 0.05),
            "new_cushion_blows": self.sometimes(self.random.randint(50, 150), 0.05),
            "pile_type": self.sometimes(self.random.choice(PILE_TYPES[self.units]), 0.1),
            "log": some(
                lambda: {
                    "depth": self.number((1, 90), (1, 27), 2),
                    "length": self.sometimes(self.length((20, 120), (6, 36))),
                }
            ),
            "final": self.reading(),
            "redrives": some(lambda: {"date": self.day()}),
            "extensions": some(
                lambda: {"added": self.random.choice([4, 6, 10, 11.5]), "date": self.day()}
            ),
        }

    def criteria(self):
        table = self.random.choice([tables.CURVES, tables.GRAPH, tables.CHART])
        bearing, stroke = self.number((0.5, 1), (5, 9)), 1 if self.units is Units.US else 300
        rows = [
            row | {"bearing": row["bearing"] * bearing, "stroke": (row["stroke"] - 2) * stroke}
            for row in table["rows"]
        ]
        return table | {"rows": rows}

    def record(self, agency, formula):
        while True:
            self.units = self.random.choice(agency.units)
            foundation = {
                "formula": formula,
                "criteria": self.criteria() if formula is FormulaId.CRITERIA else None,
                "required_bearing": self.number((20, 300), (180, 2700), 0),
                "plan_length": self.sometimes(self.length((20, 90), (6, 27)), 0.8),
                "cutoff_elevation": self.sometimes(self.number((600, 1200), (180, 360), 2), 0.8),
                "batter_all_hammers": self.random.random() < 0.3,
                "contract_k": self.number((2, 12), (160, 900)),
                "contract_c": self.number((0.1, 0.5), (2, 13), 2),
                "contract_r": self.random.choice([0, 0.1, 0.2, 1]),
                "wsdot_factor": self.random.choice([0.35, 0.47, 0.55]),
            }
            setup = {
                "agency": agency.id,
                "units": self.units,
                "foundation": foundation,
                "hammer": self.hammer(),
                "pile_type": self.random.choice(PILE_TYPES[self.units]),
            }
            if not setup_problems(validate(Record, setup)):
                return validate(Record, {**setup, "piles": [self.pile(n) for n in range(6)]})


def test_the_browser_agrees_on_5000_seeded_bearings_across_every_formula(page):
    cases, records, expected, bearings = Cases(seed=830210), [], [], Counter()
    while bearings.total() < CASES:
        for agency in AGENCIES.values():
            for formula in agency.formulas:
                records.append(cases.record(agency, formula))
                figures = on_the_server(records[-1])
                bearings[formula] += sum(each[1] is not None for each in figures)
                expected += figures

    assert min(bearings[formula] for formula in (*EQUATIONS, FormulaId.CRITERIA)) > 250
    assert {record.units for record in records} == set(Units)
    assert any(refusal for _, _, refusal, *_ in expected)
    assert in_the_browser(page, records) == expected


def borderline(cases, agency, formula):
    """A seeded record in which one pile bears exactly what is required."""
    record = cases.record(agency, formula)
    rare = {"stroke_timed": 0.1, "stroke_carried": 0.1, "confirmed": 0.15}
    piles = []
    for pile in record.piles:
        flags = {name: cases.random.random() < share for name, share in rare.items()}
        logged = cases.sometimes(cases.number((0.05, 0.2), (1.3, 5), 2), 0.1)
        final = changed(pile.final, **flags, set=logged or pile.final.set)
        later = {} if cases.random.random() < 0.3 else {"redrives": (), "extensions": ()}
        earlier = {} if cases.random.random() < 0.3 else {"log": ()}
        piles.append(changed(pile, final=final, **later, **earlier))
    # Most hammers here can make their strokes, so that other doubts get their turn.
    hammer = changed(
        record.hammer, rated_energy=cases.sometimes(record.hammer.ram_weight * 33, 0.7)
    )
    record = changed(record, piles=piles, hammer=cases.sometimes(record.hammer, 0.2) or hammer)
    bearings = [x.governing.bearing for x in evaluate(record).piles if x.governing]
    required = cases.random.choice([x for x in bearings if x] or [50])
    settings = changed(record.foundation, required_bearing=required, accept_setup=True)
    return changed(record, foundation=settings)


def test_the_browser_gives_stop_pass_and_unconfirmed_just_where_the_server_does(page):
    cases = Cases(seed=12)
    formulas = [(agency, x) for agency in AGENCIES.values() for x in agency.formulas]
    records = [borderline(cases, *each) for each in formulas * (400 // len(formulas))]
    records += [example(name) for name in NAMES]
    page.goto("/field/")
    shown = iter(json.loads(page.evaluate(SIGNALS, json.dumps([job_of(x) for x in records]))))

    seen = Counter()
    for evaluation in map(evaluate, records):
        for result in evaluation.piles:
            signals, governing, pile = next(shown), result.governing, result.pile
            (kind, code), (row_kind, _) = signals["set"], signals["row"]
            assumed = governing and governing.energy and governing.energy.assumed
            if not governing or governing is not result.timeline[-1] or pile.accepted_reason:
                assert kind not in {"pass", "stop"}
            elif result.doubts:
                assert (kind, code) == ("unconfirmed", result.doubts[0].code)
                seen[code] += 1
            elif assumed and not governing.stroke:  # The device asks for a stroke.
                assert kind in {"caution", "fail"}
            elif result.verdict in GREEN:
                assert kind == GREEN[result.verdict]
                seen["exactly"] += governing.bearing == evaluation.required
                seen[result.verdict] += 1
            else:
                assert kind not in {"pass", "stop", "unconfirmed"}

            # The same reading as a row of the log, under the hammer.
            if result.timeline == (result.final,) and not pile.log and governing:
                assert row_kind != "stop" or result.verdict in GREEN
                if kind == "pass" and not pile.final.stroke_carried:
                    assert row_kind in {"stop", "refusal"}
                seen[f"row {row_kind}"] += 1

    assert min(seen[x] for x in ("exactly", "row stop", "row unconfirmed", "row drive")) > 20
    assert seen.keys() >= {
        *("stroke-too-long", "energy-over-rating", "no-cap-weight", "no-anvil-weight"),
        *("no-rated-energy", "set-too-small", "set-unlike-others", "set-unlike-log"),
        *("set-unlike-count", "timed-stroke-invalid", "stroke-carried", "energy-assumed"),
        *("weight-too-light", "bearing-too-high", "bearings-too-high", Verdict.PASS_WITH_SETUP),
        *("criteria-not-for-equipment", "new-cushion", "heave-not-redriven"),
    }


def test_the_browser_agrees_on_the_worked_examples(page):
    records = [example(name) for name in NAMES]
    assert in_the_browser(page, records) == [x for each in records for x in on_the_server(each)]


def test_a_uniform_pile_is_two_points():
    pile_type = PileType(material="steel-shell", size="Iowa 12")
    ends = tuple((x, pytest.approx(pile_weight(pile_type, x, Units.US).weight)) for x in (1, 300))
    assert weight_points(pile_type, Units.US) == ends


def test_the_browser_reads_numbers_as_the_server_does(page):
    typed = ["3/4", "1 1/2", "1-1/2", "4,850", ".362", " −5 ", "42'", "42'-6\"", "42’ 6 1/2”", "7."]
    refused = ["", "-", "1/0", "11/2", "1,5", "1.2.3", "1e3", "NaN", "4'-12", "0x10"]
    page.goto("/field/")
    read = page.evaluate(
        """async (texts) => {
            const { parseNumber, Unreadable } = await import("/static/field/numbers.js");
            return texts.map((text) => {
                try { return parseNumber(text, "ft"); }
                catch (error) { return error instanceof Unreadable ? "refused" : `${error}`; }
            });
        }""",
        typed + refused,
    )
    assert read == [parse_number(text, "ft") for text in typed] + ["refused"] * len(refused)


@pytest.mark.parametrize(
    ("name", "per_foot", "places"),
    [("iowa-steel-diesel", 1, 1), ("mndot-asd-metric", MM_PER_FOOT, -1)],
)
def test_the_browser_times_a_stroke_as_the_server_does(page, name, per_foot, places):
    times = [9 + tenth / 10 for tenth in range(80)]
    page.goto("/field/")
    strokes = page.evaluate(
        """async ([{ timing, usual }, times]) => {
            const { strokeFrom } = await import("/static/field/timing.js");
            return times.map((seconds) => strokeFrom(seconds / 10, timing, usual.stroke));
        }""",
        [job_of(example(name)), times],
    )
    assert strokes == pytest.approx(
        [half_up(stroke_from_timing(t) * per_foot, places) for t in times]
    )
