"""`piledriving pdf` beside the first release's, and printing an unchanged draft again."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from django.urls import reverse

from benchmarks.jobs import IOWA, Job, fetcher, signed_in
from benchmarks.table import Row, ms, seconds
from piledriving.paths import data_dir
from piledriving.record_file import as_json
from tests.examples import example
from tests.operations.installation import ROOT
from tests.reports.records import log, pile

FIRST_RELEASE = "50df0c5b9bf2cfebb0078397dee0c49900f1758e"
ROUNDS = 3
MOST_MEGABYTES = 400


def first_release(folder):
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def print_with(source, record):
    """(seconds, the peak megabytes of its largest process) for one run of the command."""
    command = [sys.executable, "manage.py", "pdf", record, "-o", record.with_suffix(".pdf")]
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=source, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, source
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def command():
    record = Path(data_dir(), "record.json")
    record.write_text(as_json(example(IOWA, piles=[pile(n + 1, log=log(60)) for n in range(30)])))
    sources = (ROOT, first_release(data_dir() / "first-release"))
    now, then = zip(*([print_with(x, record) for x in sources] for _ in range(ROUNDS)), strict=True)
    taken, before = (median(time for time, _ in runs) for runs in (now, then))
    peak, peak_before = (max(megabytes for _, megabytes in runs) for runs in (now, then))
    return Row(
        "`piledriving pdf` on 30 piles of 60 log rows",
        f"{taken:.1f} s ({taken / before:.2f}×), {peak:.0f} MB",
        f"{before:.1f} s, {peak_before:.0f} MB: the first release",
        f"at most 0.6×; under {MOST_MEGABYTES} MB",
        taken <= 0.6 * before and peak < MOST_MEGABYTES,
    )


def reprinting():
    job = Job(IOWA)
    client = signed_in(job.inspector)
    drafts = [reverse("foundation-pdf", args=[job.foundation(25).pk]) for _ in range(6)]
    # The first also loads the libraries, so it is left out.
    _, *timings = ([seconds(fetcher(client, each)) for _ in range(2)] for each in drafts)
    first, again = map(median, zip(*timings, strict=True))
    return Row(
        "Printing an unchanged 25-pile draft again",
        f"{ms(again)} ({again / first:.2f}×)",
        f"{ms(first)}: the first print",
        "at most 0.1×",
        again <= 0.1 * first,
    )


def measure():
    yield command()
    yield reprinting()
