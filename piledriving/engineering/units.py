"""The two systems of units. A record uses one of them throughout."""

from dataclasses import dataclass, replace
from enum import StrEnum

from .rounding import plain


@dataclass(frozen=True)
class Measures:
    """What each quantity is called in one system, and the system's constants."""

    length: str
    stroke: str
    set: str
    weight: str
    energy: str
    bearing: str
    interval_name: str
    interval: float
    """The length over which blows are counted: a foot, or 0.25 m."""
    set_per_length: float
    """Inches in a foot, or millimeters in a meter."""
    set_places: int
    energy_per_weight_stroke: float
    """Turns ram x stroke into energy: lb x ft is ft-lb; kg x mm x 0.00981 is N-m."""
    force_per_bearing: float
    """Pounds in a ton or a kip, or newtons in a kilonewton."""
    refusal_set: float
    """The least set at which Mn/DOT's manual rates a hammer (5-393.161)."""

    @property
    def interval_penetration(self) -> float:
        return self.interval * self.set_per_length

    def of_length(self, value: float | None) -> str:
        return "" if value is None else f"{plain(value, 1)} {self.length}"


class Units(StrEnum):
    US = "us"
    METRIC = "metric"

    @property
    def measures(self) -> Measures:
        return _MEASURES[self]

    @property
    def label(self) -> str:
        return "US customary" if self is Units.US else "Metric"


_MEASURES = {
    Units.US: Measures(
        length="ft",
        stroke="ft",
        set="in",
        weight="lb",
        energy="ft-lb",
        bearing="tons",
        interval_name="foot",
        interval=1.0,
        set_per_length=12.0,
        set_places=3,
        energy_per_weight_stroke=1.0,
        force_per_bearing=2000.0,
        refusal_set=0.05,
    ),
    Units.METRIC: Measures(
        length="m",
        stroke="mm",
        set="mm",
        weight="kg",
        energy="N·m",
        bearing="kN",
        interval_name="0.25 m",
        interval=0.25,
        set_per_length=1000.0,
        set_places=1,
        energy_per_weight_stroke=0.00981,
        force_per_bearing=1000.0,
        refusal_set=1.3,
    ),
}

US_IN_KIPS = replace(_MEASURES[Units.US], bearing="kips", force_per_bearing=1000.0)
"""For an agency that gives bearings in kips. See `Agency.measures`."""
