"""Crowds, crashes, a lost database and a full disk, against real server processes."""

import os
import subprocess
import tempfile
import time
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from threading import Barrier

import pytest
from django.db import connection

from tests.operations import scenes
from tests.operations.crew import crew_of, log_of, submit
from tests.operations.installation import Installation, Visitor
from tests.postgres import Postgres

PARTS = ("steps", "revisions", "snapshots", "enclosures", "whole_documents")
UNSENT = {"state": "signed", **dict.fromkeys(PARTS, 0)}
SENT = {"state": "submitted", **dict.fromkeys(PARTS, 1)}


def test_fifty_inspectors_write_at_once(installation):
    job = installation.call(scenes.make_job, foundations=5, inspectors=50)
    start, rows = Barrier(50), 5

    with installation.serve() as server, ThreadPoolExecutor(100) as pool:

        def work(logger):
            start.wait()
            for _ in range(rows):
                # Twice at once, as when a slow server makes someone press the button again.
                repeat = pool.submit(logger.send_next_row)
                first = logger.send_next_row()
                assert repeat.result().json() == first.json()
                logger.confirm(first)

        crew = crew_of(job, server)
        list(pool.map(work, crew))
        assert "Traceback" not in server.output

    assert installation.call(scenes.logs) == {logger.number: log_of(rows) for logger in crew}


def test_killing_the_server_during_saves_loses_no_confirmed_row(installation):
    job = installation.call(scenes.make_job, foundations=2, inspectors=8)
    crew = crew_of(job, None)

    def work(logger):
        with suppress(OSError, HTTPException):
            while True:
                logger.log_row()

    for target in (3, 6, 9):
        with ThreadPoolExecutor(len(crew)) as pool, installation.serve() as server:
            for logger in crew:
                logger.server = server
            working = [pool.submit(work, logger) for logger in crew]
            while min(logger.confirmed for logger in crew) < target:
                assert not [each.result() for each in working if each.done()]
                time.sleep(0.01)
        assert not any(each.exception() for each in working)

        stored = installation.call(scenes.logs)
        for logger in crew:
            # The row in flight is there whole or not at all; the next round sends it again.
            assert stored[logger.number] in (log_of(logger.confirmed), log_of(logger.confirmed + 1))


def test_a_death_at_any_write_leaves_no_half_signed_report(installation):
    installation.call(scenes.make_job, signed=1)
    *interrupted, committed = installation.call(scenes.submit_and_die_at_each_write)
    assert len(interrupted) >= len(PARTS)
    assert all(state == UNSENT for state in interrupted)
    assert committed == SENT


def test_killing_the_server_during_signing_loses_no_confirmed_report(installation):
    job = installation.call(scenes.make_job, foundations=5, signed=5)

    with ThreadPoolExecutor(5) as pool, installation.serve() as server:
        engineer = Visitor(server, session=job["engineer"])
        signing = {pk: pool.submit(submit, engineer, pk) for pk in job["foundations"]}
        wait(signing.values(), return_when=FIRST_COMPLETED)

    confirmed = [pk for pk, each in signing.items() if not each.exception()]
    states = {int(pk): state for pk, state in installation.call(scenes.reports).items()}
    assert confirmed
    assert all(states[pk] == SENT for pk in confirmed)
    assert all(state in (SENT, UNSENT) for state in states.values())

    with installation.serve() as engineer.server:
        for pk in (pk for pk, state in states.items() if state == UNSENT):
            submit(engineer, pk)
    assert list(installation.call(scenes.reports).values()) == [SENT] * 5


def test_a_database_restart_is_explained_and_then_forgotten(postgres, installation):
    job = installation.call(scenes.make_job)
    with installation.serve() as server:
        [logger] = crew_of(job, server)
        for _ in range(10):
            logger.log_row()

        postgres.stop()
        try:
            refused, page, health = logger.send_next_row(), logger.get("/"), logger.get("/health/")
        finally:
            postgres.start()
        assert (refused.status, page.status, health.status) == (503, 503, 503)
        assert "database is not answering" in refused.json()["detail"]
        assert "database is not answering" in page.text

        for _ in range(10):
            logger.log_row()
    assert installation.call(scenes.logs) == {logger.number: log_of(20)}


@pytest.fixture
def small_disk():
    with tempfile.TemporaryDirectory() as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=128m", "tmpfs", folder]
        if os.geteuid() != 0 or subprocess.run(mount, capture_output=True).returncode:
            pytest.skip("needs the right to mount a small file system")
        yield Path(folder)
        subprocess.run(["umount", "--lazy", folder], check=True)


@pytest.fixture
def cramped(small_disk):
    """An installation whose database is on the small disk."""
    if connection.vendor == "postgresql":
        with Postgres(inside=small_disk) as server:
            yield Installation(small_disk / "data", server.new_database())
    else:
        yield Installation(small_disk / "data")


def test_a_full_disk_is_explained_and_loses_nothing(cramped, small_disk):
    job = cramped.call(scenes.make_job)
    with cramped.serve() as server:
        [logger] = crew_of(job, server)
        logger.log_row()

        ballast = small_disk / "ballast"
        with suppress(OSError), ballast.open("wb", buffering=0) as file:
            while file.write(bytes(4096)):
                pass
        # Saves go on until the room that the database had already claimed is used up.
        while (reply := logger.send_next_row()).status == 200:
            logger.confirm(reply)
        assert reply.status == 507, reply.text
        assert "disk is full" in reply.json()["detail"]
        health = Visitor(server).get("/health/")
        assert (health.status, health.json()) == (503, {"status": "disk full"})

        backup = cramped.attempt("backup", "-o", small_disk / "backup.zip")
        assert backup.returncode == 1
        assert "Traceback" not in backup.stderr
        assert not list(small_disk.glob("*backup*"))

        ballast.unlink()
        assert Visitor(server).get("/health/").status == 200
        logger.log_row()
    assert cramped.call(scenes.logs) == {logger.number: log_of(logger.confirmed)}
