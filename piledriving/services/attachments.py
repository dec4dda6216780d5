"""Analyzer reports attached to piles."""

from pathlib import PurePosixPath

from django.db import transaction

from piledriving import models, record
from piledriving.record_file import RecordError, changed
from piledriving.services.history import record_change
from piledriving.services.piles import save_pile
from piledriving.services.storing import require_unsigned

LARGEST = 10 * 1024 * 1024
# Told by their first bytes, since a name or a browser's claim can be anything.
TYPES = {
    b"%PDF-": ("application/pdf", ".pdf"),
    b"\x89PNG\r\n\x1a\n": ("image/png", ".png"),
    b"\xff\xd8\xff": ("image/jpeg", ".jpg"),
}


def checked_file(filename: str, content: bytes, field: str) -> tuple[str, str]:
    """Return a safe name and the content type. Raises RecordError under `field`."""
    if len(content) > LARGEST:
        raise RecordError([(field, f"The file is over the limit of {LARGEST // 2**20} MB.")])
    kind = next((kind for start, kind in TYPES.items() if content.startswith(start)), None)
    if kind is None:
        raise RecordError([(field, "Attach a PDF, PNG or JPEG file.")])
    content_type, ending = kind
    stem = "".join(filter(str.isprintable, PurePosixPath(filename).stem))[:150]
    return f"{stem or field}{ending}", content_type


@transaction.atomic
def attach_analyzer_report(
    *,
    actor: models.User,
    row: models.Pile,
    pile: record.Pile,
    version: int,
    filename: str,
    content: bytes,
) -> models.Attachment:
    """Save `pile` together with its report. Earlier reports stay, as part of the record."""
    name, content_type = checked_file(filename, content, "report")
    named = changed(pile, analyzer_report=name)
    saved = save_pile(
        actor=actor, foundation=row.foundation, pile=named, uid=row.uid, version=version
    )
    require_unsigned(saved)
    record_change(
        actor=actor,
        via=models.Via.PAGE,
        project=row.foundation.project_id,
        foundation=row.foundation,
        pile=row,
        subject=f"{row}'s attachment",
        before=None,
        after={"file": name, "bytes": len(content)},
    )
    return row.attachments.create(
        filename=name, content_type=content_type, content=content, uploaded_by=actor
    )
