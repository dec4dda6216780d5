"""Piles."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from piledriving.models.columns import choices, line, measure, possible
from piledriving.models.equipment import Hammer, PileType
from piledriving.models.foundations import Foundation
from piledriving.record import ShellCheck


class Pile(models.Model):
    """The fields of `record.Pile`, which says what each means."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    foundation = models.ForeignKey(Foundation, models.CASCADE, related_name="piles")
    position = models.PositiveIntegerField()
    hammer = models.ForeignKey(Hammer, models.RESTRICT, null=True, blank=True, related_name="piles")
    pile_type = models.ForeignKey(
        PileType, models.RESTRICT, null=True, blank=True, related_name="piles"
    )

    number = models.CharField(max_length=40)
    test = models.BooleanField(default=False)
    date = models.DateField(null=True, blank=True)
    length = measure()
    cutoff = measure()
    weight = measure()
    batter = measure()
    plan_length = measure()
    authorized_length = measure()
    length_authorized_by = line()
    cutoff_elevation = measure()
    log_top_elevation = measure()
    extra_length_directed = models.BooleanField(default=False)
    authorized_splices = models.PositiveIntegerField(default=0)
    tip_protection = models.BooleanField(default=False)
    tip_on_rock = models.BooleanField(default=False)
    heat_numbers = line()
    criteria = models.JSONField(null=True, blank=True)
    cap_weight = measure()
    cap_number = line()
    x = measure()
    y = measure()
    orientation = models.FloatField(default=0)
    batter_direction = measure()
    logged = models.BooleanField(default=False)
    latitude = measure()
    longitude = measure()
    start_time = models.TimeField(null=True, blank=True)
    end_time = models.TimeField(null=True, blank=True)
    stoppages = models.JSONField(default=list, blank=True)
    driving_minutes = measure()
    preboring = line()
    jetting = line()
    fuel_setting = line()
    cushions = line()
    weather = line()
    last_inches = models.JSONField(default=list, blank=True)
    new_cushion_depth = measure()
    new_cushion_blows = models.PositiveIntegerField(null=True, blank=True)
    offset_north = measure()
    offset_east = measure()
    lean = measure()
    built_elevation = measure()
    heave = measure()
    heave_date = models.DateField(null=True, blank=True)
    damage = line()
    shell_check = models.CharField(
        max_length=10, choices=choices(ShellCheck), default=ShellCheck.UNCHECKED.value
    )
    splice_welder = line()
    remarks = models.TextField(blank=True)
    accepted_reason = models.TextField(blank=True)
    accepted_by = line()
    analyzer_resistance = measure()
    analyzer_date = models.DateField(null=True, blank=True)
    analyzer_report = line()

    version = models.PositiveIntegerField(default=1, help_text="Its readings count too.")
    locked = models.BooleanField(default=False, help_text="Its own report is signed.")
    driven = models.BooleanField(default=False, help_text="It has its final reading.")

    class Meta:
        ordering = ["position", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["foundation", "number"], name="pile_number_once"),
            *possible(positive=["length", "weight", "batter"], not_negative=["cutoff"]),
        ]

    def __str__(self) -> str:
        return f"Pile {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("pile", args=[self.pk])


class TestPileManager(models.Manager["TestPile"]):
    def get_queryset(self) -> models.QuerySet["TestPile"]:
        return super().get_queryset().filter(test=True)


class TestPile(Pile):
    """A pile that is logged all the way down, and whose report decides the others' length."""

    __test__ = False  # Not a pytest class.
    objects = TestPileManager()  # type: ignore[misc]

    class Meta:
        proxy = True


class Attachment(models.Model):
    """An analyzer's report. It lives in the database, so every app server and backup has it."""

    pile = models.ForeignKey(Pile, models.CASCADE, related_name="attachments")
    filename = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    content = models.BinaryField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
