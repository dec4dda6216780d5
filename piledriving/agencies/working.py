"""A bearing's arithmetic written out, so that a reviewer need not redo it."""

from ..engineering.equations import LogarithmicEquation
from ..engineering.errors import OutOfRange
from ..engineering.formulas import FORMULAS, POUNDS_PER_KIP, Job
from ..engineering.readings import EnergySource
from ..engineering.rounding import fixed, plain
from ..engineering.units import Units
from ..record import Record
from .results import ReadingResult


def written_equation(record: Record) -> str:
    """The formula for the foundation's own hammer and pile type. Empty if it does not apply."""
    job = Job(record.units, record.hammer, record.pile_type.material, record.foundation)
    try:
        return FORMULAS[record.foundation.formula].written_for(job)[1]
    except OutOfRange:
        return ""


def working(result: ReadingResult) -> list[str]:
    """One line for each of S, E, M and P. Empty for a reading with no bearing."""
    system, energy, reading = result.system, result.energy, result.reading
    if system is None or energy is None or result.set is None:
        return []
    measures = system.units.measures
    set_ = plain(result.set, measures.set_places, 4)
    counted = ""
    if reading.set is None:
        moved = reading.penetration
        moved = measures.interval_penetration if moved is None else moved
        counted = f"{plain(moved)} ÷ {reading.blows} blows = "
    lines = [f"S = {counted}{set_} {measures.set}"]

    how = {
        EnergySource.STROKE: f"{plain(system.ram_weight)} × {plain(energy.drop)}"
        + ("" if system.units is Units.US else f" × {measures.energy_per_weight_stroke:g}"),
        EnergySource.MEASURED: "measured",
        EnergySource.RATED: "75% of rated",
        EnergySource.RATED_ON_ROCK: "rated (tip on rock)",
    }[energy.source]
    if energy.timed_stroke:
        rate = plain(reading.blows_per_minute)
        feet = "" if system.units is Units.US else " ft"
        lines.append(
            f"H = 0.04 × (600 ÷ {rate} blows per minute)² − 0.3{feet} = "
            f"{plain(energy.timed_stroke, 1, 1)} {measures.stroke}"
        )
    line = f"E = {how} = {fixed(energy.value, 0)} {measures.energy}"
    if isinstance(system.equation, LogarithmicEquation):
        capped = system.equation.counted_energy(energy.value)
        line += f", capped at {fixed(capped, 0)}" if capped < energy.value else ""
    lines.append(line)

    if system.weight_ratio is not None:
        parts = {
            "pile": system.pile_weight,
            "cap": system.cap_weight,
            "anvil": system.anvil_weight,
        }
        total = " + ".join(f"{plain(x, at_most=1)} {name}" for name, x in parts.items() if x)
        lines.append(
            f"W = {plain(system.ram_weight)}; M = {total} = "
            f"{plain(system.driven_weight, at_most=1)} {measures.weight}; "
            f"weight ratio {fixed(system.weight_ratio, 4)}"
        )
    batter = "" if system.batter_factor == 1 else f" × {fixed(system.batter_factor, 5)} batter"
    unit = "" if result.refusal else f" {measures.bearing}"
    # An equation that does not end in its own unit gives pounds or newtons.
    per_unit = {"tons": 1, "kips": measures.force_per_bearing / POUNDS_PER_KIP}.get(
        system.text.rpartition(" ")[2], measures.force_per_bearing
    )
    divided = "" if per_unit == 1 or result.refusal else f" ÷ {plain(per_unit)}"
    text = f"({system.text})" if divided and system.text.endswith("kips") else system.text
    lines.append(f"P = {text}{batter}{divided} = {result.shown}{unit}")
    return lines
