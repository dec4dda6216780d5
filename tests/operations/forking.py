"""Runs a `piledriving` command in a new process that has the slow imports already loaded.

Nothing preloaded reads a setting, so each command still starts Django from its own environment.
"""

import gc
import multiprocessing
import os
import sys
import tempfile
import traceback
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from subprocess import CompletedProcess

PRELOADED = [
    __name__,
    "django.core.management",
    "django.db.migrations",
    "django.test",
    "piledriving.calculators",
    "piledriving.cli",
    "piledriving.exchange",
    "piledriving.reports.seal",
    "psycopg",
    "pytest",
    "weasyprint",
]


def run_command(arguments, *, environment, cwd):
    """What `subprocess.run` gives for `manage.py ARGUMENTS`, with its output as text."""
    arguments = [str(each) for each in arguments]
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(PRELOADED)
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, context) as pool:
        status = pool.submit(_run, arguments, environment, cwd, folder).result()
        output = [Path(folder, name).read_text() for name in ("stdout", "stderr")]
    return CompletedProcess(arguments, status, *output)


def _run(arguments, environment, cwd, folder):
    from piledriving.cli import main

    gc.freeze()
    gc.set_threshold(50_000)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(cwd)
    tempfile.tempdir = folder  # A forked process ends without running its clean-ups.
    for name in ("stdout", "stderr"):
        with Path(folder, name).open("w") as file:
            os.dup2(file.fileno(), getattr(sys, name).fileno())
    sys.argv = ["manage.py", *arguments]
    try:
        main()
    except SystemExit as leaving:
        if not isinstance(leaving.code, str):
            return leaving.code or 0
        sys.stderr.write(f"{leaving.code}\n")
        return 1
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 0
