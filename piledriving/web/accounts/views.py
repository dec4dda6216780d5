"""Signing in, the first run, and a person's own account."""

from dataclasses import asdict
from ipaddress import ip_address
from typing import Any

from allauth.account.utils import perform_login
from allauth.mfa.base.views import IndexView
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, PasswordResetConfirmView
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.debug import sensitive_post_parameters

from piledriving.models import NameRequest, User
from piledriving.services import accounts, sign_in
from piledriving.services.audit import describe_changes
from piledriving.services.identity import needs_approval, requested_identity
from piledriving.web.access import user_of
from piledriving.web.accounts import forms
from piledriving.web.accounts.idle import is_idle
from piledriving.web.accounts.proof import ProofForm, note_proof
from piledriving.web.record_forms import posted

BACKEND = "django.contrib.auth.backends.ModelBackend"
SECONDS_BETWEEN_RESET_EMAILS = 300


def full_address(request: HttpRequest, path: str = "") -> str:
    return (settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")) + path


def next_path(request: HttpRequest) -> str | None:
    """Return the `next` of the query, if it is on this site."""
    wanted = request.GET.get("next")
    return wanted if url_has_allowed_host_and_scheme(wanted, request.get_host()) else None


def start_sign_in(request: HttpRequest, person: User, destination: str | None) -> HttpResponse:
    """Sign in someone whose first factor is proved, by way of their second if they have one."""
    if request.user.is_authenticated:
        logout(request)
    response: HttpResponse = perform_login(request, person, redirect_url=destination)
    return response


class SignInView(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = forms.SignInForm

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not User.objects.exists():
            return redirect("first-run")
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "agency": settings.SSO_URL and settings.SSO_NAME,
            "idle_minutes": is_idle(self.request) and settings.IDLE_MINUTES,
        }

    def form_valid(self, form: Any) -> HttpResponse:
        return start_sign_in(self.request, form.get_user(), self.get_success_url())


@login_not_required
@sensitive_post_parameters()
def first_run(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("sign-in")
    form = forms.FirstRunForm(posted(request), needs_code=not _at_the_server(request))
    if form.is_valid():
        try:
            user = accounts.create_first_administrator(
                username=form.cleaned_data["username"],
                password=form.cleaned_data["password"],
                details=form.details,
            )
        except ValidationError as error:
            messages.error(request, error.message)
            return redirect("sign-in")
        login(request, user, BACKEND)
        return redirect("home")
    return render(request, "accounts/first_run.html", {"form": form})


def _at_the_server(request: HttpRequest) -> bool:
    """A proxy on this machine also connects from the loopback address, for anyone at all."""
    proxied = any(name in request.headers for name in ("Forwarded", "X-Forwarded-For", "X-Real-IP"))
    host, _ = split_domain_port(request.get_host())
    return (
        not (settings.SITE_URL or proxied)
        and host in {"localhost", "127.0.0.1", "[::1]"}
        and ip_address(request.META.get("REMOTE_ADDR") or "0.0.0.0").is_loopback
    )


def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    wanted = asdict(requested_identity(user))
    form = forms.DetailsForm(posted(request), initial=forms.DetailsForm.initial_for(user) | wanted)
    if form.is_valid():
        accounts.change_details(user=user, details=form.details)
        if not NameRequest.objects.filter(user=user).exists():
            messages.success(request, "Your details are saved.")
        return redirect("account")
    context = {
        "form": form,
        "agency": settings.SSO_URL and settings.SSO_NAME,
        "linked": sign_in.signs_in_at_agency(user),
        "needs_approval": needs_approval(user),
        "requested": describe_changes(user, wanted),
        "expiring": [x for x in user.api_tokens.filter(revoked_at=None) if x.expires_soon],
    }
    return render(request, "accounts/account.html", context)


@sensitive_post_parameters()
def confirm_identity(request: HttpRequest) -> HttpResponse:
    form = ProofForm(posted(request), request=request)
    if form.is_valid():
        note_proof(request)
        return HttpResponseRedirect(next_path(request) or reverse("account"))
    return render(request, "accounts/confirm_identity.html", {"form": form})


def second_factor(request: HttpRequest) -> HttpResponse:
    context = {"must_add": sign_in.must_add_second_factor(user_of(request))}
    response: HttpResponse = IndexView.as_view(extra_context=context)(request)
    return response


@sensitive_post_parameters()
def change_password(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if sign_in.signs_in_at_agency(user):
        messages.info(request, f"You sign in with {settings.SSO_NAME}. Change it there.")
        return redirect("account")
    form = forms.ChangePasswordForm(posted(request), request=request, user=user)
    if form.is_valid():
        accounts.set_password(user=user, password=form.cleaned_data["password"])
        update_session_auth_hash(request, user)
        messages.success(request, "Your password is changed. Your other devices are signed out.")
        return redirect("account")
    return render(request, "accounts/change_password.html", {"form": form})


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form = forms.ForgottenPasswordForm(posted(request))
    if settings.EMAIL_ENABLED and form.is_valid():
        found = User.objects.filter(email__iexact=form.cleaned_data["email"], is_active=True)
        for person in found.exclude(pk__in=sign_in.linked_people()):
            if cache.add(f"reset-email-{person.pk}", True, SECONDS_BETWEEN_RESET_EMAILS):
                path = accounts.issue_password_link(actor=None, person=person, reason="Forgotten")
                accounts.mail_password_link(person=person, link=full_address(request, path))
        # The same answer for every address, so that it does not tell who has an account.
        messages.info(
            request,
            "If that address has an account, a link is on its way. "
            "If none comes, ask an administrator for one.",
        )
        return redirect("sign-in")
    context = {"form": form, "by_email": settings.EMAIL_ENABLED}
    return render(request, "accounts/forgotten_password.html", context)


class SetPasswordView(PasswordResetConfirmView):
    """Where an invitation or a reset link leads."""

    template_name = "accounts/set_password.html"
    form_class: Any = forms.NewPasswordForm

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        if not (isinstance(user, User) and user.is_active) or sign_in.signs_in_at_agency(user):
            return None
        self.token_generator = accounts.link_tokens(user)
        return user

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        user = self.user if self.validlink else None
        unused = user and user.last_login is None and user.email
        agency = unused and settings.SSO_URL and settings.SSO_NAME
        return super().get_context_data(**kwargs) | {"agency": agency}

    def form_valid(self, form: Any) -> HttpResponse:
        accounts.set_password(user=form.user, password=form.cleaned_data["password"])
        response = start_sign_in(self.request, form.user, reverse("home"))
        messages.success(
            self.request, f"Your password is set. Your username is {form.user.username}."
        )
        return response
