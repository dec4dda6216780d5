"""Whether a hammer is large enough for an allowable stress design."""

from typing import Annotated

from pydantic import Field

from ..engineering.equipment import HammerKind, Material
from ..engineering.errors import OutOfRange
from ..engineering.formulas import DesignMethod
from ..engineering.readings import Reading, energy_of
from ..engineering.rounding import fixed, plain, tidy
from ..engineering.units import Units
from ..engineering.values import Positive
from .definition import Calculator, steps
from .job import DrivingInput, DrivingResult, energy_working, system_warnings, system_working

HEAVIEST_RAM_ON_TIMBER = {Units.US: 4850, Units.METRIC: 2200}


class QualificationInput(DrivingInput):
    required_bearing: Positive
    """The design load, tons or kN."""
    percent: Annotated[Positive, Field(ge=100, le=1000)] = 130
    """130, unless the special provisions say otherwise."""


class QualificationResult(DrivingResult):
    bearing: float
    """At full rated energy and substantial refusal, tons or kN."""
    needed: float
    qualifies: bool


def qualify(given: QualificationInput) -> QualificationResult:
    system, hammer, measures = given.system(), given.hammer, given.units.measures
    if system.formula.method is DesignMethod.LRFD:
        raise OutOfRange(
            "formula",
            "This check is for ASD. An LRFD hammer is qualified by the contractor's wave equation "
            "analysis: keep its Pile and Driving Equipment Data Form.",
        )
    # A drop hammer has no rating but its greatest drop.
    by_drop = hammer.kind is HammerKind.GRAVITY and hammer.rated_energy is None
    drop = hammer.max_stroke if by_drop else None
    if hammer.rated_energy is None and drop is None:
        raise OutOfRange(
            "hammer.rated_energy", "Give the rated energy, or a gravity hammer's maximum stroke."
        )
    energy = energy_of(Reading(stroke=drop), hammer, given.units, on_rock=True)
    bearing = system.bearing(energy.value, measures.refusal_set) or 0
    needed = tidy(given.required_bearing * given.percent / 100)

    warnings = system_warnings(given, system, bearing)
    heaviest = HEAVIEST_RAM_ON_TIMBER[given.units]
    if given.material is Material.TIMBER and hammer.ram_weight > heaviest:
        warnings.append(f"A ram over {heaviest:,} {measures.weight} can damage timber piles.")
    return QualificationResult(
        units=given.units,
        formula=given.formula,
        bearing=bearing,
        needed=needed,
        qualifies=tidy(bearing) >= needed,
        working=steps(
            *system_working(system),
            energy_working(system, energy),
            ("S", f"{measures.refusal_set} {measures.set}, substantial refusal"),
            ("P", f"{fixed(bearing, 1)} {measures.bearing}"),
            (
                "Needed",
                (
                    f"{plain(given.percent)}% × {plain(given.required_bearing)} = "
                    f"{plain(needed)} {measures.bearing}"
                ),
            ),
        ),
        warnings=tuple(warnings),
    )


HAMMER_QUALIFICATION = Calculator(
    name="hammer-qualification",
    title="Hammer qualification",
    summary="Whether a hammer reaches 130% of an ASD design load before substantial refusal.",
    source="Mn/DOT Bridge Construction Manual 5-393.161.",
    input=QualificationInput,
    result=QualificationResult,
    function=qualify,
)
