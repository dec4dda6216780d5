"""The equivalent length of a column on a drilled shaft, and the shaft's stability ratio."""

from statistics import fmean
from typing import Literal

from pydantic import Field

from ..engineering.errors import OutOfRange
from ..engineering.rounding import plain
from ..engineering.values import Frozen, NonNegative, Positive
from .definition import Calculator, Result, Step, required, steps

SIMPLIFIED = ("column_length_ft", "diameter_ft", "diameters_to_fixity")
RIGOROUS = (
    "modulus_ksf",
    "inertia_ft4",
    "shear_kips",
    "shear_deflection_in",
    "shear_rotation",
    "moment_kip_ft",
    "moment_deflection_in",
    "moment_rotation",
)
STABILITY = ("shaft_length_ft", "critical_length_ft")

RECOMMENDED_STABILITY = 1.5
# Caltrans asks only for "approximately equal" lengths; this is where the product speaks up.
LARGEST_SPREAD = 0.10


class ShaftInput(Frozen):
    column_length_ft: NonNegative | None = Field(
        default=None,
        title="Column length (ft)",
        description="Include any loose soil that you neglect.",
    )
    diameter_ft: Positive | None = Field(default=None, title="Shaft diameter (ft)")
    diameters_to_fixity: Positive | None = Field(
        default=None,
        title="Diameters to fixity",
        description="From Caltrans's chart for the soil, or from the geotechnical report.",
    )
    modulus_ksf: Positive | None = Field(default=None, title="Modulus E (ksf)")
    inertia_ft4: Positive | None = Field(default=None, title="Moment of inertia I (ft⁴)")
    shear_kips: Positive | None = Field(default=None, title="Applied shear V (kips)")
    shear_deflection_in: Positive | None = Field(
        default=None, title="Deflection under shear Dv (in)"
    )
    shear_rotation: Positive | None = Field(default=None, title="Rotation under shear Rv (rad)")
    moment_kip_ft: Positive | None = Field(default=None, title="Applied moment M (kip-ft)")
    moment_deflection_in: Positive | None = Field(
        default=None, title="Deflection under moment Dm (in)"
    )
    moment_rotation: Positive | None = Field(default=None, title="Rotation under moment Rm (rad)")
    shaft_length_ft: Positive | None = Field(default=None, title="Shaft length (ft)")
    critical_length_ft: Positive | None = Field(
        default=None,
        title="Critical length (ft)",
        description="The shaft length under which deflection grows quickly.",
    )


class ShaftResult(Result):
    length_ft: float | None = Field(description="The rigorous length if there is one.")
    method: Literal["simplified", "rigorous"] | None
    simplified_length_ft: float | None
    rigorous_length_ft: float | None
    stability_ratio: float | None
    stable: bool | None


def shaft_equivalent_length(given: ShaftInput) -> ShaftResult:
    working: list[Step] = []
    warnings: list[str] = []
    simplified = rigorous = ratio = None

    if values := _group(given, SIMPLIFIED, "the simplified method"):
        column, diameter, diameters = values
        simplified = column + diameters * diameter
        working += steps(
            ("Simplified", f"{column:g} + {diameters:g} × {diameter:g} = {simplified:.1f} ft")
        )

    if values := _group(given, RIGOROUS, "the rigorous method"):
        modulus, inertia, shear, dv, rv, moment, dm, rm = values
        stiffness = modulus * inertia
        lengths = {
            "(3 Dv EI ÷ V)^⅓": (3 * dv / 12 * stiffness / shear) ** (1 / 3),
            "(2 Rv EI ÷ V)^½": (2 * rv * stiffness / shear) ** 0.5,
            "(2 Dm EI ÷ M)^½": (2 * dm / 12 * stiffness / moment) ** 0.5,
            "Rm EI ÷ M": rm * stiffness / moment,
        }
        rigorous = fmean(lengths.values())
        working += steps(
            ("EI", f"{plain(modulus)} × {inertia:g} = {plain(stiffness, at_most=0)} kip-ft²"),
            *((equation, f"{length:.1f} ft") for equation, length in lengths.items()),
            ("Rigorous", f"mean of the four = {rigorous:.1f} ft"),
        )
        if max(lengths.values()) - min(lengths.values()) > LARGEST_SPREAD * rigorous:
            warnings.append(
                f"The four lengths differ by more than {LARGEST_SPREAD:.0%} of their mean, and "
                "should be about equal. Check the deflections, the rotations and their units."
            )
    elif simplified is not None:
        warnings.append(
            "The simplified method does not hold where soil stiffness varies widely with depth, "
            "or over soft intermediate layers."
        )

    if values := _group(given, STABILITY, "the stability ratio"):
        shaft, critical = values
        ratio = shaft / critical
        working += steps(("Stability ratio", f"{shaft:g} ÷ {critical:g} = {ratio:.2f}"))
        if ratio <= 1:
            warnings.append("The stability ratio must exceed 1.0. Lengthen the shaft.")
        elif ratio < RECOMMENDED_STABILITY:
            warnings.append("A stability ratio under 1.5 needs reliable soil data.")

    if not working:
        raise OutOfRange(
            "column_length_ft",
            "Fill in the simplified method, the rigorous method or the stability ratio.",
        )
    return ShaftResult(
        length_ft=simplified if rigorous is None else rigorous,
        method="rigorous" if rigorous is not None else "simplified" if simplified else None,
        simplified_length_ft=simplified,
        rigorous_length_ft=rigorous,
        stability_ratio=ratio,
        stable=None if ratio is None else ratio > 1,
        working=tuple(working),
        warnings=tuple(warnings),
    )


def _group(given: ShaftInput, names: tuple[str, ...], purpose: str) -> list[float]:
    """All of one method's inputs, or none of them."""
    values = {name: getattr(given, name) for name in names}
    if all(value is None for value in values.values()):
        return []
    return [required(value, name, purpose) for name, value in values.items()]


SHAFT_EQUIVALENT_LENGTH = Calculator(
    name="shaft-equivalent-length",
    title="Shaft equivalent length",
    summary="The fixed-base column that deflects like a column on a drilled shaft.",
    source="Caltrans Bridge Design Aids, 12-30 to 12-49, Pile Shaft Design (September 1986).",
    input=ShaftInput,
    result=ShaftResult,
    function=shaft_equivalent_length,
)
