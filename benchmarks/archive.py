"""Downloading a project of 200 sealed reports from a real server, beside one of 20."""

import io
from unittest import mock
from zipfile import ZipFile

from django.urls import reverse

from benchmarks.jobs import IOWA, Job, peak_megabytes, this_installation
from benchmarks.table import Row, medians, ms
from piledriving.demo.reports import ReportWorkflow
from piledriving.reports import render_report
from piledriving.services.records import evaluation_of
from piledriving.services.review import issuing
from tests.operations.installation import Visitor
from tests.operations.scenes import session_of

PILES = 12
MOST_MEGABYTES = 400


def project_of(reports):
    """Each report is sealed on its own, but they share one layout, which saves minutes."""
    job = Job(IOWA)
    foundations = [job.foundation(PILES, logged=0) for _ in range(reports)]
    pdf = render_report(evaluation_of(foundations[0]))
    with mock.patch.object(issuing, "render_report", return_value=pdf):
        for foundation in foundations:
            walk = ReportWorkflow(foundation, job.inspector, job.engineer)
            walk.sign()
            walk.submit()
    return job


def downloader(server, job):
    visitor = Visitor(server, session=session_of(job.inspector))
    return lambda: visitor.get(reverse("project-archive", args=[job.project.pk])).body


def measure():
    jobs = project_of(20), project_of(200)
    with this_installation().serve() as server:
        downloads = [downloader(server, job) for job in jobs]
        tenth, whole = medians(*downloads, rounds=3)
        archive = downloads[1]()
        megabytes = peak_megabytes(server)
    assert sum(name.endswith(".pdf") for name in ZipFile(io.BytesIO(archive)).namelist()) == 200
    yield Row(
        f"A 200-report project archive ({len(archive) / 1e6:.0f} MB)",
        f"{ms(whole)} ({whole / tenth:.1f}×), {megabytes:.0f} MB",
        f"{ms(tenth)} at a tenth of the size",
        f"about 10× (at most 12×); under {MOST_MEGABYTES} MB",
        whole <= 12 * tenth and megabytes < MOST_MEGABYTES,
    )
