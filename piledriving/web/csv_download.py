"""A long list as a CSV file."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain

from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from piledriving.exchange.tables.formula_guard import guarded


def csv_download(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]
) -> StreamingHttpResponse:
    """Return a response that sends rows as they are read. No cell can run as a formula."""
    headers = {
        "Content-Disposition": content_disposition_header(True, f"{slugify(title)}.csv") or "",
        "Cache-Control": "private, no-store",
    }
    chunks = _chunks(chain([headings], rows))
    return StreamingHttpResponse(chunks, content_type="text/csv; charset=utf-8", headers=headers)


def _chunks(rows: Iterable[Sequence[object]]) -> Iterator[str]:
    text = io.StringIO()
    text.write("\ufeff")  # Without the mark, Excel does not read the file as UTF-8.
    for row in rows:
        csv.writer(text).writerow(map(_cell, row))
        if text.tell() > io.DEFAULT_BUFFER_SIZE:
            yield text.getvalue()
            text = io.StringIO()
    yield text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, datetime):
        return timezone.localtime(value).isoformat(timespec="seconds")
    return guarded(str(value).strip())
