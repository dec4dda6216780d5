import json
import stat
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest

from tests.accounts import first_release
from tests.operations import scenes
from tests.operations.crew import crew_of, log_of


@pytest.fixture(scope="module")
def original(new_installation):
    installation = new_installation()
    installation.call(scenes.make_job, foundations=2, signed=2, submitted=1)
    return installation


@pytest.fixture(scope="module")
def backup(original):
    path = original.data.parent / "backup.zip"
    assert "holds the private keys" in original.run("backup", "-o", path)
    return path


def sealed_reports(backup, folder):
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.startswith("files/document")]
        return [archive.extract(name, folder) for name in names]


def keys_of(installation):
    return {path.name: path.read_bytes() for path in installation.data.glob("keys/*")}


def edited(backup, path, member, edit):
    with ZipFile(backup) as source, ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(name, edit(source.read(name)) if name == member else source.read(name))
    return path


def test_reports_and_attachments_are_plain_files(backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    with ZipFile(backup) as archive:
        assert archive.read("files/attachment-content/1-analyzer.pdf") == scenes.ATTACHMENT
        [report] = [name for name in archive.namelist() if name.startswith("files/document")]
        assert report.endswith("-pier-0-sud-rev1-issue1.pdf")
        assert b"/ByteRange" in archive.read(report)
        assert not [name for name in archive.namelist() if "session" in name]


@pytest.mark.parametrize("vendor", ["sqlite", "postgresql"])
def test_a_restore_is_the_same_installation(original, backup, new_installation, vendor, tmp_path):
    restored = new_installation(vendor)
    restored.run("restore", backup)

    assert restored.call(scenes.everything) == original.call(scenes.everything)
    assert keys_of(restored) == keys_of(original)
    [report] = sealed_reports(backup, tmp_path)
    assert "Genuine and current" in restored.run("verify", report)
    assert restored.call(scenes.carry_on) == {"revisions": 2, "still_append_only": True}


def test_sqlite_moves_to_postgresql(postgres, new_installation, tmp_path):
    old, new = new_installation("sqlite"), new_installation("postgresql")
    old.call(scenes.make_job, signed=1, submitted=1)
    old.run("backup", "-o", tmp_path / "move.zip")
    new.run("restore", tmp_path / "move.zip")
    assert new.call(scenes.everything) == old.call(scenes.everything)
    assert "Genuine" in new.run("verify", *sealed_reports(tmp_path / "move.zip", tmp_path))


def test_seals_verify_without_the_keys(original, installation, tmp_path):
    path = tmp_path / "keyless.zip"
    original.run("backup", "-o", path, "--without-keys")
    assert "holds no keys" in installation.run("restore", path)
    assert not keys_of(installation)
    assert "Genuine and current" in installation.run("verify", *sealed_reports(path, tmp_path))


def test_a_backup_of_a_busy_server_is_of_one_moment(new_installation, tmp_path):
    live, restored = new_installation(), new_installation()
    job = live.call(scenes.make_job, inspectors=4)
    with live.serve() as server, ThreadPoolExecutor() as pool:
        crew = crew_of(job, server)
        for logger in crew:
            logger.log_row()
        backing_up = pool.submit(live.run, "backup", "-o", tmp_path / "live.zip")

        def work(logger):
            while not backing_up.done():
                logger.log_row()

        list(pool.map(work, crew))
        backing_up.result()

    restored.run("restore", tmp_path / "live.zip")
    piles = restored.call(scenes.logs).values()
    assert len(piles) == 4
    assert all(pile == log_of(pile["version"]) for pile in piles)


def test_an_older_backup_is_brought_up_to_date(new_installation, tmp_path):
    old, new = new_installation(), new_installation()
    old.run("migrate", "piledriving", "0001")
    old.call(first_release.add_user, username="first", migration="0001_users")
    old.run("backup", "-o", tmp_path / "old.zip")

    with new.serve():
        unused_keys = keys_of(new)
    new.run("restore", tmp_path / "old.zip")

    new.run("migrate", "--check")
    assert [row["fields"]["username"] for row in new.call(scenes.everything)["User"]] == ["first"]
    assert keys_of(new) == unused_keys


def test_a_restore_never_overwrites_records(original, backup):
    assert "not empty" in original.attempt("restore", backup).stderr


def test_a_bad_backup_restores_nothing_and_a_good_one_still_can(backup, installation, tmp_path):
    def manifest(**changes):
        return "manifest.json", lambda text: json.dumps(json.loads(text) | changes)

    piles = "data/piledriving.pile.jsonl"
    cases = [
        ("later version", *manifest(version=2)),
        ("later version", *manifest(migrations=[["piledriving", "9999_future"]])),
        ("not a piledriving backup", *manifest(keys=["../elsewhere"])),
        ("has 1 rows in place of 2", piles, lambda text: text.splitlines()[0]),
        ("damaged", piles, lambda text: text.replace(b'"foundation_id":1', b'"foundation_id":9')),
    ]
    with installation.serve():
        unused_keys = keys_of(installation)
    for words, member, edit in cases:
        result = installation.attempt("restore", edited(backup, tmp_path / "bad.zip", member, edit))
        assert words in result.stderr
        assert "Traceback" not in result.stderr
    (tmp_path / "short.zip").write_bytes(backup.read_bytes()[:-100])
    assert "cut short" in installation.attempt("restore", tmp_path / "short.zip").stderr
    assert not any(installation.call(scenes.everything).values())
    assert keys_of(installation) == unused_keys

    installation.run("restore", backup)
    assert set(unused_keys.values()) < set(keys_of(installation).values())


def test_there_is_no_backup_of_nothing(installation, tmp_path):
    result = installation.attempt("backup", "-o", tmp_path / "empty.zip")
    assert "nothing to back up" in result.stderr
    assert not list(tmp_path.iterdir())
