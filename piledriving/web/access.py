"""Fetching a record and checking access in one step. What a person may not see is a 404."""

from typing import cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from piledriving.models import Foundation, Pile, Project, User
from piledriving.services import access


def user_of(request: HttpRequest) -> User:
    """The middleware has already turned signed-out visitors away."""
    return cast(User, request.user)


def can_edit_project(request: HttpRequest, project: Project | int) -> bool:
    return access.role_in(user_of(request), project) in access.EDITORS


def get_project(request: HttpRequest, pk: int, *, edit: bool = False) -> Project:
    project = get_object_or_404(access.projects_for(user_of(request)), pk=pk)
    if edit:
        access.require_editor(user_of(request), project)
    return project


def get_foundation(request: HttpRequest, pk: int, *, edit: bool = False) -> Foundation:
    visible = access.foundations_for(user_of(request))
    foundation = get_object_or_404(visible.select_related("project", "hammer", "pile_type"), pk=pk)
    if edit:
        access.require_editor(user_of(request), foundation.project_id)
    return foundation


def get_pile(request: HttpRequest, pk: int, *, edit: bool = False) -> Pile:
    visible = access.piles_for(user_of(request)).select_related(
        "foundation__project", "foundation__hammer", "foundation__pile_type"
    )
    pile = get_object_or_404(visible, pk=pk)
    if edit:
        access.require_editor(user_of(request), pile.foundation.project_id)
    return pile


def administrator(request: HttpRequest) -> User:
    user = user_of(request)
    if not user.is_superuser:
        raise PermissionDenied("Only an administrator can do that.")
    return user
