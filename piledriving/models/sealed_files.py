"""Sealed PDFs other than a report's own issues. Triggers keep them from changing."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from piledriving.models.data_forms import EquipmentForm, LoadTest
from piledriving.models.revisions import Document


class SealedFileManager(models.Manager["SealedFile"]):
    def get_queryset(self) -> models.QuerySet["SealedFile"]:
        return super().get_queryset().defer("content")


class SealedFile(models.Model):
    """The copy of one issue, or one version of a load test or an equipment form."""

    original = models.OneToOneField(
        Document, models.PROTECT, null=True, blank=True, related_name="copy"
    )
    load_test = models.ForeignKey(
        LoadTest, models.PROTECT, null=True, blank=True, related_name="seals"
    )
    equipment_form = models.ForeignKey(
        EquipmentForm, models.PROTECT, null=True, blank=True, related_name="seals"
    )
    version = models.PositiveIntegerField(null=True, blank=True, help_text="Of the test or form.")
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)

    code = models.CharField(max_length=20, unique=True)
    sha256 = models.CharField(max_length=64, db_index=True)
    file_id = models.CharField(max_length=128, db_index=True)
    sealed_by = models.TextField()
    certificate_sha256 = models.CharField(max_length=64)
    key_supplied = models.BooleanField()
    filename = models.CharField(max_length=200)
    content = models.BinaryField()

    objects = SealedFileManager()

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return reverse("sealed-file", args=[self.code])

    @property
    def data_form(self) -> LoadTest | EquipmentForm | None:
        return self.load_test or self.equipment_form
