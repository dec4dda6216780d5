import csv
import hashlib
import io
import zipfile

import pytest

from piledriving.record_file import parse_record
from piledriving.services import project_archive
from piledriving.services.project_archive import ProjectArchive
from tests.exchange.files import IOWA, read
from tests.review.cast import in_district, signed_in


@pytest.fixture
def drafts(monkeypatch):
    """The names of the foundations whose drafts were made."""
    made = []

    def render(foundation):
        made.append(foundation.name)
        return b"%PDF draft"

    monkeypatch.setattr(project_archive, "_draft", render)
    return made


def unzipped(pieces):
    archive = zipfile.ZipFile(io.BytesIO(b"".join(pieces)))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_a_foundations_files_hold_its_record(guest, iowa, ending):
    response = signed_in(guest).get(f"/foundations/{iowa.pk}/export.{ending}")
    name = f"brm-406228n-57-north-abutment.{ending}"
    assert response["Content-Disposition"] == f'attachment; filename="{name}"'
    assert read(response.content, IOWA, name).record == IOWA


def test_the_page_asks_for_coordinates(guest, iowa, load):
    client, address = signed_in(guest), f"/foundations/{iowa.pk}/export.xml"
    assert "This field is required" in client.get(address).text
    assert "less than or equal to 90" in client.get(address, {"latitude": 91}).text
    assert b"42 -91.6" in client.get(address, {"latitude": 42, "longitude": -91.6}).content
    placed = load("iowa-steel-diesel", foundation={"latitude": 41, "longitude": -93})
    assert b"41 -93" in client.get(f"/foundations/{placed.pk}/export.xml").content


def test_a_projects_table_and_records(guest, iowa, load):
    load("iowa-timber-gravity", iowa.project, foundation={"name": "../=Pier\n1"})
    client, address = signed_in(guest), f"/projects/{iowa.project_id}"
    rows = csv.reader(io.StringIO(client.get(f"{address}/export.csv").text))
    assert {row[0] for row in list(rows)[1:]} == {"North Abutment", "../=Pier\n1"}
    files = unzipped(client.get(f"{address}/records.zip").streaming_content)
    assert list(files) == ["001-north-abutment/record.json", "002-pier-1/record.json", "index.csv"]
    assert parse_record(files["001-north-abutment/record.json"]) == IOWA


def test_the_archive_has_sealed_reports_where_they_exist(guest, clean, load, quick_pdfs, drafts):
    project = clean.foundation.project
    load(in_district("iowa-steel-diesel"), project)
    clean.sign()
    clean.submit()
    clean.accept()
    last = clean.report.revision.documents.last()
    response = signed_in(guest).get(f"/projects/{project.pk}/archive.zip")
    files = unzipped(response.streaming_content)
    assert files[f"001-pier-1/report-revision-1-{last.code}.pdf"] == bytes(last.content)
    assert (drafts, len(files), response["Archive-Files"]) == (["North Abutment"], 5, "5")
    index = list(csv.DictReader(io.StringIO(files.pop("index.csv").decode("utf-8-sig"))))
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    assert {row["File"]: row["SHA-256"] for row in index} == digests

    clean.reopen()
    assert [entry.description for entry in ProjectArchive(project).entries[1:3]] == [
        "Sealed, revision 1. Accepted",
        "Draft, not sealed",
    ]


def test_the_archive_is_sent_as_it_is_made(iowa, load, drafts):
    load("iowa-timber-gravity", iowa.project)
    made_so_far = [len(drafts) for piece in ProjectArchive(iowa.project) if piece]
    assert made_so_far == [0, 1, 1, 2, 2]
