"""Everyday pages with 100,000 piles and 1,000,000 readings, beside a tenth of that."""

from contextlib import contextmanager
from functools import partial
from unittest import mock

from django.db import connection, connections
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.copies import copy_project
from benchmarks.jobs import MNDOT, Job, fetcher, signed_in
from benchmarks.table import Row, medians, ms
from piledriving.demo.reports import ReportWorkflow
from piledriving.models import DrivingRecord, Pile, User
from piledriving.reports.pdf import html_to_pdf
from piledriving.services.review import issuing

PROJECTS = 1000
COLUMNS = {
    "Project.county": "'County ' || (100 + n - n / 87 * 87)",
    "Revision.county": "'County ' || (100 + n - n / 87 * 87)",
    "Revision.bridge": "'Bridge ' || (10000 + n)",
    # No page measured here reads these, and they would take gigabytes.
    "Change.differences": "'[]'",
    "Snapshot.record": "''",
    "Snapshot.evaluation": "''",
    "Snapshot.sheet": "''",
}


def first_project():
    """100 piles of ten readings, in five foundations: three accepted, one in review, one open."""
    job = Job(MNDOT)
    reviewer = User.objects.create(username="reviewer", reviews_for="mndot")
    *sent, unsent = (job.foundation(20, logged=20) for _ in range(5))
    with mock.patch.object(issuing, "render_report", return_value=html_to_pdf("<html lang=en>")):
        for foundation in sent:
            walk = ReportWorkflow(foundation, job.inspector, job.engineer)
            walk.sign()
            walk.submit()
            if foundation is not sent[-1]:
                walk.accept()
    return job.inspector, reviewer, unsent


def duplicate_database():
    original = connections["default"]
    name = original.settings_dict["NAME"]
    with original.cursor() as cursor:
        if original.vendor == "postgresql":
            cursor.execute(f"CREATE DATABASE {name}_large TEMPLATE {name}")
        else:
            cursor.execute("VACUUM INTO %s", [f"{name}_large"])
    duplicate = original.copy()
    duplicate.settings_dict["NAME"] = f"{name}_large"
    return duplicate


@contextmanager
def using(database):
    before, connections["default"] = connections["default"], database
    try:
        yield
    finally:
        connections["default"] = before


def on(database, work):
    with using(database):
        work()


def queries(database, work):
    with using(database), CaptureQueriesContext(connection) as captured:
        work()
        return len(captured)


def prepare():
    """The pages by name, and the small and the large database."""
    inspector, reviewer, foundation = first_project()
    inspector, reviewer = signed_in(inspector), signed_in(reviewer)
    copy_project(1, PROJECTS // 10 - 1, replacing=COLUMNS)
    small, large = connections["default"], duplicate_database()
    with using(large):
        copy_project(PROJECTS // 10, PROJECTS - 1, replacing=COLUMNS)
        assert (Pile.objects.count(), DrivingRecord.objects.count()) == (100_000, 1_000_000)
    search = reverse("archive")
    pages = {
        "An inspector's home page": fetcher(inspector, "/"),
        "A state reviewer's home page": fetcher(reviewer, "/"),
        "The review queue": fetcher(reviewer, reverse("waiting", args=["review"])),
        "The archive's first page": fetcher(reviewer, search),
        "A search for one bridge": fetcher(reviewer, f"{search}?bridge=10042"),
        "A search by hammer and date": fetcher(reviewer, f"{search}?hammers=delmag&since=1/1/06"),
        "A foundation page": fetcher(inspector, foundation.get_absolute_url()),
    }
    return pages, small, large


def measure():
    pages, small, large = prepare()
    for name, fetch in pages.items():
        tenth, whole = medians(partial(on, small, fetch), partial(on, large, fetch), rounds=60)
        fewer, more = queries(small, fetch), queries(large, fetch)
        yield Row(
            f"{name}, 100,000 piles",
            f"{ms(whole)} ({whole / tenth:.2f}×), {more} queries",
            f"{ms(tenth)}, {fewer} queries at a tenth",
            "at most 1.3×; as many queries",
            whole <= 1.3 * tenth and more == fewer,
        )
