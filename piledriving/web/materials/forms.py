"""One heat, or one welder's certificate, with the documents behind it."""

from typing import Any, ClassVar

from django import forms

from piledriving import models, record
from piledriving.services.attachments import LARGEST
from piledriving.services.project_files import store_file
from piledriving.web.record_forms import RecordForm


def file_box(label: str, help_text: str = "PDF, PNG or JPEG, up to 10 MB.") -> forms.FileField:
    widget = forms.FileInput({"accept": ".pdf,.png,.jpg,.jpeg"})
    return forms.FileField(label=label, required=False, help_text=help_text, widget=widget)


def stored_name(actor: models.User, project: models.Project, upload: Any, box: str) -> str:
    """Keep an uploaded file, and return the name that a record knows it by."""
    content = upload.read(LARGEST + 1)
    kept = store_file(
        actor=actor, project=project, filename=upload.name, content=content, field=box
    )
    return kept.filename


class DocumentedForm(RecordForm):
    column = "col-12 col-sm-6"
    title: ClassVar[str]
    documents: ClassVar[dict[str, str]]
    """Each file box, and the field that takes the file's name."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for box, name in self.documents.items():
            if name not in self.fields:
                del self.fields[box]

    def attach(self, actor: models.User, project: models.Project) -> dict[str, str]:
        """Keep the uploaded files, and return their names by field."""
        return {
            name: stored_name(actor, project, upload, box)
            for box, name in self.documents.items()
            if (upload := self.cleaned_data.get(box))
        }


class HeatForm(DocumentedForm):
    model, title = record.Heat, "heat"
    required_fields = ("number",)
    documents = {"mill_report_file": "mill_report", "form_2415_file": "form_2415"}
    field_order = [
        "number",
        "mill",
        "mill_report",
        "mill_report_file",
        "form_2415",
        "form_2415_file",
    ]

    mill_report_file = file_box("Attach the mill test report")
    form_2415_file = file_box("Attach Form 2415")


class CertificateForm(DocumentedForm):
    model, title = record.CertifiedWelder, "welder"
    required_fields = ("name",)
    documents = {"document_file": "document"}
    field_order = ["name", "certificate", "issued", "expires"]

    document_file = file_box("Attach the certificate")


class FileForm(forms.Form):
    file = file_box("A boring, a plan or another document")
