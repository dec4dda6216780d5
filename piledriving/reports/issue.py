"""What a signed document adds to a draft."""

import datetime as dt
import re
from dataclasses import dataclass
from enum import StrEnum

from .pdf import Attachment
from .photographs import PrintedPhotograph

_NUMBER = r"-?\d{1,6}(?:\.\d{1,6})?"
_POINT = rf"{_NUMBER}[ ,]{_NUMBER}"
_PATH = re.compile(rf"M ?{_POINT}(?:(?: ?[ML] ?| ){_POINT})*")


class Signer(StrEnum):
    INSPECTOR = "inspector"
    ENGINEER = "engineer"


@dataclass(frozen=True)
class Signature:
    role: str
    """A Signer's value."""
    name: str
    date: dt.date
    licence_number: str = ""
    drawing: str = ""
    """SVG path data of absolute M and L commands, at any scale. Without it the name is typed."""
    account: str = ""
    """The username that signed."""
    licence_approved: bool = True
    """False for a number that the signer typed, and that their account does not hold."""

    def __post_init__(self) -> None:
        Signer(self.role)
        if self.drawing and not is_drawing(self.drawing):
            raise ValueError("A drawn signature is a path of M and L commands, as in M1 2L3 4.")

    @property
    def points(self) -> list[tuple[float, float]]:
        numbers = [float(each) for each in re.findall(_NUMBER, self.drawing)]
        return list(zip(numbers[::2], numbers[1::2], strict=True))


def is_drawing(path: str) -> bool:
    return _PATH.fullmatch(path) is not None


@dataclass(frozen=True)
class Reason:
    """Why the engineer signed in spite of an error finding."""

    finding: str
    """The finding's message."""
    reason: str
    pile: str | None = None


@dataclass(frozen=True)
class Initials:
    """A reviewer's acceptance."""

    office: str
    initials: str
    date: dt.date
    name: str = ""
    account: str = ""


@dataclass(frozen=True, kw_only=True)
class Issue:
    signatures: tuple[Signature, ...]
    revision: int = 1
    replaces: int | None = None
    """The number of the revision that this one corrects."""
    reasons: tuple[Reason, ...] = ()
    reviews: tuple[Initials, ...] = ()
    authorized_lengths: str = ""
    """As the Bridge Office words them, with their unit: "All 65 ft"."""
    code: str = ""
    verification_url: str = ""
    """Printed beside the code, and as a QR code."""
    attachments: tuple[Attachment, ...] = ()
    """Carried beside record.json."""
    photographs: tuple[PrintedPhotograph, ...] = ()

    def signature(self, role: Signer) -> Signature | None:
        return next((each for each in self.signatures if each.role == role), None)
