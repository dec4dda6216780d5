"""`piledriving backup -o FILE.zip`"""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from piledriving.services.backups import BackupError, schedule
from piledriving.services.backups.age import write_new_key


class Command(BaseCommand):
    help = "Write the whole installation to one ZIP file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        what = parser.add_mutually_exclusive_group(required=True)
        what.add_argument("-o", "--output", type=Path, metavar="FILE.zip")
        what.add_argument(
            "--to-folder",
            action="store_true",
            help="write to PILEDRIVING_BACKUP_FOLDER, and delete the oldest backups there",
        )
        what.add_argument(
            "--new-key", type=Path, metavar="FILE", help="only make a key for encrypting backups"
        )
        parser.add_argument(
            "--encrypt-to",
            action="append",
            metavar="PUBLIC_KEY",
            help="default: PILEDRIVING_BACKUP_PUBLIC_KEYS",
        )
        parser.add_argument(
            "--without-keys",
            action="store_true",
            help="leave out the private keys, if you keep a copy of them elsewhere",
        )

    def handle(self, *args: str, output: Path | None, without_keys: bool, **options: Any) -> None:
        if options["new_key"]:
            self._make_key(options["new_key"])
            return
        if not (output or settings.BACKUP_FOLDER):
            raise CommandError("Set PILEDRIVING_BACKUP_FOLDER, or name a file with -o.")
        keys = options["encrypt_to"] or settings.BACKUP_PUBLIC_KEYS
        path = output or schedule.scheduled_path(encrypted=bool(keys))
        try:
            manifest = schedule.logged_backup(
                path=path, with_keys=not without_keys, encrypt_to=keys
            )
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(f"Wrote {path}: {sum(manifest.rows.values()):,} rows.")
        if keys:
            self.stdout.write("It is encrypted. Nothing can open it without its private key.")
        elif manifest.keys:
            self.stdout.write(
                f"It holds the private keys ({', '.join(manifest.keys)}) and is not encrypted. "
                "Whoever has it can seal reports as this installation: keep it locked away."
            )
        if not manifest.keys:
            self.stdout.write("It holds no keys. Keep a copy of the data folder's keys/ elsewhere.")
        if settings.SUPPLIED_SECRET_KEY:
            self.stdout.write("PILEDRIVING_SECRET_KEY is not in it.")
        for old in [] if output else schedule.prune():
            self.stdout.write(f"Deleted {old}.")

    def _make_key(self, path: Path) -> None:
        try:
            public = write_new_key(path)
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.") from error
        self.stdout.write(
            f"Wrote the private key to {path}. Move it off this server, and keep two copies.\n"
            f"PILEDRIVING_BACKUP_PUBLIC_KEYS={public}"
        )
