import asyncio
import datetime as dt
import io
import json
import random
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText

from piledriving.models import Document, State
from piledriving.reports.seal import SealKey
from piledriving.services.errors import Refused
from piledriving.services.review.keys import current_key
from piledriving.services.review.verification import Outcome, verify_pdf
from tests.review.cast import edit_pile, signed_in

pytestmark = pytest.mark.usefixtures("key_file")
needs_pdfsig = pytest.mark.skipif(not shutil.which("pdfsig"), reason="needs poppler-utils")


def latest():
    return bytes(Document.objects.last().content)


@pytest.fixture
def sealed(clean, quick_pdfs):
    clean.sign(), clean.submit()
    return latest()


def pdfsig(tmp_path, content):
    (tmp_path / "report.pdf").write_bytes(content)
    command = ["pdfsig", "-nocert", tmp_path / "report.pdf"]
    return subprocess.run(command, capture_output=True, text=True).stdout


def flip(content, place):
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]


def agency_key(private_key=None, days=365):
    private_key = private_key or ec.generate_private_key(ec.SECP384R1())
    name, now = x509.Name.from_rfc4514_string("CN=Agency seal"), dt.datetime.now(dt.UTC)
    start, end = now - dt.timedelta(days=9), now + dt.timedelta(days=days)
    builder = x509.CertificateBuilder(name, name, private_key.public_key(), 1, start, end)
    return SealKey(private_key, builder.sign(private_key, hashes.SHA256()))


def run(*arguments):
    """(exit code, output)"""
    output = io.StringIO()
    try:
        call_command(*arguments, stdout=output)
    except SystemExit as stop:
        return stop.code, output.getvalue()
    return 0, output.getvalue()


