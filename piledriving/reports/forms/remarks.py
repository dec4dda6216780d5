"""The sentences that go in a form's Remarks."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...agencies.results import Evaluation, PileResult, ReadingResult, Verdict
from ...engineering.readings import EnergySource, Reading
from ...engineering.rounding import fixed, plain
from ...record import Extension, Redrive, VerticalDatum
from .parts import CONFIRMED, DOUBTED, Printing, amount, day, described, elevation

CHARACTERS_IN_A_LINE = 140


class Remark(NamedTuple):
    about: str
    text: str


def lines_taken(texts: Iterable[str], width: int = CHARACTERS_IN_A_LINE) -> int:
    """An estimate. It only decides how many blank rows a sheet has room for."""
    lines = (line for text in texts for line in text.splitlines() or [""])
    return sum(max(1, math.ceil(len(line) / width)) for line in lines)


def lines_of(remarks: Iterable[Remark]) -> int:
    return lines_taken(f"{about}: {text}" for about, text in remarks)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else f"{text}."


def piles_named(numbers: Sequence[str]) -> str:
    """As in "Pile 3", or "Piles 1 to 5, 7, T-1"."""
    spans: list[list[str]] = []
    for number in numbers:
        last = spans[-1][-1] if spans else ""
        if last.isdecimal() and number == str(int(last) + 1):
            spans[-1].append(number)
        else:
            spans.append([number])
    listed = (f"{span[0]} to {span[-1]}" if len(span) > 2 else ", ".join(span) for span in spans)
    return f"{'Pile' if len(numbers) == 1 else 'Piles'} {', '.join(listed)}"


def by_pile(sentences: Iterable[tuple[str, Iterable[str]]]) -> list[Remark]:
    """From (pile number, its sentences). What several piles share is said once."""
    piles_of: dict[str, dict[str, None]] = {}
    for number, said in sentences:
        for each in said:
            piles_of.setdefault(each, {})[number] = None
    grouped: dict[str, list[str]] = {}
    for each, numbers in piles_of.items():
        grouped.setdefault(piles_named(list(numbers)), []).append(each)
    return [Remark(about, " ".join(said)) for about, said in grouped.items()]


def of_pile(evaluation: Evaluation, result: PileResult) -> Iterator[str]:
    """Its result where the columns do not make that plain, then the notes, then the inspector's."""
    pile = result.pile
    if result.verdict is Verdict.UNCONFIRMED:
        yield f"{result.verdict.label}. {result.doubts[0].message}"
    elif result.verdict is Verdict.FAIL:
        yield "Below the required bearing."
    elif result.verdict is Verdict.SHORT:
        yield f"Tip at {elevation(evaluation, result.tip_elevation)}, short of the minimum."
    elif result.verdict is Verdict.PASS_WITH_SETUP:
        yield f"{evaluation.with_unit(result.credited_bearing)} with set-up."
    yield from result.notes
    if result.pile_type != evaluation.record.pile_type:
        words = described(evaluation, result.pile_type)
        yield from [f"{words}."] if words != result.pile_type.description else ()
    if pile.cutoff_elevation is not None:
        yield f"Cut-off elevation {elevation(evaluation, pile.cutoff_elevation)}."
    if pile.log and pile.log_top_elevation is not None:
        top = elevation(evaluation, pile.log_top_elevation)
        yield f"The log's depths are from elevation {top}, not from the cut-off."
    labelled = {
        "Heat No.": pile.heat_numbers,
        "Preboring:": pile.preboring,
        "Jetting:": pile.jetting,
        "Damage:": pile.damage,
        "Analyzer report:": " of ".join(
            filter(None, [pile.analyzer_report, day(pile.analyzer_date)])
        ),
    }
    yield from (sentence(f"{label} {text}") for label, text in labelled.items() if text)
    if pile.remarks:
        yield pile.remarks


