"""The administrator's pages."""

from dataclasses import asdict

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from piledriving.models import NameRequest, User
from piledriving.services import accounts, sign_in
from piledriving.services.audit import describe_changes
from piledriving.services.identity import Identity
from piledriving.services.memberships import assign_role
from piledriving.web.access import administrator, user_of
from piledriving.web.accounts.forms import InviteForm, PersonForm, ProjectRoleForm
from piledriving.web.accounts.operations import standing
from piledriving.web.accounts.views import full_address
from piledriving.web.paging import page_of
from piledriving.web.record_forms import posted

PER_PAGE = 100


@require_safe
def people(request: HttpRequest) -> HttpResponse:
    administrator(request)
    found = User.objects.order_by("-is_active", "last_name", "first_name", "username")
    text = request.GET.get("q", "").replace("\0", "")[:100]
    for word in text.split():
        names = ("username", "first_name", "last_name", "email")
        found = found.filter(Q(*((f"{x}__icontains", word) for x in names), _connector=Q.OR))
    page = page_of(request, found, PER_PAGE)
    requests = [
        (each, describe_changes(each.user, asdict(Identity.of(each))))
        for each in NameRequest.objects.select_related("user")
    ]
    linked = set(sign_in.linked_people().values_list("pk", flat=True))
    context = {"page": page, "q": text, "requests": requests, "linked": linked} | standing()
    return render(request, "accounts/people.html", context)


@require_POST
def decide_name(request: HttpRequest, pk: int) -> HttpResponse:
    user, approve = administrator(request), "approve" in request.POST
    try:
        asked = NameRequest.objects.get(pk=pk)
        accounts.decide_name_request(user=user, request=asked, approve=approve)
    except (NameRequest.DoesNotExist, ValidationError):
        messages.error(request, accounts.REQUEST_GONE)
    else:
        outcome = "approved" if approve else "declined"
        messages.success(request, f"The change to {asked.user.username} is {outcome}.")
    return redirect("people")


@never_cache
def invite(request: HttpRequest) -> HttpResponse:
    user = administrator(request)
    form = InviteForm(posted(request))
    if form.is_valid():
        try:
            invited = accounts.invite(
                user=user,
                username=form.cleaned_data["username"],
                details=form.details,
                duties=form.duties,
            )
        except ValidationError as error:
            form.add_error(None, error)
        else:
            return _hand_over_link(request, invited)
    return render(request, "accounts/invite.html", {"form": form})


def person(request: HttpRequest, pk: int) -> HttpResponse:
    user = administrator(request)
    shown = get_object_or_404(User, pk=pk)
    form = PersonForm(posted(request), initial=PersonForm.initial_for(shown))
    if form.is_valid():
        try:
            accounts.change_person(
                user=user, person=shown, details=form.details, duties=form.duties
            )
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, f"The account {shown.username} is saved.")
            return redirect("people")
    context = {
        "form": form,
        "person": shown,
        "memberships": shown.memberships.select_related("project").order_by("-project"),
        "role_form": ProjectRoleForm(),
        "linked": sign_in.signs_in_at_agency(shown),
        "has_second_factor": sign_in.count_second_factors(shown) > 0,
    }
    return render(request, "accounts/person.html", context)


@require_POST
def add_role(request: HttpRequest, pk: int) -> HttpResponse:
    user = administrator(request)
    shown = get_object_or_404(User, pk=pk)
    form = ProjectRoleForm(request.POST)
    if form.is_valid():
        assign_role(actor=user, person=shown, **form.cleaned_data)
        messages.success(request, f"{shown} is on {form.cleaned_data['project']}.")
    else:
        messages.error(request, "Choose a project and a role.")
    return redirect("person", pk)


@require_POST
@never_cache
def password_link(request: HttpRequest, pk: int) -> HttpResponse:
    administrator(request)
    return _hand_over_link(request, get_object_or_404(User, pk=pk, is_active=True))


@require_POST
def set_active(request: HttpRequest, pk: int) -> HttpResponse:
    user = administrator(request)
    shown = get_object_or_404(User, pk=pk)
    active = request.POST.get("active") == "yes"
    try:
        accounts.set_active(user=user, person=shown, active=active)
    except ValidationError as error:
        messages.error(request, error.message)
    else:
        messages.success(request, f"{shown} {'can' if active else 'can no longer'} sign in.")
    return redirect("person", pk)


@require_POST
def unlink(request: HttpRequest, pk: int) -> HttpResponse:
    user = administrator(request)
    shown = get_object_or_404(User, pk=pk)
    accounts.unlink_agency_account(user=user, person=shown)
    messages.success(request, f"{shown} now signs in with a password.")
    return redirect("person", pk)


@require_POST
def remove_second_factor(request: HttpRequest, pk: int) -> HttpResponse:
    user = administrator(request)
    shown = get_object_or_404(User, pk=pk)
    try:
        accounts.remove_second_factors(user=user, person=shown)
    except ValidationError as error:
        messages.error(request, error.message)
    else:
        messages.success(request, f"{shown} has no second factor now.")
    return redirect("person", pk)


def _hand_over_link(request: HttpRequest, invited: User) -> HttpResponse:
    path = accounts.issue_password_link(actor=user_of(request), person=invited)
    link = full_address(request, path)
    context = {
        "person": invited,
        "link": link,
        "days": accounts.LINK_DAYS,
        "mailed": accounts.mail_password_link(person=invited, link=link),
    }
    return render(request, "accounts/link.html", context)
