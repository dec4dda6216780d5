"""Files that belong to a project."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from piledriving.models.projects import Project


class ProjectFileManager(models.Manager["ProjectFile"]):
    def get_queryset(self) -> models.QuerySet["ProjectFile"]:
        return super().get_queryset().defer("content")


class ProjectFile(models.Model):
    """A criteria letter, mill test report, certificate, boring or plan. A record gives its name.

    It is never changed or removed, so a name means one file for as long as the project stands.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="files")
    filename = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    content = models.BinaryField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    objects = ProjectFileManager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "filename"], name="project_filename_once")
        ]

    def get_absolute_url(self) -> str:
        return reverse("project-file", args=[self.pk])
