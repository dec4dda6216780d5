"""500 inspectors on PostgreSQL send a foot every 30 s, while reviewers browse and print."""

import json
import os
import subprocess
import sys
from pathlib import Path

from django.urls import reverse

from benchmarks.jobs import IOWA, Job, this_installation
from benchmarks.table import Row, ms, p95
from piledriving.demo.reports import ReportWorkflow
from piledriving.models import Pile, Role, User
from piledriving.paths import data_dir
from tests.operations.scenes import session_of

INSPECTORS, REVIEWERS, FEW = 500, 10, 10
PILES = 12
SECONDS_FOR_A_FOOT, FEET = 30, 6
TARGET = 0.5


def crowd_at_work():
    reviewer = User.objects.create(username="reviewer", reviews_for="iowa", review_district="6")
    crowd = {"inspectors": [], "drafts": [], "pages": [reverse("home"), reverse("archive")]}
    for number in range(INSPECTORS):
        job = Job(IOWA)
        foundation = job.foundation(PILES, log_rows=40)
        at = {"id": foundation.pk, "uid": str(foundation.uid)}
        crowd["inspectors"].append({"session": session_of(job.inspector), "foundation": at})
        if number < FEW:
            job.project.memberships.create(user=reviewer, role=Role.GUEST)
            job.engineer.licence_number = "00000"
            job.engineer.save()
            report = ReportWorkflow(job.foundation(PILES, logged=0), job.inspector, job.engineer)
            report.sign(), report.submit()
            crowd["pages"] += [x.get_absolute_url() for x in (foundation, report.report.revision)]
            crowd["drafts"].append(reverse("foundation-pdf", args=[foundation.pk]))
    return crowd | {"reviewer": session_of(reviewer)}


def run_locust(server, crowd, *, feet):
    file = data_dir() / "crowd.json"
    file.write_text(json.dumps(crowd))
    people = len(crowd["inspectors"]) + crowd["reviewers"]
    options = {
        "locustfile": Path(__file__).with_name("locustfile.py"),
        "host": f"http://127.0.0.1:{server.port}",
        "users": people,
        "spawn-rate": people / SECONDS_FOR_A_FOOT,  # So that the feet are spread out.
        "run-time": feet * SECONDS_FOR_A_FOOT,
        "stop-timeout": 60,
        "loglevel": "ERROR",
    }
    command = [sys.executable, "-m", "locust", "--headless", "--only-summary"]
    command += [f"--{name}={value}" for name, value in options.items()]
    done = subprocess.run(command, env=os.environ | {"CROWD": str(file)}, capture_output=True)
    seen = json.loads(file.read_text())
    assert "timings" in seen, done.stderr.decode()
    assert b"Traceback" not in done.stderr, done.stderr.decode()
    return seen


def lost_or_doubled(confirmed):
    """How many piles are not stored just as their inspectors were told."""
    stored = {
        str(pile.uid): ([row.depth for row in pile.driving_records.all()], pile.version)
        for pile in Pile.objects.filter(uid__in=confirmed).prefetch_related("driving_records")
    }
    return sum(
        stored.get(uid) != (list(range(1, told["rows"] + 1)), told["saves"])
        for uid, told in confirmed.items()
    )


def measure():
    crowd = crowd_at_work()
    with this_installation().serve() as server:
        few = crowd | {"inspectors": crowd["inspectors"][-FEW:], "reviewers": 0}
        quiet = run_locust(server, few, feet=2)["timings"]
        Pile.objects.filter(number="W").delete()
        busy = run_locust(server, crowd | {"reviewers": REVIEWERS}, feet=FEET)
    timings, errors = busy["timings"], sum(busy["errors"].values())
    wrong = lost_or_doubled(busy["confirmed"])
    assert len(busy["confirmed"]) == INSPECTORS
    for error in busy["errors"]:
        print(error, file=sys.stderr)
    answers = [*timings["field"], *timings["foot"], *timings["page"]]
    yield Row(
        f"{INSPECTORS} inspectors and {REVIEWERS} reviewers, on PostgreSQL",
        f"p95 {ms(p95(answers))} of {len(answers):,} requests, and {ms(p95(timings['foot']))} to "
        f"save a foot; {len(timings['draft'])} drafts printed; {errors} errors; {wrong} piles with "
        "a row lost or doubled",
        f"p95 {ms(p95([*quiet['field'], *quiet['foot']]))} with {FEW} inspectors",
        f"p95 under {ms(TARGET)}; none; none",
        max(p95(answers), p95(timings["foot"])) < TARGET and not errors and not wrong,
    )
