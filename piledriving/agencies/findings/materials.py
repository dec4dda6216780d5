"""Findings about a pile's steel and its welders."""

import datetime as dt
from collections.abc import Iterator, Sequence

from ...record import Record, Welder
from ..materials import Weld, certificates_of, covers, heats_of, keeps_heats, welds_of
from ..results import Evaluation, Finding, PileResult
from .make import each_pile, error, warning


@each_pile
def heats(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    materials = evaluation.record.materials
    if not keeps_heats(materials):
        return
    if pile.pile_type.material.is_steel and not pile.pile.heat_numbers:
        yield warning(
            "no-heat-number", pile, "Record the steel's heat number.", fact="It has no heat number."
        )
    for number, heat in heats_of(materials, pile.pile).items():
        if heat is None:
            yield error(
                "heat-without-report",
                pile,
                f"Heat {number} is not among the project's heats, and has no mill test report.",
                "Correct the number, or add the heat under Materials.",
            )
        elif not heat.mill_report:
            yield error(
                "heat-without-report",
                pile,
                f"Heat {number} has no mill test report.",
                "Add it under Materials.",
            )
        elif not heat.domestic:
            yield warning(
                "heat-not-domestic",
                pile,
                f"Heat {number} is not certified as domestic.",
                "Check its mill test report, and tell the engineer.",
            )


@each_pile
def welders(evaluation: Evaluation, pile: PileResult) -> Iterator[Finding]:
    record = evaluation.record
    for weld in welds_of(pile):
        if weld.welder:
            yield from unvouched_weld(record, pile, weld)
        certificates = certificates_of(record, weld.welder)
        if weld.welder:  # An entry with no date must not hide the same welder's lapsed one.
            certificates = [each for each in certificates if each.expires] or certificates
        welded = weld.date or weld.driven
        if welded and certificates and not any(covers(each, welded) for each in certificates):
            yield error(
                "welder-certificate-expired",
                pile,
                _lapse(certificates, weld, welded),
                "Get the current certificate.",
            )


def _lapse(certificates: Sequence[Welder], weld: Weld, welded: dt.date) -> str:
    lapsed = [(x.expires, x.name) for x in certificates if x.expires and x.expires < welded]
    if not lapsed:
        return f"{certificates[0].name}'s certificate was issued after the {weld.label} was welded."
    expired, name = max(lapsed)
    return (
        f"{name}'s certificate expired on {expired:%m/%d/%Y}, before the {weld.label} was welded."
    )


def unvouched_weld(record: Record, pile: PileResult, weld: Weld) -> Iterator[Finding]:
    """Yield what keeps a weld from being checked against its welder's certificate."""
    if weld.date is None:
        yield warning(
            "no-weld-date",
            pile,
            f"Give the date the {weld.label} was welded.",
            fact=f"The {weld.label}'s weld has no date.",
        )
    certified = [each for each in certificates_of(record, weld.welder) if each.certificate]
    if not certified:
        yield error(
            "weld-without-welder",
            pile,
            f"The {weld.label} is welded.",
            "Add the welder's name and certificate.",
            fact=f"The {weld.label} is welded, and no certified welder is recorded for it.",
        )
    elif not any(each.expires for each in certified):
        yield warning(
            "no-certificate-date",
            None,
            f"Give {certified[0].name}'s certificate expiration date.",
            fact=f"{certified[0].name}'s certificate has no expiration date.",
        )


CHECKS = (heats, welders)
