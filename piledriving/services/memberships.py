"""Who works on a project, and in which role."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from piledriving.models import Membership, Project, Role, User, Via
from piledriving.services.access import EDITORS, role_in
from piledriving.services.audit import record_role
from piledriving.services.errors import Refused
from piledriving.services.history import record_change


def _engineers(project: Project) -> QuerySet[Membership]:
    return project.memberships.filter(role=Role.ENGINEER, user__is_active=True)


def may_assign_roles(user: User, project: Project) -> bool:
    """An inspector who starts a project must be able to bring in its engineer."""
    role = role_in(user, project)
    if user.is_superuser or role is Role.ENGINEER:
        return True
    return role is Role.INSPECTOR and not _engineers(project).exists()


@transaction.atomic
def assign_role(*, actor: User, project: Project, person: User, role: Role | None) -> None:
    """Give a person their one role on a project, or with None, take them off it."""
    Project.objects.select_for_update(no_key=True).get(pk=project.pk)
    if not may_assign_roles(actor, project):
        raise PermissionDenied("Only the project engineer or an administrator can assign roles.")
    others = project.memberships.filter(role__in=EDITORS, user__is_active=True).exclude(user=person)
    if role not in EDITORS and not actor.is_superuser and not others.exists():
        raise Refused("Nobody would be left to look after the project. Add someone first.")
    # One slip of the finger must not leave reports with nobody to sign them.
    if (
        role is None
        and not actor.is_superuser
        and [x.user for x in _engineers(project)] == [person]
    ):
        raise Refused("The project would have no engineer. Add the next one first.")
    before = project.memberships.filter(user=person).first()
    project.memberships.filter(user=person).delete()
    if role is not None:
        project.memberships.create(user=person, role=role)
    held = Role(before.role) if before else None
    record_role(actor=actor, person=person, project=project, before=held, after=role)
    record_change(
        actor=actor,
        via=Via.PAGE,
        project=project,
        subject=f"Role of {person}",
        before={"role": before.role} if before else None,
        after={"role": role.value} if role else None,
    )
