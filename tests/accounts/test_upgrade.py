"""The passwords that version 1.0.0 stored go, on an upgrade and on a restore."""

import json
from zipfile import ZipFile

from tests.accounts import first_release
from tests.operations import scenes
from tests.operations.conftest import installation, new_installation, postgres  # noqa: F401
from tests.operations.keep_backup import KEPT

MARK = b"zq7-marked"
ATTEMPT = {
    "user_agent": "",
    "ip_address": "127.0.0.1",
    "username": "inspector",
    "http_accept": "",
    "path_info": "/account/password/",
    "attempt_time": "2026-12-01T00:00:00+00:00",
    "get_data": "",
    "post_data": "current=zq7-marked-old\nagain=zq7-marked-new",
    "failures_since_start": 1,
}


def marked_files(folder):
    return [path.name for path in folder.rglob("*") if path.is_file() and MARK in path.read_bytes()]


def test_upgrading_purges_them_and_gives_tokens_a_year(installation):  # noqa: F811
    installation.call(first_release.store, attempt=ATTEMPT)
    assert installation.database_url or marked_files(installation.data)

    installation.run("migrate")

    assert marked_files(installation.data) == []
    assert installation.call(first_release.count_attempts) == 0
    assert installation.call(first_release.after_upgrade) == {
        "token days": 365,
        "email": "Mixed.Case@example.org",
    }


def test_the_first_releases_backup_restores_without_them(installation, tmp_path):  # noqa: F811
    with ZipFile(KEPT / "demo-1.0.0.zip") as kept, ZipFile(tmp_path / "old.zip", "w") as old:
        members = {name: kept.read(name) for name in kept.namelist()}
        manifest = json.loads(members["manifest.json"])
        manifest["rows"]["axes.accessattempt"] = 1
        members["manifest.json"] = json.dumps(manifest)
        members["data/axes.accessattempt.jsonl"] = json.dumps(ATTEMPT | {"id": 1})
        for name, content in members.items():
            old.writestr(name, content)

    installation.run("restore", tmp_path / "old.zip")

    assert marked_files(installation.data) == []
    assert installation.call(first_release.count_attempts) == 0
    assert installation.call(scenes.open_everything)["seals"] == ["current", "superseded"]
