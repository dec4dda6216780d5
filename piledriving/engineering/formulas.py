"""The driving formulas: their constants, where they come from, and what each applies to.

Every equation here uses these symbols.

        Meaning                                     US       Metric
    P   bearing                                     lb       N
    W   the ram                                     lb       kg
    M   the pile and cap, and in Iowa the anvil     lb       kg
    H   the stroke, less twice any bounce           ft       mm
    E   the energy of a blow (see `readings`)       ft-lb    N-m
    S   the set: penetration per blow, 0 or more    in       mm

None applies to a vibratory hammer. The logarithmic ones have no value at S = 0, which is refusal.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Annotated

from .equations import Equation, ImpactEquation, LogarithmicEquation
from .equipment import Hammer, HammerKind, Material
from .errors import OutOfRange
from .facts import About, Measure
from .readings import MM_PER_FOOT
from .rounding import half_up
from .units import Units
from .values import Fraction, Frozen, NonNegative, Positive

POUNDS_PER_KIP = 1000.0
POUNDS_PER_TON = Units.US.measures.force_per_bearing
MPF12_ENERGY_SHARE = 0.85
WSDOT_FACTORS = {
    0.55: "air or steam",
    0.47: "open-end diesel on steel",
    0.37: "open-end diesel on timber or concrete",
    0.35: "closed-end diesel",
    0.58: "hydraulic",
    0.28: "drop",
}
"""The usual values of F, from the summary of FHWA's driven pile manual. None is a default."""
USE_CONTRACT = "Choose the contract formula and type its constants from the special provisions."


class FormulaId(StrEnum):
    IOWA_ENR = "iowa-enr"
    MNDOT_ASD = "mndot-asd"
    MNDOT_LRFD = "mndot-lrfd"
    MNDOT_MPF12 = "mndot-mpf12"
    FHWA_GATES = "fhwa-gates"
    WSDOT = "wsdot"
    AASHTO_ENR = "aashto-enr"
    CONTRACT = "contract"
    CRITERIA = "criteria"

    @property
    def label(self) -> str:
        return FORMULAS[self].name


class DesignMethod(StrEnum):
    ASD = "ASD"
    LRFD = "LRFD"


class FormulaSettings(Frozen):
    """The constants that a contract supplies. None has a default."""

    contract_k: Annotated[Positive | None, About("k")] = None
    """k in k E / (S + c) x (W + r M) / (W + M), for a result in lb or N."""
    contract_c: Annotated[Positive | None, About("c", Measure.SET)] = None
    contract_r: Annotated[NonNegative | None, About("r", help="0 for W/(W + M).")] = None
    wsdot_factor: Annotated[
        Fraction | None, About("Hammer efficiency factor F", help="From the contract.")
    ] = None


@dataclass(frozen=True)
class Job:
    """What a formula must know before it can pick its constants."""

    units: Units
    hammer: Hammer
    material: Material
    settings: FormulaSettings

    @property
    def gravity(self) -> bool:
        return self.hammer.kind is HammerKind.GRAVITY


Written = tuple[Equation, str]
"""An equation, and the same as it is written on a form."""


@dataclass(frozen=True)
class Formula:
    id: FormulaId
    name: str
    method: DesignMethod | None
    source: str
    choose: Callable[[Job], Written]
    metric: bool = False
    unconfirmed: bool = False
    """Checked against one published table only: users must confirm it against their contract."""
    warn_above: float | None = None
    """In tons."""
    end_of_driving_only: bool = False
    bearing_places: int = 0
    counts_anvil: bool = False
    usual_blows: tuple[float, float] | None = None
    """The blows per foot over which it holds, unless a foundation's settings say otherwise."""
    notice: str = ""
    """Said wherever it is chosen."""

    def cautions(self, hammer: Hammer) -> list[str]:
        """What a user must know before trusting this formula with this hammer."""
        cautions = []
        if self.unconfirmed:
            cautions.append(
                f"Confirm {self.name} against your contract: it has been checked only against "
                "one published table."
            )
        if self.id is FormulaId.MNDOT_MPF12 and hammer.rated_energy is None:
            cautions.append(
                "MPF12 caps the energy at 85% of the hammer's rating. No cap was applied: "
                "give the rated energy."
            )
        return cautions

    def blow_range(self, units: Units) -> tuple[float | None, float | None]:
        """Return `usual_blows` per foot, or as whole blows per 0.25 m."""
        if self.usual_blows is None:
            return None, None
        feet = 1 if units is Units.US else units.measures.interval_penetration / MM_PER_FOOT
        fewest, most = self.usual_blows
        return half_up(fewest * feet), half_up(most * feet)

    def written_for(self, job: Job) -> Written:
        """The equation for this job. Raises OutOfRange where the formula does not apply."""
        require_impact_hammer(job.hammer)
        if job.units is Units.METRIC and not self.metric:
            raise OutOfRange("formula", f"{self.name} has no metric form; it needs US units.")
        return self.choose(job)


