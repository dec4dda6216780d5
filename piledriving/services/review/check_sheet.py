"""The check sheet: an evaluation as the text and figures that signers and reviewers read.

A revision stores its check sheet, so it reads the same whatever later releases compute. The stored
form may gain keys, and may never lose one. `frozen.py` fills in those that an older one lacks.
"""

from typing import Any

from piledriving.agencies.results import Evaluation, PileResult, ReadingResult
from piledriving.agencies.working import working
from piledriving.engineering.rounding import fixed, plain
from piledriving.record_file import as_data
from piledriving.reports import log_plot_svg
from piledriving.reports.forms.mndot.lengths import office_words, star
from piledriving.reports.sketch import sketch
from piledriving.services.history import differences
from piledriving.services.review.changes import in_words
from piledriving.services.review.drafts import Draft

Data = dict[str, Any]


def check_sheet_of(draft: Draft) -> Data:
    """Return a draft's check sheet, as data that JSON can hold."""
    evaluation, only = draft.evaluation, draft.test_pile
    # A test pile can be in doubt because of piles that its own report leaves out.
    doubted = {each.number: each for each in draft.unconfirmed}
    piles = [doubted.get(x.number, x) for x in evaluation.piles if only in (None, x.number)]
    uids = dict(draft.piles.values_list("number", "uid"))
    return {
        "format": 2,
        "formula": evaluation.formula.name,
        "required": f"{plain(evaluation.required)} {evaluation.measures.bearing}",
        "bearing_unit": evaluation.measures.bearing,
        "required_value": evaluation.required,
        "units": {x: getattr(evaluation.measures, x) for x in ("length", "stroke", "set")},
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
        # A test pile's report has no results for the other piles, so it colors none.
        "sketch": sketch(evaluation, coloured=not only, marked=only).svg,
    }


def _entered(evaluation: Evaluation, data: Data) -> list[tuple[str, str]]:
    """Return every value in a part of the record, so that nothing is signed unseen."""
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
        ("* Field authorized by", foundation.length_authorized_by),
        ("Bridge Office’s lengths", office_words(evaluation)),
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
        "line": table_line(evaluation, result),
        "doubts": [each.message for each in result.doubts],
        "pay": [
            [line.item, result.pile_type.description, line.unit, line.quantity]
            for line in result.pay_lines
        ],
        "facts": [fact for fact in facts if fact[1]],
        "entered": _entered(evaluation, as_data(pile)),
        "readings": [
            {**_reading(evaluation, each), "governs": each is governing} for each in result.timeline
        ],
        "log": [_reading(evaluation, each) for each in result.log],
        "notes": [note for note in (*result.notes, pile.remarks) if note],
        "plot": log_plot_svg(evaluation, result),
    }


def table_line(evaluation: Evaluation, result: PileResult) -> Data:
    """Return a pile's line of the table: its length, and its governing reading."""
    line = {
        "length": plain(result.length_in_leads, 1),
        "field_authorized": bool(star(evaluation, result)),
        "value": result.credited_bearing,
    }
    if (governing := result.governing) is None:
        return line
    return line | {
        "stroke": plain(governing.stroke),
        "set": fixed(governing.set, evaluation.measures.set_places),
        "bearing": "sank" if governing.sank else governing.shown,
        "refusal": governing.refusal,
        "reading": "" if governing is result.final else governing.label,
        "confirmed": governing.reading.confirmed,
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
        "tone": result.tone,
        "working": lines,
        "note": result.reading.note,
    }
