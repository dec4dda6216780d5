"""Keeping each pile to the driving criteria that it was driven to, when the settings change."""

from collections.abc import Collection

from piledriving import models, record
from piledriving.agencies.confirmations import with_confirmations
from piledriving.agencies.criteria_equipment import naming_equipment
from piledriving.engineering.criteria import Criteria
from piledriving.models import Via
from piledriving.record_file import as_data, changed
from piledriving.services.history import record_change
from piledriving.services.piles import PileEdit, save_piles
from piledriving.services.records import StoredPile, stored_piles


def criteria_in_use(project: models.Project) -> list[Criteria]:
    """Return the tables that the project's foundations are driven to now, each once."""
    stored = project.foundations.values_list("criteria", flat=True)
    return list(dict.fromkeys(Criteria.model_validate(each) for each in stored if each))


def with_equipment_named(before: record.Record, after: record.Record) -> record.Record:
    """Return `after`, with criteria that named no equipment tied to the one that it replaces."""
    criteria = after.foundation.criteria
    if criteria is None or criteria != before.foundation.criteria or _same_rig(before, after):
        return after
    settings = changed(after.foundation, criteria=naming_equipment(before, criteria))
    return after.model_copy(update={"foundation": settings})


def is_driven(pile: record.Pile) -> bool:
    """Return whether a pile has a final reading. One that is still going in has none."""
    return bool(pile.final or pile.redrives or pile.extensions)


def keep_criteria_of_driven_piles(
    *,
    actor: models.User,
    foundation: models.Foundation,
    before: record.Record,
    after: record.Record,
    except_piles: Collection[str] = (),
    via: Via = Via.PAGE,
) -> None:
    """Give each driven pile its own copy of criteria that the foundation is leaving.

    The piles numbered in `except_piles` take the foundation's new ones instead.
    """
    old, new = before.foundation.criteria, after.foundation.criteria
    if not except_piles and (old is None or (old == new and _same_rig(before, after))):
        return
    edits = []
    for each in stored_piles(foundation.piles.all()):
        pile, kept = each.pile, each.pile.criteria
        if pile.number in except_piles and not each.locked:
            if before.criteria_of(pile) != new:
                pile = with_confirmations(pile, lambda *_: False)
            kept = None
        elif kept or is_driven(pile):
            kept = _kept(before, after, before.criteria_of(pile) or kept)
        if kept != pile.criteria and each.locked:
            _write_to_signed(actor, foundation, each, kept, via)
        elif not each.locked:
            edits.append(PileEdit(changed(pile, criteria=kept), each.uid, each.version))
    save_piles(actor=actor, foundation=foundation, edits=edits, via=via)


def _same_rig(before: record.Record, after: record.Record) -> bool:
    return (before.hammer, before.pile_type) == (after.hammer, after.pile_type)


def _kept(before: record.Record, after: record.Record, used: Criteria | None) -> Criteria | None:
    """Return what a pile must hold itself: nothing, where the foundation's are the same."""
    named, new = used and naming_equipment(before, used), after.foundation.criteria
    return None if new and named == naming_equipment(after, new) else named


def _write_to_signed(
    actor: models.User,
    foundation: models.Foundation,
    stored: StoredPile,
    criteria: Criteria | None,
    via: Via,
) -> None:
    """A signed pile is closed to edits, but this one is what keeps its results as signed."""
    row = foundation.piles.get(pk=stored.pk)
    row.criteria = criteria and as_data(criteria)
    row.version += 1
    row.save(update_fields=["criteria", "version"])
    record_change(
        actor=actor,
        via=via,
        project=foundation.project_id,
        foundation=foundation,
        pile=row,
        subject=str(row),
        before=as_data(stored.pile),
        after=as_data(changed(stored.pile, criteria=criteria)),
    )
