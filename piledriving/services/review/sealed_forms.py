"""Signing and sealing a load test or an equipment form, once the engineer has decided on it."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from piledriving.models import EquipmentForm, LoadTest, SealedFile, User
from piledriving.reports.seal_marks import new_code
from piledriving.reports.signing import qr_svg
from piledriving.services.access import require_engineer
from piledriving.services.data_forms import locked_at, project_id_of, remember_change
from piledriving.services.errors import Refused
from piledriving.services.review.issuing import seal_pdf, verification_url


def current_seal(row: LoadTest | EquipmentForm) -> SealedFile | None:
    return row.seals.filter(version=row.version).last()


def seal_data_form(
    *,
    actor: User,
    row: LoadTest | EquipmentForm,
    version: int,
    render: Callable[[dict[str, Any]], bytes],
    site: str = "",
) -> SealedFile:
    """`render(signature)` prints `row`. Raises Refused, Stale or PermissionDenied."""
    require_engineer(actor, project_id_of(row))
    if not row.decided_on:
        raise Refused("The engineer must decide on it before it is signed.")
    if not actor.licence_number:
        raise Refused("The engineer’s signature needs a license number on their account.")
    code = new_code()
    url = verification_url(code, site)
    signature = {"signer": actor, "date": timezone.localdate(), "code": code, "url": url}
    seal = seal_pdf(render(signature | {"qr_code": qr_svg(url)}), code=code)
    with transaction.atomic():
        locked_at(row, version)  # type: ignore[type-var]
        if made := current_seal(row):
            return made
        remember_change(actor, row, {}, {"sealed_as": code})
        name = f"{slugify(str(row))[:120]}-{code}.pdf"
        return row.seals.create(version=version, made_by=actor, filename=name, **asdict(seal))
