"""`piledriving pdf FILE -o OUT.pdf`: print a record as a draft report. It needs no database."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from piledriving.management.record_files import BAD_INPUT, evaluate_file
from piledriving.record_file import RecordError
from piledriving.reports import render_report
from piledriving.system import usable_cores

MOST_PROCESSES = 4


class Command(BaseCommand):
    help = "Print a record file on its agency's forms (exit 2 if it cannot be evaluated)."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="a record, as JSON")
        parser.add_argument("-o", "--output", metavar="OUT.pdf", type=Path, required=True)
        parser.add_argument(
            "--copy", action="store_true", help="print the copy, which has no Iowa calculation"
        )
        parser.add_argument(
            "--test-pile", metavar="N", help="print only this test pile's or logged pile's form"
        )

    def handle(
        self, *, file: Path, output: Path, copy: bool, test_pile: str | None, **options: Any
    ) -> None:
        evaluation = evaluate_file(file)
        if output.exists() and output.samefile(file):
            raise CommandError("The PDF would overwrite the record.", returncode=BAD_INPUT)
        try:
            report = render_report(
                evaluation,
                test_pile=test_pile,
                copy=copy,
                progress=self._show_progress,
                processes=min(usable_cores(), MOST_PROCESSES),
            )
        except RecordError as error:
            raise CommandError(str(error), returncode=BAD_INPUT) from None
        try:
            output.write_bytes(report)
        except OSError as error:
            message = f"Cannot write {output}: {error.strerror}."
            raise CommandError(message, returncode=BAD_INPUT) from None

    def _show_progress(self, done: int, total: int) -> None:
        self.stderr.write(f"Printed {done} of {total} parts.", style_func=str)
