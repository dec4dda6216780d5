"""`piledriving verify FILE.pdf`: is this a report that was sealed here?"""

import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection

from piledriving.models import Document
from piledriving.services.review.verification import LARGEST_FILE, Outcome, verify_pdf


class Command(BaseCommand):
    help = (
        "Say whether a PDF is genuine and current, superseded, altered or unknown. Exits 0 only "
        "for an intact seal from this installation, 1 for any other file, 2 if it cannot check."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", help="print the answer as JSON")
        parser.add_argument("--current", action="store_true", help="exit 1 if it is superseded")

    def handle(self, *args: str, file: Path, current: bool, **options: Any) -> None:
        content = _read(file)
        if Document._meta.db_table not in connection.introspection.table_names():
            raise CommandError(
                "Unknown: this installation has sealed nothing. Are PILEDRIVING_DATA and "
                "DATABASE_URL the same as the server's?"
            )
        found = verify_pdf(content)
        if options["json"]:
            facts = {label.lower(): value for label, value in found.facts}
            answer = {"outcome": found.outcome, "explanation": found.explanation, **facts}
            self.stdout.write(json.dumps(answer, indent=2))
        else:
            self.stdout.write(f"{found.outcome.label}. {found.explanation}")
            for label, value in found.facts:
                self.stdout.write(f"  {label}: {value}")
        if not found.outcome.intact or (current and found.outcome is not Outcome.CURRENT):
            raise SystemExit(1)


def _read(file: Path) -> bytes:
    try:
        with file.open("rb") as opened:
            content = opened.read(LARGEST_FILE + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.", returncode=2) from error
    if len(content) > LARGEST_FILE:
        raise CommandError(f"{file} is over {LARGEST_FILE // 2**20} MB.", returncode=2)
    return content
