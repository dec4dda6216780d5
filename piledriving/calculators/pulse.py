"""The force that an air or steam hammer puts into the top of a concrete pile.

Times are milliseconds. A pulse gives kips per ft/s of impact velocity, like Goble's tables.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from pydantic import Field, model_validator

from ..engineering.errors import OutOfRange
from ..engineering.values import Frozen, Positive, Signed

GRAVITY = 32.2  # ft/s²

# Dashpots, as shares of the pile's impedance. They are this project's fit to Goble's tables.
CAPBLOCK_DAMPING = 0.75
CUSHION_DAMPING = 0.15

_TYPE_I = ("alpha", "omega", "a", "b")
_TYPE_II = ("s1", "s2", "p", "q")


@dataclass(frozen=True)
class Pulse:
    force_ratio: Callable[[float], float]
    peak_time: float
    peak_force_ratio: float


class PulseConstants(Frozen):
    """One row of Goble's tables: either the Type I or the Type II constants, and the peak."""

    alpha: Positive | None = Field(default=None, title="α (1/ms), Type I")
    omega: Positive | None = Field(default=None, title="ω (1/ms), Type I")
    a: Signed | None = Field(default=None, title="A (kip·s/ft), Type I")
    b: Signed | None = Field(default=None, title="B (kip·s/ft), Type I")
    s1: Positive | None = Field(default=None, title="s₁ (1/ms), Type II")
    s2: Positive | None = Field(default=None, title="s₂ (1/ms), Type II")
    p: Signed | None = Field(default=None, title="P (kip·s/ft), Type II")
    q: Signed | None = Field(default=None, title="Q (kip·s/ft), Type II")
    peak_time_ms: Positive = Field(title="Time to peak tp (ms)")
    peak_force_ratio: Positive = Field(title="Peak F/V (kip·s/ft)")

    @model_validator(mode="after")
    def _is_of_one_type(self) -> Self:
        typed = [name for name in _TYPE_I + _TYPE_II if getattr(self, name) is not None]
        wanted = _TYPE_II if typed and typed[0] in _TYPE_II else _TYPE_I
        if odd := sorted(set(typed) ^ set(wanted)):
            raise OutOfRange(
                odd[0], "Type all four Type I constants or all four Type II, and not both."
            )
        return self

    def pulse(self) -> Pulse:
        alpha, omega, a, b, s1, s2, p, q = (getattr(self, n) or 0.0 for n in _TYPE_I + _TYPE_II)

        def force_ratio(t: float) -> float:
            # The constants of the other type are zero, so only one of these counts.
            ringing = math.exp(-alpha * t) * (a * math.cos(omega * t) + b * math.sin(omega * t))
            return ringing + p * math.exp(-s1 * t) + q * math.exp(-s2 * t)

        return Pulse(force_ratio, self.peak_time_ms, self.peak_force_ratio)


def wave_speed(modulus_ksi: float, unit_weight_pcf: float) -> float:
    """c = √(Eg/γ) in ft/s.

    >>> round(wave_speed(4000, 150))
    11120
    """
    return math.sqrt(modulus_ksi * 144_000 * GRAVITY / unit_weight_pcf)


def model_pulse(
    *, ram: float, helmet: float, capblock: float, cushion: float, impedance: float
) -> Pulse:
    """Solve ram → capblock → helmet → cushion → pile, the ram starting at 1 ft/s.

    Weights are kips, stiffnesses kips/in and the impedance kip·s/ft. The state is the capblock's
    and the cushion's compression (ft), then the ram's and the helmet's velocity (ft/s).
    """
    import numpy as np  # Slow to import, and only this calculator needs it.

    ram_damper, pile_damper = CAPBLOCK_DAMPING * impedance, CUSHION_DAMPING * impedance
    # Each force is a linear function of the state. The pile's top moves at force ÷ impedance.
    on_helmet = np.array([12 * capblock, 0, ram_damper, -ram_damper])
    on_pile = np.array([0, 12 * cushion, 0, pile_damper]) * impedance / (impedance + pile_damper)
    try:
        with np.errstate(all="raise", under="ignore"):
            rates = np.array(
                [
                    [0, 0, 1, -1],
                    np.array([0, 0, 0, 1]) - on_pile / impedance,
                    -on_helmet * GRAVITY / ram,
                    (on_helmet - on_pile) * GRAVITY / helmet,
                ]
            )
            roots, modes = np.linalg.eig(rates / 1000)
            amplitudes = (on_pile @ modes) * np.linalg.solve(modes, [0, 0, 1, 0])
            times = np.geomspace(0.01, 1000, 1200)
            for _ in range(2):  # The second pass looks closely around the first one's peak.
                forces = (np.exp(np.outer(times, roots)) @ amplitudes).real
                peak = int(forces.argmax())
                peak_time, peak_force = float(times[peak]), float(forces[peak])
                times = np.linspace(peak_time * 0.99, peak_time * 1.01, 201)
    except np.linalg.LinAlgError as error:
        raise ArithmeticError(error) from error
    return Pulse(lambda t: float((np.exp(roots * t) @ amplitudes).real), peak_time, peak_force)
