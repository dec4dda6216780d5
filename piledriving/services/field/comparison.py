"""Two versions of a pile, side by side in an inspector's words."""

from collections.abc import Iterator
from dataclasses import dataclass

from piledriving import record
from piledriving.agencies import Evaluation, evaluate
from piledriving.agencies.results import ReadingResult
from piledriving.engineering.facts import Kind, facts_of, part_in_words, value_in_words
from piledriving.engineering.readings import Reading
from piledriving.models import FieldSubmission
from piledriving.record_file import as_data
from piledriving.services.field.submissions import merge_of, office_version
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
    clashes: str = ""
    """The boxes that both sides changed, in words."""


def compare(submission: FieldSubmission) -> Comparison:
    setup, theirs = setup_of(submission.foundation), office_version(submission)
    both = merge_of(submission, theirs)
    ours = evaluate(with_piles(setup, [both.for_the_field]))
    field = dict(_described(ours))
    office = dict(_described(evaluate(with_piles(setup, [theirs.pile])))) if theirs else {}
    rows = (Difference(x, field.get(x, ""), office.get(x, "")) for x in {**field, **office})
    differing = [each for each in rows if each.field != each.office]
    return Comparison(theirs, ours.formula.name, differing, both.labels)


def _described(evaluation: Evaluation) -> Iterator[tuple[str, str]]:
    """Yield (label, value) for everything in the one pile, with its bearings."""
    (result,), measures = evaluation.piles, evaluation.measures
    pile = result.pile
    values = as_data(pile) | {"driving_minutes": result.driving_minutes}
    for name, fact in facts_of(record.Pile).items():
        if fact.part and issubclass(fact.part, Reading):
            continue
        value = getattr(pile, name) if fact.kind in (Kind.DATE, Kind.TIME) else values.get(name)
        yield fact.label, value_in_words(fact, value, measures)
    yield "Rows in the log", str(len(pile.log))
    seen: set[str] = set()
    for each in result.timeline + result.log:
        label = each.label.capitalize()
        if label in seen:
            label = f"{label} (row {each.index + 1})"
        seen.add(label)
        yield label, ", ".join(filter(None, _reading(each, evaluation)))


def _reading(result: ReadingResult, evaluation: Evaluation) -> Iterator[str]:
    data = {key: value for key, value in as_data(result.reading).items() if key != "depth"}
    yield part_in_words(type(result.reading), data, evaluation.measures)
    if result.shown:
        yield "refusal" if result.refusal else f"bearing {evaluation.with_unit(result.bearing)}"
