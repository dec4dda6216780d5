"""A throwaway PostgreSQL server. `python -m tests.postgres COMMAND...` runs a command on one."""

import os
import pwd
import shutil
import signal
import subprocess
import sys
import tempfile
from itertools import count
from pathlib import Path
from urllib.parse import quote

import psycopg


def find_programs():
    """The folder of PostgreSQL's server programs, which Debian keeps off PATH."""
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    found = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    if newest := max(found, key=lambda path: float(path.parts[-3]), default=None):
        return newest.parent
    raise FileNotFoundError("PostgreSQL's server is not installed. Run scripts/setup.")


class Postgres:
    """A server that listens only on a socket in its own private folder."""

    def __init__(self, *, durable=False, inside=None):
        self.durable, self.inside = durable, inside
        self._numbers = count(1)
        # PostgreSQL refuses to run as root.
        nobody = pwd.getpwnam("nobody")
        self.owner = {"user": nobody.pw_uid, "group": nobody.pw_gid} if os.geteuid() == 0 else {}

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="piledriving-pg-", dir=self.inside))
        try:
            if self.owner:
                shutil.chown(self.folder, **self.owner)
            self._run("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync")
            self.start()
        except BaseException:
            shutil.rmtree(self.folder)
            raise
        return self

    def __exit__(self, *error):
        if (self.folder / "data" / "postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        options = f"-c listen_addresses= -k {self.folder} -c fsync={self.durable}"
        self._run("pg_ctl", "start", "-w", "-l", self.folder / "log", "-o", options)

    def stop(self):
        """Stop at once, as a crash would."""
        self._run("pg_ctl", "stop", "-w", "-m", "immediate")

    def url(self, database="postgres"):
        return f"postgres://postgres@/{database}?host={quote(str(self.folder))}"

    def new_database(self):
        """Make an empty database and return its DATABASE_URL."""
        name = f"piledriving_{next(self._numbers)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def _run(self, program, *arguments):
        subprocess.run(
            [find_programs() / program, "-D", self.folder / "data", *arguments],
            cwd=self.folder,
            env={"LC_ALL": "C.UTF-8" if sys.platform == "linux" else "en_US.UTF-8"},
            stdout=subprocess.DEVNULL,
            check=True,
            **self.owner,
        )


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    with Postgres() as server:
        environment = os.environ | {"DATABASE_URL": server.new_database()}
        sys.exit(subprocess.call(sys.argv[1:], env=environment))
