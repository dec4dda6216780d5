"""What each reading of an unclear file would give, so that the user can choose between them."""

from collections.abc import Callable
from dataclasses import replace

from ..agencies import evaluate
from ..record_file import RecordError
from .outcome import MOST_LISTED, FileError, Imported, Options, counted

MOST_TRIED = 3
"""Questions whose answers are tried. Each answer reads the whole table again."""


def try_answers(error: FileError, options: Options, read: Callable[[Options], Imported]) -> None:
    """Give the answers to the error's first questions their outcomes."""
    tried = []
    for question in error.questions[:MOST_TRIED]:
        answers = question.answers[:MOST_LISTED]
        outcomes = (replace(x, outcome=_outcome(x.given(options), read)) for x in answers)
        tried.append(replace(question, answers=tuple(outcomes)))
    error.questions = (*tried, *error.questions[MOST_TRIED:])


def _outcome(options: Options, read: Callable[[Options], Imported]) -> str:
    try:
        imported = read(options)
    except RecordError:
        return "there is more to settle"
    evaluation = evaluate(imported.record)
    results = [each for each in evaluation.piles if each.number in imported.piles]
    for result in results:
        # A file of logs may say nothing of a final set that the pile already has.
        logged = result.log[-1] if result.log and (options.pile or not result.governing) else None
        reading = logged or result.governing
        if reading and reading.shown:
            where = "at the end of its log" if logged else f"({result.verdict.label})"
            unit = "" if reading.refusal else f" {evaluation.measures.bearing}"
            return f"pile {result.number} bears {reading.shown}{unit} {where}"
    return f"{counted(len(results), 'pile')} and no bearing"


def with_flags(error: RecordError) -> str:
    """Return an error's message for the command line, with the flag for each answer."""
    lines = [str(error)]
    for question in error.questions if isinstance(error, FileError) else ():
        lines.append(f"Settle {question.place or 'it'} with one of these:")
        lines += [f"  {x.flag}{x.outcome and f': {x.outcome}'}" for x in question.answers]
    return "\n".join(lines)
