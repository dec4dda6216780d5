"""`check FILE` evaluates a record. With no file it is Django's own system check."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management.base import CommandError, CommandParser
from django.core.management.commands import check

from piledriving.agencies import Evaluation
from piledriving.management.record_files import BAD_INPUT, evaluate_file


class Command(check.Command):
    help = (
        "With a record file, work out its bearings, totals and findings (exit 2 if it cannot be "
        "evaluated). With none, check this installation's settings."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", help="Print the evaluation as JSON.")
        next(each for each in parser._actions if each.dest == "args").metavar = "FILE"

    def handle(self, *args: Any, **options: Any) -> None:
        labels = {config.label for config in apps.get_app_configs()}
        if set(args) <= labels and not options["json"]:
            super().handle(*args, **options)
            return
        if len(args) != 1:
            raise CommandError("Name one record file.", returncode=BAD_INPUT)
        evaluation = evaluate_file(Path(args[0]))
        if options["json"]:
            self.stdout.write(json.dumps(evaluation.as_data(), indent=2))
        else:
            self.stdout.write("\n".join(_summary(evaluation)))


def _summary(evaluation: Evaluation) -> Iterator[str]:
    record = evaluation.record
    yield f"{record.foundation.name or 'Foundation'}, {record.project.number or 'no project'}"
    yield f"{evaluation.formula.name}: {'; '.join(evaluation.equations)}"
    yield f"Required bearing {evaluation.with_unit(evaluation.required)}\n"
    width = max((len(pile.number) for pile in evaluation.piles), default=0)
    for pile in evaluation.piles:
        readings = ", ".join(f"{x.label} {x.shown}" for x in pile.timeline if x.shown)
        yield f"Pile {pile.number:<{width}}  {pile.verdict.label:<16}  {readings}".rstrip()
    yield ""
    for label, figure in evaluation.totals.described(evaluation.measures):
        yield f"{label}: {figure}"
    if evaluation.setup:
        yield evaluation.setup.note
    yield ""
    for finding in evaluation.findings:
        where = f"pile {finding.pile}" if finding.pile else "foundation"
        yield f"{finding.level}, {where} [{finding.code}]: {finding.message}"
    if not evaluation.findings:
        yield "No findings."
