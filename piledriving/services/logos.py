"""The owner's logo, which heads the reports that no agency's form governs."""

import base64
import io

from django.db import transaction
from PIL import Image

from piledriving import models
from piledriving.record import LONGEST_LOGO
from piledriving.record_file import RecordError
from piledriving.services.access import require_editor
from piledriving.services.history import record_change
from piledriving.services.photographs.pictures import as_jpeg

SIZES = ((600, 200), (300, 100))
"""Pixels. It prints 2 in wide, and the smaller is for a logo too busy to fit the record."""


def as_logo(upload: bytes) -> str:
    """Return a picture as a small PNG in a data URL. Raises RecordError."""
    try:
        image = Image.open(io.BytesIO(as_jpeg(upload).content))
    except RecordError as error:
        raise RecordError(("logo", why) for _, why in error.problems) from None
    for size in SIZES:
        image.thumbnail(size)
        png = io.BytesIO()
        image.quantize(64).save(png, "PNG", optimize=True)
        url = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
        if len(url) <= LONGEST_LOGO:
            break
    return url


@transaction.atomic
def set_logo(*, actor: models.User, project: models.Project, logo: str) -> None:
    """`logo` is from `as_logo`, or blank for none."""
    require_editor(actor, project)
    models.Project.objects.filter(pk=project.pk).update(logo=logo)
    record_change(
        actor=actor,
        via=models.Via.PAGE,
        project=project,
        subject="Project",
        before={"logo": project.logo or None},
        after={"logo": logo or None},
    )
