"""A foundation: the abutment or pier that one report covers."""

import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from piledriving.engineering.formulas import FormulaId
from piledriving.models.columns import choices, line, measure, possible
from piledriving.models.equipment import Hammer, PileType
from piledriving.models.projects import Project
from piledriving.record import VerticalDatum


class Foundation(models.Model):
    """The fields of `record.Foundation`, which says what each means."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="foundations")
    hammer = models.ForeignKey(Hammer, models.RESTRICT, related_name="foundations")
    pile_type = models.ForeignKey(PileType, models.RESTRICT, related_name="foundations")

    name = line()
    station = line()
    formula = models.CharField(max_length=30, choices=choices(FormulaId))
    criteria = models.JSONField(null=True, blank=True)
    contract_k = measure()
    contract_c = measure()
    contract_r = measure()
    wsdot_factor = measure()
    required_bearing = models.FloatField()
    plan_length = measure()
    authorized_length = measure()
    length_authorized_by = line()
    test_pile_plan_length = measure()
    stock_length = measure()
    cutoff_elevation = measure()
    minimum_tip_elevation = measure()
    scour_elevation = measure()
    vertical_datum = models.CharField(
        max_length=10, choices=choices(VerticalDatum), default=VerticalDatum.UNSTATED.value
    )
    accept_setup = models.BooleanField(default=False)
    redrive_wait_days = models.PositiveIntegerField(default=1)
    batter_all_hammers = models.BooleanField(default=False)
    refusal_percent = measure()
    min_blows = measure()
    max_blows = measure()
    factored_load = measure()
    analyzer_phi = measure()
    north = models.FloatField(default=0)
    north_given = models.BooleanField(default=False)
    spacing_across = measure()
    spacing_down = measure()
    layout_plan = line()
    tolerances = models.JSONField(default=dict, blank=True)
    latitude = measure()
    longitude = measure()
    inspector = line()
    inspector_phone = line()
    remarks = models.TextField(blank=True)

    office_lengths = models.JSONField(
        default=list, blank=True, help_text="The record's. Only services.review.lengths writes it."
    )
    version = models.PositiveIntegerField(default=1, help_text="Of the set-up, not of the piles.")
    locked = models.BooleanField(default=False, help_text="Signed, so closed to changes.")
    finished = models.BooleanField(default=False, help_text="Every pile has its final reading.")
    changed_at = models.DateTimeField(default=timezone.now, help_text="Its piles count too.")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "name"], name="foundation_name_once"),
            *possible(positive=["required_bearing", "plan_length", "authorized_length"]),
        ]

    def __str__(self) -> str:
        return self.name or "Unnamed foundation"

    def get_absolute_url(self) -> str:
        return reverse("foundation", args=[self.pk])


class Welder(models.Model):
    foundation = models.ForeignKey(Foundation, models.CASCADE, related_name="welders")
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=200)
    certificate = line()
    expires = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["position"]
