"""A project's heats of steel and its welders."""

from django.db import transaction

from piledriving import models, record
from piledriving.agencies.materials import name_key
from piledriving.models import Via
from piledriving.record_file import RecordError, as_data, validate
from piledriving.services.access import require_editor
from piledriving.services.errors import Stale
from piledriving.services.history import record_change


def materials_of(project: models.Project) -> record.Materials:
    return validate(record.Materials, project.materials)


@transaction.atomic
def save_materials(
    *,
    actor: models.User,
    project: models.Project,
    materials: record.Materials,
    version: int,
    via: Via = Via.PAGE,
) -> None:
    """Replace both lists. Raises Stale, RecordError or PermissionDenied."""
    require_editor(actor, project)
    project = models.Project.objects.select_for_update(no_key=True).get(pk=project.pk)
    before = materials_of(project)
    if before == materials:
        return
    if project.version != version:
        raise Stale("The project has been changed by someone else.")
    numbers = [name_key(each.number) for each in materials.heats]
    if len(set(numbers)) < len(numbers):
        raise RecordError([("number", "The project already has that heat.")])
    project.materials, project.version = as_data(materials), project.version + 1
    project.save(update_fields=["materials", "version"])
    record_change(
        actor=actor,
        via=via,
        project=project,
        subject="Materials",
        before={"materials": as_data(before)},
        after={"materials": project.materials},
    )
