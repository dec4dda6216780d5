"""A bearing's arithmetic written out, so that a reviewer need not redo it."""

import math

from ..engineering.criteria import CriteriaKind
from ..engineering.criteria_reading import GRAPH_STROKE_SHARE, Lookup
from ..engineering.equations import LogarithmicEquation
from ..engineering.errors import OutOfRange
from ..engineering.formulas import FORMULAS, POUNDS_PER_KIP, POUNDS_PER_TON, FormulaId, Job
from ..engineering.interpolation import interpolate
from ..engineering.readings import EnergySource
from ..engineering.rounding import fixed, plain
from ..engineering.units import Measures, Units
from ..record import Record
from .results import ReadingResult


def written_equation(record: Record) -> str:
    """The formula for the foundation's own hammer and pile type. Empty if it does not apply."""
    criteria = record.foundation.criteria
    if criteria and record.foundation.formula is FormulaId.CRITERIA:
        return criteria.description
    job = Job(record.units, record.hammer, record.pile_type.material, record.foundation)
    try:
        return FORMULAS[record.foundation.formula].written_for(job)[1]
    except OutOfRange:
        return ""


def working(result: ReadingResult) -> list[str]:
    """One line for each of S, E, M and P. Empty for a reading with no bearing."""
    if result.lookup:
        return _from_table(result, result.lookup)
    system, energy, reading = result.system, result.energy, result.reading
    if system is None or energy is None or result.set is None:
        return []
    measures = system.measures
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
    lines += _timing(result, measures)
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
    own_unit = {"tons": POUNDS_PER_TON, "kips": POUNDS_PER_KIP}.get(system.text.split()[-1], 1)
    per_unit = measures.force_per_bearing / own_unit
    divided = "" if per_unit == 1 or result.refusal else f" ÷ {plain(per_unit)}"
    text = f"({system.text})" if divided and system.text.endswith("kips") else system.text
    lines.append(f"P = {text}{batter}{divided} = {result.shown}{unit}")
    return lines


def _timing(result: ReadingResult, measures: Measures) -> list[str]:
    if not (result.energy and result.energy.timed_stroke):
        return []
    rate, feet = plain(result.reading.blows_per_minute), "" if measures.stroke == "ft" else " ft"
    stroke = f"{plain(result.energy.timed_stroke, 1, 1)} {measures.stroke}"
    return [f"H = 0.04 × (600 ÷ {rate} blows per minute)² − 0.3{feet} = {stroke}"]


def _from_table(result: ReadingResult, lookup: Lookup) -> list[str]:
    """Return the blows and stroke, what the criteria give for them, and P."""
    if lookup.blows is None:
        return []
    measures, rows = lookup.measures, lookup.criteria.rows
    lines = _timing(result, measures)
    if lookup.stroke is None or result.bearing is None:
        return [*lines, f"No bearing: {lookup.why_none}"]
    blows, stroke = lookup.blows, lookup.stroke
    count = "No movement"
    if math.isfinite(blows):
        count = f"{plain(blows, at_most=2)} blows per {measures.interval_name}"
    lines.append(f"{count}, at a stroke of {plain(stroke)} {measures.stroke}")
    if lookup.criteria.kind is CriteriaKind.CURVES:
        curves = lookup.criteria.curves()
        either_side = [each for each in curves if each[0] <= stroke][-1:]
        either_side += [each for each in curves if each[0] >= stroke][:1]
        lines += [
            f"The {plain(at)} {measures.stroke} curve gives {fixed(interpolate(curve, blows), 2)}"
            for at, curve in dict(either_side).items()
        ]
    elif lookup.criteria.kind is CriteriaKind.GRAPH:
        by_blows = interpolate(sorted((row.blows, row.bearing) for row in rows), blows)
        lines.append(
            f"The lesser of {fixed(by_blows, 2)} by blows, and {fixed(lookup.curve[-1][1], 2)} by "
            f"stroke against {GRAPH_STROKE_SHARE} of each row's"
        )
    else:
        lines.append(f"The chart needs {plain(lookup.curve[0][0], at_most=2)} blows at this stroke")
    return [*lines, f"P = {result.shown} {measures.bearing}"]
