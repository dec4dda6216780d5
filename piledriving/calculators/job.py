"""The formula, hammer and pile that the driving calculators share, with their working."""

from typing import Literal, Self

from pydantic import model_validator

from ..engineering.driving import DrivingSystem
from ..engineering.equations import LogarithmicEquation
from ..engineering.equipment import Hammer, HammerKind, Material
from ..engineering.errors import OutOfRange
from ..engineering.formulas import FORMULAS, FormulaId, FormulaSettings
from ..engineering.plausible import usual_ranges
from ..engineering.readings import RATED_SHARE, Energy, EnergySource, Reading, energy_of
from ..engineering.rounding import fixed, plain
from ..engineering.units import Units
from ..engineering.values import NonNegative, Positive
from ..record import Batter
from .definition import Result, required, unusual

Line = tuple[str, str]


class DrivingInput(FormulaSettings):
    formula: FormulaId
    units: Units = Units.US
    hammer: Hammer
    material: Material
    pile_weight: Positive | None = None
    """lb or kg. The formulas that have no M do without it."""
    counts_anvil: bool | None = None
    """Whether the anvil is part of M. If blank, only under Iowa's formula."""

    def system(self, pile_weight: float | None = None) -> DrivingSystem:
        weight = pile_weight or self.pile_weight
        system = DrivingSystem.of(
            self.formula,
            self.units,
            self.hammer,
            self.material,
            pile_weight=weight or 0,
            settings=self,
            counts_anvil=self.counts_anvil,
            batter=self.factored_batter,
        )
        if system.uses_weights:
            required(weight, "pile_weight", system.formula.name)
        return system

    @property
    def factored_batter(self) -> float | None:
        return None


class BlowInput(DrivingInput):
    """Adds the blow: a stroke, or else a measured energy, or else a share of the rating."""

    stroke: Positive | None = None
    """ft or mm."""
    bounce: NonNegative | None = None
    energy: Positive | None = None
    """ft-lb or N-m, from a gauge or chart."""
    tip_on_rock: bool = False
    """With no stroke or energy, take the full rating instead of 75%, as Mn/DOT allows."""
    batter: Batter | None = None
    """The n of 1:n."""
    batter_all_hammers: bool = False
    """Apply the batter factor always, not only to a gravity hammer under Iowa's formula."""
    bearing_places: Literal[0, 1] | None = None
    """Decimals in a printed bearing. If blank, 1 under Iowa's formula and otherwise 0."""

    @model_validator(mode="after")
    def _is_a_possible_blow(self) -> Self:
        if self.stroke and self.bounce and 2 * self.bounce >= self.stroke:
            raise OutOfRange("bounce", "Twice the bounce must be less than the stroke.")
        return self

    @property
    def factored_batter(self) -> float | None:
        by_rule = self.formula is FormulaId.IOWA_ENR and self.hammer.kind is HammerKind.GRAVITY
        return self.batter if by_rule or self.batter_all_hammers else None

    @property
    def printed_places(self) -> int:
        usual = FORMULAS[self.formula].bearing_places
        return usual if self.bearing_places is None else self.bearing_places

    def blow_energy(self) -> Energy:
        reading = Reading(stroke=self.stroke, bounce=self.bounce, energy=self.energy)
        return energy_of(reading, self.hammer, self.units, on_rock=self.tip_on_rock)


class DrivingResult(Result):
    units: Units
    formula: FormulaId


def system_working(system: DrivingSystem, *, weights: bool = True) -> list[Line]:
    lines = [(system.formula.name, f"P = {system.text}")]
    if weights and system.weight_ratio is not None:
        unit = system.units.measures.weight
        parts = {"pile": system.pile_weight, "cap": system.cap_weight, "anvil": system.anvil_weight}
        summed = " + ".join(f"{name} {plain(w, at_most=1)}" for name, w in parts.items() if w)
        lines += [
            ("W", f"{plain(system.ram_weight)} {unit}"),
            ("M", f"{summed} = {plain(system.driven_weight, at_most=1)} {unit}"),
            ("Weight ratio", fixed(system.weight_ratio, 4)),
        ]
    if system.batter_factor != 1:
        lines.append(("Batter factor", f"cos a − 0.1 sin a = {fixed(system.batter_factor, 5)}"))
    return lines


def energy_working(system: DrivingSystem, energy: Energy) -> Line:
    measures = system.units.measures
    factor = measures.energy_per_weight_stroke
    origin = {
        EnergySource.STROKE: f"W × H = {plain(system.ram_weight)} × {plain(energy.drop)}"
        + ("" if factor == 1 else f" × {factor}"),
        EnergySource.MEASURED: "measured",
        EnergySource.RATED: f"{RATED_SHARE:.0%} of the rating",
        EnergySource.RATED_ON_ROCK: "the full rating",
    }[energy.source]
    text = f"{origin} = {fixed(energy.value, 0)} {measures.energy}"
    equation = system.equation
    if isinstance(equation, LogarithmicEquation):
        counted = equation.counted_energy(energy.value)
        text += f", capped at {fixed(counted, 0)}" if counted < energy.value else ""
    return "E", text


def system_warnings(given: DrivingInput, system: DrivingSystem, bearing: float | None) -> list[str]:
    formula, warnings = system.formula, system.formula.cautions(given.hammer)
    if formula.end_of_driving_only:
        warnings.append(f"{formula.name} is for the end of driving, not for a redrive.")
    if formula.warn_above and bearing and bearing > formula.warn_above:
        warnings.append(f"{formula.name} is not reliable above {plain(formula.warn_above)} tons.")
    if system.uses_weights and given.hammer.cap_weight is None:
        warnings.append("No cap weight was given. Leaving it out of M overstates the bearing.")
    return warnings + _unusual_equipment(given)


def _unusual_equipment(given: DrivingInput) -> list[str]:
    hammer, units, measures = given.hammer, given.units, given.units.measures
    warnings = unusual(
        units,
        weight=given.pile_weight,
        ram_weight=hammer.ram_weight,
        cap_weight=hammer.cap_weight,
        max_stroke=hammer.max_stroke,
    )
    fall = (hammer.rated_energy or 0) / (hammer.ram_weight * measures.energy_per_weight_stroke)
    if fall > usual_ranges(units)["stroke"][1]:
        warnings.append(
            f"The rated energy is that of this ram falling {fixed(fall, 0)} {measures.stroke}. "
            "Check both figures."
        )
    return warnings


def blow_warnings(given: BlowInput, energy: Energy) -> list[str]:
    hammer, warnings = given.hammer, []
    if energy.source is EnergySource.RATED:
        warnings.append(
            f"No stroke or energy was measured, so {RATED_SHARE:.0%} of the rating is used."
        )
    if given.stroke and hammer.max_stroke and given.stroke > hammer.max_stroke:
        warnings.append("The stroke is longer than the hammer's maximum. Check it.")
    elif hammer.rated_energy and energy.value > hammer.rated_energy:
        warnings.append("The energy is more than the hammer's rating. Check the stroke.")
    else:
        warnings += unusual(given.units, stroke=given.stroke, energy=given.energy)
    if given.batter and not given.factored_batter:
        warnings.append(
            "The batter is not allowed for: only Iowa's formula has a factor, for gravity hammers."
        )
    return warnings
