"""Shorthand for writing checks."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps

from ..base import Check
from ..results import Evaluation, Finding, Level, PileResult


def error(
    code: str, pile: PileResult | None, message: str, advice: str = "", *, fact: str = ""
) -> Finding:
    """Return an error: what is so, then the `advice` on what to do.

    Where the message only advises, give the `fact` behind it for a form to print.
    """
    return _finding(Level.ERROR, code, pile, message, advice, fact)


def warning(
    code: str, pile: PileResult | None, message: str, advice: str = "", *, fact: str = ""
) -> Finding:
    """Return a warning. The arguments are those of `error`."""
    return _finding(Level.WARNING, code, pile, message, advice, fact)


def _finding(
    level: Level, code: str, pile: PileResult | None, message: str, advice: str, fact: str
) -> Finding:
    whole = f"{message} {advice}".strip()
    return Finding(code, level, pile.number if pile else None, whole, fact or message)


def each_pile(check: Callable[[Evaluation, PileResult], Iterable[Finding]]) -> Check:
    """Run a check on every pile whose driving has started."""

    @wraps(check)
    def run(evaluation: Evaluation) -> Iterator[Finding]:
        for pile in evaluation.started:
            yield from check(evaluation, pile)

    return run
