"""Where piles stand on the sketch, in pile spacings from its top left."""

import math
from collections.abc import Sequence

from ..record import Foundation, Pile, Record

Place = tuple[float, float]

LONGEST_SINGLE_ROW = 14
FOOTING_SHAPE = 3.5
SHEET_SHAPE = 1.6
"""An automatic grid is a long footing while that fits a form's box, and then fills a sheet."""
WIDEST_IN_A_BOX = 20
_ROUNDINGS = (math.floor, math.ceil)


def grid(count: int, columns: int, *, top: float = 0) -> list[Place]:
    """`count` places, filled row by row."""
    return [(index % columns, top + index // columns) for index in range(count)]


def usual_columns(count: int) -> int:
    if count <= LONGEST_SINGLE_ROW:
        return max(count, 1)
    columns = math.ceil(count / max(2, round(math.sqrt(count / FOOTING_SHAPE))))
    return min(columns, max(WIDEST_IN_A_BOX, math.ceil(math.sqrt(count * SHEET_SHAPE))))


def places(piles: Sequence[Pile]) -> list[Place]:
    """Each pile's own place. One with none takes its turn in a grid, or a row beneath the rest."""
    own = [None if pile.x is None or pile.y is None else (pile.x, pile.y) for pile in piles]
    taken = [place for place in own if place is not None]
    columns = usual_columns(len(own))
    turns = grid(len(own), columns)
    crowded = {(near(x), also(y)) for x, y in taken for near in _ROUNDINGS for also in _ROUNDINGS}
    found = [
        place or (None if turn in crowded else turn) for place, turn in zip(own, turns, strict=True)
    ]
    bottom = max((place[1] for place in found if place), default=0)
    spare = iter(grid(len(own), columns, top=math.ceil(bottom) + 1))
    return [place or next(spare) for place in found]


def is_laid_out(piles: Sequence[Pile]) -> bool:
    return all(pile.x is not None and pile.y is not None for pile in piles)


def is_schematic(record: Record) -> bool:
    """Return whether the sketch may be the app's own arrangement, and not the plan's.

    Saving the editor stores a place for every pile, made up or not. Only someone who knows the
    layout gives its spacing too.
    """
    foundation, piles = record.foundation, record.piles
    if not is_laid_out(piles) or not (foundation.spacing_across or foundation.spacing_down):
        return True
    spacings = {"x": foundation.spacing_across, "y": foundation.spacing_down}
    return any(
        spacing is None and len({getattr(pile, axis) for pile in piles}) > 1
        for axis, spacing in spacings.items()
    )


def north_is_given(foundation: Foundation) -> bool:
    return foundation.north_given or foundation.north != 0
