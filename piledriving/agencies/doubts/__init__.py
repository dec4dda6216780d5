"""When a pass is withheld: the figures that are impossible, missing or doubtful.

People act on a green word and skip the warning beside it, so a pile that would pass on such a
figure is "unconfirmed" instead.
"""

from dataclasses import replace
from functools import cached_property
from statistics import fmean

from ...engineering.rounding import half_up, tidy
from ..pile_results import PileResult, ReadingResult
from ..verdicts import Doubt
from . import disturbed, doubtful, unusable
from .gains import extension_may_precede_redrive, gain_doubts
from .limits import LIMITS, Limits
from .peers import Peers, named

__all__ = ["LIMITS", "Limits", "Screening", "extension_may_precede_redrive"]


class Screening(Peers):
    """One foundation's readings, held against the hammer, the plan and each other."""

    def doubts(self, pile: PileResult) -> tuple[Doubt, ...]:
        """Why a pile that would pass should not. Those that cannot be confirmed come first."""
        governing = pile.governing
        if governing is None:
            return ()
        found = [
            *self.of_reading(pile, governing),
            *named(pile, governing, unusable.missing_from_pile(self, pile, governing)),
            *named(pile, governing, disturbed.heaved(self, pile)),
            *self._through_setup(governing),
        ]
        return tuple(sorted(found, key=lambda doubt: doubt.confirmable))

    def of_reading(self, pile: PileResult, result: ReadingResult) -> list[Doubt]:
        found = self.beyond_confirming(pile, result)
        for check in () if result.reading.confirmed else doubtful.CHECKS:
            found += named(pile, result, check(self, pile, result))
        return found

    def beyond_confirming(self, pile: PileResult, result: ReadingResult) -> list[Doubt]:
        """What is impossible or missing in any one reading."""
        checks = (unusable.impossible, unusable.missing)
        found = [x for check in checks for x in check(self, pile.hammer, result)]
        for check in (unusable.other_equipment, disturbed.new_cushion):
            found += check(self, pile, result)
        return named(pile, result, found)

    def _through_setup(self, governing: ReadingResult) -> list[Doubt]:
        """For a pile that would fail on the set-up that the undoubted gains alone show."""
        if governing.passes or not self.setup_doubts:
            return []
        credited = tidy((governing.bearing or 0) * self.undoubted_credit)
        return self.setup_doubts if credited < self.record.foundation.required_bearing else []

    @cached_property
    def undoubted_credit(self) -> float:
        """1 + the set-up that the undoubted gains alone show."""
        gains = self.setup.gains if self.setup else ()
        sound = [gain for number, gain in gains if number not in self._doubted_gains]
        return 1 + half_up(100 * fmean(sound)) / 100 if sound else 1

    @cached_property
    def setup_doubts(self) -> list[Doubt]:
        """One for each redriven pile whose gain is in doubt."""
        doubts = []
        for number, doubt in self._doubted_gains.items():
            said = doubt.message[0].lower() + doubt.message[1:]
            doubts.append(
                replace(doubt, message=f"Its set-up rests on pile {number}, where {said}")
            )
        return doubts

    @cached_property
    def _doubted_gains(self) -> dict[str, Doubt]:
        counted = dict(self.setup.gains) if self.setup else {}
        found = {
            pile.number: [*self.of_reading(pile, redrive), *gain_doubts(self, pile, redrive)]
            for pile in self.piles
            if pile.number in counted and (redrive := pile.last_redrive)
        }
        return {number: doubts[0] for number, doubts in found.items() if doubts}
