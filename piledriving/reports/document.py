"""An evaluation as its agency's report."""

from ..agencies.results import Evaluation
from ..record_file import as_json
from .issue import Issue
from .pdf import Attachment, render_pdf


def render_report(
    evaluation: Evaluation,
    *,
    test_pile: str | None = None,
    copy: bool = False,
    issue: Issue | None = None,
) -> bytes:
    record = Attachment("record.json", as_json(evaluation.record).encode(), "The record", "Source")
    return render_pdf(
        "reports/document.html",
        {"evaluation": evaluation, "issue": issue},
        attachments=(record, *(issue.attachments if issue else ())),
    )
