"""Forms for signing, reviewing and searching."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet, TextField, Value
from django.db.models.functions import Replace
from django.db.models.lookups import IContains
from django.http import HttpRequest

from piledriving.engineering.plausible import query
from piledriving.engineering.rounding import plain
from piledriving.engineering.units import Units
from piledriving.engineering.values import LARGEST
from piledriving.models import Foundation, Project, Revision, Role, User
from piledriving.services.identity import requested_identity, same_name
from piledriving.services.review.drafts import Draft, finding_key
from piledriving.services.review.lengths import Lengths
from piledriving.services.review.verification import LARGEST_FILE
from piledriving.services.search import words_of
from piledriving.web.access import user_of
from piledriving.web.accounts.picker import PersonField
from piledriving.web.accounts.proof import ProofForm
from piledriving.web.fields import DateField, NumberField
from piledriving.web.record_forms import confirmation

LONGEST_NOTE = 2000
LONGEST_DRAWING = 40_000


def note_field(label: str, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": 2, "class": "form-control"})
    return forms.CharField(
        label=label, required=False, max_length=LONGEST_NOTE, widget=widget, **options
    )


class NoteForm(forms.Form):
    note = note_field("Note")


class SignForm(ProofForm):
    name = forms.CharField(label="Your name", required=False, max_length=310)
    drawing = forms.CharField(required=False, max_length=LONGEST_DRAWING, widget=forms.HiddenInput)
    licence_number = forms.CharField(
        label="License number",
        max_length=40,
        help_text="Your account has none. Until an administrator approves one, the seal says that "
        "you typed it.",
    )
    urgent = forms.BooleanField(label="Urgent: the crew is waiting for lengths", required=False)
    note = note_field("Note for the engineer", help_text="It is not printed.")

    def __init__(self, data: Any, *, request: HttpRequest, draft: Draft, role: Role) -> None:
        self.user = user_of(request)
        initial = {"name": str(self.user), "urgent": draft.report.urgent}
        super().__init__(data, request=request, initial=initial)
        if role is Role.ENGINEER:
            self.fields["note"].label = "Note for the reviewer"
        if role is Role.ENGINEER and not self.user.licence_number:
            self.initial["licence_number"] = requested_identity(self.user).licence_number
        else:
            del self.fields["licence_number"]
        if not draft.test_pile:
            del self.fields["urgent"]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        own = str(self.user)
        if not self.data.get("drawing") and not same_name(name, own):
            raise ValidationError(f"Type “{own}”, or draw your signature.")
        return name

    @property
    def signature(self) -> dict[str, Any]:
        """The signing service's arguments."""
        return {k: x for k, x in self.cleaned_data.items() if k != "name"}


class ReasonsForm(forms.Form):
    def __init__(self, data: Any, *, draft: Draft) -> None:
        super().__init__(data)
        for error in draft.evaluation.errors:
            label = f"Pile {error.pile}: {error.message}" if error.pile else error.message
            self.fields[finding_key(error)] = note_field(label, initial=draft.reason_for(error))


class CommentsForm(NoteForm):
    """A note on the whole report, and a comment on each of the check sheet's piles."""

    pile_label = "Comment on pile {}"

    note = note_field("Comment on the whole report")

    def __init__(self, data: Any, *, sheet: dict[str, Any], **options: Any) -> None:
        super().__init__(data, **options)
        self.piles = {f"comment-{index}": pile for index, pile in enumerate(sheet["piles"])}
        for name, pile in self.piles.items():
            self.fields[name] = note_field(self.pile_label.format(pile["number"]))

    @property
    def boxes(self) -> dict[str, forms.BoundField]:
        """Each pile's comment box, by its number."""
        return {pile["number"]: self[name] for name, pile in self.piles.items()}

    @property
    def remarks(self) -> dict[str, Any]:
        comments = {pile["number"]: self.cleaned_data[name] for name, pile in self.piles.items()}
        return {"note": self.cleaned_data["note"], "comments": comments}


class ReturnForm(CommentsForm):
    """The engineer's comments, which signing does not send."""

    pile_label = "Comment on pile {}, if you return the report"


class LengthField(NumberField):
    def __init__(self, label: str, unit: str, **options: Any) -> None:
        super().__init__(f"{label} ({unit})", unit=unit, **options)

    def validate(self, value: Any) -> None:
        if value is not None and not 0.001 <= value <= LARGEST:
            raise ValidationError("A length must be more than 0.")


