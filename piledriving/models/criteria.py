"""The letters that driving criteria came in. The tables are columns of foundations and piles."""

from django.conf import settings
from django.db import models

from piledriving.models.projects import Project


class CriteriaLetter(models.Model):
    """Never edited or removed. Criteria refer to it by its name, which is unique in the project."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="criteria_letters")
    filename = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    content = models.BinaryField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "filename"], name="letter_name_once")
        ]