def require_impact_hammer(hammer: Hammer) -> None:
    """Raise OutOfRange for a vibratory hammer, which strikes no blows to count."""
    if hammer.kind is HammerKind.VIBRATORY:
        raise OutOfRange(
            "hammer.kind",
            "No formula applies to a vibratory hammer. Take readings with an impact hammer.",
        )


def _iowa_enr(job: Job) -> Written:
    """Iowa's modified Engineering News formula, which gives an allowable (ASD) bearing.

    Gravity hammer:  P = 3 W H / (S + 0.35) x W / (W + M)
    Diesel or steam: P = 3 E / (S + 0.1) x W / (W + M)

    Units: US only. Range: timber, steel H and steel shell piles; no hydraulic hammer.
    Source: Iowa DOT's instructions for the Log of Piling Driven (Form 830210).
    """
    if job.material is Material.CONCRETE:
        raise OutOfRange("formula", f"Iowa's ENR formula omits concrete piles. {USE_CONTRACT}")
    if job.hammer.kind is HammerKind.HYDRAULIC:
        raise OutOfRange("formula", f"Iowa's ENR formula omits hydraulic hammers. {USE_CONTRACT}")
    if job.gravity:
        return ImpactEquation(3, 0.35, 0), "3WH/(S + 0.35) × W/(W + M)"
    return ImpactEquation(3, 0.1, 0), "3E/(S + 0.1) × W/(W + M)"


def _impact(k: float, c: float, r: float, term: str = "E", energy_unit: float = 1) -> Written:
    ratio = "W" if r == 0 else f"(W + {r:g}M)"
    return ImpactEquation(k, c, r, energy_unit), f"{k:g}{term}/(S + {c:g}) × {ratio}/(W + M)"


def _mndot_asd(job: Job) -> Written:
    """Mn/DOT's formula for allowable stress design.

    Gravity hammer: P = 3 W H / (S + 0.5) x (W + 0.1 M) / (W + M); metric, 2.5 and 13
    Power hammer:   P = 3.5 E / (S + 0.2) x (W + r M) / (W + M); metric, 289 and 5

    r is 0.2 for an H-pile, and 0.1 for any other.
    Units: US or metric. Range: any pile, on a job whose plans give a design load.
    Source: Mn/DOT Bridge Construction Manual, 5-393.160.
    """
    us = job.units is Units.US
    if job.gravity:
        energy_unit = job.units.measures.energy_per_weight_stroke
        return _impact(3 if us else 2.5, 0.5 if us else 13, 0.1, "WH", energy_unit)
    r = 0.2 if job.material is Material.STEEL_H else 0.1
    return _impact(3.5, 0.2, r) if us else _impact(289, 5, r)


def _mndot_lrfd(job: Job) -> Written:
    """Mn/DOT's nominal resistance for LRFD jobs, until MPF12 replaced it in 2012.

    P = 10.5 E / (S + 0.2) x (W + 0.1 M) / (W + M); metric, 867 and 5

    Units: US or metric. Range: any pile, under a power hammer.
    Source: Mn/DOT Bridge Construction Manual, 5-393.160.
    """
    if job.gravity:
        raise OutOfRange(
            "formula", f"Mn/DOT's LRFD formula is not for gravity hammers. {USE_CONTRACT}"
        )
    return _impact(10.5, 0.2, 0.1) if job.units is Units.US else _impact(867, 5, 0.1)


def _setting(job: Job, name: str, what: str) -> float:
    value: float | None = getattr(job.settings, name)
    if value is None:
        raise OutOfRange(name, f"Type {what} from the contract.")
    return value


def _contract(job: Job) -> Written:
    """A formula of the Engineering News family, with the contract's own constants.

    P = k E / (S + c) x (W + r M) / (W + M)

    Units: US or metric, with c in those of S. Range: k and c over 0, and r from 0 to 1.
    Source: the contract's special provisions.
    """
    k, c, r = (_setting(job, f"contract_{x}", f"the formula's {x}") for x in "kcr")
    if r > 1:
        raise OutOfRange("contract_r", "r is a share of M, so it lies between 0 and 1.")
    return _impact(k, c, r)


def _mpf12(job: Job) -> Written:
    """The Minnesota Pile Formula of 2012, which gives a nominal (LRFD) resistance.

    P = 20 sqrt(E / 1000) log10(10 / S) tons, and half that for timber

    E counts up to 85% of the hammer's rating.
    Units: US only. Range: 2 to 15 blows per inch, at the end of driving or on a restrike.
    Source: a third party's summary of FHWA's driven pile manual (GEC 12), and its Table 13-4.
    """
    k = 10 if job.material is Material.TIMBER else 20
    rated = job.hammer.rated_energy
    cap = None if rated is None else MPF12_ENERGY_SHARE * rated
    equation = LogarithmicEquation(k * POUNDS_PER_TON / math.sqrt(1000), 0.5, energy_cap=cap)
    return equation, f"{k} √(E/1000) log₁₀(10/S) tons"


