"""Projects to measure on, stored through the app's own services."""

import os
from itertools import count
from pathlib import Path

from django.test import Client
from django.urls import reverse

from piledriving.models import Role, User
from piledriving.paths import data_dir
from piledriving.record_file import changed
from piledriving.services.foundations import create_foundation
from piledriving.services.projects import create_project
from tests.examples import example
from tests.operations.installation import Installation
from tests.reports.records import log, pile

IOWA, MNDOT = "iowa-steel-diesel", "mndot-asd-h-pile"


class Job:
    """A project, with an inspector and an engineer of its own."""

    _numbers = count(1)

    def __init__(self, name):
        self.name, source, number = name, example(name), next(self._numbers)
        self.inspector = User.objects.create(username=f"inspector{number}")
        self.engineer = User.objects.create(username=f"engineer{number}")
        self.project = create_project(
            actor=self.engineer,
            agency=source.agency,
            units=source.units,
            details=changed(source.project, district="6"),
            role=Role.ENGINEER,
        )
        self.project.memberships.create(user=self.inspector, role=Role.INSPECTOR)

    def foundation(self, piles, *, logged=1, log_rows=9):
        """Every pile has a final reading, and the first `logged` have a log too."""
        rows = [pile(n + 1, log=log(log_rows if n < logged else 0)) for n in range(piles)]
        settings = {"name": f"Pier {self.project.foundations.count() + 1}"}
        source = example(self.name, foundation=settings, piles=rows)
        return create_foundation(actor=self.engineer, project=self.project, source=source)


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def fetcher(client, address):
    def fetch():
        response = client.get(address)
        assert response.status_code == 200, (address, response.status_code)
        return response

    return fetch


class Retyping:
    """What the entry screen sends each time that the last pile's set is typed afresh."""

    def __init__(self, foundation):
        self.pile = foundation.piles.last()
        self.address = reverse("pile-rows", args=[foundation.pk, self.pile.uid])
        self.version = self.pile.version

    def request(self):
        typed = {"number": self.pile.number, "date": "5/24/06", "length": "42", "cutoff": ".4"}
        typed |= {"stroke": "7", "set": f".{300 + self.version % 100}"}
        return {"rows": {"pile": typed}, "version": self.version, "save": True, "summary": True}

    def confirm(self, reply):
        assert reply.get("version") == self.version + 1, reply
        self.version += 1


def this_installation():
    return Installation(data_dir(), os.environ["DATABASE_URL"])


def peak_megabytes(server):
    """The most memory that any one of a server's processes has held."""

    def family(pid):
        yield pid
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from family(child)

    def peak(pid):
        return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    return max(map(peak, family(server.process.pid)))
