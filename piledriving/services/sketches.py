"""Saving a foundation's sketch. It touches no reading, so driving can go on meanwhile."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, Self, TypeVar
from uuid import UUID

from django.db import transaction

from piledriving import models, record
from piledriving.engineering.values import Degrees, Frozen, Line, Positive, Signed
from piledriving.record_file import changed
from piledriving.services.errors import Stale
from piledriving.services.foundations import update_foundation
from piledriving.services.piles import PileEdit, save_piles
from piledriving.services.records import setup_of, stored_piles
from piledriving.services.storing import open_for_writing

Value = TypeVar("Value")


class Placement(Frozen):
    """What the sketch says of one pile."""

    x: Signed | None = None
    y: Signed | None = None
    orientation: Degrees = 0
    batter: record.Batter | None = None
    batter_direction: Degrees | None = None
    logged: bool = False

    @classmethod
    def of(cls, pile: record.Pile) -> Self:
        return cls(**{name: getattr(pile, name) for name in cls.model_fields})


class Survey(Frozen):
    """What makes a sketch the plan's layout, and not one that the app made up."""

    spacing_across: Positive | None = None
    spacing_down: Positive | None = None
    north_given: bool = False
    layout_plan: Line = ""

    @classmethod
    def of(cls, foundation: record.Foundation) -> Self:
        return cls(**{name: getattr(foundation, name) for name in cls.model_fields})


@dataclass(frozen=True)
class Change(Generic[Value]):
    seen: Value
    """What was stored when the editor was opened."""
    wanted: Value

    @property
    def made(self) -> bool:
        return self.seen != self.wanted

    def overwrites(self, stored: Value) -> bool:
        return self.made and stored not in (self.seen, self.wanted)


@transaction.atomic
def save_sketch(
    *,
    actor: models.User,
    foundation: models.Foundation,
    north: Change[float],
    placements: Mapping[UUID, Change[Placement]],
    survey: Change[Survey] | None = None,
) -> None:
    """All or nothing. Raises Stale if someone else has since redrawn any of the same things."""
    foundation, _ = open_for_writing(actor, foundation)
    setup = setup_of(foundation)
    moved = [
        (each, change)
        for each in stored_piles(foundation.piles.all())
        if (change := placements.get(each.uid)) and change.made
    ]
    clashes = [
        f"pile {each.pile.number}"
        for each, change in moved
        if change.overwrites(Placement.of(each.pile))
    ]
    if north.overwrites(setup.foundation.north):
        clashes.append("the north arrow")
    if survey and survey.overwrites(Survey.of(setup.foundation)):
        clashes.append("the spacing")
    if clashes:
        raise Stale(f"Someone else has changed {', '.join(clashes)} on this sketch.")

    edits = [
        PileEdit(changed(each.pile, **dict(change.wanted)), each.uid, each.version)
        for each, change in moved
    ]
    save_piles(actor=actor, foundation=foundation, edits=edits)
    settings = dict(survey.wanted) if survey and survey.made else {}
    if north.made:
        settings |= {"north": north.wanted, "north_given": north.wanted == 0}
    if settings:
        turned = changed(setup, foundation=changed(setup.foundation, **settings))
        update_foundation(
            actor=actor, foundation=foundation, setup=turned, version=foundation.version
        )
