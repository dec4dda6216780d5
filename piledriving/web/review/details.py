"""The report's heading boxes that are still blank, asked for on the signing page."""

from django.db import transaction
from django.http import QueryDict

from piledriving import record
from piledriving.models import Foundation, User
from piledriving.record_file import RecordError
from piledriving.services.foundations import update_foundation
from piledriving.services.projects import update_project
from piledriving.services.records import setup_of
from piledriving.web.projects.forms import ProjectForm
from piledriving.web.record_forms import RecordForm, form_for

COLUMN = "col-6 col-md-4 col-xl-3"


class _ProjectDetails(ProjectForm):
    only = (
        "number",
        "county",
        "district",
        "design_number",
        "bridge_number",
        "location",
        "contractor",
    )
    required_fields = ("number",)
    column = COLUMN


class _FoundationDetails(RecordForm):
    model = record.Foundation
    only = ("name", "station", "inspector")
    required_fields = ("name",)
    column = COLUMN


class BlankDetails:
    """Two forms as one, with a box only for what the project or the foundation lacks."""

    def __init__(self, data: QueryDict | None, foundation: Foundation) -> None:
        self.foundation, self.settings = foundation, setup_of(foundation)
        project, settings = foundation.project, self.settings
        self.of_project = form_for(
            _ProjectDetails, project, data, part=settings.project, prefix="project"
        )
        self.of_foundation = form_for(
            _FoundationDetails, project, data, part=settings.foundation, prefix="foundation"
        )
        if any(office.by_district for office in project.rules.route):
            self.of_project.fields["district"].required = True
        for form in self.forms:
            form.fields = {k: x for k, x in form.fields.items() if not form.initial[k]}

    @property
    def forms(self) -> tuple[RecordForm, RecordForm]:
        return self.of_project, self.of_foundation

    @property
    def labels(self) -> list[str]:
        return [str(box.label).lower() for form in self.forms for box in form]

    @property
    def needed(self) -> list[str]:
        """The labels of those that must be filled in before anyone signs."""
        return [str(x.label).lower() for form in self.forms for x in form if x.field.required]

    def is_valid(self) -> bool:
        built = [self.of_project.build(record.Project), self.of_foundation.build(record.Foundation)]
        return None not in built

    @transaction.atomic
    def save(self, actor: User) -> None:
        """Store what was typed. Raises RecordError if another foundation has that name."""
        foundation, project = self.foundation, self.foundation.project
        if details := self.of_project.build(record.Project):
            update_project(actor=actor, project=project, details=details, version=project.version)
        if self.of_foundation.has_changed():
            named = self.of_foundation.build(record.Foundation)
            setup = self.settings.model_copy(update={"foundation": named})
            try:
                update_foundation(
                    actor=actor, foundation=foundation, setup=setup, version=foundation.version
                )
            except RecordError as error:
                self.of_foundation.show(error.problems)
                raise
