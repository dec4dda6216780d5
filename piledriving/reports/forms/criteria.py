"""The sheet that follows any agency's form for each table of criteria, and the pocket card."""

import math
from collections.abc import Iterator, Sequence

from ...agencies.criteria_equipment import issued_for
from ...agencies.results import Evaluation, PileResult
from ...engineering.criteria import Criteria
from ...engineering.criteria_reading import Lookup, lowest_stroke
from ...engineering.rounding import plain, round_down, tidy
from ...engineering.units import Units
from ..criteria_plot import criteria_plot_svg
from ..pdf import render_pdf
from .parts import Cell, Part, Row, row, shown_bearing, shown_set
from .remarks import capital

CARD_STEP = {Units.US: 0.5, Units.METRIC: 100.0}
MOST_CARD_ROWS = 18
TABLE_COLUMNS = 3
"""The table is printed in this many blocks, side by side."""


def criteria_sheets(evaluation: Evaluation, only: PileResult | None = None) -> Iterator[Part]:
    for criteria, piles in evaluation.criteria.items():
        piles = [pile for pile in piles if only is None or pile is only]
        if only and not piles:
            continue
        hammer, pile_type = issued_for(evaluation.record, criteria)
        context = {
            "criteria": criteria,
            "issued_for": f"{hammer.description}; {pile_type.description}",
            "revised": criteria != evaluation.record.foundation.criteria,
            "table": _side_by_side(criteria),
            "plot": criteria_plot_svg(criteria, evaluation.measures, evaluation.required, piles),
            "rows": [_reading(evaluation, pile) for pile in piles if pile.governing],
        }
        yield Part("reports/criteria.html", "With the report", "Driving criteria", context)


def _side_by_side(criteria: Criteria) -> list[Row]:
    cells = [(plain(x.bearing), plain(x.blows), plain(x.stroke)) for x in criteria.rows]
    height = math.ceil(len(cells) / TABLE_COLUMNS)
    return [row(*(x for each in cells[top::height] for x in each)) for top in range(height)]


def _reading(evaluation: Evaluation, pile: PileResult) -> Row:
    result = pile.governing
    assert result is not None
    lookup = result.lookup
    blows = lookup.blows if lookup else None
    return row(
        pile.number,
        capital(result.label),
        plain(lookup.stroke if lookup else None),
        shown_set(evaluation, result),
        "refusal" if blows == math.inf else plain(blows and round_down(blows, 1)),
        plain(lookup.passing_blows(evaluation.required) if lookup else None) or "none",
        shown_bearing(result),
        pile.verdict.label,
        Cell(capital(lookup.why_none) if lookup else "", style="remark"),
    )


def card_rows(evaluation: Evaluation, criteria: Criteria) -> list[tuple[float, int | None, str]]:
    """Return (stroke, blows needed, most penetration in the last blows) for round strokes."""
    step, (last, *_) = CARD_STEP[evaluation.record.units], _last_blows(evaluation)
    lowest, highest = lowest_stroke(criteria), max(each.stroke for each in criteria.rows)
    step *= max(1, math.ceil((highest - lowest) / step / MOST_CARD_ROWS))
    steps = range(math.ceil(tidy(lowest / step)), math.ceil(tidy(highest / step)))
    rows = []
    for stroke in (*(tidy(n * step) for n in steps), highest):
        lookup = Lookup(criteria, evaluation.measures, evaluation.required, None, stroke)
        set_ = lookup.passing_set(evaluation.required)
        moved = plain(set_ and round_down(last * set_, evaluation.measures.set_places - 1))
        rows.append((stroke, lookup.passing_blows(evaluation.required), moved))
    return rows


def _last_blows(evaluation: Evaluation) -> Sequence[int]:
    return evaluation.agency.last_blows(evaluation.record.hammer)


def pocket_card(evaluation: Evaluation, criteria: Criteria) -> bytes:
    """Return one page, to cut out, with the blows needed at each stroke."""
    hammer, pile_type = issued_for(evaluation.record, criteria)
    context = {
        "evaluation": evaluation,
        "foundation": evaluation.record.foundation,
        "units": evaluation.measures,
        "criteria": criteria,
        "hammer": hammer,
        "pile_type": pile_type,
        "last_blows": _last_blows(evaluation)[0],
        "rows": card_rows(evaluation, criteria),
    }
    return render_pdf("reports/criteria_card.html", context)
