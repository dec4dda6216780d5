"""Findings about a pile as built: each breach of its foundation's tolerances."""

from collections.abc import Iterator

from ...engineering.rounding import plain, tidy
from ...engineering.tolerances import INCH
from ...record import Redrive, ShellCheck
from ..as_built import (
    as_built,
    distance_at_refusal,
    limits_of,
    too_few_cushion_blows,
    unseated_heave,
)
from ..results import Evaluation, Finding, PileResult, ReadingResult, Stage
from .make import each_pile, error, warning

TO_THE_ENGINEER = "Measure it again, or have the engineer give a reason for letting it stand."
HOURS_IN_A_DAY = 24


@each_pile
def position(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    built, unit = as_built(evaluation.record, pile.pile), evaluation.measures.set
    if (off := built.position) and not off.within:
        said = (
            f"It stands {plain(off.value)} {unit} from its plan position, over the "
            f"{plain(off.limit)} allowed."
        )
        yield error("out-of-position", pile, said, TO_THE_ENGINEER)
    elif off and None in (pile.pile.offset_north, pile.pile.offset_east):
        yield warning(
            "position-incomplete",
            pile,
            "Only one of its offsets is given.",
            "Give the other, or 0.",
        )
    if (lean := built.lean) and not lean.within:
        line = "its plan batter" if pile.pile.batter else "plumb"
        said = f"It leans {plain(lean.value)}% from {line}, over the {plain(lean.limit)}% allowed."
        yield error("out-of-plumb", pile, said, TO_THE_ENGINEER)


@each_pile
def top(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    measures, cut = evaluation.measures, as_built(evaluation.record, pile.pile).cutoff
    if cut is None:
        if pile.pile.built_elevation is not None:
            yield warning(
                "cutoff-not-checked",
                pile,
                "Its top as built has no plan elevation to be held against.",
                "Give the cut-off elevation.",
            )
        return
    if not cut.within:
        said = (
            f"It is cut off {plain(abs(cut.value))} {measures.set} "
            f"{'above' if cut.value > 0 else 'below'} plan, over the {plain(cut.limit)} allowed."
        )
        yield error("cutoff-out-of-tolerance", pile, said, TO_THE_ENGINEER)
    lowest, tip = evaluation.record.foundation.minimum_tip_elevation, pile.tip_elevation
    if lowest is not None and tip is not None and pile.below_cutoff is not None:
        built_tip = tidy(tip + cut.value / measures.set_per_length)
        if tip <= lowest < built_tip:
            yield (warning if pile.pile.accepted_reason else error)(
                "above-minimum-tip",
                pile,
                f"Measured from its top as built, the tip is at elevation {plain(built_tip, 2)}, "
                f"above the minimum of {plain(lowest, 2)}.",
                "Drive on, or have the engineer accept it with a reason.",
            )


@each_pile
def condition(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    if damage := pile.pile.damage:
        yield error(
            "pile-damaged",
            pile,
            f"It is damaged: {damage.rstrip('.')}.",
            "Have the engineer say how it was repaired, or why it may stand.",
        )
    if (inside := pile.pile.shell_check) not in (ShellCheck.UNCHECKED, ShellCheck.SOUND):
        yield error(
            "shell-not-sound",
            pile,
            f"Inside of the shell: {inside.label.lower()}.",
            "Have it put right before concrete, and look again.",
        )


@each_pile
def disturbed(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    """What would withhold a pass is said here of a pile with any other verdict."""
    record, said = evaluation.record, {doubt.code for doubt in pile.doubts[:1]}
    report = warning if pile.pile.accepted_reason else error
    if "heave-not-redriven" not in said and (heave := unseated_heave(record, pile)):
        yield report(
            "heave-not-redriven",
            pile,
            f"It heaved {plain(heave.value)} {evaluation.measures.set}, over the "
            f"{plain(heave.limit)} allowed.",
            "Strike it again, and date both the heave and that reading.",
        )
    governing = pile.governing
    blows = too_few_cushion_blows(record, pile.pile, governing) if governing else None
    if "new-cushion" not in said and governing and blows is not None:
        yield report(
            "new-cushion",
            pile,
            f"The {governing.label} came within the first {limits_of(record).cushion_blows} blows "
            "on a new cushion.",
            "Drive on, and take another set.",
        )


@each_pile
def redrives(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    driven = pile.pile.date
    for result in pile.timeline:
        if result.stage is not Stage.REDRIVE:
            driven = result.date or driven
            continue
        redrive = pile.pile.redrives[result.index]
        days = (result.date - driven).days if result.date and driven else None
        yield from _wait(evaluation, pile, result, redrive, days)
        warm, needed = redrive.warm_up_blows, limits_of(evaluation.record).warm_up_blows
        if warm is not None and warm < needed:
            yield error(
                "cold-hammer",
                pile,
                f"The hammer had {warm} of its {needed} warm-up blows before the {result.label}.",
                "A cold hammer flatters the set: warm it on another pile, and strike again.",
            )


def _wait(
    evaluation: Evaluation,
    pile: PileResult,
    result: ReadingResult,
    redrive: Redrive,
    days: int | None,
) -> Iterator[Finding]:
    """The dates alone put a wait within a day either side of their difference."""
    needed, hours = evaluation.record.foundation.tolerances.wait_hours, redrive.wait_hours
    if days is not None and hours is not None and abs(hours / HOURS_IN_A_DAY - days) > 1:
        yield (error if needed else warning)(
            "wait-disagrees",
            pile,
            f"The {result.label}'s wait of {plain(hours)} hours does not fit its date.",
            "Correct one of them.",
        )
    if needed is None:
        return
    if hours is not None and hours < needed:
        yield error(
            "redrive-too-early",
            pile,
            f"The {result.label} came after {plain(hours)} hours, inside the {plain(needed)}-hour "
            "wait.",
            "Correct the hours, or strike it again.",
        )
    elif hours is None and (days is None or (days - 1) * HOURS_IN_A_DAY < needed):
        yield error(
            "redrive-too-early",
            pile,
            f"The dates do not show that the {result.label} came after the {plain(needed)}-hour "
            "wait.",
            "Give its wait in hours, or strike it again.",
        )


@each_pile
def last_foot(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    record, unit, inches = evaluation.record, evaluation.measures.set, pile.pile.last_inches
    if not (inches or pile.log):
        return
    limits, inch = limits_of(record), INCH[record.units]
    if (distance := distance_at_refusal(record, pile.pile)) > limits.refusal_distance:
        yield warning(
            "driven-at-refusal",
            pile,
            f"It was driven {plain(distance)} {unit} at {plain(limits.refusal_blows)} blows or "
            f"more to {plain(inch)} {unit}, over the {plain(limits.refusal_distance)} allowed.",
            "Inspect the pile, and say why in the remarks.",
        )
    last = pile.last_driving
    # One blow is allowed for the coarseness of so short a count.
    if inches and last and last.passes and inch / (inches[-1] + 1) > (last.passing_set or inch):
        yield warning(
            "last-inch-disagrees",
            pile,
            f"The {last.label} passes, but the last {plain(inch)} {unit} took {inches[-1]} blows, "
            "which would not.",
            "Check both.",
        )


CHECKS = (position, top, condition, disturbed, redrives, last_foot)