class DecisionForm(CommentsForm, ProofForm):
    def __init__(
        self,
        data: Any,
        *,
        sheet: dict[str, Any],
        request: HttpRequest,
        foundation: Foundation | None,
        others: Sequence[str],
    ) -> None:
        """With a `foundation` it asks for its lengths, and `others` may each have their own."""
        super().__init__(data, sheet=sheet, request=request)
        self.others = {f"length-{index}": number for index, number in enumerate(others)}
        self.foundation = foundation
        if foundation:
            self._ask_for_lengths(foundation)

    def needs_proof(self) -> bool:
        return self.data.get("action") == "approve"

    def _ask_for_lengths(self, foundation: Foundation) -> None:
        unit = foundation.project.measures.length

        def if_blank(length: float | None, otherwise: str = "") -> str:
            return f"If blank, it stays {plain(length)} {unit}." if length else otherwise

        blank = if_blank(foundation.authorized_length, "Leave it blank to await more test piles.")
        self.fields["length"] = LengthField(
            "Authorized length", unit, help_text=f"For this foundation’s other piles only. {blank}"
        )
        own = dict(foundation.piles.values_list("number", "authorized_length"))
        for name, number in self.others.items():
            self.fields[name] = LengthField(
                f"Pile {number}", unit, help_text=if_blank(own.get(number))
            )

    def own_lengths(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in self.others)

    def has_own_lengths(self) -> bool:
        return any(field.value() or field.help_text for field in self.own_lengths())

    @property
    def lengths(self) -> Lengths:
        typed = self.cleaned_data
        by_pile = {number: typed[name] for name, number in self.others.items() if typed[name]}
        return Lengths(typed.get("length"), by_pile)

    @property
    def concerns(self) -> list[str]:
        """Lengths that look like slips. Accepting seals them, and the crew orders piles by them."""
        if not (self.foundation and self.is_valid()):
            return []
        units, lengths = Units(self.foundation.project.units), self.lengths
        typed = dict.fromkeys((lengths.others, *lengths.by_pile.values()))
        return [doubt for each in typed if (doubt := query("authorized_length", each, units))]

    @property
    def confirmation(self) -> str:
        return confirmation(self.concerns)


class ArchiveForm(forms.Form):
    county = forms.CharField(required=False, max_length=200)
    bridge = forms.CharField(label="Bridge or design", required=False, max_length=200)
    project_number = forms.CharField(label="Project", required=False, max_length=200)
    pile_types = forms.CharField(label="Pile type", required=False, max_length=200)
    hammers = forms.CharField(label="Hammer", required=False, max_length=200)
    inside = forms.CharField(label="Contractor, heat or pile", required=False, max_length=200)
    since = DateField("Driven from")
    until = DateField("Driven to")

    def clean_county(self) -> str:
        words = self.cleaned_data["county"].split()
        return " ".join(word for word in words if word.casefold() != "county")

    def clean_pile_types(self) -> str:
        return re.sub(r"(?i)\bh[- ]?piles?\b", "Steel H", self.cleaned_data["pile_types"])

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", "This is before the first date.")

    def matching(self, revisions: QuerySet[Revision]) -> QuerySet[Revision]:
        """Every word typed in a box must appear in that column, spaces aside: "HP10x57"."""
        typed = dict(self.cleaned_data)
        if since := typed.pop("since"):
            revisions = revisions.filter(last_driven__gte=since)
        if until := typed.pop("until"):
            revisions = revisions.filter(first_driven__lte=until)
        for word in words_of(typed.pop("inside")):
            written = re.escape(json.dumps(word, ensure_ascii=False)[1:-1])
            named = (
                f'"(contractor|heat_numbers?|added_heat)": "[^"]*{written}|"number": "{written}"'
            )
            revisions = revisions.filter(snapshot__record__iregex=named)
        for column, text in typed.items():
            unspaced = Replace(column, Value(" "), output_field=TextField())
            for word in text.split():
                revisions = revisions.filter(IContains(unspaced, word))
        return revisions


class VerifyForm(forms.Form):
    file = forms.FileField(label="PDF file", widget=forms.FileInput({"accept": ".pdf"}))

    def clean_file(self) -> bytes:
        file = self.cleaned_data["file"]
        if file.size > LARGEST_FILE:
            raise ValidationError(f"No sealed report is over {LARGEST_FILE // 2**20} MB.")
        return bytes(file.read())


class RoleForm(forms.Form):
    """A change to one of the project's people."""

    role = forms.TypedChoiceField(
        choices=Role.choices, coerce=Role, required=False, empty_value=None
    )

    def __init__(self, data: Any, *, project: Project) -> None:
        super().__init__(data)
        members = User.objects.filter(memberships__project=project)
        self.fields["person"] = forms.ModelChoiceField(members)


class NewMemberForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role)

    def __init__(self, data: Any, *, project: Project, asker: User) -> None:
        super().__init__(data)
        self.project = project
        self.fields["person"] = PersonField(asker=asker)
        self.order_fields(["person"])

    def clean_person(self) -> User:
        person: User = self.cleaned_data["person"]
        if self.project.memberships.filter(user=person).exists():
            raise ValidationError(f"{person} is already on this project.")
        return person
