"""evaluate(record): the one way from what was observed to what is reported."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..engineering.errors import OutOfRange
from ..engineering.formulas import FORMULAS, FormulaId, Job, require_impact_hammer
from ..engineering.rounding import half_up, tidy
from ..record import Foundation, Pile, Record
from .base import Agency
from .bearings import NO_CRITERIA, PileInLeads
from .doubts import Screening
from .findings import findings_of
from .judging import judge
from .notes import notes_on
from .registry import agency_for
from .results import Evaluation, PileResult, ReadingResult, Stage

MINUTES_IN_A_DAY = 24 * 60


def evaluate(
    record: Record, *, earlier: Evaluation | None = None, only: str | None = None
) -> Evaluation:
    """Work out every bearing, verdict, quantity and finding.

    A half-filled record evaluates too: what could not be worked out is in `problems`. A verdict
    rests on the other piles as well, so pass the whole foundation wherever one is shown.

    The options only save time. `earlier` lends the bearings of the piles that have not changed
    since. With `only`, the result holds just that pile, judged among all the others.
    """
    agency = agency_for(record.agency)
    known = _unchanged(record, earlier)
    piles = unjudged = [
        known.get(id(pile)) or _drive(PileInLeads(agency, record, pile)) for pile in record.piles
    ]
    setup = agency.setup(record, piles)
    analyzer_required = _analyzer_required(record.foundation, agency)
    screening = Screening(agency, record, piles, setup)
    piles = [
        _complete(agency, record, judge(screening, pile), analyzer_required)
        for pile in piles
        if only in (None, pile.number)
    ]
    evaluation = Evaluation(
        record=record,
        agency=agency,
        formula=FORMULAS[record.foundation.formula],
        piles=tuple(piles),
        totals=agency.totals(record, piles, setup),
        setup=setup,
        analyzer_required=analyzer_required,
        refusal_bearing=agency.refusal_bearing(record.foundation),
        problems=tuple(dict.fromkeys(_problems(record, piles))),
        unjudged=tuple(unjudged),
    )
    return replace(evaluation, findings=findings_of(evaluation))


def _unchanged(record: Record, earlier: Evaluation | None) -> dict[int, PileResult]:
    """Return `earlier`'s bearings by their piles' identity, unless the settings have changed."""
    if earlier is None or not earlier.record.same_settings(record):
        return {}
    return {id(each.pile): each for each in earlier.unjudged}


def setup_problems(record: Record) -> list[tuple[str, str]]:
    """Why this foundation's formula, units, hammer and pile type do not go together."""
    agency = agency_for(record.agency)
    if record.units not in agency.units:
        return [("units", f"{agency.name} has no {record.units} form.")]
    formula = FORMULAS[record.foundation.formula]
    if formula.id not in agency.formulas:
        choices = ", ".join(agency.formulas)
        return [("foundation.formula", f"{agency.name}'s form takes only: {choices}.")]
    try:
        require_impact_hammer(record.hammer)
        if formula.id is not FormulaId.CRITERIA:
            formula.written_for(
                Job(record.units, record.hammer, record.pile_type.material, record.foundation)
            )
    except OutOfRange as error:
        return [(_field_path(error.field), error.message)]
    return []


def _field_path(field: str) -> str:
    return f"foundation.{field}" if field in Foundation.model_fields else field


def _problems(record: Record, piles: Sequence[PileResult]) -> Iterator[tuple[str, str]]:
    yield from setup_problems(record)
    # Settings may be saved before the letter comes, so this is not one of their problems.
    if record.foundation.formula is FormulaId.CRITERIA and record.foundation.criteria is None:
        yield "foundation.criteria", NO_CRITERIA
    for index, pile in enumerate(piles):
        for result in pile.readings:
            if result.problem is None:
                continue
            field = result.problem.field
            owner = field.partition(".")[0]
            if field in ("stroke", "bounce", "blows_per_minute"):
                field = f"piles[{index}].{result.path}.{field}"
            elif field == "length" or getattr(pile.pile, owner, None) is not None:
                field = f"piles[{index}].{field}"
            yield _field_path(field), result.problem.message


def _analyzer_required(foundation: Foundation, agency: Agency) -> float | None:
    """The resistance that an analyzer must show: the factored load / phi, in tons or kN."""
    if foundation.factored_load is None or foundation.analyzer_phi is None:
        return None
    return half_up(foundation.factored_load / foundation.analyzer_phi, agency.bearing_places)


def _drive(leads: PileInLeads) -> PileResult:
    pile, log, timeline = leads.pile, leads.log(), leads.timeline()

    def of(stage: Stage) -> tuple[ReadingResult, ...]:
        return tuple(sorted((x for x in timeline if x.stage is stage), key=lambda x: x.index))

    length = leads.length and tidy(leads.length + sum(each.added for each in pile.extensions))
    cuts = [x for x in (pile.cutoff, *(each.cutoff for each in pile.extensions)) if x is not None]
    cutoff = tidy(sum(cuts)) if cuts else None
    below = None if length is None or cutoff is None or cutoff > length else tidy(length - cutoff)
    depth = leads.depth_at(below)
    try:
        weight = leads.weight(leads.length)
    except OutOfRange:
        weight = None
    down = tidy(sum(each.minutes for each in pile.stoppages))
    return PileResult(
        pile=pile,
        hammer=leads.hammer,
        pile_type=leads.pile_type,
        log=log,
        final=next(iter(of(Stage.FINAL)), None),
        redrives=of(Stage.REDRIVE),
        extensions=of(Stage.EXTENSION),
        timeline=timeline,
        length_in_leads=length,
        weight=weight,
        cutoff=cutoff,
        below_cutoff=below,
        final_depth=depth,
        tip_elevation=leads.elevation_at(log[-1].depth if depth is None and log else depth),
        down_minutes=down,
        driving_minutes=_driving_minutes(pile, down),
        holds_from_depth=_holds_from(log),
    )


def _driving_minutes(pile: Pile, down: float) -> float | None:
    if pile.driving_minutes is not None or pile.start_time is None or pile.end_time is None:
        return pile.driving_minutes
    start, end = (dt.datetime.combine(dt.date.min, t) for t in (pile.start_time, pile.end_time))
    net = (end - start).total_seconds() / 60 % MINUTES_IN_A_DAY - down
    return half_up(net) if net >= 0 else None


def _holds_from(log: Sequence[ReadingResult]) -> float | None:
    depth = None
    for row in reversed(log):
        if row.passes is False:
            break
        if row.passes:
            depth = row.depth
    return depth


def _complete(
    agency: Agency, record: Record, pile: PileResult, analyzer_required: float | None
) -> PileResult:
    """The pile with its pay, and what the report says of it."""
    measured = pile.pile.analyzer_resistance
    pile = replace(
        pile,
        analyzer_passes=measured >= analyzer_required if measured and analyzer_required else None,
        pay=agency.pile_pay(record, pile),
    )
    lines = agency.pay_lines(record, pile) if pile.pile.started else ()
    return replace(
        pile,
        pay_lines=tuple(line for line in lines if line.quantity),
        notes=(*agency.notes(record, pile), *notes_on(record, pile, analyzer_required)),
    )
