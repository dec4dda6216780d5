"""Seeded foundations, each with one ordinary slip: a failing pile must not come out green."""

import copy
import random
from collections import Counter

from piledriving.agencies import evaluate
from piledriving.record import Record
from piledriving.record_file import RecordError, validate
from tests.examples import NAMES, example_data

FOUNDATIONS = 150
MOST = 0.02
SAMPLES = [name for name in NAMES if name != "mndot-length-adjustments"]


def results(data):
    return evaluate(validate(Record, data)).piles


def reading_for(rng, data, pile, share):
    """A reading, in one of the three ways of writing one, near `share` of the required bearing."""
    stroke, metric = pile["final"]["stroke"], data["units"] == "metric"
    aim = data["foundation"] | {"required_bearing": share * data["foundation"]["required_bearing"]}
    tried = pile | {"final": {"stroke": stroke, "set": 1}}
    set_ = results(data | {"foundation": aim, "piles": [tried]})[0].final.passing_set or 0.001
    return {"stroke": stroke} | rng.choice(
        [
            {"set": round(set_, 1 if metric else 3)},
            {"blows": 10, "penetration": round(10 * set_, 0 if metric else 2)},
            {"blows": max(1, round((250 if metric else 12) / set_))},
        ]
    )


def foundation(rng):
    """An agency's sample job with new piles. The first is meant to fail, the others to pass."""
    data = example_data(rng.choice(SAMPLES))
    data["foundation"] |= {"accept_setup": False, "minimum_tip_elevation": None}
    sample = next(x for x in data["piles"] if "final" in x)
    metric, hammer = data["units"] == "metric", data["hammer"]
    usual = sample["final"].get("stroke") or (
        0.75 * hammer["rated_energy"] / hammer["ram_weight"] / (0.00981 if metric else 1)
    )
    piles = []
    for number in range(rng.randint(4, 9)):
        stroke = round(usual * rng.uniform(0.9, 1.0), -1 if metric else 1)
        pile = {k: sample[k] for k in ("length", "weight") if k in sample}
        pile |= {"number": str(number + 1), "final": {"stroke": stroke}}
        share = rng.uniform(1.02, 1.3) if number else rng.uniform(0.55, 0.97)
        piles.append(pile | {"final": reading_for(rng, data, pile, share)})
    return data | {"piles": piles}


def scale(part, name, factor):
    def slip(data):
        pile = data["piles"][0]
        holder = {"pile": pile, "reading": pile["final"]}.get(part) or data[part]
        if holder.get(name) is None:
            return False
        holder[name] = None if factor is None else type(holder[name])(holder[name] * factor)
        return True

    return slip


def weight_a_digit_short(data):
    data["piles"][0]["weight"] = results(data)[0].weight // 10
    return True


def stroke_in_inches(data):
    return data["units"] == "us" and scale("reading", "stroke", 12)(data)


def lrfd_on_an_asd_job(data):
    was, data["foundation"]["formula"] = data["foundation"]["formula"], "mndot-lrfd"
    return was == "mndot-asd"


SLIPS = {
    "point misplaced in the set": scale("reading", "set", 0.1),
    "point misplaced in the penetration": scale("reading", "penetration", 0.1),
    "point misplaced in the stroke": scale("reading", "stroke", 10),
    "extra digit in the blows": scale("reading", "blows", 10),
    "extra digit in the ram": scale("hammer", "ram_weight", 10),
    "stroke in inches": stroke_in_inches,
    "stroke left blank": scale("reading", "stroke", None),
    "set of 0": scale("reading", "set", 0),
    "penetration of 0": scale("reading", "penetration", 0),
    "weight a digit short": weight_a_digit_short,
    "length a digit short": scale("pile", "length", 0.1),
    "required bearing a digit short": scale("foundation", "required_bearing", 0.1),
    "blank cap": scale("hammer", "cap_weight", None),
    "blank anvil": scale("hammer", "anvil_weight", None),
    "LRFD formula on an ASD job": lrfd_on_an_asd_job,
}


def test_slips_do_not_pass_and_clean_piles_are_not_doubted():
    rng, tried, passed, clean = random.Random(11), Counter(), Counter(), Counter()
    for _ in range(FOUNDATIONS):
        data = foundation(rng)
        first, *others = results(data)
        clean.update(each.verdict.tone for each in others)
        if first.verdict.tone != "fail":
            continue
        for name, slip in SLIPS.items():
            slipped = copy.deepcopy(data)
            if slip(slipped):
                tried[name] += 1
                try:
                    passed[name] += results(slipped)[0].verdict.tone == "pass"
                except RecordError:
                    continue

    assert set(tried) == set(SLIPS)
    assert tried.total() > 1000
    assert passed.total() <= MOST * tried.total(), +passed
    assert clean["pass"] > 500
    assert clean["unconfirmed"] <= MOST * (clean["pass"] + clean["unconfirmed"]), clean
