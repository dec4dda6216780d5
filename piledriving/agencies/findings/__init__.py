"""Findings: what is wrong or doubtful in a record, and what to do about it."""

from dataclasses import replace

from ..results import Evaluation, Finding, Level
from . import acceptance, as_built, criteria, foundation, logs, materials, piles, readings

CHECKS = tuple(
    check
    for module in (foundation, acceptance, criteria, readings, piles, logs, as_built, materials)
    for check in module.CHECKS
)
MOST_SENTENCES = 5


def findings_of(evaluation: Evaluation) -> tuple[Finding, ...]:
    """One finding for each code and pile. Errors come first, then the piles' own order."""
    groups: dict[tuple[str, str | None], dict[str, Finding]] = {}
    for check in (*CHECKS, *evaluation.agency.checks):
        for finding in check(evaluation):
            groups.setdefault((finding.code, finding.pile), {})[finding.message] = finding
    order = {pile.number: index for index, pile in enumerate(evaluation.piles)}
    merged = (_merge(list(group.values())) for group in groups.values())
    return tuple(
        sorted(merged, key=lambda x: (x.level is not Level.ERROR, order.get(x.pile or "", -1)))
    )


def _merge(findings: list[Finding]) -> Finding:
    shown, more = findings[:MOST_SENTENCES], len(findings[MOST_SENTENCES:])
    rest = [f"There are {more} more like these."] if more else []
    worst = min(findings, key=lambda each: each.level is not Level.ERROR)
    return replace(
        worst,
        message=" ".join([*(each.message for each in shown), *rest]),
        fact=" ".join([*dict.fromkeys(each.fact or each.message for each in shown), *rest]),
    )
