"""A static load test as it is written down: Mn/DOT's Pile Load Test Data and Log sheets.

Loads are tons or kN, lengths ft or m, and dial readings in or mm.
"""

import datetime as dt
from itertools import accumulate, pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..engineering.errors import OutOfRange
from ..engineering.values import Frozen, Label, Line, NonNegative, Paragraph, Positive, Signed
from ..record import Date, Time

MOST_READINGS = 1000
MOST_REACTION_PILES = 12
TOTAL_LOAD_PERCENT = {1: 200, 2: 400}
"""Of the design load, by type of test."""


class ReactionPile(Frozen):
    number: Label
    size: Line = ""
    penetration: Positive | None = None
    set: NonNegative | None = None
    bearing: NonNegative | None = None
    hammer: Line = ""


class DialReading(Frozen):
    date: Date
    time: Time
    """By the site's clock."""
    clock_change: Literal[-60, 0, 60] = 0
    """Minutes by which the clocks were moved since the reading before."""
    load: NonNegative
    dial_1: Signed | None = None
    dial_2: Signed | None = None
    recorder: Line = ""
    remarks: Line = ""

    @model_validator(mode="after")
    def _has_a_dial(self) -> Self:
        if self.dial_1 is None and self.dial_2 is None:
            raise OutOfRange("dial_1", "Type the reading of at least one dial.")
        return self

    @property
    def moment(self) -> dt.datetime:
        return dt.datetime.combine(self.date, self.time)


class LoadTestData(Frozen):
    format: Literal[1] = 1
    number: Label
    test_type: Literal[1, 2]
    design_load: Positive
    increments: Annotated[tuple[Positive, ...], Field(max_length=40)]
    """Each stage's load as a percent of the total load, from the specification."""
    hold_minutes: NonNegative | None = None
    """How long the specification holds a load once it is stable."""
    length: Positive
    area: Positive
    """in² or mm²."""
    modulus: Positive
    """ksi or MPa."""
    width: Positive | None = None
    """The pile's diameter or side, in or mm, for the Davisson line."""
    federal_number: Line = ""
    project_engineer: Line = ""
    inspector: Line = ""
    remarks: Paragraph = ""
    reaction_piles: Annotated[tuple[ReactionPile, ...], Field(max_length=MOST_REACTION_PILES)] = ()
    readings: Annotated[tuple[DialReading, ...], Field(max_length=MOST_READINGS)] = ()

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if (
            any(b <= a for a, b in pairwise(self.increments))
            or max(self.increments, default=0) < 100
        ):
            raise OutOfRange(
                "increments", "The stages must rise, and reach 100% of the total load."
            )
        for earlier, interval in zip(self.readings, self._intervals, strict=False):
            if interval < 0:
                raise OutOfRange(
                    "readings",
                    f"Readings must be in order of time, but one follows that of "
                    f"{earlier.moment:%m/%d/%Y %H:%M} with an earlier time. Check date and hour.",
                )
        return self

    @property
    def total_load(self) -> float:
        return self.design_load * TOTAL_LOAD_PERCENT[self.test_type] / 100

    @property
    def elapsed_minutes(self) -> list[float]:
        """True time from the first reading to each one."""
        return list(accumulate(self._intervals, initial=0.0))[: len(self.readings)]

    @property
    def _intervals(self) -> list[float]:
        return [
            (later.moment - earlier.moment).total_seconds() / 60 - later.clock_change
            for earlier, later in pairwise(self.readings)
        ]


class Conclusion(Frozen):
    """The engineer's reading of the plot."""

    failure_load: Positive | None = None
    """Blank if the pile did not fail."""
    note: Paragraph = ""

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.failure_load is None and not self.note:
            raise OutOfRange("failure_load", "Name the failure load, or note that there was none.")
        return self


LoadTestSheet = LoadTestData
"""The released name."""
