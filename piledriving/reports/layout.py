"""Where piles stand on the sketch, in pile spacings from its top left."""

import math
from collections.abc import Sequence

from ..record import Pile

Place = tuple[float, float]

LONGEST_SINGLE_ROW = 14
FOOTING_SHAPE = 3.5
"""An automatic grid is about this many times as wide as it is deep."""


def grid(count: int, columns: int, *, top: float = 0) -> list[Place]:
    """`count` places, filled row by row."""
    return [(index % columns, top + index // columns) for index in range(count)]


def usual_columns(count: int) -> int:
    if count <= LONGEST_SINGLE_ROW:
        return max(count, 1)
    return math.ceil(count / max(2, round(math.sqrt(count / FOOTING_SHAPE))))


def places(piles: Sequence[Pile]) -> list[Place]:
    """Each pile's own place. Those with none go in rows beneath the rest."""
    own = [None if pile.x is None or pile.y is None else (pile.x, pile.y) for pile in piles]
    taken = [place for place in own if place is not None]
    top = math.floor(max(y for _, y in taken)) + 1 if taken else 0
    spare = iter(grid(len(own) - len(taken), usual_columns(len(own)), top=top))
    return [next(spare) if place is None else place for place in own]


def is_laid_out(piles: Sequence[Pile]) -> bool:
    return all(pile.x is not None and pile.y is not None for pile in piles)
