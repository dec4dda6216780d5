"""From what the inspector saw to the set and energy that enter a formula."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Self

from pydantic import model_validator

from .equipment import Hammer, HammerKind
from .errors import OutOfRange
from .facts import About, Measure
from .rounding import half_up, tidy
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


class Counted(StrEnum):
    """How a reading's blows were counted. One heard blow makes the whole count heard."""

    HEARD = "heard"
    TAPPED = "tapped"
    TYPED = "typed"

    @property
    def label(self) -> str:
        return self.value.capitalize()


class Reading(Frozen):
    """One observation of hammer and pile. A blank is not a zero."""

    stroke: Annotated[Positive | None, About("Stroke", Measure.STROKE, headings="h, stroke h")] = (
        None
    )
    stroke_timed: Annotated[
        bool, About("Stroke timed", help="Worked out from the time between blows, not measured.")
    ] = False
    stroke_carried: Annotated[
        bool, About("Stroke carried", help="Taken from other blows, and not seen on these.")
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
    counted: Annotated[
        Counted | None,
        About("How counted", help="Heard by the microphone, tapped blow by blow, or typed."),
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
    timed_stroke: float | None = None
    """The stroke, where it was worked out from the blows per minute."""

    @property
    def assumed(self) -> bool:
        """Taken from the hammer's rating, and not from anything seen on this blow."""
        return self.source in (EnergySource.RATED, EnergySource.RATED_ON_ROCK)


def energy_of(
    reading: Reading,
    hammer: Hammer,
    units: Units,
    *,
    on_rock: bool = False,
    batter: float | None = None,
) -> Energy:
    """The energy E of a blow, in ft-lb or N-m, from the first of these that is known.

    1. W x H, with H the stroke less twice the bounce (metric: kg x mm x 0.00981).
    2. The energy measured by gauge or chart.
    3. For an open-end diesel, W x H with the stroke that its blows per minute give.
    4. 75% of the rated energy, or all of it `on_rock`.

    A ram that is pushed down is not a falling weight: its measured energy comes first, and a
    stroke alone gives no more than 75% of the rating. From Mn/DOT's Bridge Construction Manual,
    5-393.160 and .161.

    >>> d19 = Hammer(kind="diesel", ram_weight=4190, rated_energy=42800)
    >>> [energy_of(x, d19, Units.US).value for x in (Reading(blows_per_minute=52), Reading())]
    [20950.0, 32100.0]
    """
    powered, rated = hammer.kind.is_double_acting, hammer.rated_energy
    if reading.energy is not None and (powered or reading.stroke is None):
        return Energy(reading.energy, EnergySource.MEASURED)
    if fallen := energy_of_stroke(reading, hammer, units, batter):
        if powered and rated and fallen.value > rated * RATED_SHARE:
            return Energy(rated * RATED_SHARE, EnergySource.RATED)
        return fallen
    if rated is None:
        raise OutOfRange(
            "stroke", "Give a stroke or a measured energy, or the hammer's rated energy."
        )
    if on_rock:
        return Energy(rated, EnergySource.RATED_ON_ROCK)
    return Energy(rated * RATED_SHARE, EnergySource.RATED)


def energy_of_stroke(
    reading: Reading, hammer: Hammer, units: Units, batter: float | None
) -> Energy | None:
    """Return W x H for the stroke that was read or timed, or None where there is neither."""
    timed = None if reading.stroke else _stroke_from_rate(reading, hammer, units, batter)
    stroke = reading.stroke or timed
    if stroke is None:
        return None
    drop = stroke - 2 * (reading.bounce or 0)
    if drop <= 0:
        raise OutOfRange("bounce", "Twice the bounce must be less than the stroke.")
    return Energy(falling_energy(hammer, drop, units), EnergySource.STROKE, drop, timed)


def falling_energy(hammer: Hammer, drop: float, units: Units) -> float:
    """W x H in ft-lb or N-m, for a drop in ft or mm."""
    return hammer.ram_weight * drop * units.measures.energy_per_weight_stroke


def timing_gives_stroke(hammer: Hammer, batter: float | None) -> bool:
    """Only for an open-end diesel, on a pile no flatter than 1:4."""
    return hammer.kind is HammerKind.DIESEL and (batter is None or batter >= TIMING_FLATTEST_BATTER)


def _stroke_from_rate(
    reading: Reading, hammer: Hammer, units: Units, batter: float | None
) -> float | None:
    """In ft or mm, after rounding to 0.1 ft. Ten strokes take 600 / blows per minute seconds."""
    if reading.blows_per_minute is None or not timing_gives_stroke(hammer, batter):
        return None
    try:
        feet = half_up(stroke_from_timing(600 / reading.blows_per_minute), 1)
    except OutOfRange:
        raise OutOfRange("blows_per_minute", "No diesel strikes that fast. Correct it.") from None
    return feet if units is Units.US else tidy(feet * MM_PER_FOOT)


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
