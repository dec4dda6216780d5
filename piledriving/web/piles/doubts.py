"""What a page offers beside an unconfirmed pile: the sentence, Correct, and perhaps Confirm."""

from collections.abc import Iterable
from dataclasses import dataclass
from uuid import UUID

from django.urls import reverse

from piledriving import models
from piledriving.agencies.results import Doubt, PileResult
from piledriving.web.piles.forms import AS_BUILT

PILE_BOXES = {"weight": "pile_weight", "readings": "number"}
"""The entry grid's names for a pile's fields, where they differ from the doubt's."""


@dataclass(frozen=True)
class DoubtOffer:
    pile: str
    doubt: Doubt
    owner: models.Pile
    """The pile whose reading is doubted. Through set-up, it may be another."""
    correct_url: str


def offers_for(foundation: models.Foundation, piles: Iterable[PileResult]) -> list[DoubtOffer]:
    """Return each unconfirmed pile's gravest doubt."""
    doubted = [(each.number, each.doubts[0]) for each in piles if each.doubts]
    if not doubted:
        return []
    rows = {
        row.number: row for row in foundation.piles.filter(number__in=[x.pile for _, x in doubted])
    }
    return [
        DoubtOffer(
            number,
            doubt,
            row,
            correct_url(foundation, doubt, row.uid, row.pk, own=_own(row, doubt)),
        )
        for number, doubt in doubted
        if (row := rows.get(doubt.pile))
    ]


def _own(row: models.Pile, doubt: Doubt) -> bool:
    return getattr(row, f"{doubt.field.partition('.')[0]}_id", None) is not None


def correct_url(
    foundation: models.Foundation, doubt: Doubt, uid: UUID, pk: int | None, *, own: bool
) -> str:
    """Return the address of the box to correct. `own`: the pile has its own hammer or pile type."""
    part, _, name = doubt.field.partition(".")
    if part == "pile" and name in AS_BUILT and pk:
        return f"{reverse('pile-as-built', args=[pk])}#id_{name}"
    if doubt.field == "foundation.criteria":
        return reverse("foundation-criteria", args=[foundation.pk])
    if part in ("reading", "pile"):
        row = "pile" if part == "pile" or doubt.reading == "final" else doubt.reading
        box = PILE_BOXES.get(name, name) if part == "pile" else name
        return f"{foundation.get_absolute_url()}#pile-{uid}:{row}.{box}"
    page = reverse("foundation-setup", args=[foundation.pk])
    if part == "foundation":
        return f"{page}#id_{name}"
    if own and pk:
        page = reverse("pile-equipment", args=[pk])
    return f"{page}#id_{part}-{name}"
