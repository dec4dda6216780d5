"""Making sealed documents. This takes seconds, so it is never done inside a transaction."""

import datetime as dt
import hashlib
import json
import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

from django.conf import settings
from django.urls import reverse
from django.utils.text import slugify

from piledriving.agencies import Evaluation
from piledriving.models import Document, Revision
from piledriving.reports import Attachment, Issue, Reason, Signature, render_report
from piledriving.reports.seal import TimestampError
from piledriving.reports.seal_marks import file_ids_in, new_code
from piledriving.services.errors import Refused
from piledriving.services.review.keys import current_key, timestamp_service

logger = logging.getLogger(__name__)

LOCAL_SITE = "http://127.0.0.1:8000"
MOST_ENCLOSED_BYTES = 40 * 1024 * 1024
"""Files past this stay with the revision, but out of its PDF."""


@dataclass(frozen=True)
class Seal:
    """A sealed PDF, and what is stored to recognize it. The fields are a Document's."""

    code: str
    sha256: str
    file_id: str
    sealed_by: str
    certificate_sha256: str
    key_supplied: bool
    content: bytes


def seal_pdf(pdf: bytes, *, code: str) -> Seal:
    """Seal with the installation's key, and with trusted time if a service is set.

    Raises Refused if the key cannot be used or the service is down.
    """
    key = current_key()
    try:
        content = key.seal(pdf, code=code, timestamps=timestamp_service())
    except TimestampError as error:
        logger.error("A report was not sealed. %s (%r)", error, error.__cause__)
        raise Refused(
            f"The report cannot be sealed just now. {str(error).rstrip('.')}. Nothing is lost: "
            "try again in a few minutes, and tell an administrator if this goes on."
        ) from error
    return Seal(
        code=code,
        sha256=hashlib.sha256(content).hexdigest(),
        file_id=next(reversed(file_ids_in(content[len(pdf) :])), ""),
        sealed_by=key.subject,
        certificate_sha256=key.fingerprint,
        key_supplied=key.supplied,
        content=content,
    )


def verification_url(code: str, site: str = "") -> str:
    """The address to print beside a code. `site` serves where no PILEDRIVING_URL is set."""
    return (settings.SITE_URL or site or LOCAL_SITE) + reverse("verify-code", args=[code])


def sealed_document(
    revision: Revision,
    evaluation: Evaluation,
    issue: Issue,
    *,
    number: int,
    enclosures: Mapping[str, bytes],
    site: str,
) -> Document:
    """An unsaved document. `site` is the address to print where no PILEDRIVING_URL is set."""
    issue = replace(issue, attachments=_that_fit(enclosures))
    name = slugify(f"{revision.project_number} {revision}")[:120]
    return Document(
        revision=revision,
        number=number,
        filename=f"{name}-rev{revision.number}-issue{number}.pdf",
        **asdict(sealed_report(revision, evaluation, issue, site=site)),
    )


def sealed_report(
    revision: Revision, evaluation: Evaluation, issue: Issue, *, site: str, copy: bool = False
) -> Seal:
    current_key()  # A bad key is refused before the wait for the PDF.
    code = new_code()
    issue = replace(
        issue,
        revision=revision.number,
        replaces=revision.number - 1 or None,
        code=code,
        verification_url=verification_url(code, site),
    )
    pdf = render_report(evaluation, test_pile=revision.test_pile or None, issue=issue, copy=copy)
    return seal_pdf(pdf, code=code)


def _that_fit(enclosures: Mapping[str, bytes]) -> tuple[Attachment, ...]:
    room, attachments = MOST_ENCLOSED_BYTES, []
    for name, content in enclosures.items():
        if len(content) <= room:
            room -= len(content)
            attachments.append(Attachment(name, content, "Attached to the pile’s record"))
    return tuple(attachments)


def signers_as_json(issue: Issue) -> str:
    signers = {
        "format": 1,
        "signatures": [asdict(each) for each in issue.signatures],
        "reasons": [asdict(each) for each in issue.reasons],
    }
    return json.dumps(signers, default=dt.date.isoformat)


def signers_from_json(text: str) -> Issue:
    signers = json.loads(text)
    return Issue(
        signatures=tuple(
            Signature(**{**each, "date": dt.date.fromisoformat(each["date"])})
            for each in signers["signatures"]
        ),
        reasons=tuple(Reason(**each) for each in signers["reasons"]),
    )
