"""A box for naming a person. It suggests colleagues, and lists nobody else."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from piledriving.models import User
from piledriving.services.directory import colleagues_of, find_people

MOST_SUGGESTED = 200


class PersonInput(forms.TextInput):
    def __init__(self, asker: User) -> None:
        super().__init__({"autocomplete": "off", "autocapitalize": "none", "spellcheck": "false"})
        self.asker = asker

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        list_id = f"{name}-colleagues"
        box = super().render(name, value, {**(attrs or {}), "list": list_id}, renderer)
        people = ((x.username, x) for x in colleagues_of(self.asker)[:MOST_SUGGESTED])
        options = format_html_join("", '<option value="{}">{}</option>', people)
        return format_html('<datalist id="{}">{}</datalist>{}', list_id, options, box)


class PersonField(forms.CharField):
    """Cleans to an active User, or to None if it is optional and left blank."""

    def __init__(self, *, asker: User, **options: Any) -> None:
        options.setdefault("help_text", "Their full name, email address or username.")
        super().__init__(max_length=254, widget=PersonInput(asker), **options)

    def clean(self, value: Any) -> User | None:
        typed = super().clean(value)
        if not typed:
            return None
        found = find_people(typed)
        if not found:
            raise ValidationError(
                f"No account matches “{typed}”. Type their full name, email address or username, "
                "or ask an administrator to invite them."
            )
        if len(found) > 1:
            raise ValidationError(f"More than one account matches “{typed}”. Type their username.")
        return found[0]
