"""The front of Form 830210, for a foundation or for its logged pile."""

from collections.abc import Iterator, Sequence
from typing import Any, cast

from ....agencies.iowa import IowaPay, IowaTotals
from ....agencies.results import Evaluation, PileResult, ReadingResult, Stage
from ....engineering.equipment import HammerKind
from ....engineering.rounding import plain
from ....record import Extension
from .. import remarks
from ..as_built import welders_named
from ..parts import (
    Figure,
    Part,
    Printing,
    Row,
    amount,
    blanks,
    by_criteria,
    day,
    described,
    elevation,
    equations,
    padded,
    row,
    runs,
    shown_bearing,
    shown_set,
)
from ..remarks import Remark

FORM = "Form 830210 9/06"
COLUMNS = 17
ROW_HEIGHT = 12.5
SKETCH_HEIGHT = 170
LEAST_SKETCH_HEIGHT = 80
ROWS_AND_SKETCH_HEIGHT = 310
"""What one sheet has left, in points, after the boxes and three lines of remarks."""
SEAL_ROWS = 4
MOST_WEIGHTS_LISTED = 4


def form_number(evaluation: Evaluation) -> str:
    """Iowa has no form for driving criteria, so such a report has the columns and no number."""
    return "Log of Piling Driven" if by_criteria(evaluation) else FORM


def foundation_log(printing: Printing, sketch: Figure | None) -> Iterator[Part]:
    evaluation = printing.evaluation
    piles, totals = evaluation.piles, cast(IowaTotals, evaluation.totals)
    weigh = _weights_unclear(piles)
    said = [
        *_of_foundation(evaluation),
        *remarks.by_pile((pile.number, _of_pile(evaluation, pile, weigh)) for pile in piles),
        *remarks.of_marks(each for pile in piles for each in pile.timeline),
        *remarks.of_inspector(evaluation),
        *remarks.of_engineer(printing),
    ]
    rows = [each for pile in piles for each in _pile_rows(evaluation, pile)]
    context = {
        "totals": {
            "plan_length": plain(totals.plan_length, 1),
            "extensions": plain(totals.extensions, 1),
            "total_length": plain(totals.total_length, 1),
            "welds": totals.welds,
        },
        **_head(evaluation, piles),
    }
    yield from _parts(printing, "Log of Piling Driven by Formula", rows, said, sketch, context)


def logged_pile(printing: Printing, pile: PileResult, sketch: Figure | None) -> Iterator[Part]:
    evaluation = printing.evaluation
    sentences = [
        *_of_pile(evaluation, pile, _weights_unclear([pile])),
        *remarks.of_readings(evaluation, pile.log),
    ]
    said = [
        *remarks.by_pile([(pile.number, sentences)]),
        *remarks.of_marks(pile.readings),
        *remarks.of_engineer(printing, pile),
    ]
    context = {"logged": pile.number, **_head(evaluation, [pile], own=pile)}
    rows = _log_rows(evaluation, pile)
    yield from _parts(printing, f"Logged pile {pile.number}", rows, said, sketch, context)


def _parts(
    printing: Printing,
    title: str,
    rows: Sequence[Row],
    said: Sequence[Remark],
    sketch: Figure | None,
    context: dict[str, Any],
) -> Iterator[Part]:
    evaluation = printing.evaluation
    named = (welder for _, welder in welders_named(evaluation, evaluation.piles))
    welders = list(dict.fromkeys([*evaluation.record.welders, *named]))
    sketch_height = max(sketch.height if sketch else 0, LEAST_SKETCH_HEIGHT)
    room = int((ROWS_AND_SKETCH_HEIGHT - sketch_height) / ROW_HEIGHT)
    room -= max(0, remarks.lines_of(said) - 3) + max(0, len(welders) - 1)
    room -= SEAL_ROWS if printing.issue else 0
    foot = {
        "sketch": sketch,
        "remarks": said,
        "welders": [(x.name, x.certificate, day(x.expires)) for x in welders] or [("", "", "")],
    }
    for run in runs(padded(rows, room, COLUMNS)):
        yield Part("reports/iowa/log.html", form_number(evaluation), title, context | foot | run)


def _head(
    evaluation: Evaluation, piles: Sequence[PileResult], own: PileResult | None = None
) -> dict[str, Any]:
    """A logged pile's sheet gives that pile's `own` hammer and type."""
    record, measures = evaluation.record, evaluation.measures
    hammer = own.hammer if own else record.hammer
    gravity = hammer.kind is HammerKind.GRAVITY
    ram = amount(hammer.ram_weight, measures.weight)
    plans = {cast(IowaPay, pile.pay).plan_length for pile in piles} - {None}
    batters = sorted({pile.pile.batter for pile in evaluation.piles if pile.pile.batter})
    return {
        "hammer": hammer,
        "pile_type": described(evaluation, own.pile_type if own else record.pile_type),
        "gross_weight": amount(hammer.gross_weight, measures.weight),
        "effective_weight": ram if gravity else "",
        "driving_parts": "" if gravity else ram,
        "anvil_weight": amount(hammer.anvil_weight, measures.weight),
        "cap_weight": amount(hammer.cap_weight, measures.weight),
        "pile_weight": _weights(evaluation, piles),
        "plan_length": ", ".join(
            amount(each, measures.length)
            for each in sorted(plans or {record.foundation.plan_length}, key=lambda x: x or 0)
        ),
        "required": amount(evaluation.required, measures.bearing),
        "equations": equations(piles),
        "batters": ", ".join(f"1:{plain(each)}" for each in batters),
    }


