"""What a static load test shows: settlement, stability, the elastic line and Davisson's offset.

The rules are those of Mn/DOT's Bridge Construction Manual, 5-393.167. The engineer names the
failure load; nothing here does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import fmean

from ..engineering.rounding import plain, tidy
from ..engineering.units import Units
from .load_test import DialReading, LoadTestData

STABILITY_MINUTES = 15
# This product's own limits, past which a reading is queried as a slip.
MOST_OVERLOAD = 1.25
DIALS_APART = {Units.US: 0.25, Units.METRIC: 6}


@dataclass(frozen=True)
class Limits:
    """Inches or millimeters, but for the factor."""

    stable: float
    ends_test: float
    davisson_offset: float
    davisson_widest: float
    elastic_factor: float
    """Turns load × length ÷ (area × modulus) from the sheet's units into shortening."""


LIMITS = {
    Units.US: Limits(0.01, 2, 0.15, 24, elastic_factor=2 * 12),
    Units.METRIC: Limits(0.25, 50, 3.8, 610, elastic_factor=1000 * 1000),
}


@dataclass(frozen=True)
class LogLine:
    reading: DialReading
    interval: float | None
    """Minutes since the reading before."""
    settlement: float
    elastic: float
    rate: float | None
    """Movement per 15 minutes. None until this load has been on so long."""
    stable: bool
    stable_minutes: float
    """For how long this load has been stable."""


@dataclass(frozen=True)
class Stage:
    percent: float
    load: float
    elastic: float
    last_line: LogLine | None


@dataclass(frozen=True)
class LoadTestResult:
    limits: Limits
    total_load: float
    elastic_per_load: float
    schedule: tuple[Stage, ...]
    log: tuple[LogLine, ...]
    curve: tuple[tuple[float, float], ...]
    """Load and settlement at the last reading under each load, unloading included."""
    davisson_offset: float | None
    davisson_load: float | None
    """Where the curve crosses the offset line. None if it never does: it is not extended."""
    greatest_load: float | None
    greatest_settlement: float | None
    permanent_settlement: float | None
    status: str
    warnings: tuple[str, ...]


def work_out(sheet: LoadTestData, units: Units) -> LoadTestResult:
    limits = LIMITS[units]
    per_load = limits.elastic_factor * sheet.length / (sheet.area * sheet.modulus)
    log = _log(sheet, limits, per_load)
    ends = [list(lines)[-1] for _, lines in groupby(log, lambda line: line.reading.load)]
    curve = [(line.reading.load, line.settlement) for line in ends]
    if curve and curve[0][0]:
        curve.insert(0, (0, 0))
    offset = limits.davisson_offset + sheet.width / 120 if sheet.width else None
    greatest = max((line.reading.load for line in log), default=None)
    loads = [tidy(sheet.total_load * percent / 100) for percent in sheet.increments]
    return LoadTestResult(
        limits=limits,
        total_load=sheet.total_load,
        elastic_per_load=per_load,
        schedule=tuple(
            Stage(percent, load, load * per_load, _first_at(load, ends))
            for percent, load in zip(sheet.increments, loads, strict=True)
        ),
        log=log,
        curve=tuple(curve),
        davisson_offset=offset,
        davisson_load=_crossing(curve, per_load, offset) if offset else None,
        greatest_load=greatest,
        greatest_settlement=max((line.settlement for line in log), default=None),
        permanent_settlement=log[-1].settlement if greatest and not log[-1].reading.load else None,
        status=_status(sheet, log, units),
        warnings=(*_slips(sheet, units), *_warnings(sheet, log, ends, units)),
    )


def _movements(readings: Sequence[DialReading]) -> list[list[float]]:
    """Of each dial that was read. A first reading under no load is their zero."""
    dials = [(reading.dial_1, reading.dial_2) for reading in readings]
    zeros = dials[0] if readings and readings[0].load == 0 else (0, 0)
    return [
        [d - (zero or 0) for d, zero in zip(pair, zeros, strict=True) if d is not None]
        for pair in dials
    ]


