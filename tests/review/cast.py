"""Reviewers, reports to walk, and a stand-in for the slow PDF renderer."""

import hashlib
import io

import pytest
from django.test import Client
from pypdf import PdfWriter

from piledriving import paths
from piledriving.demo.reports import ReportWorkflow
from piledriving.models import Foundation
from piledriving.record_file import changed
from piledriving.services.piles import save_pile
from piledriving.services.projects import update_project
from piledriving.services.records import project_of, stored_piles
from piledriving.services.review import issuing, keys
from tests.examples import example, example_data
from tests.people import make_user


def in_district(name, district="District 4", **changes):
    return example(name, project={"district": district, **changes.pop("project", {})}, **changes)


@pytest.fixture
def dlse(db):
    return make_user("dlse", reviews_for="iowa", review_district="4")


@pytest.fixture
def bridges(db):
    return make_user("bridges", reviews_for="iowa")


@pytest.fixture
def bridge_office(db):
    return make_user("bridgeoffice", reviews_for="mndot")


@pytest.fixture
def walk(inspector, engineer, dlse, bridges, bridge_office):
    return lambda foundation, pile=None: ReportWorkflow(foundation, inspector, engineer, pile)


@pytest.fixture
def clean(load, walk):
    """An Iowa report with no errors."""
    return walk(load(in_district("iowa-timber-gravity")))


@pytest.fixture
def test_pile(load, walk):
    """Only the test pile is driven."""
    driven = example_data("mndot-asd-h-pile")["piles"][0]
    foundation = load("mndot-asd-h-pile", piles=[driven, *({"number": x} for x in "123")])
    return walk(foundation, foundation.piles.get(test=True))


@pytest.fixture
def quick_pdfs(monkeypatch):
    """One blank page for each report. Gives the issues that were asked for."""
    issues = []

    def render(evaluation, *, test_pile, issue, copy):
        issues.append(issue)
        writer, pdf = PdfWriter(), io.BytesIO()
        writer.add_blank_page(100, 100)
        writer.add_metadata({"/Title": hashlib.sha256(repr(issue).encode()).hexdigest()})
        writer.write(pdf)
        return pdf.getvalue()

    monkeypatch.setattr(issuing, "render_report", render)
    return issues


@pytest.fixture
def key_file(tmp_path, monkeypatch):
    """A data folder of the test's own, with no seal key yet."""
    monkeypatch.setenv("PILEDRIVING_DATA", str(tmp_path / "data"))
    return paths.keys_dir() / keys.KEY_FILE


def edit_pile(walk, number, /, **changes):
    (stored,) = stored_piles(walk.foundation.piles.filter(number=number))
    save_pile(
        actor=walk.inspector,
        foundation=walk.foundation,
        pile=changed(stored.pile, **changes),
        uid=stored.uid,
        version=stored.version,
    )


def rename_contractor(walk):
    project = Foundation.objects.get(pk=walk.foundation.pk).project
    details = changed(project_of(project), contractor="Another")
    update_project(actor=walk.engineer, project=project, details=details, version=project.version)


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client
