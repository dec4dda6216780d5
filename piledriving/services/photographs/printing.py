"""The photographs that a draft prints, and those that a revision has fixed."""

from collections.abc import Iterable

from django.db.models import QuerySet

from piledriving.models import Foundation, Photograph, Revision, SignedPhotograph
from piledriving.reports.photographs import PrintedPhotograph


def to_print(foundation: Foundation, pile_number: str | None = None) -> QuerySet[Photograph]:
    """Return those for the foundation's report, or for one pile's, in the order of the piles."""
    rows = Photograph.objects.filter(pile__foundation=foundation, in_report=True)
    rows = rows.filter(pile__number=pile_number) if pile_number else rows
    return rows.select_related("pile").order_by("pile__position", "pile_id", "pk")


def as_printed(photographs: Iterable[Photograph]) -> tuple[PrintedPhotograph, ...]:
    return tuple(
        PrintedPhotograph(each.pile.number, each.caption, each.date, each.time, content_of(each))
        for each in photographs
    )


def appendix_of(
    foundation: Foundation, pile_number: str | None = None
) -> tuple[PrintedPhotograph, ...]:
    """Return what a draft prints after the official form."""
    return as_printed(to_print(foundation, pile_number))


def content_of(photograph: Photograph) -> bytes:
    # Not photograph.content, which would stay in memory with its row.
    contents = Photograph.objects.filter(pk=photograph.pk).values_list("content", flat=True)
    return bytes(contents.first() or b"")


def fix_in_revision(revision: Revision, photographs: Iterable[PrintedPhotograph]) -> None:
    for each in photographs:
        SignedPhotograph.objects.create(revision=revision, **vars(each))


def fixed_in(revision: Revision) -> tuple[PrintedPhotograph, ...]:
    return tuple(
        PrintedPhotograph(each.pile_number, each.caption, each.date, each.time, bytes(each.content))
        for each in revision.photographs.all()
    )
