"""Who may see and change what. Pages, field mode and the API all ask here."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from piledriving.models import Foundation, Membership, Pile, Project, Role, User

EDITORS = frozenset({Role.INSPECTOR, Role.ENGINEER})


def projects_for(user: User) -> QuerySet[Project]:
    return Project.objects.filter(memberships__user=user)


def foundations_for(user: User) -> QuerySet[Foundation]:
    return Foundation.objects.filter(project__memberships__user=user)


def piles_for(user: User) -> QuerySet[Pile]:
    return Pile.objects.filter(foundation__project__memberships__user=user)


def role_in(user: User, project: Project | int) -> Role | None:
    found = Membership.objects.filter(user=user, project=project).values_list("role", flat=True)
    return next((Role(role) for role in found if user.is_active), None)


def require_editor(user: User, project: Project | int) -> Role:
    role = role_in(user, project)
    if role is None or role not in EDITORS:
        raise PermissionDenied("Only the project's inspectors and engineers can change it.")
    return role


def require_engineer(user: User, project: Project | int) -> None:
    if role_in(user, project) is not Role.ENGINEER:
        raise PermissionDenied("Only the project engineer can do that.")
