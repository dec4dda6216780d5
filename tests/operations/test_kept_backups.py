"""Every released version's backup must open whole. Add to backups/; never replace a file there."""

import json
from zipfile import ZipFile

import pytest

from tests.operations import scenes
from tests.operations.keep_backup import KEPT


def contents(path):
    """The app's rows by table and id, and the files by name."""
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    rows = {
        (name, row["id"]): row
        for name, lines in members.items()
        if name.startswith("data/piledriving.")
        for row in map(json.loads, lines.splitlines())
    }
    return rows, {name: content for name, content in members.items() if name.startswith("files/")}


def test_a_backup_is_kept():
    assert list(KEPT.glob("*.zip"))


@pytest.mark.parametrize("kept", sorted(KEPT.glob("*.zip")), ids=lambda path: path.stem)
def test_it_opens_whole(kept, installation, tmp_path):
    installation.run("restore", kept)
    installation.run("backup", "-o", tmp_path / "again.zip")

    (old_rows, old_files), (rows, files) = contents(kept), contents(tmp_path / "again.zip")
    # Later versions may add columns, and must keep these.
    assert {key: {name: rows[key][name] for name in old_rows[key]} for key in old_rows} == old_rows
    assert files == old_files
    readings = [row for (name, _), row in rows.items() if "drivingrecord" in name]
    assert {(x["final"], x["depth"] is None) for x in readings} == {(True, True), (False, False)}

    opened = installation.call(scenes.open_everything)
    assert opened["statuses"] == [200]
    assert opened["seals"] == ["current", "superseded"]
    installation.run("seal", "--replace-lost")  # A kept backup has no private keys in it.
    assert installation.call(scenes.accept_what_was_submitted) > 0
