"""An evaluation as its agency's report."""

import hashlib
import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.text import Truncator

from .. import __version__
from ..agencies.results import Evaluation, PileResult
from ..record_file import RecordError, as_json
from . import pdf
from .forms import FORMS
from .forms.criteria import criteria_sheets
from .forms.parts import Part, Printing
from .issue import Issue
from .pdf import Attachment
from .photographs import PrintedPhotograph, appendix_sheets
from .signing import marks
from .sketch import shown_number

RECORD_ATTACHMENT = "record.json"
BOXES_IN_A_BATCH = 6000
"""WeasyPrint keeps every box of a document in memory, so more than this is laid out in batches."""
CHARACTERS_IN_A_BOX = 100
BOXES_IN_AN_IMAGE = 100

Progress = Callable[[int, int], object]


def render_report(
    evaluation: Evaluation,
    *,
    test_pile: str | None = None,
    copy: bool = False,
    issue: Issue | None = None,
    progress: Progress | None = None,
    processes: int = 1,
) -> bytes:
    """The whole report, or the form for one test pile or logged pile, with its record attached.

    It says DRAFT unless it has an `issue`. `progress(done, total)` is called as a long one is made.
    A command may give `processes`, to lay a long one out on that many cores.
    Raises RecordError if `test_pile` is not the number of such a pile.
    """
    printout = Printout(evaluation, test_pile=test_pile, copy=copy, issue=issue)
    total = len(printout.batches)
    if total == 1:
        return printout.lay_out(0)
    if processes == 1:
        return _joined(map(printout.lay_out, range(total)), total, progress)
    with pdf.BACKGROUND.side_by_side(min(processes, total)):
        threads = ThreadPoolExecutor(processes)
        try:
            return _joined(threads.map(printout.lay_out, range(total)), total, progress)
        finally:
            threads.shutdown(cancel_futures=True)


def _joined(batches: Iterator[bytes], total: int, progress: Progress | None) -> bytes:
    tell = progress or (lambda done, total: None)
    files = []
    for done in range(total):
        tell(done, total)
        files.append(next(batches))
    report = join(files)
    tell(total, total)
    return report


class Printout:
    """A report's batches, for a caller that lays them out one at a time and then joins them."""

    def __init__(
        self,
        evaluation: Evaluation,
        *,
        test_pile: str | None = None,
        copy: bool = False,
        issue: Issue | None = None,
        photographs: Sequence[PrintedPhotograph] = (),
    ) -> None:
        """`photographs` are a draft's. An issue brings its own."""
        printing = Printing(evaluation, copy, issue, issue.photographs if issue else photographs)
        self.batches = report_html(printing, test_pile)
        record = Attachment(
            RECORD_ATTACHMENT, as_json(evaluation.record).encode(), "The record as data", "Source"
        )
        extras = [
            replace(each, name=f"attached-{each.name}") if each.name == record.name else each
            for each in (issue.attachments if issue else ())
        ]
        self._attachments = (record, *extras)

    def lay_out(self, index: int) -> bytes:
        return pdf.html_to_pdf(self.batches[index], () if index else self._attachments)

    @property
    def digest(self) -> str:
        """The SHA-256 of all that the layout is given: every word, figure, picture and file."""
        files = [
            (
                each.name,
                each.description,
                each.relationship,
                hashlib.sha256(each.content).hexdigest(),
            )
            for each in self._attachments
        ]
        return hashlib.sha256(json.dumps([self.batches, files]).encode()).hexdigest()


def report_html(printing: Printing, test_pile: str | None = None) -> list[str]:
    """One HTML document for each batch."""
    evaluation = printing.evaluation
    forms = FORMS[evaluation.agency.id]
    if test_pile is None:
        parts = [*forms.report(printing), *criteria_sheets(evaluation)]
    else:
        pile = _logged_pile(evaluation, test_pile)
        parts = [*forms.pile_report(printing, pile), *criteria_sheets(evaluation, pile)]
    parts += [
        Part("reports/photographs.html", "Appendix", "Photographs", context)
        for context in appendix_sheets(printing.photographs)
    ]
    shared = _shared_context(printing) | {"title": parts[0].title}
    batches = _batches(_part_html(part, shared) for part in parts)
    return [
        render_to_string(
            "reports/document.html", shared | {"parts": batch, "numbered": len(batches) == 1}
        )
        for batch in batches
    ]


def _logged_pile(evaluation: Evaluation, number: str) -> PileResult:
    piles = [pile for pile in evaluation.piles if pile.pile.test or pile.log]
    for name in (lambda pile: pile.number, shown_number):
        for pile in piles:
            if name(pile.pile).casefold() == number.casefold():
                return pile
    choices = f"Choose from: {', '.join(x.number for x in piles)}." if piles else "There is none."
    raise RecordError([("test_pile", f"{number} is not a test pile or logged pile. {choices}")])


def _shared_context(printing: Printing) -> dict[str, Any]:
    evaluation = printing.evaluation
    project, foundation = evaluation.record.project, evaluation.record.foundation
    names = (project.number, project.bridge_number, foundation.name)
    return {
        "evaluation": evaluation,
        "project": project,
        "foundation": foundation,
        "units": evaluation.measures,
        "copy": printing.copy,
        "issue": printing.issue,
        "signed": marks(printing.issue),
        "identity": " · ".join(Truncator(name).chars(26) for name in names if name),
        "version": __version__,
    }


def _part_html(part: Part, shared: dict[str, Any]) -> SafeString:
    return render_to_string(part.template, shared | part.context | {"part": part})


def _batches(parts: Iterable[SafeString]) -> list[list[SafeString]]:
    """The parts in order, in one batch or in an even number of like size, for cores to share."""
    sized = [(part, _boxes_in(part)) for part in parts]
    total = sum(boxes for _, boxes in sized)
    count = 1 if total <= BOXES_IN_A_BATCH else 2 * math.ceil(total / BOXES_IN_A_BATCH / 2)
    batches: dict[int, list[SafeString]] = {}
    before = 0
    for part, boxes in sized:
        middle = before + boxes // 2
        batches.setdefault(middle * count // total, []).append(part)
        before += boxes
    return list(batches.values())


def _boxes_in(part: str) -> int:
    """A rough measure of the time and memory that laying out a part takes."""
    part, images = pdf.INLINE_IMAGE.subn("", part)
    elements = part.count("<") - part.count("</")
    return elements + len(part) // CHARACTERS_IN_A_BOX + images * BOXES_IN_AN_IMAGE


def join(files: Sequence[bytes]) -> bytes:
    """The first file's metadata and attachments, every file's sheets, and their numbers."""
    return files[0] if len(files) == 1 else pdf.join_pdfs(files)
