"""Photographs of piles, and the copies that a signed revision keeps."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from piledriving.models.columns import line
from piledriving.models.piles import Pile
from piledriving.models.revisions import Revision


class Picture(models.Model):
    """An upright JPEG. Its date and time are the site's, with no zone, and blank if unknown."""

    caption = line()
    date = models.DateField(null=True, blank=True)
    time = models.TimeField(null=True, blank=True)
    content = models.BinaryField()

    class Meta:
        abstract = True


class PhotographManager(models.Manager["Photograph"]):
    def get_queryset(self) -> models.QuerySet["Photograph"]:
        return super().get_queryset().defer("content")

    def current(self) -> models.QuerySet["Photograph"]:
        return self.filter(removed=False)


class Photograph(Picture):
    """A removed one keeps its row without the picture, so that no device can send it back."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    pile = models.ForeignKey(Pile, models.CASCADE, related_name="photographs")
    in_report = models.BooleanField(default=True)
    removed = models.BooleanField(default=False)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64, help_text="Of the file as it arrived.")
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)

    objects = PhotographManager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Photograph of pile {self.pile.number}"

    def get_absolute_url(self) -> str:
        return reverse("photograph", args=[self.pk])


class SignedPhotograph(Picture):
    """A photograph as a revision prints it. The database refuses to change or delete it."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="photographs")
    pile_number = models.CharField(max_length=40)

    class Meta:
        ordering = ["pk"]
