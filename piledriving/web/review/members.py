"""A project's people and their roles."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from piledriving.models import Project, Role
from piledriving.services.access import role_in
from piledriving.services.errors import Refused
from piledriving.services.memberships import assign_role, may_assign_roles
from piledriving.web.access import get_project, user_of
from piledriving.web.review.forms import NewMemberForm, RoleForm


def project_people(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    project = get_object_or_404(Project, pk=pk) if user.is_superuser else get_project(request, pk)
    can_assign = may_assign_roles(user, project)
    added = request.POST if "add" in request.POST else None
    new_member = NewMemberForm(added, project=project, asker=user)
    if request.method == "POST":
        if not can_assign:
            raise PermissionDenied("Only the project engineer or an administrator assigns roles.")
        form = new_member if new_member.is_bound else RoleForm(request.POST, project=project)
        if form.is_valid():
            person = form.cleaned_data["person"]
            role = None if "remove" in request.POST else form.cleaned_data["role"]
            try:
                assign_role(actor=user, project=project, person=person, role=role)
            except Refused as error:
                messages.error(request, str(error))
            else:
                now = role.label.lower() if role else "off this project"
                messages.success(request, f"{person} is now {now}.")
            left = not (user.is_superuser or role_in(user, project))
            return redirect("home") if left else redirect("project-people", pk)
    members = project.memberships.select_related("user").order_by("role", "user__last_name")
    present = {each.role for each in members if each.user.is_active}
    context = {
        "project": project,
        "members": members,
        "missing": [role for role in (Role.INSPECTOR, Role.ENGINEER) if role not in present],
        "roles": Role.choices,
        "can_assign": can_assign,
        "on_project": any(each.user == user for each in members),
        "form": new_member,
    }
    return render(request, "review/members.html", context)
