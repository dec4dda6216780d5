"""What submitting freezes. Triggers make the database refuse to change or delete any of it."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from piledriving.models.reports import Report


class Revision(models.Model):
    """A submitted report. It copies what lists show and searches match, so that nothing moves."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    replaces = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="replaced_by"
    )
    submitted_at = models.DateTimeField(default=timezone.now)

    agency = models.CharField(max_length=40)
    district = models.CharField(max_length=200, blank=True)
    county = models.CharField(max_length=200, blank=True)
    project_number = models.CharField(max_length=200, blank=True)
    bridge = models.TextField(blank=True, help_text="Its bridge and design numbers, and location.")
    foundation_name = models.CharField(max_length=200, blank=True)
    test_pile = models.CharField(max_length=40, blank=True)
    pile_types = models.TextField(blank=True)
    hammers = models.TextField(blank=True)
    first_driven = models.DateField(null=True, blank=True)
    last_driven = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["report", "number"], name="revision_once")]

    def __str__(self) -> str:
        name = self.foundation_name or "Unnamed foundation"
        return f"{name}, test pile {self.test_pile}" if self.test_pile else name

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])


class Snapshot(models.Model):
    """A revision's contents, apart from it so that searches read only small rows.

    They are JSON as text, since PostgreSQL's JSON type would reorder keys and respell numbers.
    """

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="snapshot")
    fingerprint = models.CharField(max_length=64)
    signers = models.TextField(help_text="The signatures, and the engineer's reasons.")
    record = models.TextField()
    evaluation = models.TextField(help_text="As `piledriving check --json` prints it.")
    sheet = models.TextField(help_text="The evaluation as the review page shows it.")


class Enclosure(models.Model):
    """A copy of a pile's attachment, as it was when the revision was submitted."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="enclosures")
    filename = models.CharField(max_length=250)
    content = models.BinaryField()

    class Meta:
        ordering = ["pk"]


class DocumentManager(models.Manager["Document"]):
    def get_queryset(self) -> models.QuerySet["Document"]:
        return super().get_queryset().defer("content")


class Document(models.Model):
    """One sealed issue of a revision. A reviewer's initials make the next issue."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="documents")
    number = models.PositiveIntegerField()
    issued_at = models.DateTimeField(default=timezone.now)
    code = models.CharField(max_length=20, unique=True)
    sha256 = models.CharField(max_length=64, db_index=True)
    file_id = models.CharField(
        max_length=128, db_index=True, help_text="The PDF's own, which outlasts most edits."
    )
    sealed_by = models.TextField(help_text="The subject of the seal's certificate.")
    certificate_sha256 = models.CharField(max_length=64)
    key_supplied = models.BooleanField(help_text="By the agency, and not made here.")
    filename = models.CharField(max_length=200)
    content = models.BinaryField()

    objects = DocumentManager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["revision", "number"], name="issue_once")]

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.code])
