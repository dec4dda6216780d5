"""Findings about a pile's lengths, dates and weight."""

from collections.abc import Iterator

from ...engineering.rounding import plain
from ..results import Evaluation, Finding, PileResult
from .make import each_pile, error, warning


@each_pile
def lengths(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    unit, length = evaluation.measures.length, pile.length_in_leads
    if length is None:
        yield error("no-length", pile, "Give the length in the leads.")
    elif pile.cutoff is None:
        if pile.governing:
            yield warning("no-cutoff", pile, "Give the cut-off, or 0 if nothing was cut.")
    elif pile.cutoff >= length or (pile.pile.cutoff or 0) > (pile.pile.length or length):
        yield error(
            "cutoff-exceeds-length",
            pile,
            f"A cut-off of {plain(pile.cutoff)} {unit} leaves nothing of the pile. Correct the "
            "cut-off or the length.",
        )


@each_pile
def dates(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    driven = pile.pile.date
    if driven is None:
        yield warning("no-date", pile, "Give the date it was driven.")
    for result in pile.extensions:
        if driven and result.date and result.date < driven:
            yield error(
                "extension-before-driving",
                pile,
                f"The {result.label} is dated before the pile was driven. Correct the date.",
            )
    if pile.pile.start_time and pile.pile.end_time and pile.driving_minutes is None:
        yield warning(
            "down-time-too-long", pile, "The down time is longer than the time from start to end."
        )


@each_pile
def typed_weight(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    lengths = {each.length or 0 for each in pile.readings if each.reading.weight is None}
    if pile.pile.weight and len(lengths) > 1:
        # A weight that leaves out an extension overstates the bearing.
        too_light = max(lengths) > (pile.pile.length or min(lengths))
        yield (error if too_light else warning)(
            "typed-weight-after-splice",
            pile,
            "One typed weight is used for the pile both before and after its splice. Clear it, "
            "or type a weight on the readings after the splice.",
        )


CHECKS = (lengths, dates, typed_weight)
