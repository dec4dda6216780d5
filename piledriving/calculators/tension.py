"""Goble's nine steps to the greatest tension in a concrete pile in easy driving."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from ..engineering.errors import OutOfRange
from ..engineering.units import Units
from ..engineering.values import Frozen
from .definition import Calculator, Result, required, steps, unusual
from .pulse import GRAVITY, Pulse, PulseConstants, model_pulse
from .tension_input import MOST_SHEETS, SHORTENED_THICKNESS, TensionInput

GOBLE = "G. G. Goble, Critical Tension Stresses."

# What Goble's tables span, and so where the model has been compared with them.
TABLE_RANGES = {
    "ram": (3, 30, "kips"),
    "helmet": (0.85, 2.4, "kips"),
    "capblock stiffness": (20_000, 60_000, "kips/in"),
    "cushion stiffness": (250, 10_000, "kips/in"),
    "pile area": (100, 576, "in²"),
    "modulus": (4000, 6000, "ksi"),
}


class PulsePoint(Frozen):
    time_ms: float
    force_kips: float


class PlywoodTrial(Frozen):
    sheets: int
    cushion_kips_per_in: float
    stress_ksi: float


class TensionResult(Result):
    stress_ksi: float = Field(description="Zero when there is no net tension.")
    depth_ft: float
    acceptable: bool = Field(description="Whether the stress is within the prestress.")
    pulse_from: Literal["constants", "model"]
    velocity_ft_per_s: float
    wave_speed_ft_per_s: float
    cushion_kips_per_in: float | None
    peak_time_ms: float
    peak_force_kips: float
    return_time_ms: float
    tail_force_kips: float
    resistance_kips: float
    damping_kips: float
    tension_kips: float
    fewest_sheets: int | None = Field(description="By the model; null if it has no answer.")
    plywood_trials: tuple[PlywoodTrial, ...]
    pulse_points: tuple[PulsePoint, ...]


@dataclass(frozen=True)
class Forces:
    """Steps 4 to 8, in kips."""

    peak: float
    tail: float
    resistance: float
    damping: float
    pulse_ended: bool

    @property
    def net(self) -> float:
        return self.peak - self.tail - self.resistance - self.damping


def tension_stress(given: TensionInput) -> TensionResult:
    trials = _plywood_trials(given)
    fewest = trials[-1].sheets if trials and trials[-1].stress_ksi <= given.prestress_ksi else None
    cushion, cushion_working = _cushion(given, trials)
    pulse = given.pulse.pulse() if given.pulse else _model(given, cushion)
    depth = given.speed * pulse.peak_time / 2
    if depth > given.length_ft:
        raise OutOfRange(
            "length_ft",
            f"The method needs a pile longer than its critical depth, {depth:.1f} ft: in this one "
            "the reflection returns before the force peaks. Use a wave equation analysis.",
        )
    forces = _forces(given, pulse)
    tension = max(forces.net, 0)
    stress = tension / given.area_in2

    warnings = (
        _doubts_about_constants(given.pulse) if given.pulse else _beyond_tables(given, cushion)
    )
    warnings += given.doubts + unusual(Units.US, stroke=given.stroke_ft)
    if forces.pulse_ended:
        warnings.append(
            "The pulse has ended before 2L/c, where its equation no longer describes a hammer. "
            "No relief is taken from the tail, so the stress errs on the high side."
        )
    if trials and fewest is None:
        warnings.append(f"No cushion of up to {len(trials)} sheets passes. Shorten the stroke.")
    elif fewest and given.plywood_stiffness(fewest) != cushion:
        warnings += _outside(
            {"cushion stiffness": given.plywood_stiffness(fewest)}, "fewest sheets' "
        )

    span = 1.25 * max(given.return_time, 2 * pulse.peak_time)
    return TensionResult(
        stress_ksi=stress,
        depth_ft=depth,
        acceptable=stress <= given.prestress_ksi,
        pulse_from="constants" if given.pulse else "model",
        velocity_ft_per_s=given.velocity,
        wave_speed_ft_per_s=given.speed * 1000,
        cushion_kips_per_in=cushion,
        peak_time_ms=pulse.peak_time,
        peak_force_kips=forces.peak,
        return_time_ms=given.return_time,
        tail_force_kips=forces.tail,
        resistance_kips=forces.resistance,
        damping_kips=forces.damping,
        tension_kips=tension,
        fewest_sheets=fewest,
        plywood_trials=trials,
        pulse_points=tuple(
            PulsePoint(time_ms=time, force_kips=given.velocity * pulse.force_ratio(time))
            for time in (span * n / 120 for n in range(121))
        ),
        warnings=tuple(warnings),
        working=steps(*_nine_steps(given, pulse, forces, cushion_working)),
    )


def _model(given: TensionInput, cushion: float | None) -> Pulse:
    return model_pulse(
        ram=required(given.ram_kips, "ram_kips", "the pulse model"),
        helmet=required(given.helmet_kips, "helmet_kips", "the pulse model"),
        capblock=required(given.capblock_kips_per_in, "capblock_kips_per_in", "the pulse model"),
        cushion=required(cushion, "cushion_kips_per_in", "the pulse model"),
        impedance=given.impedance,
    )


def _forces(given: TensionInput, pulse: Pulse) -> Forces:
    peak = pulse.peak_force_ratio * given.velocity
    fall = given.return_time - pulse.peak_time
    decay = [pulse.force_ratio(pulse.peak_time + fall * n / 40) for n in range(1, 41)]
    # A hammer cannot pull. Once the force is spent, a later swing of the equation is no relief.
    ended = min(decay) < 0
    return Forces(
        peak=peak,
        tail=given.velocity * (min(decay[-1], 0) if ended else decay[-1]),
        resistance=given.side_resistance_kips / 2 + given.toe_effect_kips,
        damping=2 * given.damping * peak,
        pulse_ended=ended,
    )


def _plywood_trials(given: TensionInput) -> tuple[PlywoodTrial, ...]:
    """The model's stress for one sheet, two sheets and so on, up to the first that passes."""
    if None in (given.ram_kips, given.helmet_kips, given.capblock_kips_per_in):
        return ()
    trials: list[PlywoodTrial] = []
    for sheets in range(1, MOST_SHEETS + 1):
        cushion = given.plywood_stiffness(sheets)
        pulse = _model(given, cushion)
        if pulse.peak_time > given.return_time:
            break
        stress = max(_forces(given, pulse).net, 0) / given.area_in2
        trials.append(PlywoodTrial(sheets=sheets, cushion_kips_per_in=cushion, stress_ksi=stress))
        if stress <= given.prestress_ksi:
            break
    return tuple(trials)


