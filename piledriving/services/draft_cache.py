"""Draft PDFs kept in the data folder, so that an unchanged one is not laid out again.

A stale draft would be a false Pass. So the record is evaluated and the forms are filled in every
time, and the key is the filled-in forms with the version of all that turns them into a PDF.
Nothing has to be cleared when a record changes.
"""

import hashlib
import logging
import pickle
import zlib
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

from django.conf import settings
from django.core.cache.backends.filebased import FileBasedCache

from piledriving import __version__, paths, reports
from piledriving.models import Foundation
from piledriving.reports.document import Printout, join
from piledriving.services.photographs.printing import appendix_of
from piledriving.services.records import evaluation_of

logger = logging.getLogger(__name__)

LARGEST_KEPT_BYTES = 20 * 1024 * 1024
MOST_KEPT = 100
KEPT_SECONDS = 7 * 24 * 3600
_LIBRARIES = ("weasyprint", "pydyf", "pikepdf", "fonttools")


class DraftPdf:
    """The PDF of a printout that is not signed."""

    def __init__(self, printout: Printout) -> None:
        self.printout = printout
        self._key = f"{layout_version()}-{printout.digest}"
        self.content = self._kept() if settings.KEEP_DRAFTS else None
        """None until it is made."""

    def make_in_steps(self) -> Iterator[None]:
        """Fill in `content`, pausing after each batch."""
        files = []
        for index in range(len(self.printout.batches)):
            files.append(self.printout.lay_out(index))
            yield
        self.content = join(files)
        if settings.KEEP_DRAFTS and len(self.content) <= LARGEST_KEPT_BYTES:
            try:
                _store().set(self._key, self.content)
            except OSError as error:
                logger.warning("A draft could not be kept for reprinting: %s", error)

    def read(self) -> bytes:
        """Return the PDF, making it if need be."""
        if self.content is None:
            list(self.make_in_steps())
        assert self.content is not None
        return self.content

    def _kept(self) -> bytes | None:
        try:
            content: bytes | None = _store().get(self._key)
        except (OSError, EOFError, pickle.UnpicklingError, zlib.error):
            return None
        return content


def draft_pdf(foundation: Foundation, pile: str | None = None, *, copy: bool = False) -> DraftPdf:
    """Return the draft of a foundation's report, or of one pile's. Raises RecordError."""
    evaluation, photographs = evaluation_of(foundation), appendix_of(foundation, pile)
    return DraftPdf(Printout(evaluation, test_pile=pile, copy=copy, photographs=photographs))


def _store() -> FileBasedCache:
    """Not among settings.CACHES, whose start-up check fails where the folder cannot be made."""
    options = {"TIMEOUT": KEPT_SECONDS, "OPTIONS": {"MAX_ENTRIES": MOST_KEPT}}
    return FileBasedCache(str(paths.data_dir() / "drafts"), options)


@cache
def layout_version() -> str:
    """A digest of the code, styles, fonts and libraries that turn HTML into a PDF."""
    folders = (
        Path(reports.__file__).parent,
        paths.TEMPLATES / "reports",
        paths.STATIC / "reports",
        paths.STATIC / "vendor/liberation",
    )
    digest = hashlib.sha256(" ".join([__version__, *map(version, _LIBRARIES)]).encode())
    for folder in folders:
        for file in sorted(folder.glob("*.*")):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
