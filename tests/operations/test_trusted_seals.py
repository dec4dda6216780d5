"""Seals that other tools trust, now and after their certificates expire."""

import datetime as dt
import io
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management import call_command

from piledriving.models import Document, State
from piledriving.reports.seal import SealKey
from piledriving.services.errors import Refused
from piledriving.services.review.issuing import seal_pdf
from piledriving.services.review.keys import install_key
from piledriving.services.review.verification import Outcome, verify_pdf
from tests.operations.seals import TRUSTED, Authority, blank_pdf, needs_nss, pdfsig

pytestmark = pytest.mark.usefixtures("db", "key_file")


def sealed():
    return seal_pdf(blank_pdf(), code="ABCDE-12345").content


def printed_certificate():
    output = io.StringIO()
    call_command("seal", "--certificate", stdout=output)
    return output.getvalue()


@needs_nss
def test_pdfsig_trusts_a_seal_once_the_printed_certificate_is_imported():
    pdf, certificate = sealed(), printed_certificate()
    assert TRUSTED in pdfsig(pdf, trusting=certificate)

    call_command("seal", "--renew", stdout=io.StringIO())
    assert TRUSTED not in pdfsig(sealed(), trusting=certificate)
    assert TRUSTED in pdfsig(sealed(), trusting=printed_certificate())


@needs_nss
def test_the_first_releases_key_is_trusted_too_and_stays_as_it_is(key_file):
    private, now = ec.generate_private_key(ec.SECP256R1()), dt.datetime.now(dt.UTC)
    name = x509.Name.from_rfc4514_string("CN=Pile Driving seal,OU=Made by the installation")
    period = (now - dt.timedelta(days=1), now + dt.timedelta(days=36525))
    signing_only = x509.KeyUsage(True, True, *[False] * 7)
    builder = x509.CertificateBuilder(name, name, private.public_key(), 77, *period)
    key = SealKey(private, builder.add_extension(signing_only, True).sign(private, hashes.SHA256()))
    install_key(key)
    pdf = sealed()

    assert TRUSTED in pdfsig(pdf, trusting=printed_certificate())
    assert printed_certificate() == printed_certificate()
    assert key_file.read_bytes() == key.as_pem()


@pytest.fixture(scope="module")
def running_authority(tmp_path_factory):
    with Authority(tmp_path_factory.mktemp("authority")) as running:
        yield running


@pytest.fixture
def authority(running_authority, settings):
    settings.TIMESTAMP_URL = running_authority.timestamp_url
    settings.TIMESTAMP_ROOTS = str(running_authority.roots_file)
    return running_authority


def is_valid(pdf, roots, *, days_later):
    """Validate as a reader with no network does: at the time stamped, or else at that later day."""
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import DocumentSecurityStore, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    reader = PdfFileReader(io.BytesIO(pdf))
    [signature] = reader.embedded_signatures
    trusted = [Certificate.load(root.public_bytes(Encoding.DER)) for root in roots]

    def validated_at(moment):
        rules = {"trust_roots": trusted, "moment": moment, "revocation_mode": "hard-fail"}
        if "/DSS" not in reader.root:
            return validate_pdf_signature(signature, ValidationContext(crls=[], **rules))
        context = DocumentSecurityStore.read_dss(reader).as_validation_context(rules)
        return validate_pdf_signature(signature, context)

    # pyHanko starts an event loop, and this thread may hold the browser's.
    with ThreadPoolExecutor(1) as thread:
        later = dt.datetime.now(dt.UTC) + dt.timedelta(days=days_later)
        status = thread.submit(validated_at, later).result()
        if (stamp := status.timestamp_validity) and stamp.valid and stamp.trusted:
            status = thread.submit(validated_at, stamp.timestamp).result()
    return status.bottom_line


def test_a_timestamped_seal_outlives_its_certificate(authority, settings):
    install_key(authority.seal_key("seal"))
    with_time, roots = sealed(), [authority.certificate("root")]
    settings.TIMESTAMP_URL = ""

    assert is_valid(with_time, roots, days_later=365)
    assert not is_valid(sealed(), roots, days_later=365)


@needs_nss
def test_the_installations_own_key_takes_a_timestamp_and_covers_the_whole_file(authority):
    pdf, certificate = sealed(), printed_certificate()
    roots = [authority.certificate("root"), x509.load_pem_x509_certificate(certificate.encode())]
    assert b"/DSS" in pdf
    assert is_valid(pdf, roots, days_later=1)
    report = pdfsig(pdf, trusting=certificate)
    assert TRUSTED in report
    assert "Total document signed" in report


def test_a_revoked_certificate_seals_nothing(authority):
    install_key(authority.seal_key("old"))
    with pytest.raises(Refused, match="revoked"):
        sealed()


def test_a_service_that_nobody_vouches_for_seals_nothing(authority, settings, tmp_path):
    other = SealKey.generate("Elsewhere").trust_anchor
    (tmp_path / "other.pem").write_bytes(other.public_bytes(Encoding.PEM))
    settings.TIMESTAMP_ROOTS = str(tmp_path / "other.pem")
    with pytest.raises(Refused, match="could not be checked"):
        sealed()


def test_a_service_that_is_down_is_named_and_nothing_is_lost(
    authority, settings, clean, quick_pdfs
):
    clean.sign()
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # Ours, and not listening.
        settings.TIMESTAMP_URL = f"http://127.0.0.1:{closed.getsockname()[1]}/"
        with pytest.raises(Refused, match=r"timestamp service is down.*Nothing is lost"):
            clean.submit()
    assert (clean.report.state, Document.objects.count()) == (State.SIGNED, 0)

    settings.TIMESTAMP_URL = authority.timestamp_url
    clean.submit()
    assert verify_pdf(bytes(Document.objects.get().content)).outcome is Outcome.CURRENT
