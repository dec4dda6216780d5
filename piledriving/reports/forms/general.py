"""The foundation summary and the pile driving log of an owner that has no form of its own."""

from collections.abc import Iterator
from typing import Any, cast

from ...agencies.general import GeneralPay, GeneralTotals
from ...agencies.results import Evaluation, PileResult, ReadingResult
from ...agencies.working import working
from ...engineering.equipment import Hammer, PileType
from ...engineering.rounding import fixed, plain
from ..plot import log_plot_svg
from . import remarks
from .as_built import as_built_sheets
from .parts import (
    Cell,
    Part,
    Printing,
    Row,
    amount,
    blanks,
    boxed_sketch,
    day,
    described,
    elevation,
    equations,
    row,
    runs,
    shown_bearing,
    shown_set,
    sketch_sheet,
)

FORM = "Pile driving record"
SKETCH_HEIGHT = 170


def report(printing: Printing) -> Iterator[Part]:
    yield from _summary(printing)
    for pile in printing.evaluation.piles:
        if pile.log:
            yield from _log(printing, pile)
    yield from as_built_sheets(printing, FORM)


def pile_report(printing: Printing, pile: PileResult) -> Iterator[Part]:
    yield from _log(printing, pile)
    yield from as_built_sheets(printing, FORM, [pile])


def _summary(printing: Printing) -> Iterator[Part]:
    evaluation = printing.evaluation
    record, totals = evaluation.record, cast(GeneralTotals, evaluation.totals)
    sketch = boxed_sketch(evaluation, SKETCH_HEIGHT)
    said = [
        *remarks.of_foundation(evaluation),
        *remarks.by_pile(
            (x.number, _sentences(evaluation, x, x.timeline)) for x in evaluation.piles
        ),
        *remarks.of_marks(each for pile in evaluation.piles for each in pile.timeline),
        *remarks.of_inspector(evaluation),
        *remarks.of_engineer(printing),
    ]
    lengths = (plain(each, 1) for each in (totals.furnished, totals.cut_off, totals.driven))
    context = {
        "head": _head(evaluation, record.hammer, record.pile_type),
        "equations": equations(evaluation.piles),
        "total_rows": [row("Total", "", *lengths, "", str(totals.splices))],
        "sketch": sketch,
        "remarks": said,
    }
    for run in runs([each for pile in evaluation.piles for each in _pile_rows(evaluation, pile)]):
        yield Part("reports/general/summary.html", FORM, "Foundation summary", context | run)
    if sketch is None:
        yield sketch_sheet(evaluation, FORM)


def _sentences(
    evaluation: Evaluation, pile: PileResult, readings: tuple[ReadingResult, ...]
) -> list[str]:
    return [*remarks.of_pile(evaluation, pile), *remarks.of_readings(evaluation, readings)]


def _head(evaluation: Evaluation, hammer: Hammer, pile_type: PileType) -> list[tuple[str, str]]:
    """Return the heading's boxes, less those that are blank."""
    project, foundation = evaluation.record.project, evaluation.record.foundation
    units = evaluation.measures
    boxes = {
        "Project": project.number,
        "Foundation": foundation.name,
        "Bridge": project.bridge_number,
        "Station": foundation.station,
        "Location": ", ".join(filter(None, [project.location, project.county])),
        "Contractor": project.contractor,
        "Pile": described(evaluation, pile_type),
        "Plan length": amount(foundation.plan_length, units.length),
        "Hammer": hammer.description,
        "Ram": amount(hammer.ram_weight, units.weight),
        "Rated energy": amount(hammer.rated_energy, units.energy),
        "Cap or helmet": amount(hammer.cap_weight, units.weight),
        "Bearing by": evaluation.formula.name,
        "Required bearing": amount(evaluation.required, units.bearing),
        "Cut-off elevation": elevation(evaluation, foundation.cutoff_elevation),
        "Inspector": foundation.inspector,
    }
    return [(label, text) for label, text in boxes.items() if text]


def _blow(evaluation: Evaluation, reading: ReadingResult | None) -> tuple[str, ...]:
    if reading is None:
        return blanks(4)
    count = plain(reading.blows_per_interval, at_most=1)
    return plain(reading.stroke), shown_set(evaluation, reading), count, shown_bearing(reading)


def _pile_rows(evaluation: Evaluation, pile: PileResult) -> Iterator[Row]:
    """Yield a row for each reading, in the order of events. The result stands on the last."""
    if not pile.pile.started:
        yield row(pile.number)
        return
    pay = cast(GeneralPay, pile.pay)
    lengths = [plain(each, 1) for each in (pay.furnished, pay.cut_off, pay.driven)]
    own = (*lengths, plain(pile.tip_elevation, 1, 2).replace(",", ""), str(pay.splices or ""))
    readings: list[ReadingResult | None] = [each for each in pile.timeline if each.observed]
    for index, each in enumerate(readings or [None]):
        yield row(
            pile.number,
            day(each.date if each else pile.pile.date),
            *(blanks(len(own)) if index else own),
            remarks.capital(each.label) if each else "",
            *_blow(evaluation, each),
            pile.verdict.label if each is pile.governing else "",
        )


def _log(printing: Printing, pile: PileResult) -> Iterator[Part]:
    evaluation = printing.evaluation
    units, times = evaluation.measures, (pile.pile.start_time, pile.pile.end_time)
    own = {
        "Date driven": day(pile.pile.date),
        "Times": " to ".join(f"{each:%H:%M}" for each in times if each),
        "Net driving time": amount(pile.driving_minutes, "min"),
        "Length furnished": amount(pile.length_in_leads, units.length),
        "Length driven": amount(pile.below_cutoff, units.length),
        "Result": pile.verdict.label,
    }
    said = [*_sentences(evaluation, pile, pile.readings), *remarks.of_stoppages(evaluation, pile)]
    context: dict[str, Any] = {
        "pile": pile,
        "head": [
            *_head(evaluation, pile.hammer, pile.pile_type),
            *(x for x in own.items() if x[1]),
        ],
        "equations": equations([pile]),
        "plot": log_plot_svg(evaluation, pile),
        "working": working(pile.governing) if pile.governing else [],
        "remarks": [
            *remarks.by_pile([(pile.number, said)]),
            *remarks.of_marks(pile.readings),
            *remarks.of_engineer(printing, pile),
        ],
    }
    for run in runs([_log_row(evaluation, each) for each in pile.readings if each.observed]):
        yield Part("reports/general/log.html", FORM, f"Log of pile {pile.number}", context | run)


def _log_row(evaluation: Evaluation, each: ReadingResult) -> Row:
    stroke, set_, count, bearing = _blow(evaluation, each)
    length = getattr(each.reading, "length", None)
    return row(
        remarks.capital(each.label) if each.depth is None else plain(each.depth),
        plain(each.tip_elevation, 1, 2).replace(",", ""),
        count,
        set_,
        stroke,
        plain(each.reading.blows_per_minute, at_most=1),
        fixed(each.energy.value if each.energy else None, 0),
        bearing,
        Cell(
            f"{amount(length, evaluation.measures.length)} in the leads" if length else "",
            style="remark",
        ),
    )
