"""Creating and changing projects."""

from collections.abc import Mapping

from django.db import transaction

from piledriving import models, record
from piledriving.agencies import agency_for
from piledriving.engineering.units import Units
from piledriving.models import Via
from piledriving.record_file import RecordError, as_data
from piledriving.services.access import require_editor
from piledriving.services.audit import record_role
from piledriving.services.errors import Stale
from piledriving.services.history import record_change
from piledriving.services.memberships import assign_role
from piledriving.services.records import project_of
from piledriving.services.storing import values


@transaction.atomic
def create_project(
    *,
    actor: models.User,
    agency: str,
    units: Units,
    details: record.Project,
    role: models.Role = models.Role.INSPECTOR,
    team: Mapping[models.User, models.Role] | None = None,
    via: Via = Via.PAGE,
) -> models.Project:
    """Start a project, with the actor and `team` on it. Its agency and units never change."""
    rules = agency_for(agency)
    if units not in rules.units:
        raise RecordError([("units", f"{rules.name} has no {units} form.")])
    project = models.Project.objects.create(
        agency=agency, units=units.value, **values(models.Project, details)
    )
    project.memberships.create(user=actor, role=role)
    record_role(actor=actor, person=actor, project=project, before=None, after=models.Role(role))
    after = {"agency": agency, "units": units.value, **as_data(details)}
    record_change(
        actor=actor, via=via, project=project, subject="Project", before=None, after=after
    )
    for person, theirs in (team or {}).items():
        assign_role(actor=actor, project=project, person=person, role=theirs)
    return project


@transaction.atomic
def update_project(
    *,
    actor: models.User,
    project: models.Project,
    details: record.Project,
    version: int,
    via: Via = Via.PAGE,
) -> models.Project:
    require_editor(actor, project)
    project = models.Project.objects.select_for_update(no_key=True).get(pk=project.pk)
    before = project_of(project)
    if before == details:
        return project
    if project.version != version:
        raise Stale("The project has been changed by someone else.")
    for name, value in values(models.Project, details).items():
        setattr(project, name, value)
    project.version += 1
    project.save()
    record_change(
        actor=actor,
        via=via,
        project=project,
        subject="Project",
        before=as_data(before),
        after=as_data(details),
    )
    return project
