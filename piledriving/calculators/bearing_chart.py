"""The pocket card: bearing by blow count, against stroke, energy or pile weight."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from ..engineering.driving import DrivingSystem
from ..engineering.errors import OutOfRange
from ..engineering.readings import Energy, Reading, counted_set
from ..engineering.rounding import half_up, round_down, tidy
from ..engineering.units import Units
from ..engineering.values import Count, Frozen, Positive
from ..record_file import RecordError, changed
from .bearing import SOURCE, last_blows
from .definition import Calculator, required, steps
from .job import (
    BlowInput,
    DrivingResult,
    blow_warnings,
    energy_working,
    system_warnings,
    system_working,
)

# The rows of Mn/DOT's printed bearing tables.
BLOW_COUNTS = (
    *range(6, 25),
    26,
    28,
    30,
    32,
    34,
    37,
    40,
    43,
    48,
    52,
    60,
    66,
    80,
    96,
    120,
    160,
    240,
    480,
)
USUAL_COLUMNS = 9
STROKE_STEP = {Units.US: 0.5, Units.METRIC: 150}


class ChartAxis(StrEnum):
    STROKE = "stroke"
    ENERGY = "energy"
    PILE_WEIGHT = "pile-weight"

    @property
    def label(self) -> str:
        return self.replace("-", " ").capitalize()


class ChartInput(BlowInput):
    by: ChartAxis = ChartAxis.STROKE
    columns: Annotated[tuple[Positive, ...], Field(max_length=30)] = ()
    """The strokes, energies or pile weights. If blank, a range that suits the hammer and pile."""
    blow_counts: Annotated[tuple[Annotated[Count, Field(ge=1)], ...], Field(max_length=100)] = ()
    """Per foot or 0.25 m. If blank, those of Mn/DOT's tables."""
    required_bearing: Positive | None = None


class ChartColumn(Frozen):
    value: float
    energy: float
    driven_weight: float
    """M: the pile and cap, and the anvil where it counts."""
    passing_blows: int | None
    passing_set: float | None


class ChartCell(Frozen):
    bearing: float | None
    """As the report prints it. Null at refusal."""
    passes: bool | None


class ChartRow(Frozen):
    blows: int
    set: float
    last_blows_penetration: float
    cells: tuple[ChartCell, ...]


class ChartResult(DrivingResult):
    by: ChartAxis
    column_unit: str
    bearing_places: int
    last_blows: int
    columns: tuple[ChartColumn, ...]
    rows: tuple[ChartRow, ...]


def bearing_chart(given: ChartInput) -> ChartResult:
    given.system(pile_weight=1)  # A formula that does not apply is the first thing to say.
    measures, wanted = given.units.measures, given.required_bearing
    values = sorted(set(given.columns or _usual_columns(given)))
    blows_by_column = [_column_input(given, value) for value in values]
    cases = [(blow.system(), blow.blow_energy()) for blow in blows_by_column]
    system, count = cases[0][0], last_blows(given.hammer.kind)

    rows = []
    for blows in sorted(set(given.blow_counts or BLOW_COUNTS)):
        set_ = counted_set(Reading(blows=blows), given.units) or 0
        rows.append(
            ChartRow(
                blows=blows,
                set=set_,
                last_blows_penetration=tidy(set_ * count),
                cells=tuple(_cell(given, *case, set_) for case in cases),
            )
        )

    by_weight = given.by is ChartAxis.PILE_WEIGHT
    lines = system_working(system, weights=not by_weight)
    lines += [energy_working(*cases[0])] if by_weight else []
    highest = max(cell.bearing or 0 for row in rows for cell in row.cells)
    warnings = system_warnings(given, system, highest)
    for blow, (_, energy) in zip(blows_by_column, cases, strict=True):
        warnings += blow_warnings(blow, energy)
    return ChartResult(
        units=given.units,
        formula=given.formula,
        by=given.by,
        column_unit=measures.weight if by_weight else getattr(measures, given.by),
        bearing_places=given.printed_places,
        last_blows=count,
        columns=tuple(
            ChartColumn(
                value=value,
                energy=energy.value,
                driven_weight=each.driven_weight,
                passing_blows=each.passing_blows(wanted, energy.value) if wanted else None,
                passing_set=each.passing_set(wanted, energy.value) if wanted else None,
            )
            for value, (each, energy) in zip(values, cases, strict=True)
        ),
        rows=tuple(rows),
        working=steps(*lines),
        warnings=tuple(dict.fromkeys(warnings)),
        source=f"{system.formula.source}.",
    )


def _column_input(given: ChartInput, value: float) -> ChartInput:
    changes: dict[ChartAxis, dict[str, float | None]] = {
        ChartAxis.STROKE: {"stroke": value},
        ChartAxis.ENERGY: {"stroke": None, "energy": value},
        ChartAxis.PILE_WEIGHT: {"pile_weight": value},
    }
    try:
        return changed(given, **changes[given.by])
    except RecordError as error:
        field, message = error.problems[0]
        raise OutOfRange("bounce" if field == "bounce" else "columns", message) from error


def _cell(given: ChartInput, system: DrivingSystem, energy: Energy, set_: float) -> ChartCell:
    bearing, wanted = system.bearing(energy.value, set_), given.required_bearing
    if bearing is None:
        return ChartCell(bearing=None, passes=None)
    # Unrounded, so that the marked region starts at the blow count printed above it.
    passes = tidy(bearing) >= wanted if wanted else None
    return ChartCell(bearing=half_up(bearing, given.printed_places), passes=passes)


def _usual_columns(given: ChartInput) -> list[float]:
    hammer = given.hammer
    if given.by is ChartAxis.PILE_WEIGHT:
        weight = required(given.pile_weight, "pile_weight", "the chart's range of weights")
        return [half_up(weight * (6 + n) / 10) for n in range(USUAL_COLUMNS)]
    if given.by is ChartAxis.ENERGY:
        rated = required(
            hammer.rated_energy, "hammer.rated_energy", "the chart's range of energies"
        )
        return [round_down(rated * (1 - n / 16), -2) for n in range(USUAL_COLUMNS)]

    per_stroke = hammer.ram_weight * given.units.measures.energy_per_weight_stroke
    limits = (hammer.max_stroke, hammer.rated_energy and hammer.rated_energy / per_stroke)
    known = [limit for limit in limits if limit]
    step = STROKE_STEP[given.units]
    if not known and not given.stroke:
        raise OutOfRange(
            "columns", "List the strokes to chart, or give the hammer's rating or maximum stroke."
        )
    longest = min(known) if known else (given.stroke or 0) + step * (USUAL_COLUMNS // 2)
    if longest < step * (USUAL_COLUMNS + 1):
        step /= 2
    top = round_down(longest / step)
    strokes = [(top - n) * step for n in range(USUAL_COLUMNS)]
    return [stroke for stroke in strokes if stroke > 2 * (given.bounce or 0)] or [longest]


BEARING_CHART = Calculator(
    name="bearing-chart",
    title="Bearing chart",
    summary="A pocket card of bearing by blow count and stroke, with the passing region marked.",
    source=SOURCE,
    input=ChartInput,
    result=ChartResult,
    function=bearing_chart,
)
