"""Hammers and pile types.

A row is never edited. Changing a foundation's hammer points it at another row, so no other
foundation's results can move.
"""

from django.db import models

from piledriving.engineering.equipment import HammerKind, Material, TimberCondition
from piledriving.models.columns import choices, line, measure, possible
from piledriving.models.projects import Project


class Hammer(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="hammers")
    name = line()
    kind = models.CharField(max_length=30, choices=choices(HammerKind))
    number = line()
    ram_weight = models.FloatField()
    gross_weight = measure()
    anvil_weight = measure()
    cap_weight = measure()
    cap_number = line()
    rated_energy = measure()
    max_stroke = measure()

    class Meta:
        constraints = possible(
            positive=["ram_weight", "rated_energy"], not_negative=["anvil_weight", "cap_weight"]
        )

    def __str__(self) -> str:
        return self.name or self.get_kind_display()


class PileType(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="pile_types")
    material = models.CharField(max_length=20, choices=choices(Material))
    size = line()
    unit_weight = measure()
    side = measure()
    species = line()
    condition = models.CharField(max_length=20, blank=True, choices=choices(TimberCondition))
    circumferences = models.JSONField(default=list, blank=True)
    butt_diameter = measure()
    tip_diameter = measure()
    gauge = models.PositiveIntegerField(null=True, blank=True)
    sections = models.JSONField(default=list, blank=True)

    def __str__(self) -> str:
        return self.size or self.species or self.get_material_display()
