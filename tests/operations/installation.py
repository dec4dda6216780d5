"""A real installation, run through its command and used over HTTP as a browser would."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPMessage
from http.cookies import SimpleCookie
from pathlib import Path
from tempfile import NamedTemporaryFile
from urllib.parse import urlencode

from tests.operations.forking import run_command

ROOT = Path(__file__).resolve().parents[2]
MANAGE = (sys.executable, ROOT / "manage.py")


@dataclass
class Installation:
    data: Path
    database_url: str = ""
    settings: dict[str, str] = field(default_factory=dict)
    command: tuple = MANAGE
    cwd: Path = ROOT

    @property
    def environment(self):
        left_out = ("DJANGO_", "PILEDRIVING_", "PYTHONDONTWRITEBYTECODE")
        inherited = {
            name: value for name, value in os.environ.items() if not name.startswith(left_out)
        }
        own = {"PILEDRIVING_DATA": str(self.data), "DATABASE_URL": self.database_url}
        return inherited | own | self.settings

    def attempt(self, *arguments):
        if self.command == MANAGE:
            return run_command(arguments, environment=self.environment, cwd=self.cwd)
        return subprocess.run(
            [*self.command, *arguments],
            env=self.environment,
            cwd=self.cwd,
            capture_output=True,
            text=True,
            timeout=600,
        )

    def run(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def call(self, function, **arguments):
        """Run a module-level function inside this installation; JSON goes in and comes out."""
        code = (
            f"import json, {function.__module__} as module; "
            f"print(json.dumps(module.{function.__name__}(**{arguments!r}), default=str))"
        )
        return json.loads(self.run("shell", "--no-imports", "-c", code).splitlines()[-1])

    @contextmanager
    def serve(self, *arguments, workers=2):
        with NamedTemporaryFile("a") as log:
            process = subprocess.Popen(
                [
                    *self.command,
                    *(arguments or ["serve"]),
                    "--port",
                    "0",
                    "--workers",
                    str(workers),
                ],
                env=self.environment,
                cwd=self.cwd,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
            server = Server(process, Path(log.name))
            try:
                server.wait_until_ready()
                yield server
            finally:
                server.kill()


class Server:
    def __init__(self, process, log):
        self.process = process
        self._log = log

    @property
    def output(self):
        return self._log.read_text()

    def wait_until_ready(self):
        deadline = time.monotonic() + 300
        while not (address := re.search(r"Serving on http://127.0.0.1:(\d+)/", self.output)):
            assert self.process.poll() is None, self.output
            assert time.monotonic() < deadline, self.output
            time.sleep(0.1)
        self.port = int(address[1])
        assert Visitor(self).get("/health/").status == 200, self.output

    def processes(self):
        """The ids of the server, its workers and their children. Needs Linux."""
        found = [self.process.pid]
        for pid in found:
            for children in Path(f"/proc/{pid}/task").glob("*/children"):
                found += map(int, children.read_text().split())
        return found

    @contextmanager
    def printer_paused(self):
        """Hold still the processes that lay out this server's PDFs."""
        commands = {pid: Path(f"/proc/{pid}/cmdline").read_text() for pid in self.processes()}
        printers = [pid for pid, command in commands.items() if "spawn_main" in command]
        for pid in printers:
            os.kill(pid, signal.SIGSTOP)
        try:
            yield
        finally:
            for pid in printers:
                os.kill(pid, signal.SIGCONT)

    def kill(self):
        """Stop the server and its workers with no chance to tidy up."""
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


@dataclass
class Reply:
    status: int
    headers: HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    def json(self):
        return json.loads(self.body)


class Visitor:
    """Keeps cookies, sends the CSRF token, and follows no redirect."""

    def __init__(self, server, *, session=None, headers=None):
        self.server = server
        self.cookies = {"sessionid": session} if session else {}
        self.headers = headers or {}

    def get(self, path, **headers):
        return self._send("GET", path, None, headers)

    def post(self, path, form, **headers):
        content_type = {"Content-Type": "application/x-www-form-urlencoded"}
        return self._send("POST", path, urlencode(form, doseq=True), content_type | headers)

    def post_json(self, path, data):
        return self._send("POST", path, json.dumps(data), {"Content-Type": "application/json"})

    def _send(self, method, path, body, headers):
        token = self.cookies.setdefault("csrftoken", "c" * 32)
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        connection = HTTPConnection("127.0.0.1", self.server.port, timeout=180)
        try:
            headers = {"Cookie": cookies, "X-CSRFToken": token} | self.headers | headers
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        finally:
            connection.close()
        for header in reply.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: item.value for name, item in SimpleCookie(header).items()}
        return reply
