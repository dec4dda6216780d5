"""Asking people to prove that it is them, before they sign or change how they sign in."""

import time
from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import authenticate, user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase

from piledriving.services.sign_in import signs_in_at_agency
from piledriving.web.access import user_of

PROOF_SECONDS = 5 * 60
RECENT_SECONDS = 10 * 60
_AGENCY_PROOF = "agency_proof_at"
_LAST_PROOF = "last_proof_at"

View = Callable[..., HttpResponseBase]


def password_field(label: str, autocomplete: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


def confirm_password(request: HttpRequest, password: str) -> str:
    """Refuse a wrong password. It counts toward the same lockout as on the sign-in page."""
    if authenticate(request, username=request.user.get_username(), password=password) is None:
        raise ValidationError("That is not your password.")
    return password


def note_agency_proof(request: HttpRequest) -> None:
    """Remember that the agency has just authenticated this person. It is good for one form."""
    request.session[_AGENCY_PROOF] = time.time()


@receiver(user_logged_in)
def note_proof(request: HttpRequest, **kwargs: Any) -> None:
    """Open the views under `recent_proof_required` for a while."""
    request.session[_LAST_PROOF] = time.time()


def recent_proof_required(view: View) -> View:
    """Send someone who has not lately signed in or proved who they are to do so first."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if time.time() - request.session.get(_LAST_PROOF, 0) > RECENT_SECONDS:
            return redirect_to_login(request.get_full_path(), "confirm-identity")
        return view(request, *args, **kwargs)

    return guarded


class ProofForm(forms.Form):
    """A form that is valid only once its sender has proved who they are.

    They give their password, or sign in again at their agency in another tab, which keeps what
    they typed. Draw that with `accounts/_proof.html`. The password stays out of `cleaned_data`.
    """

    password = password_field("Your password", "current-password")

    def __init__(self, *args: Any, request: HttpRequest, **options: Any) -> None:
        super().__init__(*args, **options)
        self.request = request
        self.agency = settings.SSO_NAME if signs_in_at_agency(user_of(request)) else ""
        # A form may have another button that needs no proof.
        self.fields["password"].required = False

    def needs_proof(self) -> bool:
        """Tell whether what was posted is a signature. Override it to let other buttons by."""
        return True

    @property
    def has_agency_proof(self) -> bool:
        return bool(time.time() - self.request.session.get(_AGENCY_PROOF, 0) <= PROOF_SECONDS)

    def full_clean(self) -> None:
        super().full_clean()
        if not self.is_bound:
            return
        password = self.cleaned_data.pop("password", "")
        if not self.needs_proof():
            return
        try:
            if self.agency:
                self._spend_agency_proof()
            elif password:
                confirm_password(self.request, password)
            else:
                raise ValidationError("Your password is required.")
        except ValidationError as error:
            self.add_error("password", error)

    def _spend_agency_proof(self) -> None:
        if not self.has_agency_proof:
            raise ValidationError(f"First sign in again with {self.agency}.")
        if not self.errors:
            del self.request.session[_AGENCY_PROOF]
