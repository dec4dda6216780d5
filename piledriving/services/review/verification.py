"""Telling whether a PDF is one that this installation sealed.

A file is genuine only if it is, byte for byte, one that was sealed and stored here. That is
stricter than checking its signature, needs no key, and so outlasts key changes and restores.
"""

import hashlib
from dataclasses import dataclass, replace
from enum import StrEnum

from django.db.models import Q
from django.utils.timezone import localtime

from piledriving.agencies import agency_for
from piledriving.models import Document, SealedFile, State, Step
from piledriving.models.reports import ENDINGS
from piledriving.reports.seal_marks import codes_in, file_ids_in, tidy_code

LARGEST_FILE = 100 * 1024 * 1024


class Outcome(StrEnum):
    CURRENT = "current"
    SUPERSEDED = "superseded"
    ALTERED = "altered"
    UNKNOWN = "unknown"

    @property
    def label(self) -> str:
        return {
            Outcome.CURRENT: "Genuine and current",
            Outcome.SUPERSEDED: "Genuine but superseded",
        }.get(self, self.capitalize())

    @property
    def intact(self) -> bool:
        return self in (Outcome.CURRENT, Outcome.SUPERSEDED)


@dataclass(frozen=True)
class Verification:
    outcome: Outcome
    explanation: str
    document: Document | None = None
    """The one that the file is, or was made from."""
    other: SealedFile | None = None
    """The same, for a copy, a load test or an equipment form."""

    @property
    def facts(self) -> list[tuple[str, str]]:
        """Enough to check a page in hand, and nothing about the bridge or the people."""
        if self.document is None:
            sealed = self.other and f"{localtime(self.other.issued_at):%m/%d/%Y %H:%M %Z}"
            return [("Code", self.other.code), ("Sealed", str(sealed))] if self.other else []
        document, revision = self.document, self.document.revision
        return [
            ("Code", (self.other or document).code),
            ("Agency", agency_for(revision.agency).name),
            ("Revision", f"{revision.number}, issue {document.number}"),
            ("Sealed", f"{localtime(document.issued_at):%m/%d/%Y %H:%M %Z}"),
            ("Review", _review_of(document)),
        ]


def verify_pdf(content: bytes) -> Verification:
    if found := _sealed(Q(sha256=hashlib.sha256(content).hexdigest())):
        return _standing(found)
    if found := _sealed(Q(code__in=codes_in(content)) | Q(file_id__in=file_ids_in(content))):
        added = content.startswith(found.content)
        change = (
            "Content was added after the seal." if added else "It has changed since it was sealed."
        )
        why = f"{change} Do not rely on it. Ask for the original, which is kept here."
        return replace(_standing(found), outcome=Outcome.ALTERED, explanation=why)
    return Verification(
        Outcome.UNKNOWN,
        "This installation has no record of sealing this file. It may be a draft, a scan or a "
        "reprint, or it may come from somewhere else.",
    )


def look_up_code(typed: str) -> Verification:
    """How the document with this code stands. A code cannot show that a copy is unaltered."""
    if found := _sealed(Q(code=tidy_code(typed))):
        return _standing(found)
    return Verification(Outcome.UNKNOWN, "No document sealed here has this code.")


def _sealed(marks: Q) -> Document | SealedFile | None:
    return Document.objects.filter(marks).first() or SealedFile.objects.filter(marks).first()


def _standing(found: Document | SealedFile) -> Verification:
    if isinstance(found, Document):
        return _standing_of_issue(found)
    if found.original:
        issue = _standing_of_issue(found.original)
        return replace(issue, explanation=f"It is a sealed copy. {issue.explanation}", other=found)
    if found.data_form and found.data_form.version == found.version:
        return Verification(Outcome.CURRENT, "It stands as it was signed.", other=found)
    return Verification(
        Outcome.SUPERSEDED, "The engineer has since withdrawn the decision.", other=found
    )


def _standing_of_issue(document: Document) -> Verification:
    latest = Document.objects.filter(revision__report=document.revision.report_id).latest("pk")
    if latest == document:
        why, ending = "No later issue of this report exists.", _ending_of(document)
        if ending and ending.action != Step.Action.ACCEPTED:
            why += f" But it was {ending.action}, so a correction is to be expected."
        elif ending and document.revision.report.state != State.ACCEPTED:
            why += " But its record has been reopened, so a correction may follow."
        return Verification(Outcome.CURRENT, why, document)
    if latest.revision_id == document.revision_id:
        why = f"Issue {latest.number} has the same record, with a reviewer’s initials added."
    else:
        why = f"It has been replaced by revision {latest.revision.number}."
    return Verification(Outcome.SUPERSEDED, why, document)


def _ending_of(document: Document) -> Step | None:
    return document.revision.steps.filter(action__in=ENDINGS).first()


def _review_of(document: Document) -> str:
    ending = _ending_of(document)
    return (
        f"{ending.get_action_display()} {localtime(ending.at):%m/%d/%Y}"
        if ending
        else "Not finished"
    )
