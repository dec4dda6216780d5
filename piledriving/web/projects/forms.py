"""The project's forms."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms

from piledriving import record
from piledriving.agencies import AGENCIES
from piledriving.engineering.units import Units
from piledriving.models import Role, User
from piledriving.record_file import RecordError
from piledriving.services.logos import as_logo
from piledriving.services.photographs.pictures import LARGEST_FILE
from piledriving.services.review.offices import district_key
from piledriving.web.accounts.picker import PersonField
from piledriving.web.fields import CHOOSE, FlagField, LineField, NumberField
from piledriving.web.record_forms import RecordForm

OTHER_SIGNER = {Role.INSPECTOR: Role.ENGINEER, Role.ENGINEER: Role.INSPECTOR}


def kinds() -> dict[str, str]:
    """Return each agency in each of its systems of units."""
    return {
        f"{agency.id}.{units}": f"{agency.name}, {units.label} units"
        for agency in AGENCIES.values()
        for units in agency.units
    }


class DistrictField(forms.ChoiceField):
    """A choice of districts. One that was stored in other words stays as it was written."""

    def __init__(self, districts: Iterable[str], *, stored: str = "", **options: Any) -> None:
        self.spellings = {district_key(each): each for each in districts}
        labels = {k: f"District {x}" if x.isdigit() else x for k, x in self.spellings.items()}
        if stored:
            self.spellings[district_key(stored)] = stored
        choices = [(x, labels.get(key, x)) for key, x in self.spellings.items()]
        super().__init__(choices=[*CHOOSE, *choices], required=False, **options)

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value) or ""
        return self.spellings.get(district_key(typed), typed)


class ProjectForm(RecordForm):
    model = record.Project
    column = "col-12 col-sm-6"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.agency.districts and (typed := self.fields.get("district")):
            routed = any(office.by_district for office in self.agency.route)
            self.fields["district"] = DistrictField(
                self.agency.districts,
                stored=self.initial.get("district", ""),
                label=typed.label,
                help_text=typed.help_text if routed else "",
            )


class EditProjectForm(ProjectForm):
    logo = forms.FileField(
        label="Owner's logo",
        required=False,
        help_text="JPEG, PNG or WebP.",
        widget=forms.FileInput({"accept": "image/*"}),
    )
    no_logo = FlagField("Remove the logo")

    def __init__(self, *args: Any, has_logo: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if "logo" not in name])
        if "owner_name" not in self.fields:
            del self.fields["logo"]
        if not has_logo:
            del self.fields["no_logo"]

    def clean_logo(self) -> str:
        upload = self.cleaned_data["logo"]
        try:
            return as_logo(upload.read(LARGEST_FILE + 1)) if upload else ""
        except RecordError as error:
            raise forms.ValidationError(error.problems[0][1]) from None


class NewProjectForm(forms.Form):
    """What cannot wait until signing: whose forms, and who works on it."""

    kind = forms.ChoiceField(
        label="Whose forms does it report on?",
        widget=forms.RadioSelect,
        help_text="This cannot be changed later, so that units are never mixed.",
    )
    number = LineField("Project number")
    role = forms.TypedChoiceField(
        label="Your role",
        choices=[(role.value, role.label) for role in (Role.INSPECTOR, Role.ENGINEER)],
        coerce=Role,
        widget=forms.RadioSelect,
        initial=Role.INSPECTOR,
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.fields["kind"].choices = kinds().items()  # type: ignore[attr-defined]
        for own, other in OTHER_SIGNER.items():
            self.fields[other.value] = field = PersonField(
                asker=user,
                label=f"Who is its {other.label.lower()}?",
                required=False,
                help_text="Their full name, email address or username. They can be added later.",
            )
            field.widget.attrs["data-when"] = f"role={own}"

    def clean(self) -> None:
        if role := self.cleaned_data.get("role"):
            self.errors.pop(role.value, None)  # That box is hidden.
            if self.cleaned_data.get(OTHER_SIGNER[role].value) == self.user:
                self.add_error(OTHER_SIGNER[role].value, "The two signers must be two people.")

    @property
    def team(self) -> dict[User, Role]:
        """The other signer, if one was named."""
        other = OTHER_SIGNER[self.cleaned_data["role"]]
        person = self.cleaned_data[other.value]
        return {person: other} if person else {}


class NewProjectDetailsForm(ProjectForm):
    exclude = ("number",)


class PriceField(NumberField):
    def parse(self, text: str) -> Any:
        price = Decimal(str(super().parse(text.removeprefix("$"))))
        if not 0 <= price < 10**9 or price != round(price, 2):
            raise ValueError("Give a price in dollars and cents.")
        return price


class StockPieceForm(RecordForm):
    column = "col-6 col-md-3"

    label = LineField("Where it came from", required=True)
    size = LineField("Pile size")
    piece_length = NumberField("Length", "length", required=True)
    heat_number = LineField("Heat number")


class SpliceForm(RecordForm):
    column = "col-12 col-md-6"

    piece = forms.ChoiceField(
        label="Piece", error_messages={"invalid_choice": "That piece is no longer in stock."}
    )
    pile = forms.ChoiceField(
        label="Into pile",
        error_messages={"invalid_choice": "That pile has just been changed. Choose it again."},
    )
    lengthen = FlagField(
        "Add the piece to the pile's length in leads",
        help_text="Leave this off if the length already typed includes the piece.",
    )

    def __init__(
        self, *args: Any, pieces: list[tuple[str, str]], piles: list[tuple[str, str]], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        for name, options in (("piece", pieces), ("pile", piles)):
            self.fields[name].choices = [("", "Choose"), *options]  # type: ignore[attr-defined]


def units_of(kind: str) -> tuple[str, Units]:
    agency, _, units = kind.rpartition(".")
    return agency, Units(units)