def _log(sheet: LoadTestData, limits: Limits, per_load: float) -> tuple[LogLine, ...]:
    minutes = sheet.elapsed_minutes
    settlements = [tidy(fmean(dials)) for dials in _movements(sheet.readings)]
    lines: list[LogLine] = []
    loaded_at = 0
    for n, reading in enumerate(sheet.readings):
        if reading.load != sheet.readings[loaded_at].load:
            loaded_at = n
        earlier = (m for m in range(n - 1, loaded_at - 1, -1))
        start = next((m for m in earlier if minutes[n] - minutes[m] >= STABILITY_MINUTES), None)
        rate = None
        if start is not None:
            moved = abs(settlements[n] - settlements[start])
            rate = tidy(moved * STABILITY_MINUTES / (minutes[n] - minutes[start]))
        stable = rate is not None and rate < limits.stable
        interval = minutes[n] - minutes[n - 1] if n else None
        held = lines[-1].stable_minutes + (interval or 0) if stable and lines[-1].stable else 0
        elastic = reading.load * per_load
        lines.append(LogLine(reading, interval, settlements[n], elastic, rate, stable, held))
    return tuple(lines)


def _first_at(load: float, ends: Sequence[LogLine]) -> LogLine | None:
    # A jack's gauge is read to about the whole ton or kN.
    return next((line for line in ends if abs(line.reading.load - load) <= 0.5), None)


def _crossing(curve: Sequence[tuple[float, float]], slope: float, offset: float) -> float | None:
    loading: list[tuple[float, float]] = []
    for load, settlement in curve:
        if not loading or load >= loading[-1][0]:
            loading.append((load, settlement - offset - slope * load))
    for (load, past), (next_load, next_past) in pairwise(loading):
        if past < 0 <= next_past:
            return load + (next_load - load) * past / (past - next_past)
    return None


def _status(sheet: LoadTestData, log: Sequence[LogLine], units: Units) -> str:
    if not log:
        return "No readings yet. Start with the dials under no load."
    limits, measures, last = LIMITS[units], units.measures, log[-1]
    if any(line.settlement >= limits.ends_test for line in log):
        return f"Settlement has reached {limits.ends_test:g} {measures.set}, which ends the test."
    if not last.reading.load:
        return "The pile is unloaded."
    load = f"{plain(last.reading.load)} {measures.bearing}"
    if last.rate is None:
        return f"Hold {load}: stability takes two readings at least 15 minutes apart."
    moving = f"{plain(last.rate, at_most=4)} {measures.set} in 15 minutes"
    if not last.stable:
        return f"Hold {load}: the pile is still moving {moving}."
    left = (sheet.hold_minutes or 0) - last.stable_minutes
    return f"Stable at {load}: {moving}." + (
        f" Hold {plain(left)} more minutes." if left > 0 else ""
    )


def _slips(sheet: LoadTestData, units: Units) -> list[str]:
    measures, apart = units.measures, DIALS_APART[units]
    most = MOST_OVERLOAD * sheet.total_load
    suspects = {
        f"The load is well over the test's {plain(sheet.total_load)} {measures.bearing}": [
            reading.load > most for reading in sheet.readings
        ],
        f"The dials' movements are over {apart:g} {measures.set} apart": [
            max(dials) - min(dials) > apart for dials in _movements(sheet.readings)
        ],
    }
    return [
        f"{doubt}. Check reading {flags.index(True) + 1}."
        for doubt, flags in suspects.items()
        if any(flags)
    ]


def _warnings(
    sheet: LoadTestData, log: Sequence[LogLine], ends: Sequence[LogLine], units: Units
) -> list[str]:
    limits, unit, warnings = LIMITS[units], units.measures.bearing, []
    # Type 2 is a quick-load test, whose stages are not waited out.
    for line, following in pairwise(ends if sheet.test_type == 1 else ()):
        load = line.reading.load
        if 0 < load < following.reading.load:
            if not line.stable:
                warnings.append(
                    f"The load was raised from {plain(load)} {unit} before it was stable."
                )
            elif line.stable_minutes < (sheet.hold_minutes or 0):
                warnings.append(f"{plain(load)} {unit} was not held for the specified time.")
    greatest = max((line.reading.load for line in log), default=0)
    ended = any(line.settlement >= limits.ends_test for line in log)
    if log and log[-1].reading.load < greatest < tidy(sheet.total_load) and not ended:
        warnings.append(f"The load came off before reaching {plain(sheet.total_load)} {unit}.")
    if len({(line.reading.dial_1 is None, line.reading.dial_2 is None) for line in log}) > 1:
        warnings.append("A dial is missing from some readings, so their average is the other dial.")
    if any(line.settlement <= -limits.stable for line in log):
        warnings.append("Some settlements are negative. The dials should rise as the pile sinks.")
    if sheet.width and sheet.width > limits.davisson_widest:
        warnings.append("Davisson's line is meant for piles up to 24 in (610 mm) wide.")
    return warnings
