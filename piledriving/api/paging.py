"""Lists come a page at a time, in the order in which their items were made."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar
from urllib.parse import urlencode

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, Field

Item = TypeVar("Item")
Row = TypeVar("Row", bound=Model)


class Window(BaseModel):
    limit: int = Field(50, ge=1, le=200, description="How many items to give.")
    offset: int = Field(0, ge=0, le=10**9, description="How many to skip.")


class Page(BaseModel, Generic[Item]):
    count: int = Field(description="Of the whole list.")
    next: str | None = Field(description="The address of the next page, if there is one.")
    items: list[Item]


def page(request: HttpRequest, window: Window, count: int, items: Iterable[Any]) -> dict[str, Any]:
    following = window.offset + window.limit
    query = urlencode({**request.GET.dict(), "limit": window.limit, "offset": following})
    address = request.build_absolute_uri(f"{request.path}?{query}") if following < count else None
    return {"count": count, "next": address, "items": list(items)}


def page_of(
    request: HttpRequest,
    window: Window,
    rows: QuerySet[Row],
    show: Callable[[QuerySet[Row]], Iterable[Any]],
) -> dict[str, Any]:
    chosen = rows[window.offset : window.offset + window.limit]
    return page(request, window, rows.count(), show(chosen))
