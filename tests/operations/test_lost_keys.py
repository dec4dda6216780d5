"""A lost key is restored, or replaced knowingly, and never by itself."""

import io
import shutil

import pytest
from django.core.management import call_command

from piledriving.models import Document
from piledriving.services.errors import Refused
from piledriving.services.review import keys
from piledriving.services.review.verification import verify_pdf
from tests.operations import scenes


@pytest.fixture
def submitted(key_file, clean, quick_pdfs):
    clean.sign(), clean.submit()
    return clean


@pytest.mark.parametrize("successor", [None, keys.new_key], ids=["missing", "made by accident"])
def test_sealing_stops_until_the_key_is_back(submitted, key_file, admin_client, successor):
    kept = key_file.read_bytes()
    key_file.unlink()
    if successor:
        key_file.write_bytes(successor().as_pem())

    with pytest.raises(Refused, match=r"seal.pem is missing.*--replace-lost"):
        submitted.approve()
    assert key_file.exists() == bool(successor)
    assert "seal.pem is missing" in admin_client.get("/").text

    key_file.write_bytes(kept)
    submitted.approve()


@pytest.mark.parametrize("option", ["--replace-lost", "--renew"])
def test_a_key_is_replaced_knowingly_and_old_seals_still_verify(submitted, key_file, option):
    key_file.unlink()
    call_command("seal", option, stdout=io.StringIO())
    submitted.approve()
    first, second = Document.objects.all()
    assert first.certificate_sha256 != second.certificate_sha256
    assert verify_pdf(bytes(first.content)).outcome.intact


def test_a_key_that_is_not_lost_is_not_replaced(submitted, key_file):
    kept = key_file.read_bytes()
    keys.replace_lost_keys()
    assert key_file.read_bytes() == kept


@pytest.mark.any_database
def test_the_server_does_not_start_without_its_keys_or_on_a_later_database(installation):
    installation.call(scenes.make_job, signed=1, submitted=1)
    shutil.rmtree(installation.data / "keys")

    refusal = installation.attempt("serve", "--port", "0")
    assert refusal.returncode == 1
    assert "seal.pem and secret-key are missing" in refusal.stderr
    assert not list(installation.data.glob("keys/*"))

    assert "Made a new secret-key" in installation.run("seal", "--replace-lost")
    with installation.serve():
        installation.call(scenes.migrate_as_a_later_version)

    refusal = installation.attempt("serve", "--port", "0")
    assert refusal.returncode == 1
    assert "later version" in refusal.stderr
    assert "piledriving.9999_later" in refusal.stderr
