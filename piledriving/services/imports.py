"""Importing a file: first a plan that shows what would change, then all of it or nothing."""

import datetime as dt
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db import transaction
from django.utils import timezone

from piledriving import models
from piledriving.agencies import Evaluation, agency_for, evaluate
from piledriving.agencies.evaluation import setup_problems
from piledriving.agencies.results import Finding, PileResult
from piledriving.exchange import FileError, Imported, Options, import_file
from piledriving.exchange.importing import RECORD_ENDINGS, ending_of
from piledriving.exchange.merging import with_piles as laid_over
from piledriving.exchange.outcome import listed
from piledriving.models import Via
from piledriving.record import Record
from piledriving.record_file import RecordError, as_json, changed
from piledriving.services.errors import Stale
from piledriving.services.foundations import SETUP_KEYS, create_foundation, update_foundation
from piledriving.services.piles import PileEdit, save_piles
from piledriving.services.records import StoredPile, project_of, setup_of, stored_piles, with_piles
from piledriving.services.review.verification import Outcome, verify_pdf
from piledriving.services.storing import open_for_writing

UPLOADS_LAST = dt.timedelta(days=1)
UPLOADS_KEPT_EACH = 10


@dataclass(frozen=True)
class Plan:
    """What importing would do. `foundation` is None when it would make a new one."""

    project: models.Project
    foundation: models.Foundation | None
    imported: Imported
    before: Record | None = None
    stored: Sequence[StoredPile] = ()

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.imported.record)

    @cached_property
    def _stored(self) -> dict[str, StoredPile]:
        return {each.pile.number.casefold(): each for each in self.stored}

    @cached_property
    def piles(self) -> list[tuple[PileResult, str]]:
        """Each of the file's piles as it would be: new, changed or unchanged."""
        numbers, piles = set(self.imported.piles), []
        for result in self.evaluation.piles:
            if result.number in numbers:
                was = self._stored.get(result.number.casefold())
                same = was and was.pile == result.pile
                piles.append((result, "unchanged" if same else "changed" if was else "new"))
        return piles

    @property
    def findings(self) -> list[Finding]:
        numbers = {None, *self.imported.piles}
        return [each for each in self.evaluation.findings if each.pile in numbers]

    @cached_property
    def edits(self) -> list[PileEdit]:
        edits = []
        for result, change in self.piles:
            was = self._stored.get(result.number.casefold())
            if change != "unchanged":
                edits.append(PileEdit(result.pile, *((was.uid, was.version) if was else ())))
        return edits

    @property
    def changes_setup(self) -> bool:
        after = self.imported.record
        return any(getattr(self.before, key, None) != getattr(after, key) for key in SETUP_KEYS)

    @property
    def changes_anything(self) -> bool:
        return self.changes_setup or bool(self.edits)

    @cached_property
    def fingerprint(self) -> str:
        """The preview sends this back, so that only what was seen is imported."""
        texts = (as_json(each) for each in (self.before, self.imported.record) if each)
        return hashlib.sha256("".join(texts).encode()).hexdigest()


@transaction.atomic
def keep_upload(*, actor: models.User, filename: str, content: bytes) -> models.Upload:
    uploads = models.Upload.objects
    surplus = uploads.filter(user=actor).order_by("-pk")[UPLOADS_KEPT_EACH - 1 :]
    uploads.filter(pk__in=list(surplus.values_list("pk", flat=True))).delete()
    uploads.filter(created_at__lt=timezone.now() - UPLOADS_LAST).delete()
    return uploads.create(user=actor, filename=filename, content=content)


def _as_stored(foundation: models.Foundation) -> tuple[Record, list[StoredPile]]:
    stored = stored_piles(foundation.piles.all())
    return with_piles(setup_of(foundation), (each.pile for each in stored)), stored


