"""What every agency's report says of a pile in Remarks, so that its bearing can be redone."""

from collections.abc import Iterator

from ..engineering.readings import EnergySource
from ..engineering.rounding import plain
from ..record import Record
from .counting import counting_notes
from .pile_results import PileResult
from .registry import measures_of

COMPASS = (
    "north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest",
)  # fmt: skip


def notes_on(record: Record, result: PileResult, analyzer_required: float | None) -> Iterator[str]:
    pile, measures = result.pile, measures_of(record)
    if result.hammer != record.hammer:
        hammer = result.hammer
        cap = "not given" if hammer.cap_weight is None else f"{plain(hammer.cap_weight)} "
        cap += "" if hammer.cap_weight is None else measures.weight
        yield (
            f"Driven with {hammer.name or hammer.kind.label}: ram {plain(hammer.ram_weight)} "
            f"{measures.weight}, cap {cap}."
        )
    if result.pile_type != record.pile_type:
        yield f"{result.pile_type.description}."
    criteria = record.criteria_of(pile)
    if criteria and criteria != record.foundation.criteria:
        yield f"Driven to earlier criteria ({criteria.source or criteria.kind.label})."
    yield from _batter(record, result)
    yield from _energy(result)
    yield from counting_notes(result, measures)
    for each in result.timeline:
        if each.reading.confirmed:
            yield f"The {each.label}'s figures were checked and confirmed."
    if pile.analyzer_resistance is not None:
        against = f" against {plain(analyzer_required)} required" if analyzer_required else ""
        yield f"Analyzer: {plain(pile.analyzer_resistance)} {measures.bearing}{against}."
    if pile.accepted_reason:
        yield f"Accepted by {pile.accepted_by or 'the engineer'}: {pile.accepted_reason}"


def _batter(record: Record, result: PileResult) -> Iterator[str]:
    pile = result.pile
    if pile.batter is None:
        return
    toward = ", direction not recorded"
    if pile.batter_direction is not None:
        bearing = (pile.batter_direction - record.foundation.north) % 360
        toward = f", tip toward the {COMPASS[int(bearing / 45 + 0.5) % len(COMPASS)]}"
    skipped = any(each.system and each.system.batter_factor == 1 for each in result.readings)
    factor = " No batter factor applies to this hammer." if skipped else ""
    yield f"Battered 1:{plain(pile.batter)}{toward}.{factor}"


def _energy(result: PileResult) -> Iterator[str]:
    energies = [each.energy for each in result.readings if each.energy and each.observed]
    sources = {each.source for each in energies}
    if EnergySource.RATED in sources:
        yield "Energy taken as 75% of rated."
    if EnergySource.RATED_ON_ROCK in sources:
        yield "Tip on rock: full rated energy."
    if any(each.timed_stroke for each in energies):
        yield "Stroke worked out from the blows per minute."
    if any(each.reading.stroke_timed for each in result.readings):
        yield "Stroke timed, not measured."
    carried = [each for each in result.readings if each.stroke_is_carried]
    places = [each.label for each in carried if each.depth is None]
    if depths := [plain(each.depth) for each in carried if each.depth is not None]:
        places.insert(0, f"log at depth {', '.join(depths)}")
    if places:
        yield f"Stroke carried from other blows: {'; '.join(places)}."
