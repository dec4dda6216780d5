"""The check sheet: an evaluation worked out to the last word, as signers and reviewers read it.

A revision stores its sheet, so it reads the same whatever later releases compute. The stored
form may gain keys, and may never lose one.
"""

from typing import Any

from piledriving.agencies.results import Evaluation, PileResult, ReadingResult
from piledriving.agencies.working import working
from piledriving.engineering.rounding import fixed, plain
from piledriving.record_file import as_data
from piledriving.reports import log_plot_svg, sketch_svg
from piledriving.services.history import differences
from piledriving.services.review.changes import in_words
from piledriving.services.review.drafts import Draft

Data = dict[str, Any]


def sheet_of(draft: Draft) -> Data:
    evaluation, only = draft.evaluation, draft.test_pile
    piles = [each for each in evaluation.piles if only in (None, each.number)]
    uids = dict(draft.piles.values_list("number", "uid"))
    return {
        "format": 1,
        "formula": evaluation.formula.name,
        "required": f"{plain(evaluation.required)} {evaluation.measures.bearing}",
        "bearing_unit": evaluation.measures.bearing,
        "facts": [fact for fact in _facts(evaluation) if fact[1]],
        "entered": _entered(evaluation, as_data(draft.record.model_copy(update={"piles": ()}))),
        "findings": [
            {
                "level": each.level.value,
                "code": each.code,
                "pile": each.pile,
                "message": each.message,
                "reason": draft.reason_for(each),
            }
            for each in evaluation.findings
        ],
        "piles": [{**_pile(evaluation, x), "uid": str(uids.get(x.number, ""))} for x in piles],
        "totals": [] if only else evaluation.totals.described(evaluation.measures),
        "notes": [
            note
            for note in (
                evaluation.setup and evaluation.setup.note,
                draft.record.foundation.remarks,
            )
            if note
        ],
        "sketch": sketch_svg(evaluation, coloured=True),
    }


def _entered(evaluation: Evaluation, data: Data) -> list[tuple[str, str]]:
    """Every value in a part of the record, so that nothing is signed unseen."""
    blank: Data = {key: {} for key, value in data.items() if isinstance(value, dict)}
    lines = in_words(differences(blank, data), evaluation.measures)
    return [(line.what, line.after) for line in lines if line.what != "Format"]


def _with(value: float | None, unit: str) -> str:
    return "" if value is None else f"{plain(value)} {unit}"


def _facts(evaluation: Evaluation) -> list[tuple[str, str]]:
    record, units = evaluation.record, evaluation.measures
    project, foundation, hammer = record.project, record.foundation, record.hammer
    return [
        ("Project", project.number),
        ("County", project.county),
        ("District", project.district),
        ("Bridge", project.bridge_number),
        ("Design", project.design_number),
        ("Location", project.location),
        ("Contractor", project.contractor),
        ("Station", foundation.station),
        ("Pile type", record.pile_type.description),
        ("Hammer", hammer.description),
        ("Ram", _with(hammer.ram_weight, units.weight)),
        ("Anvil", _with(hammer.anvil_weight, units.weight)),
        ("Cap", _with(hammer.cap_weight, units.weight)),
        ("Rated energy", _with(hammer.rated_energy, units.energy)),
        ("Plan length", _with(foundation.plan_length, units.length)),
        ("Authorized length", _with(foundation.authorized_length, units.length)),
        ("Cut-off elevation", _with(foundation.cutoff_elevation, units.length)),
        ("Minimum tip elevation", _with(foundation.minimum_tip_elevation, units.length)),
        ("Scour elevation", _with(foundation.scour_elevation, units.length)),
        ("Welders", "; ".join(f"{x.name} {x.certificate}".strip() for x in record.welders)),
    ]


def _pile(evaluation: Evaluation, result: PileResult) -> Data:
    pile, governing, length = result.pile, result.governing, evaluation.measures.length
    facts = [
        ("Driven", f"{pile.date:%m/%d/%Y}" if pile.date else ""),
        ("In the leads", _with(result.length_in_leads, length)),
        ("Cut off", _with(result.cutoff, length)),
        ("Below cut-off", _with(result.below_cutoff, length)),
        ("Tip elevation", _with(result.tip_elevation, length)),
        ("Batter", f"1:{plain(pile.batter)}" if pile.batter else ""),
        ("Log measured from elevation", _with(pile.log_top_elevation, length)),
        ("Holds bearing from", _with(result.holds_from_depth, length)),
        *((line.item, _with(line.quantity, line.unit)) for line in result.pay_lines),
    ]
    with_setup = governing and result.credited_bearing != governing.bearing
    return {
        "number": pile.number,
        "test": pile.test,
        "verdict": result.verdict.label,
        "tone": result.verdict.tone,
        "bearing": _shown(evaluation, governing) if governing else "",
        "with_setup": plain(result.credited_bearing, at_most=1) if with_setup else "",
        "facts": [fact for fact in facts if fact[1]],
        "entered": _entered(evaluation, as_data(pile)),
        "readings": [
            {**_reading(evaluation, each), "governs": each is governing} for each in result.timeline
        ],
        "log": [_reading(evaluation, each) for each in result.log],
        "notes": [note for note in (*result.notes, pile.remarks) if note],
        "plot": log_plot_svg(evaluation, result),
    }


def _shown(evaluation: Evaluation, result: ReadingResult) -> str:
    return result.shown if result.bearing is None else evaluation.with_unit(result.bearing)


def _reading(evaluation: Evaluation, result: ReadingResult) -> Data:
    lines = working(result)
    if result.problem:
        lines = [result.problem.message]
    elif result.sank:
        lines = ["Sank with no blows."]
    return {
        "label": result.label,
        "date": f"{result.date:%m/%d/%Y}" if result.date else "",
        "bearing": _shown(evaluation, result),
        "reported": fixed(result.reading.reported_bearing, result.places),
        "passes": result.passes,
        "working": lines,
        "note": result.reading.note,
    }
