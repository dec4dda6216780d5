"""Columns that can be read in two ways. The user is asked, since a guess could pass a pile."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...engineering.units import Units
from ..sheets.grid import Row
from .columns import IGNORE, LEAST_SUM, numbers_blows, plain_numbers
from .header import Column, is_figure
from .headings import Count, words_of

MOST_UNASKED = 120
"""Blows with no stated distance. More than ten an inch is as likely the whole drive's count."""
LEAST_RISING = 6
"""Rows. Hard driving can rise for a few feet, but only a running count rises steadily for more."""

_RUNNING = "This could be a running count of the blows, or each row's own."

Unclear = tuple[Column, str, tuple[str, ...]]
"""A column, why it is unclear, and the headings that it could have."""


def per_interval(units: Units) -> str:
    return "Blows per ft" if units is Units.US else "Blows per 0.25 m"


def unclear_columns(
    columns: Sequence[Column], rows: Sequence[Row], units: Units, *, log: bool
) -> Iterator[Unclear]:
    keys = {column.key for column in columns if not column.meaning.part}
    interval, usual = units.measures.interval_name, per_interval(units)
    for column in columns:
        meaning, words = column.meaning, words_of(column.heading)
        figures = [row[column.index] for row in rows if is_figure(row[column.index])]
        if column.chosen or not figures:
            continue
        sizes = plain_numbers(figures)
        if meaning.over and {"set", "last"} <= meaning.words and "total" not in meaning.words:
            metric = (meaning.unit.system if meaning.unit else units) is Units.METRIC
            if "number" not in keys or not sizes or min(sizes) < LEAST_SUM[metric]:
                summed = f"Penetration in {meaning.over} blows"
                cause = f"This could be per blow, or the blows' sum. Head it “Set” or “{summed}”."
                unit = f" ({meaning.unit.name})" if meaning.unit else ""
                yield column, cause, (f"Set{unit}", f"{summed}{unit}")
        if not meaning.known and {"set", "penetration"} & set(words) and "set" not in keys:
            if {"per", "blow"} & set(words) and not keys & {"blows", "penetration"}:
                count = f"Blows per {meaning.unit.name}" if meaning.unit else usual
                yield (
                    column,
                    "This heading is not understood: it could be a set or a count.",
                    ("Set", count),
                )
        elif meaning.words == {"total", "blow"} and log and not keys & {"set", "blows"}:
            yield column, _RUNNING, (Count.RUNNING, usual)
        elif is_bare_count(column, columns) and log:
            if numbers_blows(column) or _rises_steadily(sizes):
                yield column, _RUNNING, (Count.RUNNING, usual)
        elif is_bare_count(column, columns) and (
            "number" in words or max(sizes, default=0) > MOST_UNASKED
        ):
            yield (
                column,
                f"This could be the last blows per {interval}, or all of the pile's blows.",
                (usual, IGNORE),
            )


def is_bare_count(column: Column, columns: Sequence[Column]) -> bool:
    """Whether these are blows that neither their heading nor another column gives a distance."""
    beside = {other.key for other in columns if other.slot[:2] == column.slot[:2]}
    stated = column.meaning.per or column.meaning.count or beside & {"set", "penetration"}
    return column.key == "blows" and not stated


def _rises_steadily(counts: Sequence[float]) -> bool:
    steps = [later - earlier for earlier, later in pairwise(counts)]
    return len(counts) >= LEAST_RISING and min(steps) >= max(2, counts[0] / 2)
