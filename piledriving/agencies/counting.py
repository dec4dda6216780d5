"""The sentences in which a report says how each of a pile's blow counts was made."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from ..engineering.readings import Counted
from ..engineering.rounding import plain
from ..engineering.units import Measures
from .pile_results import PileResult

WORDS = {Counted.HEARD: "heard by microphone", Counted.TAPPED: "tapped", Counted.TYPED: "typed"}


def counting_notes(result: PileResult, measures: Measures) -> Iterator[str]:
    """Yield a sentence for each way of counting, with the readings that were counted so."""
    ways = {each.reading.counted for each in result.readings if each.reading.blows}
    if not any(ways):
        return
    runs: dict[Counted | None, list[str]] = defaultdict(list)
    counted_rows = (row for row in result.log if row.reading.blows)
    for way, rows in groupby(counted_rows, lambda row: row.reading.counted):
        first, *rest = (plain(row.depth) for row in rows)
        runs[way].append(f"{first} to {rest[-1]}" if rest else first)
    for way, words in WORDS.items():
        if ways == {way}:
            yield f"Blows {words}."
        elif way in ways:
            log = [f"log at {', '.join(runs[way])} {measures.length}"] if runs[way] else []
            sets = [each.label for each in result.timeline if each.reading.counted is way]
            yield f"Blows {words}: {'; '.join(log + sets)}."
