"""Findings about single readings."""

from collections.abc import Iterator

from ...engineering.formulas import POUNDS_PER_TON
from ...engineering.plausible import query
from ...engineering.readings import EnergySource, counted_set, timing_gives_stroke
from ...engineering.rounding import fixed, plain, tidy
from ..results import Evaluation, Finding, PileResult, Stage
from ..slips import diagnose, differs
from .make import each_pile, error, warning

RATING_SLACK = 1.01
"""Makers round their ratings."""


def reported(evaluation: Evaluation) -> Iterator[Finding]:
    slips = diagnose(evaluation)
    for pile in evaluation.piles:
        for result in filter(differs, pile.readings):
            slip = slips.get((pile.number, result.path))
            cause = (
                f"The paper figure is what {slip} would give: check which is right."
                if slip
                else "None of the usual slips explains it: check the field notes."
            )
            yield warning(
                "reported-bearing-differs",
                pile,
                f"The {result.label} was reported as "
                f"{evaluation.with_unit(result.reading.reported_bearing)} but works out to "
                f"{result.shown}.",
                cause,
            )


@each_pile
def uncomputed(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    for result in pile.readings:
        if result.problem:
            yield error(
                "cannot-compute",
                pile,
                result.problem.message,
                fact=f"No bearing can be worked out for the {result.label}.",
            )
        elif not result.observed and result.stage is not Stage.FINAL:
            # Driving on without a reading leaves an older, perhaps better, one governing.
            latest = bool(pile.timeline) and result is pile.timeline[-1]
            yield (error if latest and not pile.pile.accepted_reason else warning)(
                "reading-incomplete", pile, f"The {result.label} has no set or blow count."
            )


@each_pile
def energy(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    hammer, measures, batter = pile.hammer, evaluation.measures, pile.pile.batter
    for result in pile.readings:
        stroke = result.stroke
        if result.energy is None or not result.observed:
            continue
        if result.energy.source is EnergySource.RATED:
            yield warning(
                "energy-from-rating",
                pile,
                "With no measured energy, 75% of the rated energy was used. Record the gauge or "
                "chart reading."
                if hammer.kind.is_double_acting
                else "With no stroke or measured energy, 75% of the rated energy was used. "
                "Record the stroke if it was seen.",
                fact="75% of the rated energy was used.",
            )
        if stroke and hammer.max_stroke and stroke > hammer.max_stroke:
            yield warning(
                "stroke-above-maximum",
                pile,
                f"A stroke of {plain(stroke)} {measures.stroke} is above the hammer's maximum of "
                f"{plain(hammer.max_stroke)}.",
                "Check it: it overstates the bearing.",
            )
        elif hammer.rated_energy and result.energy.value > hammer.rated_energy * RATING_SLACK:
            yield warning(
                "stroke-above-maximum",
                pile,
                f"An energy of {fixed(result.energy.value, 0)} {measures.energy} is above the "
                f"hammer's rating of {plain(hammer.rated_energy)}.",
                "Check the stroke.",
            )
        if result.reading.stroke_timed and not timing_gives_stroke(hammer, batter):
            yield warning(
                "timed-stroke-invalid",
                pile,
                "Timing gives the stroke only for an open-end diesel, on a batter no flatter "
                "than 1:4.",
                "Measure it.",
            )


@each_pile
def sets(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    units, counts = evaluation.record.units, evaluation.agency.last_blows(pile.hammer)
    for result in pile.readings:
        reading = result.reading
        counted = counted_set(reading, units) if reading.penetration is not None else None
        if counted is None:
            continue
        step = 10.0**-units.measures.set_places
        if reading.set is not None and tidy(abs(counted - reading.set)) > step:
            yield warning(
                "set-disagrees",
                pile,
                f"The {result.label} has a set of {plain(reading.set)}, but its blows and "
                f"penetration give {plain(counted)}.",
                "The typed set was used: correct one.",
            )
        if result.stage is not Stage.LOG and reading.blows not in counts:
            yield warning(
                "last-blows",
                pile,
                f"The {result.label} was measured over {reading.blows} blows. This hammer calls "
                f"for {' or '.join(map(str, counts))}.",
            )


@each_pile
def formula_range(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    governing, foundation = pile.governing, evaluation.record.foundation
    if governing is None:
        return
    measures, formula = evaluation.measures, evaluation.formula
    limit = formula.warn_above and formula.warn_above * POUNDS_PER_TON / measures.force_per_bearing
    if limit and governing.bearing and governing.bearing > limit:
        in_kips = "" if measures.bearing == "kips" else " (600 kips)"
        yield warning(
            "outside-formula-range",
            pile,
            f"{formula.name} is not trusted above {plain(limit)} {measures.bearing}{in_kips}.",
            "Confirm the bearing another way.",
        )
    usual, blows = formula.blow_range(evaluation.record.units), governing.blows_per_interval
    fewest, most = foundation.min_blows or usual[0], foundation.max_blows or usual[1]
    if blows is not None and ((fewest and blows < fewest) or (most and blows > most)):
        span = f"{plain(fewest or 0)} to {plain(most)}" if most else f"{plain(fewest)} or more"
        yield warning(
            "outside-formula-range",
            pile,
            f"{plain(blows)} blows per {measures.interval_name} is outside the range for "
            f"{formula.name}, {span}.",
            "Ask the engineer.",
        )
    if evaluation.formula.end_of_driving_only and governing.stage is Stage.REDRIVE:
        yield warning(
            "outside-formula-range",
            pile,
            f"{evaluation.formula.name} is meant for the end of driving, not for a "
            f"{evaluation.agency.redrive}.",
            "Ask the engineer.",
        )


@each_pile
def improbable(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    values = [("length", pile.pile.length), ("weight", pile.pile.weight)]
    values += [("added", each.added) for each in pile.pile.extensions]
    for result in pile.readings:
        reading = result.reading
        values += [("stroke", reading.stroke), ("energy", reading.energy)]
        values.append(
            ("log_set", reading.set) if result.stage is Stage.LOG else ("set", result.set)
        )
    for field, value in values:
        if question := query(field, value, evaluation.record.units):
            yield warning("improbable-value", pile, question)


CHECKS = (uncomputed, reported, energy, sets, formula_range, improbable)
