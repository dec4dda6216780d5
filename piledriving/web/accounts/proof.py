"""Asking people to prove that it is them, before they sign."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.http import HttpRequest


def password_field(label: str, autocomplete: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


def confirm_password(request: HttpRequest, password: str) -> str:
    """Refuse a wrong password. It counts toward the same lockout as on the sign-in page."""
    if authenticate(request, username=request.user.get_username(), password=password) is None:
        raise ValidationError("That is not your password.")
    return password


class ProofForm(forms.Form):
    """A form that is valid only once its sender has proved who they are.

    Draw its box with `accounts/_proof.html`. The password stays out of `cleaned_data`.
    """

    password = password_field("Your password", "current-password")

    def __init__(self, *args: Any, request: HttpRequest, **options: Any) -> None:
        super().__init__(*args, **options)
        self.request = request
        # A form may have another button that needs no proof.
        self.fields["password"].required = False

    def needs_proof(self) -> bool:
        """Tell whether what was posted is a signature. Override it to let other buttons by."""
        return True

    def full_clean(self) -> None:
        super().full_clean()
        if not self.is_bound:
            return
        password = self.cleaned_data.pop("password", "")
        if not self.needs_proof():
            return
        try:
            if not password:
                raise ValidationError("Your password is required.")
            confirm_password(self.request, password)
        except ValidationError as error:
            self.add_error("password", error)
