"""`piledriving calc NAME FILE.json`: run a calculator. It needs no database."""

import json
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from piledriving.calculators import CALCULATORS
from piledriving.record_file import RecordError

BAD_INPUT = 2


class Command(BaseCommand):
    help = "Run a calculator on the inputs in a JSON file, and print the result as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.formatter_class = RawDescriptionHelpFormatter
        parser.epilog = "calculators:\n" + "\n".join(
            f"  {name:25}{calculator.summary}" for name, calculator in CALCULATORS.items()
        )
        parser.add_argument("name", metavar="NAME", choices=CALCULATORS, help="the calculator")
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("file", metavar="FILE", nargs="?", help="its inputs; - reads stdin")
        source.add_argument("--schema", action="store_true", help="print its inputs' JSON Schema")

    def handle(self, *args: Any, name: str, file: str, schema: bool, **options: Any) -> None:
        calculator = CALCULATORS[name]
        if schema:
            printed = calculator.input.model_json_schema()
        else:
            try:
                printed = calculator.run(_read(file)).model_dump(mode="json")
            except RecordError as error:
                raise CommandError(str(error), returncode=BAD_INPUT) from error
        self.stdout.write(json.dumps(printed, indent=2))


def _read(file: str) -> object:
    try:
        return json.loads(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
    except OSError as error:
        raise RecordError([("", f"Cannot read {file}: {error.strerror}.")]) from error
    except (ValueError, RecursionError) as error:
        raise RecordError([("", f"{file} is not a JSON file: {error}")]) from error
