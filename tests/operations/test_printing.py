"""The printing queue is bounded, and a kept draft is never a stale one."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.urls import reverse

from piledriving.reports import document, pdf
from piledriving.services import draft_cache
from piledriving.web import printing
from tests.operations import scenes
from tests.operations.crew import Logger
from tests.operations.installation import Visitor
from tests.reports.reading import text


@pytest.fixture
def laid_out(settings, monkeypatch, tmp_path, client, inspector):
    """Keep drafts, let the HTML stand in for the PDF, and list what is laid out."""
    settings.KEEP_DRAFTS, settings.PRINT_QUEUE = True, 1
    client.force_login(inspector)
    monkeypatch.setenv("PILEDRIVING_DATA", str(tmp_path))
    monkeypatch.setattr(printing, "_places", set())
    seen = []
    monkeypatch.setattr(pdf, "html_to_pdf", lambda html, files: seen.append(html) or html.encode())
    monkeypatch.setattr(pdf, "join_pdfs", b"".join)
    return seen


@pytest.fixture
def address(iowa):
    return reverse("foundation-pdf", args=[iowa.pk])


def test_an_unchanged_draft_is_laid_out_once(client, address, laid_out):
    assert client.get(address).content == client.get(address).content
    assert len(laid_out) == 1
    assert b"DRAFT COPY" in client.get(address, {"copy": 1}).content


def test_any_write_makes_a_new_draft_even_behind_the_services_backs(
    client, iowa, address, laid_out
):
    writes = [
        lambda: iowa.piles.update(length=43),
        lambda: iowa.piles.update(latitude=42, longitude=-91),  # Only in the attached record.
        lambda: type(iowa).objects.update(required_bearing=900),
        lambda: type(iowa.project).objects.update(contractor="Another contractor"),
        lambda: iowa.piles.last().delete(),
    ]
    client.get(address)
    for count, write in enumerate(writes, 2):
        write()
        client.get(address)
        assert len(laid_out) == count


def test_an_upgrade_makes_a_new_draft(client, address, laid_out, monkeypatch):
    client.get(address)
    monkeypatch.setattr(draft_cache, "version", lambda library: "999")
    monkeypatch.setattr(draft_cache, "layout_version", draft_cache.layout_version.__wrapped__)
    client.get(address)
    assert len(laid_out) == 2


def test_a_damaged_or_unwritable_store_only_costs_time(client, address, laid_out, tmp_path):
    first = client.get(address).content
    [kept] = (tmp_path / "drafts").iterdir()
    kept.write_bytes(kept.read_bytes()[:-9])
    assert client.get(address).content == first
    kept.unlink()
    kept.parent.rmdir()
    kept.parent.write_text("A file in the folder's place")
    assert client.get(address).content == first


def test_a_full_queue_answers_busy_until_a_place_is_given_up(
    client, iowa, address, laid_out, monkeypatch
):
    monkeypatch.setattr(document, "BOXES_IN_A_BATCH", 1)
    assert client.get(reverse("foundation-pdf", args=[10**6])).status_code == 404
    under_way = client.get(address, {"progress": 1})

    for turned_away in (address, reverse("project-archive", args=[iowa.project_id])):
        busy = client.get(turned_away)
        assert (busy.status_code, busy["Retry-After"]) == (503, "5")
        assert "busy printing" in busy.text
    assert client.get(iowa.get_absolute_url()).status_code == 200

    made = b"".join(under_way.streaming_content)
    assert b"".join(client.get(address, {"progress": 1}).streaming_content) == made
    assert len(laid_out) == int(under_way["Report-Batches"])


@pytest.mark.any_database
def test_two_servers_never_print_a_stale_draft_and_answer_under_a_flood(installation):
    job = installation.call(scenes.make_job, signed=0, submitted=0)
    foundation, session = job["foundations"][0], job["inspectors"][0]
    address = reverse("foundation-pdf", args=[foundation])
    with installation.serve(workers=1) as one, installation.serve(workers=1) as two:
        first, second = (Visitor(server, session=session) for server in (one, two))
        logger = Logger(two, session=session, foundation=foundation, number=77)
        before = first.get(address).body
        assert second.get(address).body == before
        assert len(list((installation.data / "drafts").iterdir())) == 1

        logger.log_row()
        assert "W77" in text(first.get(address).body)
        assert "W77" not in text(before)

        # With the layout process held still, what is admitted stays in the queue.
        logger.server = one
        logger.log_row()
        with ThreadPoolExecutor(24) as pool, one.printer_paused():
            asked = [pool.submit(first.get, address) for _ in range(24)]
            deadline = time.monotonic() + 120
            while sum(each.done() for each in asked) < 20 and time.monotonic() < deadline:
                time.sleep(0.05)
            assert [each.result().status for each in asked if each.done()] == [503] * 20
            assert first.get("/health/").status == 200
            logger.log_row()
        assert sum(each.result().body.startswith(b"%PDF") for each in asked) == 4
