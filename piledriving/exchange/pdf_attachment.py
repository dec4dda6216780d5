"""The record that each of the product's PDFs carries as an attachment."""

import io
import logging

from pypdf import PdfReader

from .outcome import FileError

ATTACHMENT = "record.json"


def attached_record(content: bytes) -> bytes:
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # It logs each flaw that it works round.
    try:
        found = PdfReader(io.BytesIO(content)).attachments.get(ATTACHMENT)
    except Exception as error:  # pypdf raises a dozen kinds on a damaged file.
        raise FileError("This PDF is damaged, or locked with a password.") from error
    if not found:
        raise FileError(
            f"This PDF has no {ATTACHMENT} attached. Only this product's own reports carry their "
            "record; a scan or a printout does not."
        )
    if len(set(found)) > 1:
        raise FileError(f"This PDF has several different files named {ATTACHMENT}.")
    return found[0]
