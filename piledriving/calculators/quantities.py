"""Caltrans's Pile Quantity Calculations (DS-D-0100) and Pile Summary (DS-D-0015)."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from ..engineering.errors import OutOfRange
from ..engineering.rounding import half_up
from ..engineering.values import Count, Frozen, Line, Name, NonNegative, Signed
from ..record import Batter, Date
from .definition import Calculator, Result, steps

MOST_ROWS = 200


class PileGroup(Frozen):
    """Piles at one location that share their elevations and batter."""

    location: Name = Field(title="Location")
    top: Signed = Field(title="Top elevation")
    tip: Signed = Field(title="Tip elevation")
    count: Count = Field(title="Number", ge=1)
    batter: Batter | None = Field(default=None, title="Batter 1:n")

    @model_validator(mode="after")
    def _tip_is_below_top(self) -> Self:
        if self.tip >= self.top:
            raise OutOfRange("tip", "The tip elevation must be below the top elevation.")
        return self


class Driven(Frozen):
    """What was really driven at a location: piles, and their total length below cut-off."""

    location: Line
    count: Count
    length: NonNegative


class QuantitiesInput(Frozen):
    format: Literal[1] = 1
    structure: Line = Field(default="", title="Structure")
    bridge_number: Line = Field(default="", title="Bridge no.")
    district: Line = Field(default="", title="District")
    county: Line = Field(default="", title="County")
    route: Line = Field(default="", title="Route")
    post_mile: Line = Field(default="", title="Post mile")
    calculated_by: Line = Field(default="", title="Calculated by")
    calculated_on: Date | None = Field(default=None, title="Date calculated")
    checked_by: Line = Field(default="", title="Checked by")
    checked_on: Date | None = Field(default=None, title="Date checked")
    rows: tuple[PileGroup, ...] = Field(title="Estimate", max_length=MOST_ROWS)
    check: tuple[PileGroup, ...] = Field(
        default=(), title="Independent check", max_length=MOST_ROWS
    )
    driven: tuple[Driven, ...] = Field(default=(), max_length=1000)

    @model_validator(mode="after")
    def _has_an_estimate(self) -> Self:
        if not self.rows:
            raise OutOfRange("rows", "Give at least one row.")
        return self


class GroupQuantity(PileGroup):
    vertical_length: float
    batter_factor: float
    length: float


class Quantity(Frozen):
    count: int
    length: float


class SummaryLine(Frozen):
    """One location, or the totals. A column that has nothing for the line is null."""

    location: str
    estimate: Quantity | None
    check: Quantity | None
    driven: Quantity | None
    agrees: bool | None = Field(description="Whether estimate and check print the same.")
    driven_less_estimate: float | None


class QuantitiesResult(Result):
    count: int
    length: float = Field(description="In the unit of the elevations.")
    rows: tuple[GroupQuantity, ...]
    check: tuple[GroupQuantity, ...]
    locations: tuple[SummaryLine, ...]
    totals: SummaryLine


def pile_quantities(given: QuantitiesInput) -> QuantitiesResult:
    rows, check = tuple(map(_extend, given.rows)), tuple(map(_extend, given.check))
    columns: tuple[Sequence[GroupQuantity | Driven], ...] = (rows, check, given.driven)
    names: dict[str, str] = {}
    for row in (row for column in columns for row in column):
        names.setdefault(_key(row.location), row.location)
    locations = tuple(
        _line(
            name,
            *(_total(row for row in column if _key(row.location) == key) for column in columns),
            checked=bool(check),
        )
        for key, name in names.items()
    )
    totals = _line("Totals", *map(_total, columns), checked=bool(check))
    warnings = [
        f"{line.location}: the check does not agree with the estimate."
        for line in locations
        if line.agrees is False
    ]
    if check and _key(given.checked_by) == _key(given.calculated_by) != "":
        warnings.append("The check is not independent: one person made both calculations.")
    # Errors at two locations can cancel in the totals.
    agrees = totals.agrees and all(line.agrees is not False for line in locations)
    # A location with no estimate is no overrun, and one not yet driven is no saving.
    overruns = [x.driven_less_estimate for x in locations if x.driven_less_estimate is not None]
    return QuantitiesResult(
        count=sum(row.count for row in rows),
        length=sum(row.length for row in rows),
        rows=rows,
        check=check,
        locations=locations,
        totals=totals.model_copy(
            update={"agrees": agrees, "driven_less_estimate": sum(overruns) if overruns else None}
        ),
        warnings=tuple(warnings),
        working=steps(
            ("Each row", "(top − tip) × number × batter factor"),
            ("Batter factor", "√(1 + 1/n²) for a batter of 1:n, so 1.054 for 1:3"),
        ),
    )


def _extend(group: PileGroup) -> GroupQuantity:
    vertical = group.top - group.tip
    factor = math.hypot(1, 1 / group.batter) if group.batter else 1
    return GroupQuantity(
        **group.model_dump(),
        vertical_length=vertical,
        batter_factor=factor,
        length=vertical * factor * group.count,
    )


def _key(name: str) -> str:
    return " ".join(name.casefold().split())


def _total(rows: Iterable[GroupQuantity | Driven]) -> Quantity | None:
    listed = list(rows)
    if not listed:
        return None
    return Quantity(count=sum(r.count for r in listed), length=sum(r.length for r in listed))


def _line(location: str, *columns: Quantity | None, checked: bool) -> SummaryLine:
    estimate, check, driven = columns
    return SummaryLine(
        location=location,
        estimate=estimate,
        check=check,
        driven=driven,
        agrees=_printed(estimate) == _printed(check) if checked and (estimate or check) else None,
        driven_less_estimate=driven.length - estimate.length if driven and estimate else None,
    )


def _printed(quantity: Quantity | None) -> tuple[int, float] | None:
    return (quantity.count, half_up(quantity.length, 1)) if quantity else None


PILE_QUANTITIES = Calculator(
    name="pile-quantities",
    title="Pile quantities",
    summary="Number and length of piles by location, with an estimate and its check side by side.",
    source="Caltrans Bridge Design Aids, estimating forms DS-D-0100 and DS-D-0015.",
    input=QuantitiesInput,
    result=QuantitiesResult,
    function=pile_quantities,
)
