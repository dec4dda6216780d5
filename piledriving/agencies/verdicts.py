"""What can be said of a pile, and why a pass may be withheld."""

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    PENDING = "pending"
    PASS = "pass"
    PASS_WITH_SETUP = "pass-with-setup"
    REFUSAL = "refusal"
    ACCEPTED = "accepted"
    FAIL = "fail"
    SHORT = "short"
    UNCONFIRMED = "unconfirmed"

    @property
    def label(self) -> str:
        return _VERDICTS[self]

    @property
    def tone(self) -> str:
        """pass, fail, unconfirmed or pending. Only "pass" is ever green."""
        if self in (Verdict.PENDING, Verdict.UNCONFIRMED):
            return self.value
        return "fail" if self in (Verdict.FAIL, Verdict.SHORT) else "pass"


_VERDICTS = {
    Verdict.PENDING: "No bearing yet",
    Verdict.PASS: "Pass",
    Verdict.PASS_WITH_SETUP: "Pass with set-up",
    Verdict.REFUSAL: "Refusal",
    Verdict.ACCEPTED: "Accepted by the engineer",
    Verdict.FAIL: "Fail",
    Verdict.SHORT: "Short of minimum tip",
    Verdict.UNCONFIRMED: "Unconfirmed",
}


class DoubtKind(StrEnum):
    IMPOSSIBLE = "impossible"
    """Cleared only by correcting the figure."""
    MISSING = "missing"
    """Cleared only by typing it."""
    DOUBTFUL = "doubtful"
    """Cleared by correcting the figure, or by confirming the reading."""


@dataclass(frozen=True)
class Doubt:
    """One reason to withhold a pass."""

    code: str
    kind: DoubtKind
    message: str
    """One sentence: which figure, and why."""
    pile: str
    """The number of the pile whose reading is doubted. Through set-up, it may be another's."""
    reading: str
    """That reading's path: "final", "redrives[0]"."""
    field: str
    """The box to correct: "reading.set", "pile.weight", "hammer.ram_weight", "foundation.formula"
    or "pile_type.unit_weight"."""

    @property
    def confirmable(self) -> bool:
        return self.kind is DoubtKind.DOUBTFUL