def _weighed(piles: Sequence[PileResult]) -> list[tuple[float, float | None]]:
    """Each (weight, length) that entered a bearing."""
    readings = (each for pile in piles for each in pile.readings)
    found = dict.fromkeys((each.pile_weight, each.length) for each in readings if each.pile_weight)
    return sorted(found, key=lambda pair: pair[0])


def _weights(evaluation: Evaluation, piles: Sequence[PileResult]) -> str:
    weighed, measures = _weighed(piles), evaluation.measures
    if len(weighed) > MOST_WEIGHTS_LISTED:
        heaviest = amount(weighed[-1][0], measures.weight, at_most=1)
        return f"{plain(weighed[0][0], at_most=1)} to {heaviest}: see Remarks"
    return "; ".join(_weight_at(evaluation, *pair) for pair in weighed)


def _weight_at(evaluation: Evaluation, weight: float, length: float | None) -> str:
    shown = amount(weight, evaluation.measures.weight, at_most=1)
    return f"{shown} at {amount(length, evaluation.measures.length)}" if length else shown


def _of_foundation(evaluation: Evaluation) -> Iterator[Remark]:
    if top := elevation(evaluation, evaluation.record.foundation.cutoff_elevation):
        yield Remark("", f"Cut-off elevation {top}.")
    yield from remarks.of_foundation(evaluation)


def _of_pile(evaluation: Evaluation, pile: PileResult, weigh: bool) -> Iterator[str]:
    if weigh:
        yield from (f"Weight {_weight_at(evaluation, *pair)}." for pair in _weighed([pile]))
    yield from remarks.of_pile(evaluation, pile)
    yield from remarks.of_stoppages(evaluation, pile)
    yield from remarks.of_readings(evaluation, pile.timeline)


def _weights_unclear(piles: Sequence[PileResult]) -> bool:
    """The box on the form is too small for them, or a length does not settle the weight."""
    weighed = _weighed(piles)
    return len(weighed) > min(MOST_WEIGHTS_LISTED, len({length for _, length in weighed}))


def _blow(evaluation: Evaluation, reading: ReadingResult | None) -> tuple[str, ...]:
    """Ram rise, average penetration and resistance."""
    if reading is None:
        return blanks(3)
    rise = plain(reading.stroke, 1)
    return rise, shown_set(evaluation, reading), shown_bearing(reading)


def _drive(evaluation: Evaluation, reading: ReadingResult | None) -> tuple[str, ...]:
    """The first drive has its penetration before its ram rise."""
    rise, penetration, resistance = _blow(evaluation, reading)
    return penetration, rise, resistance


def _retap(evaluation: Evaluation, reading: ReadingResult | None) -> tuple[str, ...]:
    return day(reading.date if reading else None), *_blow(evaluation, reading)


def _extension(evaluation: Evaluation, reading: ReadingResult | None) -> tuple[str, ...]:
    if reading is None:
        return blanks(6)
    piece = cast(Extension, reading.reading)
    lengths = plain(piece.added, 1), plain(piece.cutoff, 1)
    return *lengths, *_blow(evaluation, reading), str(piece.welds or "")


def _with_later(evaluation: Evaluation, pile: PileResult, first: Sequence[str]) -> Iterator[Row]:
    """The pile's own row, and as many more as keep its history in order, read left to right."""
    later: list[dict[Stage, ReadingResult]] = [{}]
    for each in pile.timeline:
        if each.stage is Stage.FINAL:
            continue
        if later[-1].keys() & {each.stage, Stage.EXTENSION}:
            later.append({})
        later[-1][each.stage] = each
    for index, line in enumerate(later):
        retap, extension = line.get(Stage.REDRIVE), line.get(Stage.EXTENSION)
        start = (pile.number, *blanks(6)) if index else first
        yield row(*start, *_retap(evaluation, retap), *_extension(evaluation, extension))


def _pile_rows(evaluation: Evaluation, pile: PileResult) -> Iterator[Row]:
    plan = cast(IowaPay, pile.pay).plan_length if pile.pile.started else None
    first = pile.number, day(pile.pile.date), plain(plan), plain(pile.pile.cutoff, 1)
    return _with_later(evaluation, pile, (*first, *_drive(evaluation, pile.final)))


def _log_rows(evaluation: Evaluation, pile: PileResult) -> list[Row]:
    """Depth takes the plan length's column, as on Iowa's sample. The final drive comes last."""
    drives = [(plain(each.depth), "", *_drive(evaluation, each)) for each in pile.log]
    final = _drive(evaluation, pile.final)
    # The log's last row is often the final drive itself, and is then not printed twice.
    same = drives and drives[-1][2:4] == final[:2] and pile.log[-1].bearing == pile.bearing
    depth = drives.pop()[0] if drives and (not pile.final or same) else "final"
    ending = final if pile.final or not pile.log else _drive(evaluation, pile.log[-1])
    drives.append((depth, plain(pile.pile.cutoff, 1), *ending))
    starts = [(pile.number, day(pile.pile.date)), *[blanks(2)] * (len(drives) - 1)]
    *above, last = [(*start, *drive) for start, drive in zip(starts, drives, strict=True)]
    return [*(row(*each, *blanks(10)) for each in above), *_with_later(evaluation, pile, last)]
