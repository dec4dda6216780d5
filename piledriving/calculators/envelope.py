"""Tension along a concrete pile, from force and velocity measured at its top."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from pydantic import Field, field_validator

from ..engineering.errors import OutOfRange
from ..engineering.values import Frozen, Positive, Signed
from .definition import Calculator, Result, steps
from .tension import GOBLE
from .tension_input import ConcretePile

MOST_SAMPLES = 5000
_PLOTTED_DEPTHS = 50


class Sample(Frozen):
    time_ms: Signed
    force_kips: Signed
    velocity_ft_per_s: Signed


class EnvelopeInput(ConcretePile):
    length_ft: Positive = Field(title="Length below the gauges (ft)")
    impact_time_ms: Signed | None = Field(
        default=None,
        title="Time of impact (ms)",
        description="On the trace's clock. If blank, the peak of the downward wave.",
    )
    trace: tuple[Sample, ...] = Field(
        title="Trace",
        description="One sample a line: time (ms), force (kips), velocity (ft/s). "
        "Paste three columns from a spreadsheet, or separate them with commas or spaces.",
        max_length=MOST_SAMPLES,
    )

    @field_validator("trace", mode="before")
    @classmethod
    def _read_pasted_text(cls, trace: object) -> object:
        return read_trace(trace) if isinstance(trace, str) else trace

    @field_validator("trace")
    @classmethod
    def _runs_forward(cls, trace: tuple[Sample, ...]) -> tuple[Sample, ...]:
        if len(trace) < 3:
            raise ValueError("needs at least three samples")
        for earlier, later in pairwise(trace):
            if later.time_ms <= earlier.time_ms:
                raise ValueError(
                    f"goes back in time: {later.time_ms:g} follows {earlier.time_ms:g}"
                )
        return trace


class EnvelopePoint(Frozen):
    depth_ft: float
    tension_kips: float = Field(description="Negative where the pile stays in compression.")


class EnvelopeResult(Result):
    stress_ksi: float = Field(description="Zero when there is no net tension.")
    tension_kips: float
    depth_ft: float | None
    acceptable: bool
    impact_time_ms: float
    return_time_ms: float
    impedance: float = Field(description="EA/c in kip·s/ft.")
    reflection_kips: float
    envelope: tuple[EnvelopePoint, ...]


def read_trace(text: str) -> list[dict[str, float]]:
    """Three pasted columns. A heading line is skipped; any other odd line is an error."""
    samples: list[dict[str, float]] = []
    lines = [
        (n, line) for n, line in enumerate(text.lstrip("\ufeff").splitlines(), 1) if line.strip()
    ]
    for number, line in lines:
        if number == lines[0][0] and line.lstrip(' \t"')[:1].isalpha():
            continue
        row = line.strip().replace("\N{MINUS SIGN}", "-")
        cells = row.split("\t") if "\t" in row else re.split(r"\s*[,;]\s*|\s+", row)
        try:
            samples.append(dict(zip(Sample.model_fields, map(float, cells), strict=True)))
        except ValueError:
            message = f"needs three plain numbers on line {number}: time, force and velocity"
            raise ValueError(message) from None
    return samples


def tension_envelope(given: EnvelopeInput) -> EnvelopeResult:
    impedance, times = given.impedance, [sample.time_ms for sample in given.trace]
    forces = [sample.force_kips for sample in given.trace]
    waves = [impedance * sample.velocity_ft_per_s for sample in given.trace]
    impact = given.impact_time_ms
    if impact is None:
        impact = times[max(range(len(times)), key=lambda n: forces[n] + waves[n])]
    back = impact + given.return_time
    if impact < times[0] or back > times[-1]:
        raise OutOfRange(
            "trace",
            f"The trace must run from the impact at {impact:g} ms to 2L/c later, at {back:.2f} ms. "
            f"It runs from {times[0]:g} to {times[-1]:g} ms.",
        )
    force_back, wave_back = _at(back, times, forces), _at(back, times, waves)
    reflection = (wave_back - force_back) / 2

    # The envelope is straight between samples, so its greatest value is at one of them.
    moments = {time for time in times if impact < time < back}
    moments |= {impact + given.return_time * n / _PLOTTED_DEPTHS for n in range(_PLOTTED_DEPTHS)}
    envelope = tuple(
        EnvelopePoint(
            depth_ft=(back - time) * given.speed / 2,
            tension_kips=reflection - _at(time, times, waves),
        )
        for time in sorted(moments | {back}, reverse=True)
    )
    worst = max(envelope, key=lambda point: point.tension_kips)
    tension = max(worst.tension_kips, 0)
    stress = tension / given.area_in2

    warnings = given.doubts
    force, wave = _at(impact, times, forces), _at(impact, times, waves)
    if force <= 0 or not 0.8 <= wave / force <= 1.2:
        warnings.append(
            f"At impact the force is {force:,.0f} kips but v·EA/c is {wave:,.0f} kips. They should "
            "be about equal: check the units, the modulus and the time of impact."
        )
    return EnvelopeResult(
        stress_ksi=stress,
        tension_kips=tension,
        depth_ft=worst.depth_ft if tension else None,
        acceptable=stress <= given.prestress_ksi,
        impact_time_ms=impact,
        return_time_ms=given.return_time,
        impedance=impedance,
        reflection_kips=reflection,
        envelope=envelope,
        warnings=tuple(warnings),
        working=steps(
            ("Pile", f"c = {given.speed:.2f} ft/ms; EA/c = {impedance:.1f} kip·s/ft"),
            (
                "Return",
                f"impact at {impact:g} ms + 2L/c of {given.return_time:.2f} = {back:.2f} ms",
            ),
            (
                "Reflection",
                (
                    f"φ/2 = (v·EA/c − F) ÷ 2 = ({wave_back:,.0f} − {force_back:,.0f}) ÷ 2 = "
                    f"{reflection:,.0f} kips"
                ),
            ),
            (
                "Envelope",
                (
                    f"T(x) = φ/2 − (EA/c)·v((2L − 2x)/c) is greatest at {worst.depth_ft:.1f} ft: "
                    f"{worst.tension_kips:,.0f} kips"
                ),
            ),
            ("Stress", f"{tension:,.0f} ÷ {given.area_in2:g} = {stress:.2f} ksi"),
        ),
    )


def _at(time: float, times: Sequence[float], values: Sequence[float]) -> float:
    after = max(bisect_left(times, time), 1)
    share = (time - times[after - 1]) / (times[after] - times[after - 1])
    return values[after - 1] + share * (values[after] - values[after - 1])


TENSION_ENVELOPE = Calculator(
    name="tension-envelope",
    title="Tension from a measured trace",
    summary="Tension along a concrete pile, from force and velocity measured at its top.",
    source=GOBLE,
    input=EnvelopeInput,
    result=EnvelopeResult,
    function=tension_envelope,
)
