"""Values that are possible but improbable, so that a slip of the finger is queried.

The limits are this product's own. They raise a question and never change or refuse a figure.
"""

from .rounding import plain
from .units import Measures, Units

Limits = tuple[float, float]

# field: (what it is, its unit in Measures, US limits, metric limits)
_USUAL: dict[str, tuple[str, str, Limits, Limits]] = {
    "stroke": ("stroke", "stroke", (1, 15), (300, 4600)),
    "max_stroke": ("stroke", "stroke", (1, 15), (300, 4600)),
    "set": ("set", "set", (0, 3), (0.6, 75)),
    "log_set": ("set", "set", (0, 12), (0, 300)),
    "length": ("length", "length", (5, 300), (1.5, 90)),
    "plan_length": ("length", "length", (5, 300), (1.5, 90)),
    "authorized_length": ("length", "length", (5, 300), (1.5, 90)),
    "added": ("extension", "length", (0.5, 150), (0.15, 45)),
    "weight": ("pile weight", "weight", (150, 150_000), (70, 70_000)),
    "ram_weight": ("ram", "weight", (500, 70_000), (225, 32_000)),
    "cap_weight": ("cap", "weight", (50, 20_000), (20, 9_000)),
    "energy": ("energy", "energy", (1_000, 700_000), (1_300, 950_000)),
    "rated_energy": ("rated energy", "energy", (1_000, 700_000), (1_300, 950_000)),
    "required_bearing": ("required bearing", "bearing", (5, 2_000), (45, 18_000)),
}


def usual_ranges(units: Units) -> dict[str, Limits]:
    """(low, high) for each field."""
    return {
        field: us if units is Units.US else metric for field, (*_, us, metric) in _USUAL.items()
    }


def query(
    field: str, value: float | None, units: Units, measures: Measures | None = None
) -> str | None:
    """A question for the user if `value` is outside what is usual for `field`.

    >>> query("set", 36, Units.US)
    'A set of 36 in is unusual. Did you mean 0.36?'
    """
    if field not in _USUAL or not value:
        return None
    what, measure, us, metric = _USUAL[field]
    low, high = us if units is Units.US else metric
    measures = measures or units.measures
    if measure == "bearing":
        scale = units.measures.force_per_bearing / measures.force_per_bearing
        low, high = low * scale, high * scale
    if low <= value <= high:
        return None
    article = "An" if what[0] in "aeiou" else "A"
    said = f"{article} {what} of {plain(value)} {getattr(measures, measure)} is unusual."
    if value < low:
        return f"{said} Check the figure and its unit."
    # A lost decimal point is the usual cause.
    ceiling = 1 if measure == "set" and units is Units.US else high
    meant = value
    while meant > ceiling:
        meant /= 10
    return f"{said} Did you mean {plain(meant)}?"
