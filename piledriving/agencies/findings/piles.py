"""Findings about a pile's lengths, dates and weight."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise

from ...engineering.rounding import plain
from ..results import Evaluation, Finding, PileResult
from .make import each_pile, error, warning


@each_pile
def lengths(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    unit, length = evaluation.measures.length, pile.length_in_leads
    if length is None:
        yield error(
            "no-length",
            pile,
            "Give the length in the leads.",
            fact="The length in the leads is blank.",
        )
    elif pile.cutoff is None:
        if pile.governing:
            yield warning(
                "no-cutoff",
                pile,
                "Give the cut-off, or 0 if nothing was cut.",
                fact="The cut-off is blank.",
            )
    elif pile.cutoff >= length or (pile.pile.cutoff or 0) > (pile.pile.length or length):
        yield error(
            "cutoff-exceeds-length",
            pile,
            f"A cut-off of {plain(pile.cutoff)} {unit} leaves nothing of the pile.",
            "Correct the cut-off or the length.",
        )


@each_pile
def dates(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    driven = pile.pile.date
    if driven is None:
        yield warning("no-date", pile, "Give the date it was driven.", fact="It has no date.")
    for result in pile.extensions:
        if driven and result.date and result.date < driven:
            yield error(
                "extension-before-driving",
                pile,
                f"The {result.label} is dated before the pile was driven.",
                "Correct the date.",
            )
    if pile.pile.start_time and pile.pile.end_time and pile.driving_minutes is None:
        yield warning(
            "down-time-too-long", pile, "The down time is longer than the time from start to end."
        )


@each_pile
def future_dates(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    # A day's grace, since the site's clock may be ahead of Greenwich.
    latest = dt.datetime.now(dt.UTC).date() + dt.timedelta(days=1)
    for date in (pile.pile.date, *(each.date for each in pile.timeline)):
        if date and date > latest:
            yield error("date-in-future", pile, f"{date:%m/%d/%Y} has not come yet.", "Correct it.")


@each_pile
def batter(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    if pile.pile.batter and pile.pile.batter_direction is None:
        yield warning(
            "no-batter-direction", pile, "The batter has no direction.", "Give it on the sketch."
        )


@each_pile
def typed_weight(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    """A weight typed on a reading stands as it is, so it must include the splices before it."""
    typed = [each for each in pile.readings if each.reading.weight and each.length]
    for before, after in pairwise(typed):
        longer = (after.length or 0) > (before.length or 0)
        if longer and (after.pile_weight or 0) <= (before.pile_weight or 0):
            yield warning(
                "typed-weight-after-splice",
                pile,
                f"The weight typed on the {after.label} is no more than before the splice.",
                "Clear it, or add the piece's weight.",
            )


CHECKS = (lengths, dates, future_dates, batter, typed_weight)
