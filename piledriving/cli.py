"""The `piledriving` command: Django's management commands under the project's settings."""

import os
import sys

from django.core.management import execute_from_command_line

from piledriving.paths import make_data_dir

# These work on files alone, so they must run where the data folder cannot be made.
_NEED_NO_DATA = {"calc", "check", "convert", "pdf", "help", "version", "--help", "-h", "--version"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "piledriving.settings")
    arguments = sys.argv[1:]
    if arguments and arguments[0] not in _NEED_NO_DATA:
        try:
            make_data_dir()
        except OSError as error:
            sys.exit(
                f"Cannot make the data folder {error.filename}: {error.strerror}. "
                "Set PILEDRIVING_DATA to a folder that you can write to."
            )
    execute_from_command_line(["piledriving", *arguments])
