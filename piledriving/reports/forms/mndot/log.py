"""The Test Pile Report: TP-02264 in US units, TP-02254 in metric."""

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import Any

from ....agencies.mndot.outcomes import first_at_refusal
from ....agencies.results import Evaluation, PileResult, ReadingResult, Stage
from ....agencies.working import working
from ....engineering.equipment import Material
from ....engineering.rounding import fixed, plain
from ....engineering.units import Units
from ...plot import holding, log_plot_svg
from ...sketch import shown_number
from .. import remarks
from ..parts import (
    Cell,
    Part,
    Printing,
    Row,
    amount,
    boxed_sketch,
    day,
    elevation,
    padded,
    row,
    shown_bearing,
    shown_set,
    written,
)
from ..remarks import Remark
from .boxes import head, later_note, of_hardware, shown_energy, size_of
from .lengths import ENTERED, office_words

FORM_NUMBERS = {Units.US: "Mn/DOT TP-02264", Units.METRIC: "Mn/DOT TP-02254"}
COLUMNS = 7
"""In each half of the sheet: the log runs down the left, then down the right."""
ROWS_ON_A_FULL_SHEET = 50
ROWS_ABOVE_THE_FOOT = 37
FEWEST_ROWS = 24
SEAL_ROWS = 5
REMARK_LINES = 3
SKETCH_HEIGHT = 170

_PILE_KINDS = {
    "C.I.P.": (Material.STEEL_SHELL, Material.MONOTUBE),
    "H-Pile": (Material.STEEL_H,),
    "Timber": (Material.TIMBER,),
    "Precast": (Material.CONCRETE,),
}


def _title(pile: PileResult) -> str:
    kind = "Test Pile Report" if pile.pile.test else "Log of foundation pile"
    return f"{kind} {shown_number(pile.pile)}"


def front(printing: Printing, pile: PileResult) -> Iterator[Part]:
    evaluation = printing.evaluation
    said = [*_remarks(evaluation, pile), *remarks.of_engineer(printing, pile)]
    room = ROWS_ABOVE_THE_FOOT - max(0, remarks.lines_of(said) - REMARK_LINES)
    room = max(FEWEST_ROWS, room - (SEAL_ROWS if printing.issue else 0))
    context = {**_boxes(printing, pile), "remarks": said}
    sheets = list(_sheets(list(_rows(evaluation, pile)), room))
    for rows in sheets:
        sheet = {"rows": written(rows), "last": rows is sheets[-1]}
        form = FORM_NUMBERS[evaluation.record.units]
        yield Part("reports/mndot/log.html", form, _title(pile), context | sheet)


def back(evaluation: Evaluation, pile: PileResult) -> Part:
    shown = [each for each in dict.fromkeys([pile.final, pile.governing]) if each]
    context = {
        "metric": evaluation.record.units is Units.METRIC,
        "sketch": boxed_sketch(evaluation, SKETCH_HEIGHT, pile.number),
        "plot": log_plot_svg(evaluation, pile),
        "workings": [(each.label, lines) for each in shown if (lines := working(each))],
    }
    form = FORM_NUMBERS[evaluation.record.units]
    return Part("reports/mndot/log_back.html", form, f"{_title(pile)} (back)", context)


