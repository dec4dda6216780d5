"""People who sign in."""

from django.contrib.auth.models import AbstractUser
from django.db import models

from piledriving.agencies import AGENCIES
from piledriving.agencies.base import ReviewOffice


class User(AbstractUser):
    """An account. Administrators are superusers."""

    licence_number = models.CharField(max_length=40, blank=True)
    phone = models.CharField(max_length=40, blank=True)
    reviews_for = models.CharField(
        max_length=20, blank=True, help_text="The agency whose reports this person reviews, if any."
    )
    review_district = models.CharField(
        max_length=40, blank=True, help_text="Leave blank to review for the whole agency."
    )

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def initials(self) -> str:
        """Of the name's capitalized words, if it has any."""
        letters = [word[0] for word in str(self).split()]
        return "".join([x for x in letters if x.isupper()] or letters).upper()[:10]

    @property
    def review_office(self) -> ReviewOffice | None:
        """The agency's district office for a reviewer with a district, else its central one."""
        route = AGENCIES[self.reviews_for].route if self.reviews_for in AGENCIES else ()
        return next((x for x in route if x.by_district == bool(self.review_district)), None)
