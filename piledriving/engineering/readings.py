"""From what the inspector saw to the set and energy that enter a formula."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Self

from pydantic import model_validator

from .equipment import Hammer
from .errors import OutOfRange
from .facts import About, Measure
from .rounding import half_up
from .units import Units
from .values import Count, Frozen, Line, NonNegative, Positive

RATED_SHARE = 0.75
"""The share of the rated energy allowed when neither stroke nor energy was measured."""

TIMING_COEFFICIENT = 0.04
TIMING_OFFSET = 0.3
TIMING_FLATTEST_BATTER = 4.0
"""Stroke from timing holds down to a batter of 3 in 12, which is 1:4."""

BATTER_FRICTION = 0.1
MM_PER_FOOT = 304.8


class Reading(Frozen):
    """One observation of hammer and pile. A blank is not a zero."""

    stroke: Annotated[Positive | None, About("Stroke", Measure.STROKE, headings="h, stroke h")] = (
        None
    )
    stroke_timed: Annotated[
        bool, About("Stroke timed", help="Worked out from the time between blows, not measured.")
    ] = False
    bounce: Annotated[
        NonNegative | None,
        About(
            "Bounce",
            Measure.STROKE,
            help="Twice this comes off the stroke.",
            headings="ram bounce, hammer bounce, bounce height",
        ),
    ] = None
    energy: Annotated[
        Positive | None,
        About(
            "Measured energy",
            Measure.ENERGY,
            help="From a gauge or chart.",
            column="Energy",
            headings="energy per blow, hammer energy, e, gauge energy",
        ),
    ] = None
    set: Annotated[
        NonNegative | None,
        About(
            "Set",
            Measure.SET,
            help="Penetration per blow.",
            headings="s, set s, set per blow, penetration per blow, per blow, set penetration, "
            "penetration per blow s, set last blows",
        ),
    ] = None
    blows: Annotated[
        Count | None,
        About(
            "Blows",
            help="Over the penetration, or without one, per foot or 0.25 m.",
            headings="blow count, no of blows, last blows, hammer blows, n",
        ),
    ] = None
    penetration: Annotated[
        NonNegative | None,
        About(
            "Penetration",
            Measure.SET,
            headings="total penetration, penetration last blows, total penetration last blows, "
            "penetration increment, increment, total set, movement",
        ),
    ] = None
    blows_per_minute: Annotated[
        Positive | None,
        About("Blows per min.", column="Blows per minute", headings="per minute, blow rate"),
    ] = None
    weight: Annotated[
        Positive | None,
        About(
            "Pile weight here",
            Measure.WEIGHT,
            help="If typed, it is used for this reading.",
            column="Weight at reading",
        ),
    ] = None
    reported_bearing: Annotated[
        NonNegative | None,
        About(
            "Bearing on paper",
            Measure.BEARING,
            help="It is compared, never used.",
            column="Reported bearing",
            headings="bearing, p, bearing capacity, nominal bearing, formula bearing, bearing p,"
            " ultimate bearing, rn",
        ),
    ] = None
    note: Annotated[Line, About("Note", column="Reading note")] = ""
    confirmed: Annotated[
        bool,
        About(
            "Confirmed",
            help="Someone checked these figures after they were doubted.",
            column="Reading confirmed",
        ),
    ] = False

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.stroke and self.bounce and 2 * self.bounce >= self.stroke:
            raise OutOfRange("bounce", "Twice the bounce must be less than the stroke.")
        if self.penetration is not None and self.blows is None and self.set is None:
            raise OutOfRange("blows", "Give the number of blows that made this penetration.")
        return self


def set_of(reading: Reading, units: Units) -> float | None:
    """S: typed, or penetration / blows rounded as the form prints it. None without a blow.

    >>> set_of(Reading(blows=18), Units.US), set_of(Reading(blows=10, penetration=20), Units.METRIC)
    (0.667, 2.0)
    """
    if reading.blows == 0:
        return None
    return reading.set if reading.set is not None else counted_set(reading, units)


def counted_set(reading: Reading, units: Units) -> float | None:
    """The set that the blow count alone gives."""
    if not reading.blows:
        return None
    measures = units.measures
    moved = measures.interval_penetration if reading.penetration is None else reading.penetration
    return half_up(moved / reading.blows, measures.set_places)


class EnergySource(StrEnum):
    STROKE = "stroke"
    MEASURED = "measured"
    RATED = "rated"
    RATED_ON_ROCK = "rated-on-rock"


@dataclass(frozen=True)
class Energy:
    value: float
    """ft-lb or N-m."""
    source: EnergySource
    drop: float | None = None
    """H: the stroke less twice the bounce."""


def energy_of(reading: Reading, hammer: Hammer, units: Units, *, on_rock: bool = False) -> Energy:
    """E: W x H; failing a stroke, the measured energy; failing both, 75% of the rating.

    `on_rock` takes the full rating, as Mn/DOT allows for a tip known to be on rock.
    """
    if reading.stroke is not None:
        drop = reading.stroke - 2 * (reading.bounce or 0)
        value = hammer.ram_weight * drop * units.measures.energy_per_weight_stroke
        return Energy(value, EnergySource.STROKE, drop)
    if reading.energy is not None:
        return Energy(reading.energy, EnergySource.MEASURED)
    if hammer.rated_energy is None:
        raise OutOfRange(
            "stroke", "Give a stroke or a measured energy, or the hammer's rated energy."
        )
    if on_rock:
        return Energy(hammer.rated_energy, EnergySource.RATED_ON_ROCK)
    return Energy(hammer.rated_energy * RATED_SHARE, EnergySource.RATED)


def stroke_from_timing(seconds: float, *, batter: float | None = None) -> float:
    """An open-end diesel's stroke in feet: 0.04 t^2 - 0.3, with t the seconds for 10 strokes.

    From Mn/DOT's Bridge Construction Manual. It holds for no other kind of hammer.

    >>> half_up(stroke_from_timing(14), 2)
    7.54
    """
    if batter is not None and batter < TIMING_FLATTEST_BATTER:
        raise OutOfRange("batter", "Timing does not give the stroke on batters flatter than 1:4.")
    stroke = TIMING_COEFFICIENT * seconds**2 - TIMING_OFFSET
    if seconds <= 0 or stroke <= 0:
        raise OutOfRange("seconds_for_ten_strokes", "That is too short a time for ten strokes.")
    return stroke


def batter_factor(batter: float) -> float:
    """Iowa's cos a - 0.1 sin a, for a pile that leans 1 across to `batter` down.

    >>> half_up(batter_factor(4), 5)
    0.94589
    """
    factor = (batter - BATTER_FRICTION) / math.sqrt(1 + batter * batter)
    if factor <= 0:
        raise OutOfRange("batter", "That pile would lie flat. For a 1:4 batter, give 4.")
    return factor


def vertical_share(batter: float | None) -> float:
    """How far down one unit of length along the pile goes."""
    return 1.0 if batter is None else batter / math.sqrt(1 + batter * batter)
