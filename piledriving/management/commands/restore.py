"""`piledriving restore FILE.zip`"""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from piledriving.paths import keys_dir
from piledriving.services.backups import BackupError, restore_backup


class Command(BaseCommand):
    help = "Fill an empty installation from a backup, on either database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE.zip")
        parser.add_argument(
            "--key", type=Path, metavar="FILE", help="the private key of an encrypted backup"
        )

    def handle(self, *args: str, file: Path, **options: Any) -> None:
        try:
            manifest = restore_backup(path=file, key_file=options["key"])
        except BackupError as error:
            raise CommandError(error) from error
        except OSError as error:
            raise CommandError(f"Cannot restore {file}: {error}") from error
        self.stdout.write(
            f"Restored {sum(manifest.rows.values()):,} rows "
            f"from the backup of {manifest.made_at:%Y-%m-%d %H:%M %Z}."
        )
        if manifest.keys:
            self.stdout.write(f"Its keys are in {keys_dir()}. Restart any server that is running.")
        else:
            self.stdout.write(
                f"It holds no keys. Before starting the server, copy yours to {keys_dir()}, or "
                "make new ones with `piledriving seal --replace-lost`."
            )
