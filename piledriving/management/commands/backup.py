"""`piledriving backup -o FILE.zip`"""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from piledriving.services.backups import BackupError, write_backup


class Command(BaseCommand):
    help = "Write the whole installation to one ZIP file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE.zip")
        parser.add_argument(
            "--without-keys",
            action="store_true",
            help="leave out the private keys, if you keep a copy of them elsewhere",
        )

    def handle(self, *args: str, output: Path, without_keys: bool, **options: Any) -> None:
        try:
            manifest = write_backup(path=output, with_keys=not without_keys)
        except BackupError as error:
            raise CommandError(error) from error
        except OSError as error:
            raise CommandError(f"Cannot write {output}: {error.strerror}.") from error
        self.stdout.write(f"Wrote {output}: {sum(manifest.rows.values()):,} rows.")
        if manifest.keys:
            self.stdout.write(
                f"It holds the private keys ({', '.join(manifest.keys)}) and is not encrypted. "
                "Whoever has it can seal reports as this installation: keep it locked away."
            )
        else:
            self.stdout.write("It holds no keys. Keep a copy of the data folder's keys/ elsewhere.")
        if settings.SUPPLIED_SECRET_KEY:
            self.stdout.write("PILEDRIVING_SECRET_KEY is not in it.")