def _gates(job: Job) -> Written:
    """FHWA's modified Gates formula, which gives a nominal (LRFD) resistance.

    P = 1.75 sqrt(E) log10(10 / S) - 100 kips

    Units: US only. Range: the end of driving, up to 600 kips.
    Source: a third party's summary of FHWA's driven pile manual (GEC 12), and its Table 13-4.
    """
    equation = LogarithmicEquation(1.75 * POUNDS_PER_KIP, 0.5, offset=100 * POUNDS_PER_KIP)
    return equation, "1.75 √E log₁₀(10/S) − 100 kips"


def _wsdot(job: Job) -> Written:
    """Washington State DOT's formula, which gives a nominal (LRFD) resistance.

    P = 6.6 F (E / 1000) ln(10 / S) kips, with F the hammer's efficiency factor

    Units: US only. Range: the end of driving, and F over 0 and up to 1.
    Source: a third party's summary of FHWA's driven pile manual (GEC 12), and its Table 13-4.
    """
    factor = _setting(job, "wsdot_factor", "the hammer efficiency factor F")
    equation = LogarithmicEquation(6.6 * factor * math.log(10), 1)
    return equation, f"6.6 × {factor:g} × (E/1000) ln(10/S) kips"


def _aashto_enr(job: Job) -> Written:
    """AASHTO's modified Engineering News formula, which gives a nominal (LRFD) resistance.

    P = 12 (E / 1000) / (S + 0.1) kips

    Units: US only. Range: the end of driving, up to 600 kips.
    Source: a third party's summary of FHWA's driven pile manual (GEC 12), and its Table 13-4.
    """
    return ImpactEquation(12, 0.1, 1), "12 (E/1000)/(S + 0.1) kips"


def _criteria(job: Job) -> Written:
    """Driving criteria have no equation: `criteria_reading` reads their table."""
    raise OutOfRange("formula", "Driving criteria are a table, not a formula. Choose a formula.")


_MNDOT_MANUAL = "Mn/DOT Bridge Construction Manual, 5-393.160"
_FHWA_SUMMARY = "A summary of FHWA's driven pile manual (GEC 12), checked against its Table 13-4"
_600_KIPS = 600 * POUNDS_PER_KIP / POUNDS_PER_TON
_from_fhwa_summary = partial(
    Formula, method=DesignMethod.LRFD, source=_FHWA_SUMMARY, unconfirmed=True
)

FORMULAS: dict[FormulaId, Formula] = {
    formula.id: formula
    for formula in (
        Formula(
            FormulaId.IOWA_ENR,
            "Iowa modified ENR",
            DesignMethod.ASD,
            "Iowa DOT's instructions for the Log of Piling Driven (Form 830210)",
            _iowa_enr,
            bearing_places=1,
            counts_anvil=True,
        ),
        Formula(
            FormulaId.MNDOT_ASD,
            "Mn/DOT ASD",
            DesignMethod.ASD,
            _MNDOT_MANUAL,
            _mndot_asd,
            metric=True,
        ),
        Formula(
            FormulaId.MNDOT_LRFD,
            "Mn/DOT LRFD",
            DesignMethod.LRFD,
            _MNDOT_MANUAL,
            _mndot_lrfd,
            metric=True,
            notice="Mn/DOT replaced it with MPF12 on November 21, 2012. It is kept for older jobs.",
        ),
        _from_fhwa_summary(
            FormulaId.MNDOT_MPF12, "Mn/DOT MPF12", choose=_mpf12, usual_blows=(2 * 12, 15 * 12)
        ),
        _from_fhwa_summary(
            FormulaId.FHWA_GATES,
            "FHWA modified Gates",
            choose=_gates,
            warn_above=_600_KIPS,
            end_of_driving_only=True,
        ),
        _from_fhwa_summary(FormulaId.WSDOT, "WSDOT", choose=_wsdot, end_of_driving_only=True),
        _from_fhwa_summary(
            FormulaId.AASHTO_ENR,
            "AASHTO modified ENR",
            choose=_aashto_enr,
            warn_above=_600_KIPS,
            end_of_driving_only=True,
        ),
        Formula(
            FormulaId.CONTRACT,
            "Contract formula",
            None,
            "The contract's special provisions",
            _contract,
            metric=True,
        ),
        Formula(
            FormulaId.CRITERIA,
            "Driving criteria",
            None,
            "The engineer's table, from a wave equation analysis or a dynamic test",
            _criteria,
            metric=True,
            usual_blows=(30, 120),
        ),
    )
}
EQUATIONS = tuple(each for each in FormulaId if each is not FormulaId.CRITERIA)
"""The formulas that a calculator can work."""
