"""What the entry grid shows beside each pile's boxes."""

from collections.abc import Sequence
from typing import Any

from piledriving import models
from piledriving.agencies import Evaluation
from piledriving.agencies.results import PileResult, ReadingResult
from piledriving.engineering.rounding import fixed
from piledriving.services.records import StoredPile
from piledriving.web.entry.grid import LISTS
from piledriving.web.piles.doubts import correct_url

Data = dict[str, Any]

# Findings that point at a figure just typed, and so are shown beside it.
SHOWN_IN_PLACE = frozenset({
    "above-minimum-tip", "cannot-compute", "cutoff-exceeds-length", "date-in-future",
    "driven-past-authorized", "extension-before-driving", "improbable-value",
    "log-deeper-than-pile", "log-length-too-short", "log-out-of-order", "redrive-too-early",
    "relaxation", "reported-bearing-differs", "set-disagrees", "stroke-above-maximum",
    "sudden-loss-of-resistance",
})  # fmt: skip
SAID_BY_A_DOUBT = frozenset({"improbable-value", "stroke-above-maximum"})


class GridResults:
    def __init__(
        self, foundation: models.Foundation, evaluation: Evaluation, piles: Sequence[StoredPile]
    ) -> None:
        self.foundation, self.evaluation = foundation, evaluation
        self.stored = {each.pile.number: each for each in piles}
        self.notes: dict[str | None, list[Data]] = {}
        for each in evaluation.findings:
            if each.code in SHOWN_IN_PLACE:
                note = {"code": each.code, "level": each.level, "message": each.message}
                self.notes.setdefault(each.pile, []).append(note)

    def of(self, pile: PileResult, *, with_log: bool = False) -> Data:
        rows: Data = {"pile": pile.final and self._reading(pile.final)}
        for name in LISTS if with_log else LISTS[:-1]:
            rows[name] = [self._reading(each) for each in getattr(pile, name)]
        notes = self.notes.get(pile.number, [])
        return {
            "rows": rows,
            "order": [(each.stage, each.index) for each in pile.timeline if each is not pile.final],
            "verdict": pile.verdict.label,
            "tone": pile.verdict.tone,
            "doubt": self._doubt(pile),
            "notes": [x for x in notes if not (pile.doubts and x["code"] in SAID_BY_A_DOUBT)],
            "pay": self.evaluation.agency.pay_cells(pile),
        }

    def _doubt(self, pile: PileResult) -> Data | None:
        if not pile.doubts:
            return None
        doubt = pile.doubts[0]
        owner = self.stored[doubt.pile]
        own = getattr(owner.pile, doubt.field.partition(".")[0], None) is not None
        return {
            "message": doubt.message,
            "correct": correct_url(self.foundation, doubt, owner.uid, owner.pk, own=own),
            "owner": owner.uid,
            "confirm": doubt.reading if doubt.confirmable else None,
        }

    def _reading(self, result: ReadingResult) -> Data:
        places, needs = self.evaluation.measures.set_places, ""
        if result.passing_set is not None:
            needs = f"≤ {fixed(result.passing_set, places)}"
        elif result.system or (result.lookup and result.lookup.stroke):
            needs = "out of reach"
        return {
            "bearing": result.shown,
            "tone": result.tone,
            "confirmed": result.reading.confirmed,
            "set": fixed(result.set, places),
            "needs": needs,
            "blows": result.passing_blows,
        }
