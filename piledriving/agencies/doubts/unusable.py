"""Figures that are impossible or missing. No confirmation clears these."""

from collections.abc import Iterator

from ...engineering.equipment import Hammer
from ...engineering.formulas import FormulaId
from ...engineering.readings import Counted, EnergySource, falling_energy
from ...engineering.rounding import fixed, plain, tidy
from ..criteria_equipment import mismatch
from ..pile_results import PileResult, ReadingResult, Stage
from .peers import IMPOSSIBLE, MISSING, Found, Peers


def impossible(peers: Peers, hammer: Hammer, result: ReadingResult) -> Iterator[Found]:
    energy, stroke, units = result.energy, result.stroke, peers.record.units
    if energy is None:
        return
    measures, rated = units.measures, hammer.rated_energy
    box = "reading.blows_per_minute" if energy.timed_stroke else "reading.stroke"
    longest = hammer.max_stroke or peers.limits.longest_stroke
    too_long = stroke is not None and stroke > longest
    if too_long and (hammer.max_stroke or not rated):
        whose = "the hammer's maximum of" if hammer.max_stroke else "any hammer's"
        said = f"{_stroke(peers, result)} is over {whose} {plain(longest)} {measures.stroke}."
        yield "stroke-too-long", IMPOSSIBLE, box, said
        return
    value = energy.value
    if energy.assumed and stroke:  # A powered ram's stroke, held down to 75% of the rating.
        value = falling_energy(hammer, stroke - 2 * (result.reading.bounce or 0), units)
    if rated is None or tidy(value) <= tidy(peers.limits.most_of_rating * rated):
        return
    if energy.source is EnergySource.MEASURED:
        box, cause = "reading.energy", "The gauge or chart"
    elif not too_long and value > peers.limits.unlike * rated:
        box = "hammer.ram_weight"
        cause = f"A ram of {plain(hammer.ram_weight)} {measures.weight}"
    else:
        cause = _stroke(peers, result)
    said = (
        f"{cause} gives {fixed(value, 0)} {measures.energy}, well over the hammer's rating of "
        f"{plain(rated)}."
    )
    yield "energy-over-rating", IMPOSSIBLE, box, said


def _stroke(peers: Peers, result: ReadingResult) -> str:
    word = peers.agency.labels.get("stroke", "stroke").lower()
    said = f"A {word} of {plain(result.stroke)} {peers.record.units.measures.stroke}"
    if result.reading.stroke is None:
        said += f", from {plain(result.reading.blows_per_minute)} blows per minute,"
    return said


def missing(peers: Peers, hammer: Hammer, result: ReadingResult) -> Iterator[Found]:
    system, energy, reading = result.system, result.energy, result.reading
    measured = reading.set is not None or reading.penetration is not None
    if reading.counted is Counted.HEARD and reading.blows and not measured:
        said = "The blows were counted by sound alone: measure the set, and type it."
        yield "heard-only", MISSING, "reading.set", said
    if system is None or energy is None:
        return
    blank = "weight is blank, which overstates the bearing: type it, or 0 if there is none."
    if system.uses_weights and hammer.cap_weight is None:
        yield "no-cap-weight", MISSING, "hammer.cap_weight", f"The cap's {blank}"
    anvil = peers.agency.counts_anvil and hammer.kind.is_diesel
    if system.uses_weights and anvil and hammer.anvil_weight is None:
        yield "no-anvil-weight", MISSING, "hammer.anvil_weight", f"The anvil's {blank}"
    powered = hammer.kind.is_double_acting and energy.source is EnergySource.STROKE
    if hammer.rated_energy is None and (powered or system.formula.id is FormulaId.MNDOT_MPF12):
        said = "The hammer's rated energy is blank, and it limits the energy that may count."
        yield "no-rated-energy", MISSING, "hammer.rated_energy", said


def other_equipment(peers: Peers, pile: PileResult, result: ReadingResult) -> Iterator[Found]:
    """Criteria hold for one hammer and pile type. For any other, they are missing."""
    if result.lookup and (said := mismatch(peers.record, result.lookup.criteria, pile.pile)):
        yield "criteria-not-for-equipment", MISSING, "foundation.criteria", said


def missing_from_pile(peers: Peers, pile: PileResult, governing: ReadingResult) -> Iterator[Found]:
    if peers.record.foundation.minimum_tip_elevation is not None and pile.tip_elevation is None:
        box, what = "pile.cutoff", "length and cut-off"
        if peers.record.cutoff_elevation_of(pile.pile) is None:
            box, what = "foundation.cutoff_elevation", "cut-off elevation"
        said = f"Without the {what}, the tip cannot be checked against its minimum elevation."
        yield "tip-unknown", MISSING, box, said
    latest = pile.timeline[-1]
    # An extension with no reading at all may only build the pile up to its cut-off.
    if latest is not governing and (latest.stage is Stage.REDRIVE or latest.reading.stroke):
        said = f"The {latest.label} has no set, and the latest reading governs."
        yield "no-latest-set", MISSING, "pile.readings", said
