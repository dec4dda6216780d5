"""The `piledriving` command: Django's management commands under the project's settings."""

import os
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from piledriving import __version__
from piledriving.paths import make_data_dir

# These work on files alone, so they must run where the data folder cannot be made.
_NEED_NO_DATA = {"calc", "check", "convert", "pdf", "help", "--help", "-h"}


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in (["--version"], ["version"]):
        sys.stdout.write(f"piledriving {__version__}\n")
        return
    _load_settings()
    if arguments and arguments[0] not in _NEED_NO_DATA:
        _prepare_data_dir()
    try:
        execute_from_command_line(["piledriving", *arguments])
    except OperationalError as error:
        if "--traceback" in arguments:
            raise
        sys.exit(
            f"The database cannot be used: {str(error).strip()}\n"
            "Check DATABASE_URL (or PILEDRIVING_DATA for SQLite), and that the disk has room. "
            "After an upgrade, run `piledriving migrate`."
        )


def _load_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "piledriving.settings")
    try:
        _ = settings.INSTALLED_APPS
    except (ImproperlyConfigured, ValueError) as error:
        sys.exit(f"A setting is wrong. {error}")


def _prepare_data_dir() -> None:
    try:
        make_data_dir()
    except OSError as error:
        sys.exit(
            f"Cannot make the data folder {error.filename}: {error.strerror}. "
            "Set PILEDRIVING_DATA to a folder that you can write to."
        )