def of_stoppages(evaluation: Evaluation, result: PileResult) -> Iterator[str]:
    for each in result.pile.stoppages:
        where = (
            "" if each.depth is None else f" at {amount(each.depth, evaluation.measures.length)}"
        )
        why = f": {each.reason}" if each.reason else ""
        yield sentence(f"Stopped {plain(each.minutes)} min{where}{why}")


def of_readings(evaluation: Evaluation, readings: Iterable[ReadingResult]) -> Iterator[str]:
    """Whatever else a checker needs to redo each bearing, and the inspector's notes."""
    measures = evaluation.measures
    for each in readings:
        said = []
        if each.energy and each.energy.source is EnergySource.MEASURED:
            said.append(f"measured energy {fixed(each.energy.value, 0)} {measures.energy}")
        if each.reading.bounce and each.reading.stroke:
            said.append(f"bounce {amount(each.reading.bounce, measures.stroke)}")
        if each.reading.weight:
            said.append(f"pile weight {amount(each.reading.weight, measures.weight)}")
        if each.problem:
            said.append("no bearing can be worked out")
        said += _circumstances(each.reading)
        if each.reading.note:
            said.append(each.reading.note)
        if said:
            yield sentence(f"{capital(each.label)}: {'; '.join(said)}")


def _circumstances(reading: Reading) -> Iterator[str]:
    if isinstance(reading, Extension) and reading.added_heat:
        yield f"heat no. {reading.added_heat}"
    if isinstance(reading, Redrive) and reading.wait_hours is not None:
        yield f"after a {plain(reading.wait_hours)}-hour wait"
    if isinstance(reading, Redrive) and reading.warm_up_blows is not None:
        yield f"hammer warmed by {reading.warm_up_blows} blows"


def of_marks(readings: Iterable[ReadingResult]) -> Iterator[Remark]:
    """Yield the meaning of each mark that these readings' bearings carry."""
    readings = list(readings)
    if any(each.doubted for each in readings):
        yield Remark("", f"{DOUBTED} marks an unconfirmed bearing, which does not count.")
    if any(each.reading.confirmed for each in readings):
        yield Remark("", f"{CONFIRMED} marks a reading that was checked and confirmed.")


def of_foundation(evaluation: Evaluation) -> Iterator[Remark]:
    """What the piles were judged by, beyond the form's boxes."""
    foundation = evaluation.record.foundation
    said = []
    if foundation.vertical_datum is not VerticalDatum.UNSTATED:
        said.append(f"Elevations are on {foundation.vertical_datum.label}.")
    if foundation.minimum_tip_elevation is not None:
        said.append(
            f"Minimum tip elevation {elevation(evaluation, foundation.minimum_tip_elevation)}."
        )
    if evaluation.analyzer_required is not None:
        load, phi = plain(foundation.factored_load), plain(foundation.analyzer_phi)
        said.append(
            f"An analyzer result must reach {evaluation.with_unit(evaluation.analyzer_required)} "
            f"(factored load {load} ÷ φ {phi})."
        )
    if said:
        yield Remark("", " ".join(said))
    if evaluation.setup:
        yield Remark("Set-up", evaluation.setup.note)


def of_inspector(evaluation: Evaluation) -> Iterator[Remark]:
    if remarks := evaluation.record.foundation.remarks:
        yield Remark("", remarks)


def of_engineer(printing: Printing, pile: PileResult | None = None) -> Iterator[Remark]:
    """The written reasons for signing over error findings: all, or those that touch `pile`."""
    facts = {(x.pile, x.message): x.fact for x in printing.evaluation.findings}
    for each in printing.issue.reasons if printing.issue else ():
        if pile is None or each.pile in (None, pile.number):
            about = f"Finding on pile {each.pile}" if each.pile else "Finding"
            fact = facts.get((each.pile, each.finding)) or each.finding
            yield Remark(about, f"{sentence(fact)} Engineer's reason: {each.reason}")
