"""Run the benchmarks, and print the table for docs/performance.md."""

import argparse
import importlib
import multiprocessing
import os
import platform
import sqlite3
import sys
import tempfile
from contextlib import nullcontext

from benchmarks.table import HEADER
from tests.postgres import Postgres

# Each is a module here with a `measure()` that yields Rows.
TOPICS = [
    *("pages", "scale", "reports", "printing", "archive"),
    *("load", "crowd", "field", "listening", "imports"),
]
ALWAYS_ON_POSTGRESQL = {"crowd"}


def run(topic, data, database_url):
    """Measure one topic in this process, on a new installation with the real settings."""
    for name in [name for name in os.environ if name.startswith(("PILEDRIVING_", "EMAIL_"))]:
        del os.environ[name]
    os.environ.update(
        DJANGO_SETTINGS_MODULE="piledriving.settings",
        DATABASE_URL=database_url,
        PILEDRIVING_DATA=data,
        PILEDRIVING_HOSTS="testserver",
        PILEDRIVING_LOG_LEVEL="WARNING",
    )
    import django
    from django.core.management import call_command

    django.setup()
    call_command("migrate", verbosity=0)
    for row in importlib.import_module(f"benchmarks.{topic}").measure():
        print(row, flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(TOPICS))
    parser.add_argument("--postgres", action="store_true", help="use a throwaway PostgreSQL")
    options = parser.parse_args()
    if unknown := set(options.topics) - set(TOPICS):
        parser.error(f"no such topic: {', '.join(sorted(unknown))}")

    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    print(
        f"{len(os.sched_getaffinity(0))} {platform.machine()} cores, {memory:.0f} GiB, "
        f"Python {platform.python_version()}, "
        f"{'PostgreSQL' if options.postgres else f'SQLite {sqlite3.sqlite_version}'}; "
        f"load average at the start {os.getloadavg()[0]:.1f}.\n\n{HEADER}",
        flush=True,
    )
    failed = []
    for topic in options.topics or TOPICS:
        postgres = options.postgres or topic in ALWAYS_ON_POSTGRESQL
        with (
            Postgres(durable=True) if postgres else nullcontext() as server,
            tempfile.TemporaryDirectory(prefix="piledriving-benchmark-") as data,
        ):
            arguments = (topic, data, server.new_database() if server else "")
            process = multiprocessing.get_context("fork").Process(target=run, args=arguments)
            process.start()
            process.join()
        if process.exitcode:
            failed.append(topic)
    if failed:
        sys.exit(f"Could not measure: {', '.join(failed)}")


if __name__ == "__main__":
    main()
