"""Data forms kept beside the driving record: load tests, equipment forms and quantity estimates.

Each is read and written whole, so it is stored as the JSON of the frozen type that defines it.
"""

from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from piledriving.calculators.equipment_form import EquipmentData
from piledriving.calculators.load_test import LoadTestData
from piledriving.calculators.quantities import QuantitiesInput
from piledriving.models.columns import line, measure, possible
from piledriving.models.piles import Pile
from piledriving.models.projects import Project


class DataForm(models.Model):
    data = models.JSONField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True

    @property
    def sheet(self) -> Any:
        """The released name of `contents`."""
        return self.contents  # type: ignore[attr-defined]


class DecidedDataForm(DataForm):
    """A data form that ends in the engineer's decision, and cannot change while that stands."""

    decision_note = models.TextField(blank=True)
    # Copied, so that the form reads the same after the account is renamed.
    decided_by = models.CharField(max_length=400, blank=True)
    licence_number = line()
    decided_on = models.DateField(null=True, blank=True)

    class Meta:
        abstract = True


class LoadTest(DecidedDataForm):
    pile = models.ForeignKey(Pile, models.PROTECT, related_name="load_tests")
    failure_load = measure()
    """Blank in a concluded test means that the pile did not fail."""

    class Meta:
        ordering = ["pk"]
        constraints = possible(positive=["failure_load"])

    def __str__(self) -> str:
        return f"Load test {self.data['number']}"

    def get_absolute_url(self) -> str:
        return reverse("load-test", args=[self.pk])

    @cached_property
    def contents(self) -> LoadTestData:
        return LoadTestData.model_validate(self.data)


class EquipmentForm(DecidedDataForm):
    project = models.ForeignKey(Project, models.CASCADE, related_name="equipment_forms")
    approved = models.BooleanField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Equipment form for {self.contents.hammer_name}"

    def get_absolute_url(self) -> str:
        return reverse("equipment-form", args=[self.pk])

    @cached_property
    def contents(self) -> EquipmentData:
        return EquipmentData.model_validate(self.data)

    @property
    def status(self) -> str:
        return {None: "Awaiting approval", True: "Approved", False: "Not approved"}[self.approved]


class QuantityEstimate(DataForm):
    project = models.OneToOneField(Project, models.CASCADE, related_name="quantity_estimate")

    def __str__(self) -> str:
        return "Pile quantity estimate"

    @cached_property
    def contents(self) -> QuantitiesInput:
        return QuantitiesInput.model_validate(self.data)
