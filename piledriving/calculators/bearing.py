"""Bearing from a reading, and the reading that a bearing needs."""

from ..engineering.equipment import HammerKind
from ..engineering.errors import OutOfRange
from ..engineering.readings import Reading, counted_set, set_of
from ..engineering.rounding import fixed, half_up, plain
from ..engineering.values import Count, NonNegative, Positive
from .definition import Calculator, steps, unusual
from .job import (
    BlowInput,
    DrivingResult,
    blow_warnings,
    energy_working,
    system_warnings,
    system_working,
)

SOURCE = "The chosen formula's own source, which each result names."


class BearingInput(BlowInput):
    set: NonNegative | None = None
    """Penetration per blow, in or mm."""
    blows: Count | None = None
    """Over `penetration`, or without one, per foot or 0.25 m."""
    penetration: NonNegative | None = None
    required_bearing: Positive | None = None


class BearingResult(DrivingResult):
    bearing: float | None
    """Unrounded tons or kN. Null at zero blows, and where the formula has no value at refusal."""
    printed_bearing: float | None
    """Rounded as the report prints it."""
    bearing_places: int
    refusal: bool
    passes: bool | None
    set: float | None
    energy: float


def bearing(given: BearingInput) -> BearingResult:
    if given.set is None and given.blows is None:
        raise OutOfRange("blows", "Give the blow count or the set.")
    system, energy, measures = given.system(), given.blow_energy(), given.units.measures
    reading = Reading(set=given.set, blows=given.blows, penetration=given.penetration)
    set_ = set_of(reading, given.units)
    value = None if set_ is None else system.bearing(energy.value, set_)
    places = given.printed_places
    printed = None if value is None else half_up(value, places)

    lines = [*system_working(system), energy_working(system, energy)]
    if set_ is None:
        lines.append(("P", "No blows: a pile that sinks under its own weight has no bearing."))
    else:
        moved = measures.interval_penetration if given.penetration is None else given.penetration
        counted = f"{plain(moved)} ÷ {given.blows} = " if given.set is None else ""
        lines.append(("S", f"{counted}{plain(set_, at_most=6)} {measures.set} per blow"))
        shown = f"{fixed(value, places + 1)} {measures.bearing}"
        lines.append(
            ("P", "Refusal: this formula has no value at S = 0." if value is None else shown)
        )

    passes = None
    if given.required_bearing:
        no_value_at_refusal = set_ is not None and printed is None
        passes = no_value_at_refusal or (printed or 0) >= given.required_bearing
    warnings = [*system_warnings(given, system, value), *blow_warnings(given, energy)]
    warnings += unusual(given.units, set=given.set, required_bearing=given.required_bearing)
    if given.set is not None and given.blows and counted_set(reading, given.units) != set_:
        warnings.append("The typed set is used, but the blow count gives another. Clear one.")
    return BearingResult(
        units=given.units,
        formula=given.formula,
        bearing=value,
        printed_bearing=printed,
        bearing_places=places,
        refusal=set_ == 0,
        passes=passes,
        set=set_,
        energy=energy.value,
        working=steps(*lines),
        warnings=tuple(warnings),
        source=f"{system.formula.source}.",
    )


class RequiredSetInput(BlowInput):
    required_bearing: Positive
    """Tons or kN."""


class RequiredSetResult(DrivingResult):
    set: float
    """The exact set that gives the required bearing, in or mm."""
    printed_set: float
    """The largest set that a form can print and that still passes."""
    blows: int
    """The fewest blows per foot or 0.25 m that pass."""
    last_blows: int
    last_blows_penetration: float
    """The most that the pile may move in the last 5 (gravity) or 10 blows."""
    energy: float


def last_blows(kind: HammerKind) -> int:
    return 5 if kind is HammerKind.GRAVITY else 10


def required_set(given: RequiredSetInput) -> RequiredSetResult:
    system, energy, measures = given.system(), given.blow_energy(), given.units.measures
    wanted = given.required_bearing
    printed = system.passing_set(wanted, energy.value)
    blows = system.passing_blows(wanted, energy.value)
    if printed is None or blows is None:
        raise OutOfRange(
            "required_bearing",
            f"At this energy no measurable set gives {plain(wanted)} {measures.bearing} by "
            f"{system.formula.name}. It takes a longer stroke or a larger hammer.",
        )
    exact, count = system.set_for(wanted, energy.value), last_blows(given.hammer.kind)
    warnings = [*system_warnings(given, system, wanted), *blow_warnings(given, energy)]
    if exact < measures.refusal_set:
        warnings.append(
            f"That is under {measures.refusal_set} {measures.set} per blow, which is substantial "
            "refusal. Driving so hard can damage pile and hammer."
        )
    return RequiredSetResult(
        units=given.units,
        formula=given.formula,
        set=exact,
        printed_set=printed,
        blows=blows,
        last_blows=count,
        last_blows_penetration=half_up(printed * count, measures.set_places),
        energy=energy.value,
        working=steps(
            *system_working(system),
            energy_working(system, energy),
            (
                "S",
                (
                    f"P = {plain(wanted)} {measures.bearing} at S = "
                    f"{fixed(exact, measures.set_places + 1)} {measures.set}, rounded down to "
                    f"{fixed(printed, measures.set_places)}"
                ),
            ),
        ),
        warnings=tuple(warnings),
        source=f"{system.formula.source}.",
    )


BEARING = Calculator(
    name="bearing",
    title="Bearing",
    summary="A pile's bearing from its stroke and set, by any formula.",
    source=SOURCE,
    input=BearingInput,
    result=BearingResult,
    function=bearing,
)
REQUIRED_SET = Calculator(
    name="required-set",
    title="Required set",
    summary="The set and the blow count at which a pile reaches its required bearing.",
    source=SOURCE,
    input=RequiredSetInput,
    result=RequiredSetResult,
    function=required_set,
)
