"""People at work on a real server."""

import re
from uuid import uuid4

from django.urls import reverse

from tests.operations.installation import Visitor
from tests.people import PASSWORD


class Logger(Visitor):
    """An inspector who logs a pile of their own on the entry screen, one foot at a time."""

    def __init__(self, server, *, session, foundation, number, **options):
        super().__init__(server, session=session, **options)
        self.number = f"W{number}"
        self.address = reverse("pile-rows", args=[foundation, uuid4()])
        self.confirmed = 0

    def send_next_row(self, blows="20"):
        depths = range(1, self.confirmed + 2)
        rows = {
            "pile": {"number": self.number, "length": "300"},
            "log": [{"depth": str(depth), "stroke": "6", "blows": blows} for depth in depths],
        }
        typed = {"rows": rows, "version": self.confirmed or None, "save": True}
        return self.post_json(self.address, typed)

    def confirm(self, reply):
        assert reply.status == 200, reply.text
        assert reply.json().get("version") == self.confirmed + 1, reply.text
        self.confirmed += 1

    def log_row(self):
        self.confirm(self.send_next_row())


def crew_of(job, server):
    """A logger for each of the job's inspectors, spread over its foundations."""
    foundations = job["foundations"]
    return [
        Logger(server, session=session, foundation=foundations[n % len(foundations)], number=n)
        for n, session in enumerate(job["inspectors"])
    ]


def log_of(rows):
    """What `scenes.logs` gives for a pile after so many saves."""
    return {"version": rows, "changes": rows, "depths": list(range(1, rows + 1))}


def submit(engineer, foundation):
    """Sign as the project engineer, through the signing page."""
    address = reverse("foundation-sign", args=[foundation])
    form = {
        "token": re.search(r'name="token" value="([^"]+)"', engineer.get(address).text)[1],
        "name": "Test Engineer",
        "licence_number": "00000",
        "password": PASSWORD,
    }
    reply = engineer.post(address, form)
    assert reply.status == 302, reply.text
