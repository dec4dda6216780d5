"""Single sign-on at the agency's OpenID Connect provider.

django-allauth speaks the protocol. This module decides what each answer means here. It never
creates an account, and never takes a name from the provider: administrators approve those.
"""

import logging
import time
from enum import StrEnum
from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter, get_adapter
from allauth.socialaccount.models import SocialApp, SocialLogin
from allauth.socialaccount.providers.openid_connect import views as openid_views
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from requests import RequestException

from piledriving.services import sign_in
from piledriving.services.accounts import end_sessions
from piledriving.services.audit import Kind
from piledriving.services.errors import Refused
from piledriving.web.access import user_of
from piledriving.web.accounts.idle import was_signed_out
from piledriving.web.accounts.proof import note_agency_proof, recent_proof_required
from piledriving.web.accounts.sign_in_log import record_visit
from piledriving.web.accounts.views import next_path, start_sign_in

logger = logging.getLogger(__name__)

PROVIDER_ID = "agency"
CLOCK_SKEW_SECONDS = 60
Claims = dict[str, Any]


class Purpose(StrEnum):
    SIGN_IN = "sign-in"
    LINK = "link"
    PROOF = "proof"


@login_not_required
@require_safe
@never_cache
def begin_sign_in(request: HttpRequest) -> HttpResponse:
    # On a shared tablet the provider still knows the last person, and must ask who this is.
    return _go_to_provider(request, Purpose.SIGN_IN, afresh=was_signed_out(request))


@require_safe
@never_cache
def begin_proof(request: HttpRequest) -> HttpResponse:
    return _go_to_provider(request, Purpose.PROOF, afresh=True)


@require_safe
@never_cache
@recent_proof_required
def begin_link(request: HttpRequest) -> HttpResponse:
    if "go" in request.GET or not settings.SSO_URL:
        return _go_to_provider(request, Purpose.LINK, afresh=True)
    return render(request, "accounts/agency_link.html", {"agency": settings.SSO_NAME})


@login_not_required
@require_safe
@never_cache
def callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    """Take the provider's answer, which allauth checks and hands to `AgencyAdapter`."""
    response: HttpResponse = openid_views.callback(request, provider_id)
    return response


def _go_to_provider(request: HttpRequest, purpose: Purpose, *, afresh: bool) -> HttpResponse:
    if not settings.SSO_URL:
        raise Http404
    provider = get_adapter().get_provider(request, PROVIDER_ID)
    try:
        response: HttpResponse = provider.redirect(
            request,
            process="login",
            next_url=next_path(request),
            data={"purpose": purpose, "person": request.user.pk, "began": time.time()},
            auth_params={"prompt": "login", "max_age": "0"} if afresh else {},
        )
    except (RequestException, KeyError) as error:
        logger.warning("PILEDRIVING_SSO_URL does not answer as an OpenID provider: %r", error)
        problem = f"Signing in with {settings.SSO_NAME} is not available. Try again later."
        return _refusal(request, problem, status=503)
    return response


class AgencyAdapter(DefaultSocialAccountAdapter):
    def list_apps(
        self, request: HttpRequest, provider: str | None = None, client_id: str | None = None
    ) -> list[SocialApp]:
        """Return the one provider that the settings name, if they do."""
        app = SocialApp(
            provider="openid_connect",
            provider_id=PROVIDER_ID,
            name=settings.SSO_NAME,
            client_id=settings.SSO_CLIENT_ID,
            secret=settings.SSO_CLIENT_SECRET,
            settings={"server_url": settings.SSO_URL, "oauth_pkce_enabled": True},
        )
        return [app] if settings.SSO_URL else []

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> NoReturn:
        try:
            response = _finish(request, sociallogin)
        except Refused as error:
            response = _refusal(request, str(error))
        raise ImmediateHttpResponse(response)

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, **details: Any
    ) -> NoReturn:
        cause = details.get("exception") or request.GET.get("error", "unknown or expired state")
        logger.warning("Single sign-on failed: %.300r", cause)
        problem = (
            f"Signing in with {settings.SSO_NAME} was canceled, took too long or failed. "
            "Try again. If this keeps happening, the administrator can find the cause in the log."
        )
        raise ImmediateHttpResponse(_refusal(request, problem))


def _finish(request: HttpRequest, login: SocialLogin) -> HttpResponse:
    asked, answer = login.state["data"], login.account.extra_data
    token = answer.get("id_token", {})
    if token.get("sub") != login.account.uid:
        raise Refused("The provider’s answer does not say who you are. Tell the administrator.")
    claims = answer["userinfo"] | token
    if asked["purpose"] == Purpose.SIGN_IN:
        return _sign_in(request, claims, login.state.get("next"))

    if request.user.pk != asked["person"]:
        raise Refused("You were signed out meanwhile. Sign in, and try again.")
    _require_fresh(token, since=asked["began"])
    person = user_of(request)
    if asked["purpose"] == Purpose.LINK:
        sign_in.link_agency_account(person=person, subject=token["sub"], known_as=_name(claims))
        end_sessions(person=person)
        update_session_auth_hash(request, person)
        messages.success(request, f"From now on, sign in with {settings.SSO_NAME}.")
        return redirect("account")
    if sign_in.person_linked_to(token["sub"]) != person:
        record_visit(Kind.SIGN_IN_FAILED, request, person, f"Confirmed as {_name(claims)}")
        raise Refused(f"You signed in as {_name(claims)}, who is not {person}.")
    note_agency_proof(request)
    return render(request, "accounts/agency_confirmed.html")


def _sign_in(request: HttpRequest, claims: Claims, destination: str | None) -> HttpResponse:
    person = sign_in.person_linked_to(claims["sub"])
    verified = claims.get("email_verified", settings.SSO_TRUST_EMAIL) in (True, "true")
    if not person and verified and (person := sign_in.person_invited_as(claims.get("email", ""))):
        sign_in.link_agency_account(person=person, subject=claims["sub"], known_as=_name(claims))
    if person is None:
        raise Refused(
            f"No account here is linked to {_name(claims)}. If you have a password here, sign in "
            "with it, and link your account from its page. If not, ask an administrator to "
            "invite you."
        )
    if not person.is_active:
        record_visit(Kind.SIGN_IN_FAILED, request, person, "The account is deactivated")
        raise Refused("Your account here is deactivated. Ask an administrator.")
    return start_sign_in(request, person, destination)


def _require_fresh(token: Claims, *, since: float) -> None:
    """Refuse an answer from an earlier sign-in. A browser can drop the request for a new one."""
    at = token.get("auth_time")
    if not isinstance(at, int | float):
        raise Refused(
            "The provider did not say when you signed in. "
            "The administrator must have it send the auth_time claim."
        )
    if at < since - CLOCK_SKEW_SECONDS:
        raise Refused("The provider did not ask you to sign in again, so this proves nothing.")


def _name(claims: Claims) -> str:
    return str(claims.get("email") or claims.get("preferred_username") or claims["sub"])


def _refusal(request: HttpRequest, problem: str, status: int = 403) -> HttpResponse:
    return render(request, "accounts/agency_refused.html", {"problem": problem}, status=status)
