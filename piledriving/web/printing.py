"""The printing queue. Only so many requests may wait for a PDF, so threads stay free for entry."""

import threading
from collections.abc import Callable, Iterator
from functools import partial, wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse

from piledriving.web.site.errors import printer_busy

View = Callable[..., HttpResponseBase]

_lock = threading.Lock()
_places: set[object] = set()


def prints(view: View) -> View:
    """Decorate a view that makes a PDF, so that it takes a place in the queue."""

    @wraps(view)
    def queued_view(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return in_printing_queue(request, partial(view, request, *args, **kwargs))

    return queued_view


def in_printing_queue(
    request: HttpRequest, respond: Callable[[], HttpResponseBase]
) -> HttpResponseBase:
    """Return `respond()`, or "busy" at once if this process's queue is full."""
    place = object()
    with _lock:
        if admitted := len(_places) < settings.PRINT_QUEUE:
            _places.add(place)
    if not admitted:
        return printer_busy(request)
    try:
        response = respond()
    except BaseException:
        _places.discard(place)
        raise
    if isinstance(response, StreamingHttpResponse):
        response.streaming_content = _Stream(iter(response), place)
    else:
        _places.discard(place)
    return response


class _Stream:
    """Content that keeps its place until the server closes it, whether it was read or not."""

    def __init__(self, content: Iterator[bytes], place: object) -> None:
        self._content, self._place = content, place

    def __iter__(self) -> Iterator[bytes]:
        return self._content

    def close(self) -> None:
        _places.discard(self._place)
