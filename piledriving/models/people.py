"""People who sign in."""

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac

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
    access_version = models.PositiveIntegerField(
        default=0, help_text="Raising it ends every session and password link, for good."
    )

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def get_session_auth_hash(self) -> str:
        """Return what a session must hold to stay signed in."""
        of_password = super().get_session_auth_hash()
        if not self.access_version:
            return of_password
        value = f"{of_password}:{self.access_version}"
        return salted_hmac("piledriving.session", value, algorithm="sha256").hexdigest()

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


class NameRequest(models.Model):
    """A new name or license number that waits for an administrator."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    first_name = models.CharField(max_length=150, blank=True)
    last_name = models.CharField(max_length=150, blank=True)
    licence_number = models.CharField(max_length=40, blank=True)
    asked_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
