"""Two versions of a pile, side by side in an inspector's words."""

from collections.abc import Iterator
from dataclasses import dataclass

from piledriving import record
from piledriving.agencies import Evaluation, evaluate
from piledriving.agencies.results import ReadingResult
from piledriving.engineering.rounding import plain
from piledriving.models import FieldSubmission
from piledriving.record_file import validate
from piledriving.services.field.submissions import field_version, office_version
from piledriving.services.records import StoredPile, setup_of, with_piles


@dataclass(frozen=True)
class Difference:
    label: str
    field: str
    office: str


@dataclass(frozen=True)
class Comparison:
    office: StoredPile | None
    formula: str
    differences: list[Difference]


def compare(submission: FieldSubmission) -> Comparison:
    setup, theirs = setup_of(submission.foundation), office_version(submission)
    sent = field_version(validate(record.Pile, submission.pile), theirs)
    ours = evaluate(with_piles(setup, [sent]))
    field = dict(_described(ours))
    office = dict(_described(evaluate(with_piles(setup, [theirs.pile])))) if theirs else {}
    rows = (Difference(x, field.get(x, ""), office.get(x, "")) for x in {**field, **office})
    return Comparison(theirs, ours.formula.name, [x for x in rows if x.field != x.office])


def _measure(value: float | None, unit: str) -> str:
    return "" if value is None else f"{plain(value, at_most=6)} {unit}"


def _described(evaluation: Evaluation) -> Iterator[tuple[str, str]]:
    (result,), measures = evaluation.piles, evaluation.measures
    pile = result.pile
    yield "Number", pile.number
    yield "Test pile", "Yes" if pile.test else ""
    yield "Date driven", f"{pile.date:%m/%d/%Y}" if pile.date else ""
    yield "Length in leads", _measure(pile.length, measures.length)
    yield "Cut-off", _measure(pile.cutoff, measures.length)
    yield "Cut-off elevation", _measure(pile.cutoff_elevation, measures.length)
    yield "Typed weight", _measure(pile.weight, measures.weight)
    yield "Batter", f"1:{plain(pile.batter)}" if pile.batter else ""
    yield "Heat numbers", pile.heat_numbers
    yield "Start", f"{pile.start_time:%H:%M}" if pile.start_time else ""
    yield "End", f"{pile.end_time:%H:%M}" if pile.end_time else ""
    yield "Down time", "; ".join(f"{plain(x.minutes)} min {x.reason}" for x in pile.stoppages)
    yield "Net driving time", _measure(result.driving_minutes, "min")
    yield "Remarks", pile.remarks
    yield "Rows in the log", str(len(pile.log))
    seen: set[str] = set()
    for each in result.timeline + result.log:
        label = each.label.capitalize()
        if label in seen:
            label = f"{label} (row {each.index + 1})"
        seen.add(label)
        yield label, ", ".join(filter(None, _reading(each, evaluation)))


def _reading(result: ReadingResult, evaluation: Evaluation) -> Iterator[str]:
    reading, measures = result.reading, evaluation.measures
    units = {
        "added": measures.length,
        "cutoff": measures.length,
        "length": measures.length,
        "stroke": measures.stroke,
        "bounce": measures.stroke,
        "energy": measures.energy,
        "penetration": measures.set,
        "set": measures.set,
        "weight": measures.weight,
    }
    for key, value in reading.model_dump(exclude_defaults=True, exclude={"depth"}).items():
        name = key.replace("_", " ")
        if key in units:
            yield f"{name} {_measure(value, units[key])}"
        elif value is True:
            yield name
        else:
            yield f"{name} {plain(value) if isinstance(value, float) else value}"
    if result.shown:
        yield "refusal" if result.refusal else f"bearing {evaluation.with_unit(result.bearing)}"
