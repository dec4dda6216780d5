"""Findings about the foundation as a whole."""

from collections.abc import Iterator

from ...engineering.formulas import DesignMethod, FormulaId
from ...engineering.plausible import query
from ...engineering.rounding import plain
from ...engineering.units import Measures, Units
from ...record import Foundation
from ..results import Evaluation, Finding
from .make import error, warning

# Midway between what is typical for an HP 10x42 under ASD (up to 75 tons) and LRFD (from 210).
METHODS_MEET_AT = {Units.US: 142.5, Units.METRIC: 1268.0}
BOXES = {"number": "project number", "county": "county", "contractor": "contractor"}
MOST_NAMED = 12
UNUSABLE_SETTINGS = "The formula cannot be worked with this hammer, pile type and settings."


def doubt_about_method(
    method: DesignMethod | None,
    foundation: Foundation,
    units: Units,
    measures: Measures | None = None,
) -> str | None:
    """A question, if the required bearing looks like the other design method's."""
    measures = measures or units.measures
    force = foundation.required_bearing * measures.force_per_bearing
    looks_lrfd = force > METHODS_MEET_AT[units] * units.measures.force_per_bearing
    if method is None or looks_lrfd == (method is DesignMethod.LRFD):
        return None
    other = DesignMethod.LRFD if looks_lrfd else DesignMethod.ASD
    return (
        f"A required bearing of {plain(foundation.required_bearing)} {measures.bearing} "
        f"looks like an {other} figure, but the formula is for {method}. LRFD figures run 3 to "
        "3.5 times ASD ones: check the plan's pile load table."
    )


def formula(evaluation: Evaluation) -> Iterator[Finding]:
    record, chosen = evaluation.record, evaluation.formula
    for field, message in evaluation.problems:
        if not field.startswith("piles["):
            yield error("cannot-compute", None, message, fact=UNUSABLE_SETTINGS)
    measures = evaluation.measures
    if doubt := doubt_about_method(chosen.method, record.foundation, record.units, measures):
        yield warning("design-method-doubtful", None, doubt)
    for hammer in dict.fromkeys((record.hammer, *(pile.hammer for pile in evaluation.piles))):
        uncapped = chosen.id is FormulaId.MNDOT_MPF12 and hammer.rated_energy is None
        fact = f"Bearings are by {chosen.name}."
        if uncapped:
            fact = "The hammer's rating is blank, so MPF12's cap on the energy was not applied."
        for caution in chosen.cautions(hammer):
            yield (error if uncapped else warning)("confirm-formula", None, caution, fact=fact)


def header(evaluation: Evaluation) -> Iterator[Finding]:
    record = evaluation.record
    wanted = evaluation.agency.header_fields
    if blank := [BOXES[key] for key in wanted if not getattr(record.project, key)]:
        yield warning(
            "header-incomplete",
            None,
            f"Fill in the {' and the '.join(blank)}.",
            fact=f"Left blank: {', '.join(blank)}.",
        )
    readings = (each for pile in evaluation.piles for each in pile.readings)
    if any(x.system and x.system.uses_weights for x in readings) and any(
        pile.hammer.cap_weight is None for pile in evaluation.piles
    ):
        yield error(
            "no-cap-weight",
            None,
            "The cap's weight is blank, which overstates every bearing.",
            "Give it, or 0 for no cap.",
        )
    for part in (record.foundation, record.hammer):
        for field, value in part:
            if isinstance(value, float) and (
                question := query(field, value, record.units, evaluation.measures)
            ):
                yield warning("improbable-value", None, question)


def undriven(evaluation: Evaluation) -> Iterator[Finding]:
    waiting = [pile.number for pile in evaluation.piles if not pile.pile.started]
    if not evaluation.piles:
        yield error("no-piles", None, "The foundation has no piles.", "Add them.")
    elif waiting:
        named = ", ".join(waiting[:MOST_NAMED]) + (" and more" if waiting[MOST_NAMED:] else "")
        yield error(
            "piles-not-driven",
            None,
            f"Not driven yet, and left out of the totals: {named}.",
            "Enter or remove them.",
        )


def setup(evaluation: Evaluation) -> Iterator[Finding]:
    if evaluation.record.foundation.accept_setup and evaluation.setup is None:
        yield warning(
            "setup-not-shown",
            None,
            "Set-up is marked as accepted, but none has been worked out, so none is counted.",
        )


CHECKS = (formula, header, undriven, setup)
