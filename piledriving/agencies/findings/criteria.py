"""Findings about driving criteria."""

from collections.abc import Iterator

from ...engineering.rounding import plain
from ..criteria_equipment import issued_for, mismatch
from ..results import Evaluation, Finding, PileResult
from .make import each_pile, error, warning

ISSUE_NEW = "Have the engineer issue criteria for it."


def tables(evaluation: Evaluation) -> Iterator[Finding]:
    record = evaluation.record
    for criteria in evaluation.criteria:
        if not criteria.source:
            yield warning(
                "criteria-no-source",
                None,
                "The criteria have no source.",
                "Say who issued them, and when.",
            )
        if criteria != record.foundation.criteria:
            continue
        most = max(row.bearing for row in criteria.rows)
        if most < evaluation.required:
            yield warning(
                "criteria-below-required",
                None,
                f"The criteria reach only {evaluation.with_unit(most)}, under the "
                f"{plain(evaluation.required)} required.",
                "Check their unit and the plan.",
            )
        if said := mismatch(record, criteria):
            yield warning("criteria-equipment-changed", None, said, ISSUE_NEW)


@each_pile
def equipment(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    record = evaluation.record
    criteria = record.criteria_of(pile.pile)
    if criteria is None:
        return
    cap, used = issued_for(record, criteria)[0].cap_weight, pile.hammer.cap_weight
    if said := mismatch(record, criteria, pile.pile):
        yield (warning if pile.pile.accepted_reason else error)(
            "criteria-equipment-changed", pile, said, ISSUE_NEW
        )
    elif cap is not None and used is not None and cap != used:
        yield warning(
            "criteria-equipment-changed",
            pile,
            f"The criteria are for a cap of {plain(cap)} {evaluation.measures.weight}, "
            f"not {plain(used)}.",
            "Ask the engineer whether they still hold.",
        )


@each_pile
def no_bearing(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    governing = pile.governing
    if not (governing and governing.lookup and governing.lookup.why_none):
        return
    report = warning if pile.pile.accepted_reason else error
    said = f"The {governing.label} has no bearing: {governing.lookup.why_none}."
    if not governing.below_table:
        yield report("no-bearing", pile, said, "Give the stroke.")
    elif pile.pile.accepted_reason:
        yield report("below-required-bearing", pile, f"{said} The engineer has accepted it.")
    else:
        advice = "Drive on, or have the engineer accept it with a reason."
        yield report("below-required-bearing", pile, said, advice)


CHECKS = (tables, equipment, no_bearing)
