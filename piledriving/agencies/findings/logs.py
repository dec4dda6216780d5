"""Findings about a pile's log."""

from collections.abc import Iterator
from itertools import pairwise

from ...engineering.rounding import plain
from ..results import Evaluation, Finding, PileResult, ReadingResult
from .make import each_pile, error, warning

# This product's own screen for breakage: half the bearing gone within one row, in firm driving.
SUDDEN_LOSS = 0.5
FIRM_SHARE_OF_REQUIRED = 0.25


@each_pile
def depths(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    unit = evaluation.measures.length
    for above, below in pairwise(pile.pile.log):
        if below.depth <= above.depth:
            yield warning(
                "log-out-of-order",
                pile,
                f"The log goes from {plain(above.depth)} to {plain(below.depth)} {unit}.",
                "Each row should be deeper than the last.",
            )
    deepest = max((row.depth for row in pile.pile.log), default=0)
    if pile.length_in_leads and deepest > pile.length_in_leads:
        yield warning(
            "log-deeper-than-pile",
            pile,
            f"The log reaches {plain(deepest)} {unit}, but the pile is only "
            f"{plain(pile.length_in_leads)} long.",
            "Check the length in the leads.",
        )


@each_pile
def lengths(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    for row, result in zip(pile.pile.log, pile.log, strict=True):
        if result.misread_length:
            yield error(
                "log-length-too-short",
                pile,
                f"The {result.label} gives a length of {plain(row.length)} "
                f"{evaluation.measures.length}, shorter than the pile already was, so it is not "
                "used.",
                "Type the whole length after the splice, not the length added.",
            )


@each_pile
def sudden_loss(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    rows = [row for row in pile.log if row.bearing is not None or row.sank]
    for index, (above, below) in enumerate(pairwise(rows)):
        # Soil tightens during a splice, so the first row after one is high and falls away.
        after_splice = index > 0 and rows[index - 1].length != above.length
        firm = (above.bearing or 0) >= FIRM_SHARE_OF_REQUIRED * evaluation.required
        lost = (below.bearing or 0) <= (1 - SUDDEN_LOSS) * (above.bearing or 0)
        if firm and lost and not after_splice:
            yield warning(
                "sudden-loss-of-resistance",
                pile,
                f"Bearing fell from {evaluation.with_unit(above.bearing)} to "
                f"{below.shown or 'nothing'} at {plain(below.depth)} "
                f"{evaluation.measures.length}.",
                "The pile may have broken: inspect it.",
            )


def _at_refusal(evaluation: Evaluation, row: ReadingResult) -> bool:
    lowest = evaluation.record.foundation.minimum_tip_elevation
    if lowest is not None and (row.tip_elevation is None or row.tip_elevation > lowest):
        return False  # A minimum tip elevation is a reason to drive on.
    limit = evaluation.refusal_bearing
    if limit and row.bearing and row.bearing >= limit:
        return True
    return row.set is not None and row.set <= evaluation.measures.refusal_set


@each_pile
def past_refusal(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    first = next((row for row in pile.log[:-1] if _at_refusal(evaluation, row)), None)
    if first:
        yield warning(
            "driven-past-refusal",
            pile,
            f"Driving went on after substantial refusal at {plain(first.depth)} "
            f"{evaluation.measures.length}.",
            "Inspect the pile, and say why in the remarks.",
        )


CHECKS = (depths, lengths, sudden_loss, past_refusal)
