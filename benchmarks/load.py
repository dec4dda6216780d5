"""Saving readings on a real server, idle and while it makes four PDFs at once without pause."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event

from django.urls import reverse

from benchmarks.jobs import IOWA, Job, Retyping, this_installation
from benchmarks.table import Row, ms, p95, seconds
from tests.operations.installation import Visitor
from tests.operations.scenes import session_of

PRINTERS = 4
SAVES = 150
PAUSE = 0.05


def measure():
    job = Job(IOWA)
    typing, printed = Retyping(job.foundation(40)), job.foundation(25)
    done = Event()

    installation = replace(this_installation(), settings={"PILEDRIVING_KEEP_DRAFTS": "false"})
    with installation.serve() as server, ThreadPoolExecutor(PRINTERS) as pool:
        inspector = Visitor(server, session=session_of(job.inspector))

        def save():
            typing.confirm(inspector.post_json(typing.address, typing.request()).json())

        def timings():
            for _ in range(SAVES):
                time.sleep(PAUSE)
                yield seconds(save)

        def keep_printing():
            made = 0
            while not done.is_set():
                reply = inspector.get(reverse("foundation-pdf", args=[printed.pk]))
                assert reply.body.startswith(b"%PDF")
                made += 1
            return made

        idle = p95(timings())
        printers = [pool.submit(keep_printing) for _ in range(PRINTERS)]
        try:
            busy = p95(timings())
        finally:
            done.set()
        made = sum(printer.result() for printer in printers)

    yield Row(
        "Saving a reading while four PDFs are being made",
        f"p95 {ms(busy)}; {made} PDFs made meanwhile",
        f"p95 {ms(idle)} on an idle server",
        "p95 under 250 ms",
        busy < 0.25,
    )