def plan_piles(
    *,
    foundation: models.Foundation,
    filename: str,
    content: bytes,
    pile: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    from_pile: str | None = None,
) -> Plan:
    """A table or DIGGS file laid over a foundation's piles. Raises RecordError."""
    if ending_of(filename) in RECORD_ENDINGS:
        raise FileError("This file is a whole foundation. Import it from the project's page.")
    before, stored = _as_stored(foundation)
    options = Options(
        before, pile, merge=True, sheet=sheet, columns=columns or {}, from_pile=from_pile
    )
    imported = import_file(filename, content, options)
    return Plan(foundation.project, foundation, imported, before, stored)


def plan_foundation(
    *, project: models.Project, filename: str, content: bytes, name: str | None = None
) -> Plan:
    """A whole record, as a new foundation or over the one of its name. Raises RecordError."""
    imported = import_file(filename, content)
    record, notes = imported.record, list(imported.notes)
    if ending_of(filename) == ".pdf":
        notes.append(_seal_note(content))
    _require_fit(project, record)
    if record.project != project_of(project):
        theirs = record.project.number
        notes.append(
            f"The file's project details{theirs and f' ({theirs})'} differ, and are not used."
        )
    named = changed(record.foundation, name=name or record.foundation.name)
    record = changed(record, foundation=named, project=project_of(project))
    foundation = project.foundations.filter(name=named.name).first()
    if foundation is None:
        return Plan(project, None, replace(imported, record=record, notes=tuple(notes)))

    before, stored = _as_stored(foundation)
    # A test pile's report lists the other piles as only planned.
    driven = {pile.number.casefold() for pile in before.piles if pile.started}
    piles = [x for x in record.piles if x.started or x.number.casefold() not in driven]
    taken = {pile.number.casefold() for pile in piles}
    if kept := [pile.number for pile in before.piles if pile.number.casefold() not in taken]:
        notes.append(f"The file has no readings for these piles, so they are kept: {listed(kept)}.")
    record = laid_over(with_piles(record, before.piles), piles, keep_others=True)
    imported = Imported(record, tuple(pile.number for pile in piles), tuple(notes))
    return Plan(project, foundation, imported, before, stored)


def _seal_note(content: bytes) -> str:
    found = verify_pdf(content)
    if found.outcome is Outcome.ALTERED:
        raise FileError(f"This PDF has been altered. {found.explanation}")
    return f"The PDF's seal: {found.outcome.label.lower()}. {found.explanation}"


def _require_fit(project: models.Project, record: Record) -> None:
    if (record.agency, record.units) != (project.agency, project.units):
        raise FileError(
            f"This is a record for {agency_for(record.agency).name} in {record.units.label} units. "
            "Import it into a project with that agency and those units."
        )
    if problems := setup_problems(record):
        raise RecordError(problems)


@transaction.atomic
def apply_import(*, actor: models.User, plan: Plan) -> models.Foundation:
    """Raises Stale, Locked, RecordError or PermissionDenied, and then nothing is saved."""
    record = plan.imported.record
    if plan.foundation is None:
        return create_foundation(actor=actor, project=plan.project, source=record, via=Via.IMPORT)
    foundation, _ = open_for_writing(actor, plan.foundation)
    if foundation.version != plan.foundation.version:
        raise Stale(f"{foundation} has been changed by someone else.")
    if plan.changes_setup:
        update_foundation(
            actor=actor,
            foundation=foundation,
            setup=record,
            version=foundation.version,
            via=Via.IMPORT,
        )
    save_piles(actor=actor, foundation=foundation, edits=plan.edits, via=Via.IMPORT)
    return foundation


carry_out = apply_import
"""The released name."""


@transaction.atomic
def check_import(*, actor: models.User, plan: Plan) -> None:
    """Raise whatever `apply_import` would, and save nothing."""
    apply_import(actor=actor, plan=plan)
    transaction.set_rollback(True)


def save_mapping(*, actor: models.User, layout: str, columns: Mapping[str, str]) -> None:
    saved = {"columns": dict(columns)}
    models.SavedMapping.objects.update_or_create(user=actor, layout=layout, defaults=saved)


def saved_mapping(user: models.User, layout: str) -> dict[str, str]:
    found = models.SavedMapping.objects.filter(user=user, layout=layout).first()
    return found.columns if found else {}
