"""What a pile as built is held to.

The defaults come from a third party's summary of FHWA's driven pile manual (GEC 12), so each is
shown with "confirm against your contract". The metric ones are the inches, rounded down.

>>> from piledriving.engineering.units import Units
>>> Tolerances(bent=True).limits(Units.US).position, Tolerances().limits(Units.METRIC).position
(3, 150)
"""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from .facts import About, Measure
from .units import Units
from .values import Count, Frozen, NonNegative, Positive

INCH = {Units.US: 1.0, Units.METRIC: 25.0}
"""The step in which the last foot is counted, in inches or millimeters."""


@dataclass(frozen=True)
class ToleranceLimits:
    """Every tolerance as a figure, under its name in `Tolerances`."""

    position: float
    lean: float
    batter_lean: float
    cutoff_high: float
    cutoff_low: float
    heave: float
    refusal_blows: float
    refusal_distance: float
    cushion_blows: int
    warm_up_blows: int


class Tolerances(Frozen):
    """A blank stands for the default."""

    bent: Annotated[bool, About("The piles form a bent", help="Their position is held closer.")] = (
        False
    )
    friction: Annotated[
        bool, About("They are friction piles", help="They may heave more than end-bearing piles.")
    ] = False
    position: Annotated[NonNegative | None, About("Position at cut-off", Measure.SET)] = None
    lean: Annotated[NonNegative | None, About("Lean from plumb", Measure.PERCENT)] = None
    batter_lean: Annotated[NonNegative | None, About("Lean from plan batter", Measure.PERCENT)] = (
        None
    )
    cutoff_high: Annotated[NonNegative | None, About("Cut-off above plan", Measure.SET)] = None
    cutoff_low: Annotated[NonNegative | None, About("Cut-off below plan", Measure.SET)] = None
    heave: Annotated[NonNegative | None, About("Heave without a redrive", Measure.SET)] = None
    refusal_blows: Annotated[
        Positive | None, About("Blows at practical refusal", help="For each inch or 25 mm.")
    ] = None
    refusal_distance: Annotated[
        NonNegative | None, About("Driving at practical refusal", Measure.SET)
    ] = None
    cushion_blows: Annotated[
        Count | None, About("Blows that a new cushion needs", help="They do not count.")
    ] = None
    warm_up_blows: Annotated[
        Count | None, About("Blows to warm the hammer", help="Before a redrive.")
    ] = None
    wait_hours: Annotated[
        Annotated[Positive, Field(le=24 * 365)] | None,
        About("Wait before a redrive", Measure.HOURS, help="It replaces the wait in days."),
    ] = None

    def limits(self, units: Units) -> ToleranceLimits:
        """Return the engineer's figures, with a default for each blank."""
        us = units is Units.US
        defaults: dict[str, Any] = {
            "position": (3 if us else 75) * (1 if self.bent else 2),
            "lean": 100 / 50,
            "batter_lean": 100 / 25,
            "cutoff_high": 1.5 if us else 38,
            "cutoff_low": 4 if us else 100,
            "heave": (1.5 if us else 38) if self.friction else (0.25 if us else 6),
            "refusal_blows": 10,
            "refusal_distance": 3 if us else 75,
            "cushion_blows": 100,
            "warm_up_blows": 20,
        }
        given = self.model_dump(include=set(defaults), exclude_none=True)
        return ToleranceLimits(**defaults | given)
