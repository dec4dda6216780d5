"""Findings that only Mn/DOT's rules raise."""

from collections.abc import Iterator

from ...engineering.equipment import Material
from ...engineering.rounding import plain, tidy
from ...engineering.units import Units
from ..doubts import extension_may_precede_redrive
from ..findings.make import each_pile, error, warning
from ..materials import heats_of
from ..results import Evaluation, Finding, PileResult
from .pay import pay_of

# The hammer damages a timber's top fibers, so 6 in (150 mm) must come off (5-393.162).
LEAST_TIMBER_CUTOFF = {Units.US: 0.5, Units.METRIC: 0.15}


@each_pile
def lengths(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    pay, unit = pay_of(pile), evaluation.measures.length
    if pay.final_authorized is None or pile.length_in_leads is None:
        return
    if pay.state_pieces > pile.length_in_leads:
        yield error(
            "state-cutoffs-exceed-length",
            pile,
            "The Mn/DOT cut-offs are longer than the whole length in the leads, which must "
            "include them.",
        )
    allowed = tidy(pay.final_authorized + pay.state_pieces)
    if pile.below_cutoff is not None and pile.below_cutoff > allowed:
        yield error(
            "driven-past-authorized",
            pile,
            f"It is {plain(pile.below_cutoff)} {unit} below cut-off, past the {plain(allowed)} "
            "authorized.",
            "If the inspector directed deeper driving, record that.",
        )


@each_pile
def material(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    kind, least = pile.pile_type.material, LEAST_TIMBER_CUTOFF[evaluation.record.units]
    if kind is Material.TIMBER and pile.cutoff is not None and pile.cutoff < least:
        yield warning(
            "timber-cutoff-too-short",
            pile,
            f"Cut at least {plain(least)} {evaluation.measures.length} from a timber pile, to "
            "remove the fibers that the hammer damaged.",
            fact=f"Only {plain(pile.cutoff)} {evaluation.measures.length} was cut from it.",
        )
    if kind.is_steel and not pile.pile.heat_numbers:
        yield warning(
            "no-heat-number", pile, "Record the steel's heat number.", fact="It has no heat number."
        )


@each_pile
def logged_test_pile(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    if pile.pile.test and not pile.log:
        yield warning(
            "test-pile-not-logged",
            pile,
            "Enter this test pile's log.",
            fact="The test pile has no log.",
        )


@each_pile
def setup_across_extension(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    setup = evaluation.setup
    if setup and pile.number in dict(setup.gains) and extension_may_precede_redrive(pile):
        yield (error if setup.accepted else warning)(
            "setup-includes-extension",
            pile,
            "Its gain may come from driving deeper, and not from the wait.",
            "Give the extension's date and its last blows.",
        )


@each_pile
def setup_withdrawn(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    if evaluation.setup and pile.number in evaluation.setup.withdrawn_by:
        yield warning(
            "setup-withdrawn",
            pile,
            "Its loss on a redrive withdraws set-up from the whole foundation.",
            "Redrive each pile that needs more bearing.",
        )


@each_pile
def form_2415(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    for number, heat in heats_of(evaluation.record.materials, pile.pile).items():
        if heat and not heat.form_2415:
            yield warning(
                "no-form-2415", None, f"Heat {number} has no Form 2415.", "Add it under Materials."
            )


def splice_basis(evaluation: Evaluation) -> Iterator[Finding]:
    foundation = evaluation.record.foundation
    if foundation.stock_length and foundation.test_pile_plan_length is None:
        yield warning(
            "splices-not-counted",
            None,
            "Give the plan length of the longest test pile: splices for extra length are "
            "counted from it.",
            fact="Splices for extra length have not been counted.",
        )


setup_without_a_loss = setup_withdrawn  # Its released name.

CHECKS = (
    lengths,
    material,
    logged_test_pile,
    setup_across_extension,
    setup_withdrawn,
    form_2415,
    splice_basis,
)
