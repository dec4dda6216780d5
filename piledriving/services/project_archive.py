"""A project's reports and records as one ZIP, made a file at a time as it is sent."""

import csv
import hashlib
import io
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from django.utils import timezone

from piledriving.exchange.tables.formula_guard import guarded
from piledriving.models import Document, Foundation, Photograph, Project, ProjectFile, Report, State
from piledriving.record_file import as_json
from piledriving.services.draft_cache import draft_pdf
from piledriving.services.exports import file_stem
from piledriving.services.photographs import files
from piledriving.services.photographs.printing import content_of
from piledriving.services.records import record_of

INDEX = "index.csv"


@dataclass(frozen=True)
class Entry:
    path: str
    foundation: str
    description: str
    read: Callable[[], bytes]


class _Outbox(io.RawIOBase):
    """Takes what zipfile writes, and gives it up for sending."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self._pieces.append(bytes(data))
        return len(data)

    def empty(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


class ProjectArchive:
    """Iterate over it for the ZIP's bytes. Only one file is in memory at a time."""

    def __init__(self, project: Project, *, pdfs: bool = True, more: Iterable[Entry] = ()) -> None:
        self.filename = f"{file_stem(project)}-{'archive' if pdfs else 'records'}.zip"
        self.entries = [*_entries(project, pdfs), *more]

    @property
    def file_count(self) -> int:
        return len(self.entries) + 1

    def __iter__(self) -> Iterator[bytes]:
        outbox, index = _Outbox(), io.StringIO()
        rows = csv.writer(index)
        rows.writerow(("File", "Foundation", "What it is", "SHA-256"))
        with zipfile.ZipFile(outbox, "w") as archive:
            for entry in self.entries:
                content = entry.read()
                _add(archive, entry.path, content)
                digest = hashlib.sha256(content).hexdigest()
                rows.writerow((entry.path, guarded(entry.foundation), entry.description, digest))
                yield outbox.empty()
            _add(archive, INDEX, index.getvalue().encode("utf-8-sig"))
        yield outbox.empty()


def _add(archive: zipfile.ZipFile, path: str, content: bytes) -> None:
    entry = zipfile.ZipInfo(path, timezone.localtime().timetuple()[:6])
    entry.external_attr = 0o644 << 16
    # A PDF is compressed already.
    archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 0 if path.endswith(".pdf") else 6)


def _entries(project: Project, pdfs: bool) -> Iterator[Entry]:
    reports: dict[int, list[Report]] = defaultdict(list)
    for report in Report.objects.filter(foundation__project=project).order_by("pk"):
        reports[report.foundation_id].append(report)
    documents = Document.objects.filter(revision__report__foundation__project=project)
    last_issues = {each.revision_id: each for each in documents.select_related("revision")}

    foundations = project.foundations.select_related("hammer", "pile_type")
    for number, foundation in enumerate(foundations.prefetch_related("welders"), 1):
        folder, name = f"{number:03}-{file_stem(foundation)}", foundation.name
        record = partial(_record, foundation)
        yield Entry(f"{folder}/record.json", name, "The record as it stands", record)
        if not pdfs:
            continue
        for each in (
            Photograph.objects.current().filter(pile__foundation=foundation).select_related("pile")
        ):
            path = f"{folder}/photographs/{files.file_name(each)}"
            yield Entry(path, name, files.description(each), partial(content_of, each))
        own = reports[foundation.pk]
        for report in own:
            # During a correction, the accepted revision still stands beside the latest.
            for revision in dict.fromkeys((report.accepted_id, report.revision_id)):
                if revision and (document := last_issues.get(revision)):
                    path = f"{folder}/{_sealed_name(document)}"
                    yield Entry(
                        path, name, _standing(report, document), partial(_content, document)
                    )
        if not any(x.pile_id is None and x.state in (State.SUBMITTED, State.ACCEPTED) for x in own):
            draft = partial(_draft, foundation)
            yield Entry(f"{folder}/draft.pdf", name, "Draft, not sealed", draft)
    for file in project.files.all() if pdfs else ():
        path = f"files/{file.pk}-{file_stem(file.filename[:-4])}{file.filename[-4:]}"
        yield Entry(path, "", f"Attached as {file.filename}", partial(_content, file))


def _sealed_name(document: Document) -> str:
    pile = document.revision.test_pile
    what = f"test pile {pile}" if pile else "report"
    return f"{file_stem(what, 'revision', document.revision.number)}-{document.code}.pdf"


def _standing(report: Report, document: Document) -> str:
    status = "Accepted" if document.revision_id == report.accepted_id else report.status
    return f"Sealed, revision {document.revision.number}. {status}"


def _record(foundation: Foundation) -> bytes:
    return as_json(record_of(foundation)).encode()


def _draft(foundation: Foundation) -> bytes:
    return draft_pdf(foundation).read()


def _content(row: Document | ProjectFile) -> bytes:
    # Not row.content, which would stay in memory with its row.
    return bytes(type(row).objects.values_list("content", flat=True).get(pk=row.pk))
