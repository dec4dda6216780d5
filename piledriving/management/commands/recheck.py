"""`piledriving recheck`: which signed reports would today's rules judge or pay otherwise?"""

import json
from dataclasses import asdict
from typing import Any

from django.core.management import BaseCommand, CommandParser

from piledriving.models import Revision
from piledriving.services.review.recheck import Recheck, differing, standing


class Command(BaseCommand):
    help = (
        "List every signed report whose verdicts or pay would differ under today's rules. It "
        "changes nothing. Exits 0 if none differs, and 1 if any does."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the answer as JSON")

    def handle(self, *args: str, **options: Any) -> None:
        revisions = standing(Revision.objects.all())
        found = list(differing(revisions.iterator(chunk_size=50)))
        if options["json"]:
            answer = {"checked": revisions.count(), "reports": [_as_data(x) for x in found]}
            self.stdout.write(json.dumps(answer, indent=2))
        else:
            for each in found:
                self._show(each)
            self.stdout.write(f"Signed reports: {revisions.count()}. Differing: {len(found)}.")
        if found:
            raise SystemExit(1)

    def _show(self, recheck: Recheck) -> None:
        revision = recheck.revision
        self.stdout.write(
            f"{revision.project_number}, {revision}, revision {revision.number} "
            f"({revision.get_absolute_url()})"
        )
        for each in recheck.differences:
            where = f"Pile {each.pile}" if each.pile else "Foundation"
            said = f"  {where}. {each.what}: signed as {each.signed}; today {each.today}."
            self.stdout.write(f"{said} {each.why}".rstrip())


def _as_data(recheck: Recheck) -> dict[str, Any]:
    revision = recheck.revision
    return {
        "project": revision.project_number,
        "report": str(revision),
        "revision": revision.number,
        "url": revision.get_absolute_url(),
        "differences": [asdict(each) for each in recheck.differences],
    }
