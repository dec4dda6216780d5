"""Findings about whether a pile may be accepted."""

from collections.abc import Iterator

from ...engineering.rounding import fixed, plain, round_down
from ..results import Evaluation, Finding, PileResult, ReadingResult, Stage
from .make import each_pile, error, warning


@each_pile
def bearing(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    accepted = bool(pile.pile.accepted_reason)
    report = warning if accepted else error
    governing, credited = pile.governing, pile.credited_bearing
    if governing is None:
        yield report("no-bearing", pile, "There is no final set.", "Enter the last blows.")
    elif governing.sank:
        yield report(
            "no-bearing", pile, f"The {governing.label} took no blows, so it shows no bearing."
        )
    elif governing.refusal:
        yield warning(
            "refusal",
            pile,
            f"Refusal: the pile did not move, and {evaluation.formula.name} has no value for that.",
            "Have the engineer confirm that it is sound.",
        )
    elif credited is not None and credited < evaluation.required:
        shown = evaluation.with_unit(round_down(credited, governing.places))
        with_setup = "" if credited == governing.bearing else ", with set-up,"
        advice = (
            "The engineer has accepted it on other grounds."
            if accepted
            else f"Drive on, extend or {evaluation.agency.redrive} it, or have the engineer "
            "accept it with a reason."
        )
        yield report(
            "below-required-bearing",
            pile,
            f"The {governing.label}{with_setup} gives {shown}, under the "
            f"{plain(evaluation.required)} required.",
            advice,
        )


@each_pile
def unconfirmed(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    for doubt in pile.doubts[:1]:
        yield error("unconfirmed", pile, doubt.message)


@each_pile
def tip(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    lowest = evaluation.record.foundation.minimum_tip_elevation
    if lowest is None:
        return
    report = warning if pile.pile.accepted_reason else error
    if pile.tip_elevation is None:
        yield report(
            "tip-unknown",
            pile,
            "The tip cannot be checked against its minimum elevation.",
            "Give the cut-off elevation, the length and the cut-off.",
        )
    elif pile.tip_elevation > lowest:
        yield report(
            "above-minimum-tip",
            pile,
            f"The tip is at elevation {plain(pile.tip_elevation, 2)}, above the minimum of "
            f"{plain(lowest, 2)}.",
            "Drive on, or have the engineer accept it with a reason.",
        )


@each_pile
def analyzer(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    measured = pile.pile.analyzer_resistance
    if measured is None:
        return
    if pile.analyzer_passes is None:
        yield warning(
            "analyzer-not-judged",
            pile,
            "Give the foundation's factored load and the analyzer's φ to judge this result.",
            fact="The analyzer's result has not been judged.",
        )
    elif not pile.analyzer_passes:
        yield (warning if pile.pile.accepted_reason else error)(
            "analyzer-below-required",
            pile,
            f"The analyzer measured {evaluation.with_unit(measured)}, under the "
            f"{plain(evaluation.analyzer_required)} that it must show.",
            "Drive on and test again.",
        )
    if not pile.pile.analyzer_report:
        yield warning(
            "analyzer-report-missing",
            pile,
            "Attach the analyzer's report.",
            fact="The analyzer's report is not attached.",
        )


@each_pile
def redrives(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    foundation = evaluation.record.foundation
    # A wait in hours is checked with the pile as built.
    wait = 0 if foundation.tolerances.wait_hours else foundation.redrive_wait_days
    driven = pile.pile.date
    for result in pile.timeline:
        if result.stage is not Stage.REDRIVE:
            driven = result.date or driven
        elif result.date is None:
            yield warning(
                "no-date",
                pile,
                f"Give the {result.label}'s date, to show the wait.",
                fact=f"The {result.label} has no date.",
            )
        elif driven and (result.date - driven).days < wait:
            yield error(
                "redrive-too-early",
                pile,
                f"The {result.label} on {result.date:%m/%d/%Y} is inside the {wait}-day wait "
                f"after driving on {driven:%m/%d/%Y}.",
                "Correct the date, or strike it again.",
            )


@each_pile
def relaxation(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    before = None
    for result in pile.timeline:
        if result.stage is Stage.REDRIVE and before and result.weaker_than(before):
            yield warning(
                "relaxation",
                pile,
                f"The {result.label} {_loss(evaluation, before, result)}.",
                "The soil may be relaxing, so tell the engineer before accepting the piles "
                "near it.",
            )
        if result.stage is not Stage.REDRIVE or result.resistance is not None:
            before = result


def _loss(evaluation: Evaluation, before: ReadingResult, after: ReadingResult) -> str:
    was = evaluation.with_unit(before.bearing) if before.bearing else "refusal"
    if after.bearing is None:
        return f"took no blows, after {was}"
    if not before.bearing:
        return f"gave {evaluation.with_unit(after.bearing)}, after {was}"
    percent = fixed(100 * (1 - after.bearing / before.bearing), 0)
    return f"lost {percent}%: {was} fell to {after.shown}"


CHECKS = (bearing, unconfirmed, tip, analyzer, redrives, relaxation)
