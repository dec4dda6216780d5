"""What the commands that take a record file share."""

from pathlib import Path

from django.core.management.base import CommandError

from piledriving.agencies import Evaluation, evaluate
from piledriving.record_file import RecordError, read_record

BAD_INPUT = 2


def evaluate_file(path: Path) -> Evaluation:
    """Exits 2, naming the field, if the file cannot be read or a bearing cannot be worked out."""
    try:
        evaluation = evaluate(read_record(path))
        if evaluation.problems:
            raise RecordError(evaluation.problems)
    except RecordError as error:
        raise CommandError(str(error), returncode=BAD_INPUT) from None
    return evaluation