@needs_pdfsig
def test_a_real_report_is_sealed_pdfa_with_its_record_reason_and_code(clean, tmp_path):
    edit_pile(clean, "1", final={"stroke": 10, "set": 3})
    clean.sign(), clean.submit(), clean.approve()

    for document in Document.objects.all():
        content = bytes(document.content)
        report = pdfsig(tmp_path, content)
        assert "Signature is Valid" in report
        assert "Total document signed" in report
        assert "ETSI.CAdES.detached" in report
        assert "Signature is Valid" not in pdfsig(tmp_path, flip(content, len(content) // 3))

        reader = PdfReader(io.BytesIO(content))
        assert (reader.xmp_metadata.pdfaid_part, reader.pdf_header) == ("3", "%PDF-1.7")
        assert reader.attachments["record.json"] == [document.revision.snapshot.record.encode()]
        text = " ".join(" ".join(page.extract_text().split()) for page in reader.pages)
        assert document.code in text
        assert "Demonstration record" in text
        # With the seal cut off, the PDF's own identifier still gives it away.
        unsealed = content[: content.index(b"%%EOF") + 6]
        assert verify_pdf(unsealed).outcome is Outcome.ALTERED
        assert verify_pdf(unsealed).document == document


def test_an_issue_is_current_until_a_later_issue_or_revision(sealed, clean):
    assert verify_pdf(sealed).outcome is Outcome.CURRENT
    clean.approve()
    assert verify_pdf(sealed).outcome is Outcome.SUPERSEDED
    assert "initials" in verify_pdf(sealed).explanation

    initialled = latest()
    clean.send_back()
    assert dict(verify_pdf(initialled).facts)["Review"].startswith("Returned")
    clean.sign(), clean.submit()
    assert "replaced by revision 2" in verify_pdf(initialled).explanation
    assert verify_pdf(latest()).outcome is Outcome.CURRENT


def test_any_changed_byte_is_an_alteration(sealed):
    in_the_mark = range(sealed.index(b"(Seal"), sealed.index(b"(Seal") + 16)
    places = [0, len(sealed) - 1, *in_the_mark, *random.Random(4).sample(range(len(sealed)), 100)]
    assert {verify_pdf(flip(sealed, place)).outcome for place in places} == {Outcome.ALTERED}


@pytest.mark.parametrize("incremental", [True, False])
def test_a_stamp_is_an_alteration(sealed, incremental):
    source, stamped = io.BytesIO(sealed), io.BytesIO()
    writer = PdfWriter(source, incremental=True) if incremental else PdfWriter(clone_from=source)
    writer.add_annotation(0, FreeText(text="APPROVED", rect=(0, 0, 90, 30)))
    writer.write(stamped)
    found = verify_pdf(stamped.getvalue())
    assert found.outcome is Outcome.ALTERED
    assert ("added after the seal" in found.explanation) == incremental


def test_a_valid_seal_by_another_key_is_not_ours(sealed):
    blank, writer = io.BytesIO(), PdfWriter()
    writer.add_blank_page(200, 200)
    writer.write(blank)
    other = SealKey.generate("Elsewhere")
    assert verify_pdf(other.seal(blank.getvalue(), code="AAAAA-AAAAA")).outcome is Outcome.UNKNOWN
    forged = other.seal(blank.getvalue(), code=Document.objects.get().code)
    assert verify_pdf(forged).outcome is Outcome.ALTERED


def test_the_command_exits_0_only_for_an_intact_seal(sealed, clean, tmp_path):
    def verify(content, *options):
        (tmp_path / "a.pdf").write_bytes(content)
        code, output = run("verify", tmp_path / "a.pdf", "--json", *options)
        return code, json.loads(output)["outcome"]

    assert verify(sealed) == (0, "current")
    assert verify(sealed + b"\n") == (1, "altered")
    assert verify(b"") == verify(b"%PDF-1.7 /ID [") == (1, "unknown")
    clean.approve()
    assert verify(sealed) == (0, "superseded")
    assert verify(sealed, "--current") == (1, "superseded")
    with pytest.raises(CommandError, match="Cannot read"):
        run("verify", tmp_path / "missing.pdf")


def test_the_page_tells_a_visitor_the_outcome_and_little_else(sealed, clean, client):
    def upload(content):
        return client.post(reverse("verify"), {"file": SimpleUploadedFile("a.pdf", content)}).text

    code = Document.objects.get().code
    by_code = client.get(reverse("verify"), {"code": code.lower().replace("-", " ")}).text
    assert "Genuine and current" in upload(sealed)
    assert "document is current" in by_code
    assert "Genuine" not in by_code
    assert "Altered" in upload(flip(sealed, 20))
    assert "Unknown" in upload(b"not a PDF")
    assert "empty" in upload(b"")
    assert "No document" in client.get(reverse("verify-code", args=["AAAAA-AAAAA"])).text
    for secret in (clean.foundation.project.number[:7], "Marshall", "Pier 1", "Test Engineer"):
        assert secret not in upload(sealed) + by_code
    assert "Pier 1" in signed_in(clean.inspector).get(reverse("verify-code", args=[code])).text


@needs_pdfsig
def test_an_agency_supplies_its_key_and_old_seals_still_verify(
    sealed, clean, tmp_path, monkeypatch
):
    key = agency_key(rsa.generate_private_key(65537, 2048))
    locked = serialization.BestAvailableEncryption(b"phrase")
    file = tmp_path / "agency.p12"
    file.write_bytes(
        pkcs12.serialize_key_and_certificates(b"", key.private_key, key.certificate, None, locked)
    )
    monkeypatch.setenv("PILEDRIVING_SEAL_PASSPHRASE", "wrong")
    with pytest.raises(CommandError, match="passphrase"):
        run("seal", "--install", file)
    monkeypatch.setenv("PILEDRIVING_SEAL_PASSPHRASE", "phrase")

    assert "CN=Agency seal" in run("seal", "--install", file)[1]

    assert verify_pdf(sealed).outcome is Outcome.CURRENT
    clean.approve()
    assert "Agency seal" in pdfsig(tmp_path, latest())
    assert "Signature is Valid" in pdfsig(tmp_path, latest())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a private key"),
        (agency_key(days=-1).as_pem(), "expired"),
        (SealKey(agency_key().private_key, agency_key().certificate).as_pem(), "no certificate"),
    ],
    ids=["empty", "expired", "mismatched"],
)
def test_a_bad_key_says_why_and_leaves_nothing_stuck(
    clean, quick_pdfs, key_file, admin_client, content, cause
):
    clean.sign()
    key_file.parent.mkdir(parents=True)
    key_file.write_bytes(content)
    with pytest.raises(Refused, match=cause):
        clean.submit()
    assert clean.report.state == State.SIGNED
    assert cause in admin_client.get("/").text

    run("seal", "--renew")

    clean.submit()
    assert verify_pdf(latest()).outcome is Outcome.CURRENT


def test_an_accepted_report_that_is_being_corrected_says_so(clean, quick_pdfs):
    clean.sign(), clean.submit(), clean.accept()
    assert "reopened" not in verify_pdf(latest()).explanation
    clean.reopen()
    found = verify_pdf(latest())
    assert (found.outcome, "reopened" in found.explanation) == (Outcome.CURRENT, True)


def test_sealing_works_in_a_thread_with_an_event_loop(db):
    key, writer, pdf = current_key(), PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(pdf)

    async def seal():
        return key.seal(pdf.getvalue(), code="ABCDE-12345")

    with ThreadPoolExecutor(1) as thread:  # This one may hold the browser's loop.
        assert b"/ByteRange" in thread.submit(asyncio.run, seal()).result()
