"""Forms for accounts. They check input; the services save it."""

from dataclasses import fields
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import password_validation
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.crypto import constant_time_compare

from piledriving.agencies import AGENCIES
from piledriving.models import Project, Role, User
from piledriving.services.accounts import Details, Duties, first_run_code
from piledriving.services.sign_in import signs_in_at_agency
from piledriving.web.accounts.proof import confirm_password, password_field

OFFICES = {
    f"{agency.id}/{stop}": (agency, office)
    for agency in AGENCIES.values()
    for stop, office in enumerate(agency.route)
}


def username_field() -> forms.CharField:
    return UsernameField(
        max_length=150,
        validators=[User.username_validator],
        help_text="For signing in. Letters, digits and @ . + - _ only.",
    )


class SignInForm(AuthenticationForm):
    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        # So that closing someone's account at the agency closes this one too.
        if signs_in_at_agency(user):
            raise ValidationError(f"This account signs in with {settings.SSO_NAME}.")


class DetailsForm(forms.Form):
    first_name = forms.CharField(max_length=60)
    last_name = forms.CharField(max_length=60, help_text="The name is printed on signed reports.")
    email = forms.EmailField(max_length=254, required=False)
    phone = forms.CharField(max_length=40, required=False, widget=forms.TelInput)
    licence_number = forms.CharField(
        label="License number",
        max_length=40,
        required=False,
        help_text="Printed with a project engineer's signature.",
    )

    @staticmethod
    def initial_for(person: User) -> dict[str, Any]:
        return {each.name: getattr(person, each.name) for each in fields(Details)}

    @property
    def details(self) -> Details:
        return Details(**{x.name: self.cleaned_data.get(x.name, "") for x in fields(Details)})


class NewPasswordForm(forms.Form):
    password = password_field(
        "New password", "new-password", "At least 8 characters, and not a common password."
    )
    again = password_field("The same password again", "new-password")

    def __init__(self, *args: Any, user: User | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        owner = self.user or User(username=self.data.get("username", ""))
        password_validation.validate_password(password, owner)
        return password

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if again != self.data.get("password"):
            raise ValidationError("The two passwords differ.")
        return again


class ChangePasswordForm(NewPasswordForm):
    current = password_field("Current password", "current-password")
    field_order = ["current"]

    def __init__(self, *args: Any, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request

    def clean_current(self) -> str:
        return confirm_password(self.request, self.cleaned_data["current"])


class FirstRunForm(NewPasswordForm, DetailsForm):
    code = forms.CharField(
        label="Setup code",
        help_text="The server printed it when it started. It shows that the server is yours.",
    )
    username = username_field()
    field_order = ["code", "username"]

    def __init__(self, *args: Any, needs_code: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["phone"], self.fields["licence_number"]
        self.fields["password"].label = "Password"
        if not needs_code:
            del self.fields["code"]

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if not constant_time_compare(code, first_run_code()):
            raise ValidationError("That is not the code that the server printed.")
        return code


class ForgottenPasswordForm(forms.Form):
    email = forms.EmailField(label="Your email address", max_length=254)


class PersonForm(DetailsForm):
    office = forms.ChoiceField(
        label="Reviews reports for",
        required=False,
        choices=[
            ("", "Not a reviewer"),
            *((key, f"{agency.name}: {office.name}") for key, (agency, office) in OFFICES.items()),
        ],
        help_text="Inspectors and project engineers get their roles on each project's People page.",
    )
    district = forms.CharField(
        max_length=40, required=False, help_text="Only for an office that serves one district."
    )
    is_superuser = forms.BooleanField(
        label="Administrator", required=False, help_text="Manages people and their roles."
    )

    @staticmethod
    def initial_for(person: User) -> dict[str, Any]:
        place = (person.reviews_for, person.review_office)
        keys = (key for key, (agency, office) in OFFICES.items() if (agency.id, office) == place)
        return {
            **DetailsForm.initial_for(person),
            "office": next(keys, ""),
            "district": person.review_district,
            "is_superuser": person.is_superuser,
        }

    def clean_district(self) -> str:
        district: str = self.cleaned_data["district"]
        _, office = OFFICES.get(self.cleaned_data.get("office", ""), (None, None))
        if office is None or not office.by_district:
            return ""
        if not district:
            raise ValidationError(f"Say which district this {office.name} serves.")
        return district

    @property
    def duties(self) -> Duties:
        office = self.cleaned_data["office"]
        return Duties(
            is_superuser=self.cleaned_data["is_superuser"],
            reviews_for=OFFICES[office][0].id if office else "",
            review_district=self.cleaned_data["district"],
        )


class ProjectRoleForm(forms.Form):
    project = forms.ModelChoiceField(Project.objects.all())
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role)


class InviteForm(PersonForm):
    username = username_field()
    field_order = ["username"]
