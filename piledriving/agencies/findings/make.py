"""Shorthand for writing checks."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps

from ..base import Check
from ..results import Evaluation, Finding, Level, PileResult


def error(code: str, pile: PileResult | None, message: str) -> Finding:
    return Finding(code, Level.ERROR, pile.number if pile else None, message)


def warning(code: str, pile: PileResult | None, message: str) -> Finding:
    return Finding(code, Level.WARNING, pile.number if pile else None, message)


def each_pile(check: Callable[[Evaluation, PileResult], Iterable[Finding]]) -> Check:
    """Run a check on every pile whose driving has started."""

    @wraps(check)
    def run(evaluation: Evaluation) -> Iterator[Finding]:
        for pile in evaluation.started:
            yield from check(evaluation, pile)

    return run