def _sheets(rows: list[Row], room: int) -> Iterator[list[Row]]:
    """The last sheet has `room` in each half, and keeps some rows to go with its signatures."""
    while len(rows) > 2 * room:
        half = min(ROWS_ON_A_FULL_SHEET, (len(rows) - FEWEST_ROWS // 2) // 2)
        yield _side_by_side(rows[: 2 * half], half)
        rows = rows[2 * half :]
    yield _side_by_side(rows, room)


def _side_by_side(rows: Sequence[Row], half: int) -> list[Row]:
    left, right = padded(rows[:half], half, COLUMNS), padded(rows[half:], half, COLUMNS)
    return [(*first, *second) for first, second in zip(left, right, strict=True)]


def _band(text: str) -> Row:
    return row(Cell(text, COLUMNS, "band"))


def _rows(evaluation: Evaluation, pile: PileResult) -> Iterator[Row]:
    measures = evaluation.measures
    for above, each in zip((None, *pile.log), pile.log, strict=False):
        if above and each.length != above.length:
            weight = amount(each.pile_weight, measures.weight, at_most=0)
            length = amount(each.length, measures.length)
            yield _band(f"Splice: {length} in leads{weight and ', '}{weight}")
        yield _reading(evaluation, each, each.depth)
    for place, each in enumerate(pile.timeline, 1):
        if not each.observed:
            continue
        said = ["Final set" if each.stage is Stage.FINAL else later_note(pile, each)]
        if each.reading.penetration is not None and each.reading.blows:
            moved = amount(each.reading.penetration, measures.set)
            said.append(f"{moved} over {each.reading.blows} blows")
        yield _band("; ".join(said))
        # Before its last extension a pile was not yet at its final depth.
        at_tip = not any(x.stage is Stage.EXTENSION for x in pile.timeline[place:])
        yield _reading(evaluation, each, pile.final_depth if at_tip else None)


def _reading(evaluation: Evaluation, result: ReadingResult, depth: float | None) -> Row:
    reading, metric = result.reading, evaluation.record.units is Units.METRIC
    counted = reading.blows is not None and reading.penetration is None
    return row(
        plain(depth, 2 if metric else 0),
        plain(result.stroke, 0 if metric else 1),
        shown_energy(result),
        plain(reading.blows_per_minute, at_most=1),
        str(reading.blows) if counted else "",
        shown_set(evaluation, result),
        shown_bearing(result),
    )


def _remarks(evaluation: Evaluation, pile: PileResult) -> Iterator[Remark]:
    said = []
    if evaluation.refusal_bearing:
        said.append(f"Substantial refusal is {evaluation.with_unit(evaluation.refusal_bearing)}.")
    if pile.pile.test and any(each.observed for each in pile.readings):
        said.append(_refusal(evaluation, pile))
    if pile.log:
        said.append(f"{holding(evaluation, pile)}.")
    if pile.tip_elevation is not None:
        said.append(f"Tip elevation {elevation(evaluation, pile.tip_elevation)}.")
    for each in pile.redrives:
        if each.observed:
            driving = pile.driving_before(each)
            before = f" from {driving.shown}" if driving and driving.shown else ""
            after = each.shown if each.refusal else evaluation.with_unit(each.bearing)
            went = f" Bearing went{before} to {after}." if each.shown else ""
            when = f" ({day(each.date)})" if each.date else ""
            said.append(f"{later_note(pile, each)}{when}.{went}")
    pile_sentences = [*remarks.of_pile(evaluation, pile), *of_hardware(evaluation, pile)]
    events = [
        *remarks.of_stoppages(evaluation, pile),
        *remarks.of_readings(evaluation, pile.readings),
    ]
    yield from (Remark("", " ".join(each)) for each in (said, pile_sentences, events) if each)
    yield from remarks.of_marks(pile.readings)
    yield from remarks.of_foundation(evaluation)


def _refusal(evaluation: Evaluation, pile: PileResult) -> str:
    first = first_at_refusal(evaluation, pile)
    if first is None:
        doubted = any(each.doubted for each in pile.readings)
        return f"Substantial refusal was not {'confirmed' if doubted else 'reached'}."
    if first.depth is not None:
        return (
            f"It reached substantial refusal at {amount(first.depth, evaluation.measures.length)}."
        )
    return f"It reached substantial refusal on the {first.label}."


def _clock(time: dt.time | None) -> str:
    if time is None:
        return ""
    return f"{time.hour % 12 or 12}:{time.minute:02} {'AM' if time.hour < 12 else 'PM'}"


def _boxes(printing: Printing, result: PileResult) -> dict[str, Any]:
    evaluation, pile = printing.evaluation, result.pile
    record, measures = evaluation.record, evaluation.measures
    weighed = {x.length: x.pile_weight for x in result.readings if x.length or x.pile_weight}
    weighed = weighed or {result.length_in_leads: result.weight}
    authorized = printing.issue.authorized_lengths if printing.issue else ""
    typed = amount(record.foundation.authorized_length, measures.length)
    timed = result.pile.stoppages or result.driving_minutes is not None
    return {
        **head(evaluation, result.hammer, [result]),
        "pile": pile,
        "number": shown_number(pile),
        "pile_kinds": [(name, result.pile_type.material in x) for name, x in _PILE_KINDS.items()],
        "size": size_of(evaluation, result.pile_type),
        "lengths": " / ".join(plain(each) for each in weighed),
        "weights": " / ".join(fixed(each, 0) for each in weighed.values()),
        "cutoff_elevation": elevation(evaluation, record.cutoff_elevation_of(pile)),
        "times": [
            ("Date", day(pile.date)),
            ("Start driving time", _clock(pile.start_time)),
            ("End driving time", _clock(pile.end_time)),
            ("Down time", amount(result.down_minutes, "min") if timed else ""),
            ("Total driving time", amount(result.driving_minutes, "min")),
        ],
        "scour_elevation": elevation(evaluation, record.foundation.scour_elevation),
        "authorized": authorized or office_words(evaluation) or (typed and f"{typed} {ENTERED}"),
    }
