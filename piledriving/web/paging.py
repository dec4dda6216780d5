"""Long lists, a page at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

LAST_PAGE = 1_000_000


@dataclass(frozen=True)
class Page:
    rows: list[Any]
    number: int
    has_next: bool

    def __iter__(self) -> Iterator[Any]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


def page_of(request: HttpRequest, found: QuerySet[Any], size: int) -> Page:
    """Unlike Django's paginator it never counts, since counting grows with the archive."""
    try:
        number = min(max(int(request.GET.get("page", "")), 1), LAST_PAGE)
    except ValueError:
        number = 1
    rows = list(found[(number - 1) * size : number * size + 1])
    return Page(rows[:size], number, has_next=len(rows) > size)
