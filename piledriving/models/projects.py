"""Projects, and who works on them."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from piledriving.agencies import agency_for
from piledriving.agencies.base import Agency
from piledriving.engineering.units import Measures, Units
from piledriving.models.columns import choices, line
from piledriving.record import Owner, PayMethod


class Project(models.Model):
    agency = models.CharField(max_length=40)
    units = models.CharField(max_length=10, choices=choices(Units))
    number = line()
    owner_name = line()
    logo = models.TextField(blank=True, help_text="The record's: a PNG as a data URL.")
    county = line()
    district = line()
    design_number = line()
    bridge_number = line()
    location = line()
    contractor = line()
    owner = models.CharField(max_length=10, choices=choices(Owner), default=Owner.STATE.value)
    railroads = models.JSONField(default=list, blank=True)
    pay_method = models.CharField(
        max_length=30, choices=choices(PayMethod), default=PayMethod.DELIVERED_AND_DRIVEN.value
    )
    materials = models.JSONField(
        default=dict, blank=True, help_text="The record's. Only services.materials writes it."
    )
    members = models.ManyToManyField(
        settings.AUTH_USER_MODEL, through="Membership", related_name="projects"
    )
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.number or f"Project {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def rules(self) -> Agency:
        return agency_for(self.agency)

    @property
    def measures(self) -> Measures:
        return self.rules.measures(Units(self.units))


class Role(models.TextChoices):
    INSPECTOR = "inspector"
    ENGINEER = "engineer", "Project engineer"
    GUEST = "guest", "Guest (read only)"


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "project"], name="one_role_each")]


class UnitPrice(models.Model):
    """The contract's price for one pay item on one pile type."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="unit_prices")
    item = models.CharField(max_length=100)
    pile_type = models.CharField(max_length=250)
    price = models.DecimalField(max_digits=12, decimal_places=2)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "item", "pile_type"], name="one_price_each")
        ]
