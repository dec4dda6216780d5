"""The units that files state, and their exact ratios."""

from dataclasses import dataclass

from ..engineering.rounding import tidy
from ..engineering.units import Units

_FOOT = 0.3048
GRAVITY = 9.80665
_POUND = 0.45359237 * GRAVITY


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    size: float
    """In metres, newtons, joules or minutes. A mass counts as its weight."""
    system: Units | None
    spellings: str
    """Without spaces or punctuation."""


UNITS = {
    unit.name: unit
    for unit in (
        Unit("ft", "length", _FOOT, Units.US, "ft feet foot lf ftus"),
        Unit("in", "length", _FOOT / 12, Units.US, "in inch inches ins"),
        Unit("m", "length", 1, Units.METRIC, "m meter meters metre metres"),
        Unit("cm", "length", 0.01, Units.METRIC, "cm centimeters centimetres"),
        Unit("mm", "length", 0.001, Units.METRIC, "mm millimeters millimetres"),
        Unit("lb", "force", _POUND, Units.US, "lb lbs lbf lbm pound pounds"),
        Unit("kips", "force", 1000 * _POUND, Units.US, "kip kips klbf"),
        Unit("tons", "force", 2000 * _POUND, Units.US, "ton tons tonfus"),
        Unit("kg", "force", GRAVITY, Units.METRIC, "kg kgs kgf kilograms"),
        Unit("tonnes", "force", 1000 * GRAVITY, Units.METRIC, "tonne tonnes"),
        Unit("N", "force", 1, Units.METRIC, "newtons"),
        Unit("kN", "force", 1000, Units.METRIC, "kn kilonewtons"),
        Unit("ft-lb", "energy", _FOOT * _POUND, Units.US, "ftlb ftlbs ftlbf lbft lbfft"),
        Unit("kip-ft", "energy", 1000 * _FOOT * _POUND, Units.US, "kipft ftkip ftkips 1000lbfft"),
        Unit("ft-tons", "energy", 2000 * _FOOT * _POUND, Units.US, "ftton fttons tonfusft"),
        Unit("N·m", "energy", 1, Units.METRIC, "nm j joule joules"),
        Unit("kN·m", "energy", 1000, Units.METRIC, "knm kj"),
        Unit("min", "time", 1, None, "min mins minute minutes"),
        Unit("hours", "time", 60, None, "hr hrs hour hours"),
        Unit("seconds", "time", 1 / 60, None, "sec secs seconds"),
    )
}
_SPELT = {word: unit for unit in UNITS.values() for word in unit.spellings.split()}
_SPELT |= {"'": UNITS["ft"], '"': UNITS["in"]}


def unit_spelt(text: str) -> Unit | None:
    return _SPELT.get("".join(x for x in text.lower() if x.isalnum() or x in "'\""))


def convert(value: float, unit: Unit, to: Unit) -> float:
    if unit.dimension != to.dimension:
        raise ValueError(f"This is in {unit.name}, but it should be in {to.name}.")
    if unit is to or abs(value) > 1e15:  # The record refuses a figure that large.
        return value
    return tidy(value * unit.size / to.size)
