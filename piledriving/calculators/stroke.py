"""An open-end diesel's stroke, from the time between its blows."""

from ..engineering.equipment import HammerKind
from ..engineering.errors import OutOfRange
from ..engineering.readings import (
    MM_PER_FOOT,
    TIMING_COEFFICIENT,
    TIMING_OFFSET,
    stroke_from_timing,
)
from ..engineering.rounding import fixed, plain
from ..engineering.units import Units
from ..engineering.values import Frozen, Positive
from ..record import Batter
from .catalogue import listed_hammers
from .definition import Calculator, Result, required, steps

TEN_STROKES_A_MINUTE = 600  # seconds × blows per minute


class StrokeInput(Frozen):
    seconds_for_ten_strokes: Positive | None = None
    """Start the watch on one blow and stop it on the eleventh."""
    blows_per_minute: Positive | None = None
    units: Units = Units.US
    hammer_kind: HammerKind = HammerKind.DIESEL
    batter: Batter | None = None
    """The n of 1:n."""
    ram_weight: Positive | None = None
    """lb or kg. With it, the energy is given too."""
    max_stroke: Positive | None = None
    """ft or mm."""


class StrokeResult(Result):
    units: Units
    stroke: float
    """ft or mm."""
    energy: float | None
    seconds_for_ten_strokes: float
    blows_per_minute: float


def timed_stroke(given: StrokeInput) -> StrokeResult:
    if given.hammer_kind is not HammerKind.DIESEL:
        raise OutOfRange("hammer_kind", "Timing gives the stroke of an open-end diesel only.")
    measures, rate, seconds = (
        given.units.measures,
        given.blows_per_minute,
        given.seconds_for_ten_strokes,
    )
    lines = []
    if rate and seconds:
        raise OutOfRange("blows_per_minute", "Give the seconds or the blows per minute, not both.")
    if rate:
        seconds = TEN_STROKES_A_MINUTE / rate
        lines.append(
            ("Ten strokes", f"{TEN_STROKES_A_MINUTE} ÷ {plain(rate)} = {plain(seconds)} s")
        )
    seconds = required(seconds, "seconds_for_ten_strokes", "the stroke, failing blows per minute")
    try:
        feet = stroke_from_timing(seconds, batter=given.batter)
    except OutOfRange as error:
        if rate and error.field == "seconds_for_ten_strokes":
            raise OutOfRange("blows_per_minute", "No open-end diesel runs so fast.") from error
        raise
    stroke = feet if given.units is Units.US else feet * MM_PER_FOOT
    lines.append(
        (
            "Stroke",
            f"{TIMING_COEFFICIENT} × {plain(seconds)}² − {TIMING_OFFSET} = {fixed(feet, 2)} ft"
            + ("" if given.units is Units.US else f" = {fixed(stroke, 0)} mm"),
        )
    )
    energy = None
    if given.ram_weight:
        energy = given.ram_weight * stroke * measures.energy_per_weight_stroke
        lines.append(("Energy", f"ram × stroke = {fixed(energy, 0)} {measures.energy}"))

    longest = max(hammer.stroke for hammer in listed_hammers(given.units) if hammer.type == "OED")
    warnings = []
    if stroke > (given.max_stroke or longest):
        limit = "this hammer's maximum" if given.max_stroke else "any in Mn/DOT's hammer listing"
        warnings.append(f"That stroke is longer than {limit}. Time it again.")
    return StrokeResult(
        units=given.units,
        stroke=stroke,
        energy=energy,
        seconds_for_ten_strokes=seconds,
        blows_per_minute=TEN_STROKES_A_MINUTE / seconds,
        working=steps(*lines),
        warnings=tuple(warnings),
    )


STROKE = Calculator(
    name="stroke",
    title="Stroke from timing",
    summary="An open-end diesel's stroke, from a stopwatch or from blows per minute.",
    source="Mn/DOT Bridge Construction Manual 5-393.161.",
    input=StrokeInput,
    result=StrokeResult,
    function=timed_stroke,
)
