"""Findings that come from Iowa's instructions for Form 830210."""

from collections.abc import Iterator
from itertools import pairwise

from ...engineering.equipment import Material
from ...engineering.formulas import FormulaId
from ...engineering.readings import falling_energy
from ...engineering.rounding import fixed, plain, tidy
from ..findings.make import each_pile, error, warning
from ..findings.materials import unvouched_weld
from ..materials import Weld
from ..results import Evaluation, Finding, PileResult

WIDEST_LOG_INTERVAL = 5.0
FEWEST_TIMBER_MEASURED = 2
# The instructions give no figure for these two, so they are this product's own.
LEAST_OF_PLAN_LENGTH = 0.9
LEAST_OF_FULL_ENERGY = 0.5


def _logged_pile(evaluation: Evaluation) -> Iterator[Finding]:
    if evaluation.piles and not any(pile.log for pile in evaluation.piles):
        yield warning(
            "no-logged-pile",
            None,
            "Log one pile of each foundation all the way down.",
            fact="No pile was logged.",
        )
    for pile in evaluation.piles:
        for above, below in pairwise(pile.pile.log):
            if tidy(below.depth - above.depth) > WIDEST_LOG_INTERVAL:
                yield warning(
                    "log-interval-too-wide",
                    pile,
                    f"The log jumps from {plain(above.depth)} to {plain(below.depth)} ft.",
                    "Take a reading at least every 5 ft.",
                )


def _anvil(evaluation: Evaluation) -> Iterator[Finding]:
    if evaluation.formula.id is FormulaId.CRITERIA:
        return
    hammers = (pile.hammer for pile in evaluation.piles)
    if any(each.kind.is_diesel and each.anvil_weight is None for each in hammers):
        yield error(
            "no-anvil-weight",
            None,
            "The diesel hammer's anvil weight is blank, which overstates every bearing.",
            "Give it.",
        )


@each_pile
def _extensions(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    for extension, result in zip(pile.pile.extensions, pile.extensions, strict=True):
        if not extension.authorized_by:
            yield warning(
                "extension-not-authorized",
                pile,
                f"Say who authorized the {result.label}.",
                fact=f"Nobody is named as authorizing the {result.label}.",
            )
        if not extension.welds:
            if not pile.pile_type.material.is_steel:
                continue
            yield warning(
                "no-weld-count",
                pile,
                f"The {result.label} is steel, but shows no welds.",
                "Count them.",
            )
        weld = Weld(result.label, extension.welder, extension.date, pile.pile.date)
        yield from unvouched_weld(evaluation.record, pile, weld)


def _station(evaluation: Evaluation) -> Iterator[Finding]:
    if not evaluation.record.foundation.station:
        yield warning("no-station", None, "The foundation's station is blank.", "Give it.")


def _timber(evaluation: Evaluation) -> Iterator[Finding]:
    """Each length and species is weighed from the average of at least two piles."""
    measured_at = evaluation.record.foundation.plan_length
    for pile in evaluation.started:
        kind, length = pile.pile_type, pile.pile.length
        if kind.material is not Material.TIMBER or not kind.circumferences or pile.pile.weight:
            continue
        own = pile.pile.pile_type is not None
        measured_at = measured_at or length
        if len(kind.circumferences) < FEWEST_TIMBER_MEASURED:
            yield warning(
                "too-few-timber-measured",
                pile if own else None,
                "The weight rests on one pile's circumference.",
                "Measure at least two of each length and species.",
            )
        elif not own and length and length != measured_at:
            yield warning(
                "too-few-timber-measured",
                pile,
                f"This {plain(length)} ft pile is weighed from the circumferences of the "
                f"{plain(measured_at)} ft ones.",
                "Measure two of its length, and give it its own pile type.",
            )


@each_pile
def _plan_penetration(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    """Driving goes on past bearing to the plan's length, as long as the pile moves readily."""
    plan = pile.pile.plan_length or evaluation.record.foundation.plan_length
    driven, set_ = pile.below_cutoff, pile.governing.set if pile.governing else None
    moving = set_ is not None and set_ > evaluation.measures.refusal_set
    if plan and driven and moving and driven < tidy(LEAST_OF_PLAN_LENGTH * plan):
        yield warning(
            "short-of-plan-penetration",
            pile,
            f"Only {plain(driven)} ft of the plan's {plain(plan)} is below the cut-off, and the "
            "pile was still moving.",
            "Drive on, or say why not in the remarks.",
        )


def _low_stroke(evaluation: Evaluation) -> Iterator[Finding]:
    """The test blows are struck at or near the hammer's full energy."""
    struck = [
        (pile, pile.governing.energy.value)
        for pile in evaluation.started
        if pile.governing and pile.governing.energy
    ]
    hardest = {pile.hammer: energy for pile, energy in sorted(struck, key=lambda pair: pair[1])}
    for pile, energy in struck:
        hammer, whose = pile.hammer, "the hammer's full"
        full = hammer.rated_energy or falling_energy(
            hammer, hammer.max_stroke or 0, evaluation.record.units
        )
        if not full:
            full, whose = hardest[hammer], "another pile's"
        if energy < LEAST_OF_FULL_ENERGY * full:
            yield warning(
                "low-stroke",
                pile,
                f"The test blows had {fixed(energy, 0)} ft-lb, under half of {whose} "
                f"{fixed(full, 0)}.",
                "Take them near the full stroke, or say why not in the remarks.",
            )


CHECKS = (_anvil, _station, _timber, _logged_pile, _plan_penetration, _low_stroke, _extensions)
