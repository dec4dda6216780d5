"""The crowd, for locust. `benchmarks.crowd` starts it, and says in CROWD where everyone works."""

import json
import os
import random
from pathlib import Path
from uuid import uuid4

import gevent
from locust import FastHttpUser, between, events, task

FILE = Path(os.environ["CROWD"])
CROWD = json.loads(FILE.read_text())
SECONDS_FOR_A_FOOT = 30
FEET_BETWEEN_REFRESHES = 4
confirmed = {}
"""How many rows the server has said that it saved, by pile."""
timings = {}


@events.request.add_listener
def note(name, response_time, **_):
    timings.setdefault(name, []).append(response_time / 1000)


@events.quitting.add_listener
def report(environment, **_):
    errors = {f"{x.name}: {x.error}": x.occurrences for x in environment.stats.errors.values()}
    FILE.write_text(json.dumps({"confirmed": confirmed, "timings": timings, "errors": errors}))


class Person(FastHttpUser):
    abstract = True

    def sign_in(self, session):
        token = "c" * 32
        self.headers = {"Cookie": f"sessionid={session}; csrftoken={token}", "X-CSRFToken": token}

    def ask(self, name, path, body=None):
        method = "GET" if body is None else "POST"
        headers = dict(self.headers)
        return self.client.request(
            method, path, name=name, json=body, headers=headers, allow_redirects=False
        )


class Inspector(Person):
    """Makes the requests of a round of static/field/sync.js, for each foot."""

    fixed_count = len(CROWD["inspectors"])
    # Locust starts each second's people together, and a fixed pace would keep them in step.
    wait_time = between(SECONDS_FOR_A_FOOT - 5, SECONDS_FOR_A_FOOT + 5)

    def on_start(self):
        self.at = CROWD["inspectors"].pop()
        self.sign_in(self.at["session"])
        self.uid, self.version, self.base, self.sent = str(uuid4()), None, None, []
        self.log = [self.row(depth) for depth in range(1, random.randint(2, 40))]
        gevent.sleep(random.random())

    def row(self, depth):
        return {"depth": depth, "blows": 8 + depth // 4, "stroke": 6, "counted": "tapped"}

    @task
    def send_a_foot(self):
        at = self.at
        person = self.ask("field", "/field/session/").json()["person"]
        memory = {"foundations": [at["foundation"]], "submissions": self.sent[-1:]}
        self.ask("field", "/field/standing/", memory)
        log = [*self.log, self.row(len(self.log) + 1)]
        pile = {"number": "W", "date": "2006-05-24", "length": 80, "log": log}
        sending = {"format": 1, "id": str(uuid4()), "person": person, "uid": self.uid}
        sending |= {"version": self.version, "base": self.base, "pile": pile}
        address = f"/field/{at['foundation']['uid']}/submissions/"
        # One in twenty is sent twice, as when the answer is lost.
        for _ in range(1 + (random.random() < 0.05)):
            receipt = self.ask("foot", address, sending).json()
        assert receipt["outcome"] == "saved", receipt
        self.log, self.base, self.version = log, pile, receipt["version"]
        self.sent.append(sending["id"])
        confirmed[self.uid] = {"rows": len(log), "saves": len(self.sent)}
        if len(log) % FEET_BETWEEN_REFRESHES == 0:
            self.ask("field", f"/field/{at['foundation']['id']}/job/")


class Reviewer(Person):
    fixed_count = CROWD["reviewers"]
    wait_time = between(5, 15)

    def on_start(self):
        self.sign_in(CROWD["reviewer"])
        gevent.sleep(random.uniform(0, 10))

    @task(9)
    def browse(self):
        self.ask("page", random.choice(CROWD["pages"]))

    @task
    def print_a_draft(self):
        self.ask("draft", random.choice(CROWD["drafts"]))
