import os
import socket
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psycopg
import pytest

from piledriving import paths
from tests.operations import scenes
from tests.operations.installation import ROOT, Installation, Visitor
from tests.postgres import find_programs

PRODUCTION = {"PILEDRIVING_URL": "https://piles.example.org"}


def test_the_deployment_check_is_clean_in_production_settings_only(installation):
    check = ("check", "--deploy", "--fail-level", "WARNING")
    assert "Set PILEDRIVING_URL" in installation.attempt(*check).stderr
    installation.settings = PRODUCTION
    assert "no issues (0 silenced)" in installation.run(*check)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"PILEDRIVING_URL": "piles.example.org"}, "such as https://"),
        ({"PILEDRIVING_SECRET_KEY": "secret"}, "shorter than 50"),
        ({"PILEDRIVING_DEBUG": "1", **PRODUCTION}, "Unset PILEDRIVING_DEBUG"),
        ({"PILEDRIVING_TIME_ZONE": "Iowa"}, "timezone setting: Iowa"),
        ({"PILEDRIVING_DATA": "/dev/null/data"}, "Set PILEDRIVING_DATA"),
        ({"PILEDRIVING_TIMESTAMP_URL": "time.example.org"}, "address of a timestamp service"),
        ({"DATABASE_URL": "mysql://localhost/piles"}, "DATABASE_URL must look like"),
        ({"DATABASE_URL": "postgres://user@/piles?host=/dev/null"}, "Check DATABASE_URL"),
    ],
)
def test_a_wrong_setting_stops_the_server_and_says_why(tmp_path, settings, words):
    result = Installation(tmp_path, settings=settings).attempt("serve", "--port", "0")
    assert result.returncode == 1
    assert words in result.stderr
    assert "Traceback" not in result.stderr


def test_a_busy_port_is_named(installation):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        result = installation.attempt("serve", "--port", str(port))
    assert f"Cannot listen on 127.0.0.1:{port}" in result.stderr


def test_two_servers_can_start_together_on_an_empty_database(installation):
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        for server in pool.map(stack.enter_context, [installation.serve(), installation.serve()]):
            assert "create the administrator" in server.output
            assert Visitor(server).get("/static/site.css").status == 200


def test_racing_processes_agree_on_a_private_key(tmp_path, monkeypatch):
    monkeypatch.setenv("PILEDRIVING_DATA", str(tmp_path / "data"))

    def lose_the_race():
        paths.read_or_create_key("key", lambda: b"first")
        return b"second"

    assert paths.read_or_create_key("key", lose_the_race) == b"first"
    [key] = paths.keys_dir().iterdir()
    assert stat.S_IMODE(key.stat().st_mode) == 0o600


def test_the_compose_files_database_role_is_no_superuser(postgres, tmp_path):
    environment = os.environ | {"POSTGRES_PASSWORD": "it's a secret"}
    psql = [find_programs() / "psql", "-v", "ON_ERROR_STOP=1", "-At", postgres.url()]
    subprocess.run([*psql, "-f", ROOT / "deploy/database.sql"], env=environment, check=True)
    assert "./deploy/database.sql:" in (ROOT / "docker-compose.yml").read_text()

    url = postgres.url("piledriving").replace("//postgres@", "//piledriving@")
    installation = Installation(tmp_path, url)
    installation.call(scenes.make_job)
    installation.run("backup", "-o", tmp_path / "a.zip")
    with psycopg.connect(url) as database:
        asked = "SELECT rolsuper OR rolcreaterole FROM pg_roles WHERE rolname = current_user"
        assert database.execute(asked).fetchone() == (False,)
