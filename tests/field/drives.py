"""Made-up piles with a known truth, tapped as unevenly as a person taps."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from uuid import UUID

from piledriving.agencies import evaluate
from piledriving.engineering.readings import TIMING_COEFFICIENT, TIMING_OFFSET
from piledriving.record import Pile
from piledriving.services.field.job import job_data
from piledriving.services.records import StoredPile, with_piles

REPLAY = (Path(__file__).parent / "drives.js").read_text().strip().removesuffix(";")
FIRST_MARK = 50


def job_of(record):
    piles = enumerate(record.piles)
    stored = [StoredPile(n, UUID(int=n), 1, False, 1, pile) for n, pile in piles]
    return json.loads(json.dumps(job_data(record, stored)))


def beat_of(stroke):
    """Milliseconds between an open-end diesel's blows."""
    return 100 * math.sqrt((stroke + TIMING_OFFSET) / TIMING_COEFFICIENT)


@dataclass
class Drive:
    counts: list[int]
    strokes: list[float]
    feet: list[list[float]]
    """The times of each foot's taps."""
    batter: int | None = None
    unmarked: int | None = None
    """The foot whose mark the inspector misses."""

    @classmethod
    def tapped(cls, counts, strokes, error, **more):
        """`error()` is how many milliseconds late a tap is."""
        now, feet = 0, []
        for count, stroke in zip(counts, strokes, strict=True):
            feet.append([now + beat_of(stroke) * n + error() for n in range(1, count + 1)])
            now += beat_of(stroke) * count
        return cls(counts, strokes, feet, **more)

    @property
    def pile(self):
        return {"number": "1", "length": 70, "batter": self.batter}

    def bears_from(self, record):
        """The first foot that truly reaches bearing, by the server's sums, or None."""
        rows = [
            {"depth": FIRST_MARK + 1 + n, "blows": count, "stroke": stroke}
            for n, (count, stroke) in enumerate(zip(self.counts, self.strokes, strict=True))
        ]
        (pile,) = evaluate(with_piles(record, [Pile(**self.pile, log=rows)])).piles
        return next((n for n, row in enumerate(pile.log) if row.passes), None)


def replay(page, record, drives):
    """For each drive, the signals `shown` along the way and the `log` that it leaves."""
    plans = [
        {"pile": x.pile, "depth": FIRST_MARK, "feet": x.feet, "unmarked": x.unmarked}
        for x in drives
    ]
    # As text: Playwright is slow to pass many small values.
    script = f"async (text) => JSON.stringify(await (\n{REPLAY})(JSON.parse(text)))"
    return json.loads(page.evaluate(script, json.dumps([job_of(record), plans])))
