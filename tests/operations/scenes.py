"""Records to work on, and ways to look at them. `Installation.call` runs these inside one."""

import hashlib
import os
import signal
from contextlib import suppress
from itertools import count

from django.core import serializers
from django.core.management import call_command
from django.db import IntegrityError, connection, connections, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.test import Client

from piledriving import models
from piledriving.demo.reports import ReportWorkflow
from piledriving.models import Role, User
from piledriving.services.attachments import attach_analyzer_report
from piledriving.services.foundations import create_foundation
from piledriving.services.projects import create_project
from piledriving.services.records import stored_piles
from piledriving.services.review.verification import verify_pdf
from tests.examples import example, example_data
from tests.people import make_user

ATTACHMENT = b"%PDF-1.4 an analyzer's report \x00\xff"


def session_of(user):
    client = Client()
    client.force_login(user)
    return client.cookies["sessionid"].value


def make_job(*, foundations=1, inspectors=1, signed=0, submitted=0):
    """A Mn/DOT project with one pile in each foundation. The first so many are signed or sent."""
    call_command("migrate", verbosity=0)
    engineer = make_user("engineer", licence_number="00000")
    crew = [User.objects.create(username=f"inspector-{n}") for n in range(inspectors)]
    name = "mndot-asd-h-pile"
    source = example(name, piles=example_data(name)["piles"][-1:])
    project = create_project(
        actor=engineer,
        agency=source.agency,
        units=source.units,
        details=source.project,
        role=Role.ENGINEER,
    )
    for inspector in crew:
        project.memberships.create(user=inspector, role=Role.INSPECTOR)

    made = []
    for number in range(foundations):
        settings = source.foundation.model_copy(update={"name": f"Pier {number} – süd"})
        record = source.model_copy(update={"foundation": settings})
        foundation = create_foundation(actor=engineer, project=project, source=record)
        _attach(crew[0], foundation)
        walk = ReportWorkflow(foundation, crew[0], engineer)
        if number < signed:
            walk.sign()
        if number < submitted:
            walk.submit()
        made.append(foundation.pk)
    return {
        "foundations": made,
        "inspectors": [session_of(inspector) for inspector in crew],
        "engineer": session_of(engineer),
    }


def _attach(actor, foundation):
    [stored] = stored_piles(foundation.piles.all())
    attach_analyzer_report(
        actor=actor,
        row=foundation.piles.get(),
        pile=stored.pile,
        version=stored.version,
        filename="analyzer.pdf",
        content=ATTACHMENT,
    )


def logs():
    """Each pile's version, entries in the history, and logged depths, by its number."""
    return {
        pile.number: {
            "version": pile.version,
            "changes": models.Change.objects.filter(pile_uid=pile.uid).count(),
            "depths": list(pile.driving_records.values_list("depth", flat=True)),
        }
        for pile in models.Pile.objects.filter(number__startswith="W")
    }


def reports():
    """All that submitting writes, by foundation."""

    def parts(report):
        documents = models.Document.objects.filter(revision__report=report)
        return {
            "state": report.state,
            "steps": report.steps.filter(action="submitted").count(),
            "revisions": report.revisions.count(),
            "snapshots": models.Snapshot.objects.filter(revision__report=report).count(),
            "enclosures": models.Enclosure.objects.filter(revision__report=report).count(),
            "whole_documents": sum(
                hashlib.sha256(each.content).hexdigest() == each.sha256 for each in documents
            ),
        }

    return {report.foundation_id: parts(report) for report in models.Report.objects.all()}


def migrate_as_a_later_version():
    MigrationRecorder(connection).record_applied("piledriving", "9999_later")


def document_codes():
    return list(models.Document.objects.values_list("code", flat=True))


def everything():
    """Every row of the app, read by Django's serializer and so not by the backup's own code."""
    app = models.Project._meta.app_config
    return {
        table.__name__: serializers.serialize("python", table._base_manager.order_by("pk"))
        for table in app.get_models()
        if table is not models.BackupRun  # The list of backups belongs to the machine.
    }


def open_everything():
    """Verify every sealed report, and visit the page of everything that has one."""
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username="engineer"))
    tables = (models.Project, models.Foundation, models.Pile, models.Report, models.Revision)
    addresses = {row.get_absolute_url() for table in tables for row in table.objects.all()}
    documents = models.Document.objects.all()
    return {
        "statuses": sorted({client.get(address).status_code for address in addresses}),
        "seals": sorted({verify_pdf(bytes(each.content)).outcome for each in documents}),
    }


def carry_on():
    """Submit the report that waits for the engineer, then try to erase the history."""
    waiting = models.Report.objects.get(state="signed")
    ReportWorkflow(waiting.foundation, None, User.objects.get(username="engineer")).submit()
    with suppress(IntegrityError):
        models.Change.objects.all().delete()
    return {
        "revisions": models.Revision.objects.count(),
        "still_append_only": models.Change.objects.exists(),
    }


def submit_and_die_at_each_write():
    """Kill a submission after its first write, then its second, and so on to its commit.

    Returns the state of the report after each death.
    """
    import weasyprint  # noqa: F401  (once, for all the children)

    walk = ReportWorkflow(
        models.Foundation.objects.get(), None, User.objects.get(username="engineer")
    )
    states = []
    while not states or states[-1]["state"] == "signed":
        connections.close_all()
        if (child := os.fork()) == 0:
            try:
                with connection.execute_wrapper(_die_after_write(len(states) + 1)):
                    walk.submit()
            finally:
                os._exit(1)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
        states.extend(reports().values())
    return states


def _die_after_write(fatal):
    writes = count(1)

    def die():
        os.kill(os.getpid(), signal.SIGKILL)

    def wrapper(execute, sql, *arguments):
        result = execute(sql, *arguments)
        if sql.startswith(("INSERT", "UPDATE", "DELETE")):
            transaction.on_commit(die)
            if next(writes) == fatal:
                die()
        return result

    return wrapper


def accept_what_was_submitted():
    """Review every report that waits for an office, and return how many there were."""
    inspector, engineer = (User.objects.get(username=x) for x in ("inspector", "engineer"))
    waiting = list(models.Report.objects.filter(state="submitted"))
    for report in waiting:
        ReportWorkflow(report.foundation, inspector, engineer, report.pile).accept()
    assert not models.Report.objects.filter(state="submitted").exists()
    return len(waiting)
