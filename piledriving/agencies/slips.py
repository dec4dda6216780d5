"""Why a bearing copied from paper differs: the usual slips are tried until one fits."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from ..engineering.driving import DrivingSystem
from ..engineering.equipment import HammerKind, Material
from ..engineering.errors import OutOfRange
from ..engineering.formulas import FORMULAS, Job
from ..engineering.readings import RATED_SHARE, EnergySource, batter_factor
from ..engineering.rounding import half_up, plain, tidy
from ..engineering.units import Units
from .results import Evaluation, PileResult, ReadingResult

TOLERANCE = 0.01
CLOSE = 0.004
"""How near a slip must come: about what rounding by hand on the way costs."""
MOST_TRIED = 12
"""Of the foundation's other strokes or weights, most used first."""
MOST_DIAGNOSED = 200
STROKE_STEPS = {Units.US: 0.5, Units.METRIC: 150.0}
"""Strokes are read off the hammer to about this."""


@dataclass(frozen=True)
class Slip:
    kind: str
    description: str
    energy_factor: float = 1.0
    changes: tuple[tuple[str, object], ...] = ()
    """To the DrivingSystem."""


def differs(result: ReadingResult) -> bool:
    """By more than 1%, and by more than one printed step."""
    reported = result.reading.reported_bearing
    if reported is None or result.bearing is None:
        return False
    gap = tidy(abs(reported - result.bearing))
    return gap > tidy(TOLERANCE * result.bearing) and gap > tidy(10.0**-result.places)


def diagnose(evaluation: Evaluation) -> dict[tuple[str, str], str]:
    """The likely slip for each (pile number, reading path) that one can be found for."""
    flagged = [(p, each) for p in evaluation.piles for each in p.readings if differs(each)]
    if not flagged:
        return {}
    search = _Search(evaluation)
    fits = {(p.number, each.path): search.fits(p, each) for p, each in flagged[:MOST_DIAGNOSED]}
    # People repeat a slip, so the one that explains the most readings is the likeliest.
    votes = Counter(text for found in fits.values() for text in found)
    return {
        key: min(found, key=lambda text: (-votes[text], found[text]))
        for key, found in fits.items()
        if found
    }


class _Search:
    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        readings = [(pile, each) for pile in evaluation.piles for each in pile.readings]
        strokes = Counter(each.reading.stroke for _, each in readings if each.reading.stroke)
        self.strokes = [stroke for stroke, _ in strokes.most_common(MOST_TRIED)]
        weights = Counter(each.pile_weight for _, each in readings if each.pile_weight)
        owners = {each.pile_weight: pile.number for pile, each in reversed(readings)}
        self.weights = {weight: owners[weight] for weight, _ in weights.most_common(MOST_TRIED)}

    def fits(self, pile: PileResult, result: ReadingResult) -> dict[str, float]:
        """Each slip that gives the reported figure, with its miss. Pairs only if none does."""
        reported = result.reading.reported_bearing or 0.0
        allowed = max(CLOSE * reported, 10.0**-result.places)
        slips = list(self._slips(pile, result))
        for size in (1, 2):
            found = {}
            for group in combinations(slips, size):
                if len({slip.kind for slip in group}) < size:
                    continue
                bearing = _with(group, result)
                miss = None if bearing is None else tidy(abs(bearing - reported))
                # So many pairs are tried that a near miss would be chance.
                if miss is not None and miss <= (allowed if size == 1 else 0):
                    found[" and ".join(slip.description for slip in group)] = miss
            if found:
                return found
        return {}

    def _slips(self, pile: PileResult, result: ReadingResult) -> Iterator[Slip]:
        system, energy, measures = result.system, result.energy, self.evaluation.measures
        if system is None or energy is None:
            return
        if pile.pile.batter:
            factor = batter_factor(pile.pile.batter)
            applied = system.batter_factor != 1
            text = "no batter factor" if applied else "a batter factor that does not apply"
            yield Slip("batter", text, changes=(("batter_factor", 1.0 if applied else factor),))
        if energy.source is EnergySource.RATED:
            yield Slip("energy", "the full rated energy, with no 25% reduction", 1 / RATED_SHARE)
        elif rated := pile.hammer.rated_energy:
            yield Slip("energy", "the full rated energy", rated / energy.value)
            yield Slip("energy", "75% of the rated energy", RATED_SHARE * rated / energy.value)
        yield from self._other_formulas(pile, system)
        if system.uses_weights:
            for weight, owner in self.weights.items():
                if weight != system.pile_weight:
                    text = f"pile {owner}'s weight of {plain(weight, at_most=1)} {measures.weight}"
                    yield Slip("weight", text, changes=(("pile_weight", weight),))
            if system.anvil_weight:
                yield Slip("anvil", "no anvil weight", changes=(("anvil_weight", 0.0),))
        if energy.drop and (stroke := result.reading.stroke):
            step = STROKE_STEPS[system.units]
            near = (stroke + step * n for n in (-1, 1, -2, 2))
            for other in dict.fromkeys((*self.strokes, *near)):
                if other > 0 and other != energy.drop:
                    text = f"a stroke of {plain(other)} {measures.stroke}"
                    yield Slip("energy", text, other / energy.drop)

    def _other_formulas(self, pile: PileResult, system: DrivingSystem) -> Iterator[Slip]:
        record = self.evaluation.record
        job = Job(record.units, pile.hammer, pile.pile_type.material, record.foundation)
        jobs = [
            *((FORMULAS[each], job, "") for each in self.evaluation.agency.formulas),
            *((system.formula, other, why) for other, why in _lookalikes(job)),
        ]
        seen = {system.equation}
        for formula, tried, why in jobs:
            try:
                equation, _ = formula.written_for(tried)
            except OutOfRange:
                continue
            if equation not in seen:
                seen.add(equation)
                text = f"the {formula.name} formula{why}"
                yield Slip("formula", text, changes=(("equation", equation),))


def _lookalikes(job: Job) -> Iterator[tuple[Job, str]]:
    """The neighboring lines of the same formula's table."""
    kind = HammerKind.DIESEL if job.gravity else HammerKind.GRAVITY
    hammer = job.hammer.model_copy(update={"kind": kind})
    yield replace(job, hammer=hammer), f" for a {'power' if job.gravity else 'gravity'} hammer"
    if job.material is Material.STEEL_H:
        yield replace(job, material=Material.STEEL_SHELL), " for piles other than H-piles"
    else:
        yield replace(job, material=Material.STEEL_H), " for H-piles"


def _with(slips: tuple[Slip, ...], result: ReadingResult) -> float | None:
    if result.system is None or result.energy is None or result.set is None:
        return None
    system, energy = result.system, result.energy.value
    for slip in slips:
        system = replace(system, **dict(slip.changes))  # type: ignore[arg-type]
        energy *= slip.energy_factor
    bearing = system.bearing(energy, result.set)
    return None if bearing is None else half_up(bearing, result.places)
