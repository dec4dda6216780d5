"""Signing in, the first run, and a person's own account."""

from dataclasses import asdict
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, PasswordResetConfirmView
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from piledriving.models import NameRequest, User
from piledriving.services import accounts
from piledriving.services.audit import describe_changes
from piledriving.services.identity import needs_approval, requested_identity
from piledriving.web.access import user_of
from piledriving.web.accounts import forms
from piledriving.web.record_forms import posted

BACKEND = "django.contrib.auth.backends.ModelBackend"
SECONDS_BETWEEN_RESET_EMAILS = 300


def full_address(request: HttpRequest, path: str = "") -> str:
    return (settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")) + path


class SignInView(LoginView):
    template_name = "accounts/sign_in.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not User.objects.exists():
            return redirect("first-run")
        return super().get(request, *args, **kwargs)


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
        "needs_approval": needs_approval(user),
        "requested": describe_changes(user, wanted),
        "expiring": [x for x in user.api_tokens.filter(revoked_at=None) if x.expires_soon],
    }
    return render(request, "accounts/account.html", context)


@sensitive_post_parameters()
def change_password(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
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
        for person in User.objects.filter(email__iexact=form.cleaned_data["email"], is_active=True):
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
        if not (isinstance(user, User) and user.is_active):
            return None
        self.token_generator = accounts.link_tokens(user)
        return user

    def form_valid(self, form: Any) -> HttpResponse:
        accounts.set_password(user=form.user, password=form.cleaned_data["password"])
        login(self.request, form.user, BACKEND)
        messages.success(
            self.request, f"Your password is set. Your username is {form.user.username}."
        )
        return redirect("home")