def _cushion(given: TensionInput, trials: tuple[PlywoodTrial, ...]) -> tuple[float | None, str]:
    if given.cushion_kips_per_in and given.plywood_sheets:
        raise OutOfRange("plywood_sheets", "Type the cushion's stiffness or its sheets, not both.")
    if given.cushion_kips_per_in:
        return given.cushion_kips_per_in, f"; C = {given.cushion_kips_per_in:,.0f} kips/in"
    if given.pulse and not given.plywood_sheets:
        return None, ""
    sheets = given.plywood_sheets or max(len(trials), 1)
    stiffness = given.plywood_stiffness(sheets)
    return stiffness, (
        f"; C = {given.cushion_area_in2 or given.area_in2:g} × {given.plywood_modulus_ksi:g} ÷ "
        f"({sheets} sheet{'s' * (sheets != 1)} × {given.sheet_thickness_in:g} × "
        f"{SHORTENED_THICKNESS}) = {stiffness:,.0f} kips/in"
    )


def _beyond_tables(given: TensionInput, cushion: float | None) -> list[str]:
    figures = (
        given.ram_kips,
        given.helmet_kips,
        given.capblock_kips_per_in,
        cushion,
        given.area_in2,
        given.modulus_ksi,
    )
    return _outside(dict(zip(TABLE_RANGES, figures, strict=True)))


def _outside(figures: dict[str, float | None], whose: str = "") -> list[str]:
    warnings = []
    for name, value in figures.items():
        low, high, unit = TABLE_RANGES[name]
        if value is not None and not low <= value <= high:
            warnings.append(
                f"The {whose}{name} is outside the {low:,} to {high:,} {unit} of Goble's tables, "
                "so the model has not been compared with them there."
            )
    return warnings


def _doubts_about_constants(constants: PulseConstants) -> list[str]:
    warnings = []
    if constants.a is not None and constants.a < 0:
        warnings.append(
            "A is used as typed. The tables print it negative, yet their own F/V column agrees "
            "only with a positive A. Compare the result with the model's."
        )
    at_peak = constants.pulse().force_ratio(constants.peak_time_ms)
    if not 0.75 < at_peak / constants.peak_force_ratio < 1.25:
        warnings.append(
            f"These constants give F/V = {at_peak:.1f} at the peak, far from the "
            f"{constants.peak_force_ratio:g} that was typed. Check them."
        )
    return warnings


def _nine_steps(
    given: TensionInput, pulse: Pulse, forces: Forces, cushion: str
) -> list[tuple[str, str]]:
    origin = (
        "from the typed constants"
        if given.pulse
        else "from the model, whose two dashpots are this product's fit and not the paper's"
    )
    toe = f" + {given.toe_effect_kips:g}" if given.toe_effect_kips else ""
    tension = max(forces.net, 0)
    return [
        (
            "1. Driving system",
            (
                f"V = √(2 × {GRAVITY} × {given.stroke_ft:g} × {given.efficiency:g}) = "
                f"{given.velocity:.2f} ft/s; c = √(Eg/γ) = {given.speed:.2f} ft/ms{cushion}"
            ),
        ),
        (
            "2. Force pulse",
            f"tp = {pulse.peak_time:.2f} ms and F/V = {pulse.peak_force_ratio:.1f}, {origin}",
        ),
        ("3. Critical depth", f"c × tp ÷ 2 = {given.speed * pulse.peak_time / 2:.1f} ft"),
        ("4. Peak force", f"Fmax = F/V × V = {forces.peak:,.0f} kips"),
        ("5. Tail force", f"Ft at 2L/c = {given.return_time:.1f} ms is {forces.tail:,.0f} kips"),
        (
            "6. Soil resistance",
            f"Fs = {given.side_resistance_kips:g} ÷ 2{toe} = {forces.resistance:,.0f} kips",
        ),
        ("7. Soil damping", f"Fd = 2 × {given.damping:g} × Fmax = {forces.damping:,.0f} kips"),
        (
            "8. Greatest tension",
            f"Fmax − Ft − Fs − Fd = {forces.net:,.0f} kips{'' if tension else ': no net tension'}",
        ),
        (
            "9. Stress",
            (
                f"{tension:,.0f} ÷ {given.area_in2:g} = {tension / given.area_in2:.2f} ksi, "
                f"against a prestress of {given.prestress_ksi:g} ksi"
            ),
        ),
    ]


TENSION_STRESS = Calculator(
    name="tension-stress",
    title="Tension in a concrete pile",
    summary="Tension under an air or steam hammer in easy driving, and the plywood cushion for it.",
    source=f"{GOBLE} The pulse model's two dashpots are this product's fit to the paper's tables.",
    input=TensionInput,
    result=TensionResult,
    function=tension_stress,
)
