"""Files that belong to a project, and the ones that a record names."""

from itertools import count
from pathlib import PurePosixPath

from django.db import transaction
from django.db.models import QuerySet

from piledriving import models, record
from piledriving.services.access import require_editor
from piledriving.services.attachments import checked_file
from piledriving.services.history import record_change


@transaction.atomic
def store_file(
    *, actor: models.User, project: models.Project, filename: str, content: bytes, field: str
) -> models.ProjectFile:
    """Keep a file under a name of its own. Raises RecordError, under `field`."""
    require_editor(actor, project)
    name, content_type = checked_file(filename, content, field)
    models.Project.objects.select_for_update(no_key=True).get(pk=project.pk)
    path, copies = PurePosixPath(name), count(2)
    while taken := project.files.filter(filename=name).first():
        if bytes(taken.content) == content:
            return taken
        name = f"{path.stem} ({next(copies)}){path.suffix}"
    after = {"file": name, "bytes": len(content)}
    record_change(
        actor=actor, via=models.Via.PAGE, project=project, subject="File", before=None, after=after
    )
    return project.files.create(
        filename=name, content_type=content_type, content=content, uploaded_by=actor
    )


def files_behind(project: models.Project, source: record.Record) -> QuerySet[models.ProjectFile]:
    """Return the letters and the plan that a report rests on."""
    tables = {source.criteria_of(pile) for pile in source.piles if pile.started}
    names = {source.foundation.layout_plan, *(each.letter for each in tables if each)} - {""}
    return project.files.filter(filename__in=names)
