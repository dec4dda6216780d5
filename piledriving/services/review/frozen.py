"""Reading a revision's check sheet, whichever release stored it. Nothing is evaluated again."""

import json
import re
from contextlib import suppress

from piledriving.engineering.equipment import PileType
from piledriving.engineering.rounding import plain
from piledriving.engineering.units import Units
from piledriving.models import Snapshot
from piledriving.record_file import RecordError, validate
from piledriving.services.review.check_sheet import Data

_TONES = {True: "pass", False: "fail", None: "pending"}
_NOT_PAY = {
    "Driven", "In the leads", "Cut off", "Below cut-off", "Tip elevation", "Batter",
    "Log measured from elevation", "Holds bearing from",
}  # fmt: skip
"""In format 1, a pile's other facts are its pay items."""


def frozen_check_sheet(snapshot: Snapshot) -> Data:
    """Return the stored check sheet, with every key that today's has."""
    sheet: Data = json.loads(snapshot.sheet)
    if sheet["format"] == 1:
        _complete(sheet, json.loads(snapshot.record), json.loads(snapshot.evaluation))
    return sheet


def _complete(sheet: Data, record: Data, evaluation: Data) -> None:
    """Add format 2's keys, from the record and results that were frozen with the sheet."""
    measures = Units(record["units"]).measures
    sheet["units"] = {name: getattr(measures, name) for name in ("length", "stroke", "set")}
    sheet["required_value"] = evaluation["required_bearing"]
    entered, results = ({x["number"]: x for x in each["piles"]} for each in (record, evaluation))
    for pile in sheet["piles"]:
        own = entered[pile["number"]]
        pile_type = _description(own.get("pile_type") or record["pile_type"], sheet)
        pile["line"] = _line(pile, own, results[pile["number"]])
        pile["doubts"] = []
        pile["pay"] = [
            [item, pile_type, figure.partition(" ")[2], _number(figure)]
            for item, figure in pile["facts"]
            if item not in _NOT_PAY
        ]
        for reading in (*pile["readings"], *pile["log"]):
            reading["tone"] = _TONES[reading["passes"]]


def _description(pile_type: Data, sheet: Data) -> str:
    with suppress(RecordError):
        return validate(PileType, pile_type).description
    return str(dict(sheet["facts"]).get("Pile type", ""))


def _number(figure: str) -> float:
    return float(figure.partition(" ")[0].replace(",", ""))


def _line(pile: Data, entered: Data, result: Data) -> Data:
    length = dict(pile["facts"]).get("In the leads", "").partition(" ")[0]
    line = {"length": length, "value": result["governing_bearing"]}
    if not result["governing"]:
        return line
    stage, *index = re.findall(r"\w+", result["governing"])
    reading = entered[stage][int(index[0])] if index else entered[stage]
    label = next(each["label"] for each in pile["readings"] if each["governs"])
    return line | {
        "stroke": plain(reading.get("stroke")),
        "set": _set_as_entered(reading),
        "bearing": pile["bearing"].partition(" ")[0],
        "refusal": pile["bearing"] == "refusal",
        "reading": label if index else "",
    }


def _set_as_entered(reading: Data) -> str:
    if reading.get("set") is not None:
        return plain(reading["set"])
    blows, penetration = plain(reading.get("blows")), reading.get("penetration")
    return f"{blows} blows" if penetration is None else f"{plain(penetration)}/{blows}"
