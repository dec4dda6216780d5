"""Setting up, copying and removing foundations."""

from collections.abc import Collection
from typing import Any
from uuid import UUID

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError, RestrictedError
from django.utils import timezone

from piledriving import models, record
from piledriving.agencies.evaluation import evaluate, setup_problems
from piledriving.engineering.tolerances import Tolerances
from piledriving.models import Via
from piledriving.record_file import RecordError, as_data, changed
from piledriving.services.access import require_editor
from piledriving.services.confirmations import clear_outdated_confirmations
from piledriving.services.criteria_keeping import (
    criteria_in_use,
    keep_criteria_of_driven_piles,
    with_equipment_named,
)
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.services.history import record_change
from piledriving.services.piles import PileEdit, remove_pile, save_piles
from piledriving.services.records import record_of, setup_of, stored_piles, with_piles
from piledriving.services.splicing import SEPARATOR, require_uncited
from piledriving.services.storing import (
    guard_decisions,
    hammer_row,
    open_for_writing,
    pile_type_row,
    require_units,
    values,
)

ENGINEERS_DECISIONS = ("accept_setup",)
SETUP_KEYS = ("foundation", "hammer", "pile_type", "welders")
PLANNED = (
    "number", "test", "plan_length", "batter", "batter_direction", "x", "y", "orientation",
    "logged", "tip_protection", "pile_type",
)  # fmt: skip
"""What a copy keeps of each pile: the plan, and nothing that happened on site."""


def _setup_data(setup: record.Record) -> dict[str, Any]:
    data = as_data(setup.model_copy(update={"piles": ()}))
    return {key: data[key] for key in SETUP_KEYS if key in data}


def _write(foundation: models.Foundation, setup: record.Record) -> None:
    project = foundation.project
    for key in ("agency", "units"):
        if getattr(setup, key) != getattr(project, key):
            message = f"This project is {getattr(project, key)}, not {getattr(setup, key)}."
            raise RecordError([(key, message)])
    if problems := setup_problems(setup):
        raise RecordError(problems)
    require_units(setup.foundation.criteria, setup.units, "foundation.")
    for name, value in values(models.Foundation, setup.foundation).items():
        setattr(foundation, name, value)
    foundation.hammer = hammer_row(project.pk, setup.hammer)
    foundation.pile_type = pile_type_row(project.pk, setup.pile_type)
    foundation.changed_at = timezone.now()
    try:
        with transaction.atomic():
            foundation.save()
    except IntegrityError:
        message = f"The project already has a foundation named “{foundation.name}”."
        raise RecordError([("foundation.name", message)]) from None
    foundation.welders.all().delete()
    models.Welder.objects.bulk_create(
        models.Welder(foundation=foundation, position=index, **values(models.Welder, welder))
        for index, welder in enumerate(setup.welders)
    )


def _remember(
    actor: models.User,
    via: Via,
    foundation: models.Foundation,
    before: record.Record | None,
    after: record.Record | None,
) -> None:
    record_change(
        actor=actor,
        via=via,
        project=foundation.project_id,
        foundation=foundation,
        subject=str(foundation),
        before=_setup_data(before) if before else None,
        after=_setup_data(after) if after else None,
    )


@transaction.atomic
def create_foundation(
    *, actor: models.User, project: models.Project, source: record.Record, via: Via = Via.PAGE
) -> models.Foundation:
    """A foundation with all of a record's piles. The record's `project` is not used."""
    role = require_editor(actor, project)
    guard_decisions(role, None, source.foundation, ENGINEERS_DECISIONS, "foundation.")
    if source.foundation.criteria not in criteria_in_use(project):
        guard_decisions(role, None, source.foundation, ("criteria",), "foundation.")
    in_use = project.foundations.values_list("tolerances", flat=True)
    if source.foundation.tolerances not in map(Tolerances.model_validate, in_use):
        guard_decisions(role, None, source.foundation, ("tolerances",), "foundation.")
    foundation = models.Foundation(project=project)
    _write(foundation, source)
    _remember(actor, via, foundation, None, source)
    edits = [PileEdit(pile) for pile in source.piles]
    save_piles(actor=actor, foundation=foundation, edits=edits, via=via)
    return models.Foundation.objects.get(pk=foundation.pk)


