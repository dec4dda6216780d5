"""Backups that are encrypted, made by the running server, pruned and reported."""

import time

import pytest

from piledriving.models import BackupRun
from tests.operations import scenes


@pytest.mark.any_database
def test_the_server_makes_an_encrypted_backup_and_prunes_old_ones(new_installation, tmp_path):
    original, folder = new_installation(), tmp_path / "backups"
    folder.mkdir()
    old = [folder / f"piledriving-2020010{day}T000000Z.zip" for day in (1, 2)]
    for path in (*old, folder / "by-hand.zip"):
        path.touch()
    original.call(scenes.make_job)
    name, public = original.run("backup", "--new-key", tmp_path / "key").split()[-1].split("=")
    original.run("backup", "--new-key", tmp_path / "other-key")
    original.settings |= {name: public, "PILEDRIVING_BACKUP_FOLDER": str(folder)}
    original.settings["PILEDRIVING_BACKUP_KEEP"] = "2"

    with original.serve() as server:
        deadline = time.monotonic() + 200
        while old[0].exists():
            assert time.monotonic() < deadline, server.output
            time.sleep(0.2)
    (backup,) = folder.glob("*.age")
    assert sorted(folder.iterdir()) == [folder / "by-hand.zip", old[1], backup]
    assert b"manifest.json" not in backup.read_bytes()

    restored = new_installation()
    assert "is encrypted" in restored.attempt("restore", backup).stderr
    wrong = restored.attempt("restore", backup, "--key", tmp_path / "other-key")
    assert "does not open" in wrong.stderr
    restored.run("restore", backup, "--key", tmp_path / "key")
    piles = ("dumpdata", "piledriving.pile")
    assert restored.run(*piles) == original.run(*piles) != "[]"


def test_the_administrator_sees_the_last_success_and_a_failure(admin_client, settings):
    assert "No backup has been made" in admin_client.get("/people/").text
    BackupRun.objects.create(path="a.zip", encrypted=True, ended_at="2026-05-24T12:00Z")
    settings.BACKUP_FOLDER = "backups"
    page = admin_client.get("/people/").text
    assert "succeeded on May 24, 2026" in page
    assert "overdue" in page
    BackupRun.objects.create(path="b.zip", encrypted=True, error="No space left on device")
    assert "No space left on device" in admin_client.get("/operations/").text
