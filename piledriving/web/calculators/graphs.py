"""Graphs of the force pulse, the tension envelope and a load test, for page and PDF alike."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString

from piledriving.calculators.envelope import EnvelopeInput, EnvelopeResult
from piledriving.calculators.settlement import LoadTestResult
from piledriving.calculators.tension import TensionResult
from piledriving.calculators.tension_input import TensionInput
from piledriving.engineering.rounding import fixed, plain, tidy
from piledriving.engineering.units import Measures
from piledriving.reports.plot import Axis
from piledriving.reports.svg import BLUE, FAINT, INK, MUTED, TONES, line, picture, stroke, text

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 480, 58, 462, 12, 272
Point = tuple[float, float]


@dataclass(frozen=True)
class Series:
    """Told apart by dash as well as color, since these are printed in black and white."""

    label: str
    points: Sequence[Point]
    colour: str = BLUE
    dash: str | None = None
    dots: bool = False


@dataclass(frozen=True)
class Scale:
    """An axis that takes in zero, and may run below it or stay under 1."""

    axis: Axis
    low: float

    @classmethod
    def covering(cls, values: Sequence[float], span: Point) -> "Scale":
        low, high = tidy(min(0, *values)), max(0.01, *values)
        step = Axis.covering((high - low) * 1000, span, 8).step / 1000
        first = math.floor(low / step)
        return cls(Axis(*span, step, math.ceil(high / step) - first), first * step)

    @property
    def ticks(self) -> list[float]:
        return [self.low + tick for tick in self.axis.ticks]

    def at(self, value: float) -> float:
        return self.axis.at(value - self.low)


def graph(across: str, up: str, series: Sequence[Series], *, downward: bool = False) -> SafeString:
    points = [point for each in series for point in each.points]
    x = Scale.covering([point[0] for point in points], (LEFT, RIGHT))
    y = Scale.covering([point[1] for point in points], (TOP, BOTTOM) if downward else (BOTTOM, TOP))
    rules = [line([(x.at(tick), TOP), (x.at(tick), BOTTOM)]) for tick in x.ticks]
    rules += [line([(LEFT, y.at(tick)), (RIGHT, y.at(tick))]) for tick in y.ticks]
    middle = (TOP + BOTTOM) / 2
    parts = [
        stroke("".join(rules), FAINT, 0.6),
        stroke(f"M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z"),
        *(text(plain(tick), x.at(tick), BOTTOM + 16, text_anchor="middle") for tick in x.ticks),
        *(text(plain(tick), LEFT - 6, y.at(tick) + 4, text_anchor="end") for tick in y.ticks),
        text(across, (LEFT + RIGHT) / 2, BOTTOM + 34, text_anchor="middle"),
        text(up, 12, middle, text_anchor="middle", transform=f"rotate(-90 12 {middle})"),
    ]
    key = BOTTOM + 56
    for each in series:
        parts += _drawn(each, [(x.at(a), y.at(b)) for a, b in each.points])
        sample = [(LEFT, key - 4), (LEFT + 28, key - 4)][: len(each.points)]
        parts += [*_drawn(each, sample), text(each.label, LEFT + 38, key)]
        key += 18
    label = f"{up} against {across[0].lower()}{across[1:]}. {'. '.join(s.label for s in series)}."
    return picture(*parts, width=WIDTH, height=key - 8, label=label, font_size=12, class_="graph")


def _drawn(series: Series, points: Sequence[Point]) -> Iterator[SafeString]:
    yield stroke(line(points), series.colour, 1.8, stroke_dasharray=series.dash)
    if series.dots:
        dots = "".join(f"{line([point])}h0.01" for point in points)
        yield stroke(dots, series.colour, 6, stroke_linecap="round")


def tension_graphs(given: TensionInput, result: TensionResult) -> list[SafeString]:
    peak, back = result.peak_force_kips, result.return_time_ms
    pulse = [
        Series("Force at the pile top", [(p.time_ms, p.force_kips) for p in result.pulse_points]),
        Series(
            f"Peak: {fixed(peak, 0)} kips at {fixed(result.peak_time_ms, 1)} ms",
            [(result.peak_time_ms, peak)],
            INK,
            dots=True,
        ),
        Series(
            f"2L/c: {fixed(back, 1)} ms, with {fixed(result.tail_force_kips, 0)} kips in the tail",
            [(back, 0), (back, peak)],
            TONES["fail"],
            "7 4",
        ),
    ]
    graphs = [graph("Time (ms)", "Force (kips)", pulse)]
    if len(trials := result.plywood_trials) > 2:
        limit = [(0, given.prestress_ksi), (trials[-1].sheets, given.prestress_ksi)]
        by_sheets = [
            Series("Tension by the model", [(t.sheets, t.stress_ksi) for t in trials], dots=True),
            Series(f"Prestress: {plain(given.prestress_ksi)} ksi", limit, TONES["fail"], "7 4"),
        ]
        graphs.append(graph("Plywood sheets", "Stress (ksi)", by_sheets))
    return graphs


def envelope_graphs(given: EnvelopeInput, result: EnvelopeResult) -> list[SafeString]:
    forces = [(each.time_ms, each.force_kips) for each in given.trace]
    waves = [(each.time_ms, each.velocity_ft_per_s * result.impedance) for each in given.trace]
    allowed = given.prestress_ksi * given.area_in2
    along = [
        Series("Net tension T(x)", [(max(p.tension_kips, 0), p.depth_ft) for p in result.envelope]),
        Series(
            f"Prestress: {fixed(allowed, 0)} kips",
            [(allowed, 0), (allowed, given.length_ft)],
            TONES["fail"],
            "7 4",
        ),
    ]
    measured = [Series("Force", forces), Series("Velocity × EA/c", waves, INK, "4 3")]
    return [
        graph("Tension (kips)", "Depth below the gauges (ft)", along, downward=True),
        graph("Time (ms)", "Force (kips)", measured),
    ]


def load_test_graph(
    result: LoadTestResult, failure_load: float | None, measures: Measures
) -> SafeString:
    most = max(result.total_load, result.greatest_load or 0)
    elastic = most * result.elastic_per_load
    series = [Series("Settlement at the end of each load", result.curve, dots=True)]
    series = series if result.curve else []
    series.append(Series("Elastic shortening, PL/AE", [(0, 0), (most, elastic)], MUTED, "2 3"))
    if offset := result.davisson_offset:
        davisson = [(0, offset), (most, offset + elastic)]
        series.append(Series("Davisson offset line (an aid)", davisson, INK, "9 4"))
    if failure_load:
        deepest = max(point[1] for each in series for point in each.points)
        named = f"Failure load named by the engineer: {plain(failure_load)} {measures.bearing}"
        marker = [(failure_load, 0), (failure_load, deepest)]
        series.append(Series(named, marker, TONES["fail"], "9 3 2 3"))
    return graph(
        f"Load ({measures.bearing})", f"Settlement ({measures.set})", series, downward=True
    )
