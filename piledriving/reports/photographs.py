"""The appendix of photographs, which follows the official form."""

import base64
import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

JPEG_URL = "data:image/jpeg;base64,"
ON_A_SHEET = 2


@dataclass(frozen=True)
class PrintedPhotograph:
    pile_number: str
    caption: str
    date: dt.date | None
    time: dt.time | None
    content: bytes = field(repr=False)
    """An upright JPEG."""

    @property
    def url(self) -> str:
        return JPEG_URL + base64.b64encode(self.content).decode()


def appendix_sheets(photographs: Sequence[PrintedPhotograph]) -> Iterator[dict[str, Any]]:
    """Yield the template context of each sheet."""
    numbered = list(enumerate(photographs, 1))
    for start in range(0, len(numbered), ON_A_SHEET):
        yield {"photographs": numbered[start : start + ON_A_SHEET], "first": start == 0}