@transaction.atomic
def update_foundation(
    *,
    actor: models.User,
    foundation: models.Foundation,
    setup: record.Record,
    version: int,
    keep_equipment_of_driven_piles: bool = False,
    keep_confirmations_of: Collection[UUID] = (),
    apply_criteria_to: Collection[str] = (),
    via: Via = Via.PAGE,
) -> models.Foundation:
    """Replace the settings, hammer, pile type and welders. `setup.piles` is not used.

    A new hammer or pile type applies to every pile without its own, unless
    `keep_equipment_of_driven_piles` says that it came to the job part-way. A reading that was
    confirmed against other settings is in doubt again, unless its pile is in
    `keep_confirmations_of`, as when it came in one file with these settings. A driven pile
    keeps its driving criteria, unless its number is in `apply_criteria_to`.
    """
    foundation, role = open_for_writing(actor, foundation)
    before = setup_of(foundation)
    if _setup_data(before) == _setup_data(setup) and not apply_criteria_to:
        return foundation
    if foundation.version != version:
        raise Stale(f"{foundation} has been changed by someone else.")
    decisions = (*ENGINEERS_DECISIONS, "criteria", "tolerances")
    guard_decisions(role, before.foundation, setup.foundation, decisions, "foundation.")
    setup = with_equipment_named(before, setup)
    keep_criteria_of_driven_piles(
        actor=actor,
        foundation=foundation,
        before=before,
        after=setup,
        except_piles=apply_criteria_to,
        via=via,
    )
    _guard_signed_piles(foundation, before, setup)
    if setup.foundation.name.casefold() != foundation.name.casefold():
        uses = models.StateCutoff.objects.filter(origin__foundation=foundation)
        require_uncited(uses.filter(source__contains=SEPARATOR), "foundation.name")
    if keep_equipment_of_driven_piles:
        edits = _keeping_equipment(foundation, before, setup)
        save_piles(actor=actor, foundation=foundation, edits=edits, via=via)
    foundation.version += 1
    _write(foundation, setup)
    _remember(actor, via, foundation, before, setup)
    clear_outdated_confirmations(
        actor=actor,
        foundation=foundation,
        before=before,
        after=setup,
        sparing=keep_confirmations_of,
        via=via,
    )
    return foundation


def _guard_signed_piles(
    foundation: models.Foundation, before: record.Record, after: record.Record
) -> None:
    """A test pile's report is signed on its own, while the settings that it rests on stay open."""
    signed = [each.pile for each in stored_piles(foundation.piles.filter(locked=True))]
    old, new = (evaluate(with_piles(setup, signed)).piles for setup in (before, after))
    for was, now in zip(old, new, strict=True):
        if [x.shown for x in was.readings] != [x.shown for x in now.readings]:
            raise Locked(
                f"This would change the bearings of test pile {was.number}, whose report is "
                "signed. First withdraw the report or reopen the pile, under Signing and reports."
            )


def _keeping_equipment(
    foundation: models.Foundation, before: record.Record, after: record.Record
) -> list[PileEdit]:
    swapped = [k for k in ("hammer", "pile_type") if getattr(before, k) != getattr(after, k)]
    return [
        PileEdit(
            changed(each.pile, **{k: getattr(each.pile, k) or getattr(before, k) for k in swapped}),
            each.uid,
            each.version,
        )
        for each in stored_piles(foundation.piles.all())
        if each.pile.started
    ]


def copy_foundation(
    *, actor: models.User, foundation: models.Foundation, name: str, via: Via = Via.PAGE
) -> models.Foundation:
    """The same settings and pile layout under a new name, with no readings or decisions."""
    source = record_of(foundation)
    blanks = dict.fromkeys(
        (
            "authorized_length", "cutoff_elevation", "minimum_tip_elevation", "scour_elevation",
            "latitude", "longitude",
        )
    )  # fmt: skip
    settings = changed(
        source.foundation,
        name=name,
        station="",
        remarks="",
        accept_setup=False,
        length_authorized_by="",
        **blanks,
    )
    piles = [record.Pile(**{key: getattr(pile, key) for key in PLANNED}) for pile in source.piles]
    copy = changed(source, foundation=settings, piles=piles)
    return create_foundation(actor=actor, project=foundation.project, source=copy, via=via)


@transaction.atomic
def remove_foundation(
    *, actor: models.User, foundation: models.Foundation, via: Via = Via.PAGE
) -> None:
    """Remove one that was never reported. The history keeps everything that it held."""
    foundation, _ = open_for_writing(actor, foundation)
    before = setup_of(foundation)
    # Piles that go together need not protect each other's cut-offs.
    models.StateCutoff.objects.filter(pile__foundation=foundation).update(origin=None)
    for each in stored_piles(foundation.piles.all()):
        remove_pile(actor=actor, foundation=foundation, uid=each.uid, version=each.version, via=via)
    _remember(actor, via, foundation, before, None)
    try:
        foundation.delete()
    except (ProtectedError, RestrictedError):
        raise Refused(f"{foundation} has reports or other records, so it must be kept.") from None
