"""Templates to tagged PDF/A-3a. WeasyPrint is imported on first use: it takes about 2 s to load."""

import base64
import gc
import mimetypes
import multiprocessing.util
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urljoin, urlsplit
from urllib.request import url2pathname

from django.template.loader import render_to_string

from ..paths import STATIC
from .background import Background
from .characters import needs_fallback, printable
from .tagging import describe_drawings, scope_table_headers

_BASE_URL = f"{STATIC.as_uri()}/"
INLINE_IMAGE = re.compile(r"data:(image/(?:jpeg|png));base64,([A-Za-z0-9+/=]*)")
# Pango's font map is shared between documents, and is not safe to use from two threads.
BACKGROUND = Background()


@dataclass(frozen=True)
class Attachment:
    """A file carried inside the PDF."""

    name: str
    content: bytes
    description: str = ""
    relationship: str = "Supplement"
    """PDF/A-3's word for what it is to the pages: Source, Data or Supplement."""


def render_pdf(
    template: str, context: Mapping[str, Any], *, attachments: Sequence[Attachment] = ()
) -> bytes:
    """Print any template. Most extend reports/page.html."""
    return html_to_pdf(render_to_string(template, context), attachments)


def html_to_pdf(html: str, attachments: Sequence[Attachment] = ()) -> bytes:
    """Only the package's static files, by relative URL, and inline JPEGs and PNGs are loaded."""
    return BACKGROUND.run(_lay_out, html, attachments)


def join_pdfs(files: Sequence[bytes]) -> bytes:
    """One document from several that were laid out without sheet numbers."""
    from .joining import landscape_sheets

    numbers = render_to_string("reports/sheet_numbers.html", {"sheets": landscape_sheets(files)})
    return BACKGROUND.run(_join, files, numbers)


def _join(files: Sequence[bytes], sheet_numbers: str) -> bytes:
    from .joining import joined

    with _collecting_afterwards():
        return joined(files, _print(sheet_numbers, pdf_variant="pdf/a-3u"))


def _lay_out(html: str, attachments: Sequence[Attachment]) -> bytes:
    import weasyprint

    files = [
        weasyprint.Attachment(
            string=each.content,
            name=each.name,
            description=each.description,
            relationship=each.relationship,
        )
        for each in sorted(attachments, key=lambda each: each.name)
    ]
    with _collecting_afterwards():
        return _print(html, pdf_variant="pdf/a-3a", attachments=files, finisher=_finish)


def _finish(document: Any, pdf: Any) -> None:
    scope_table_headers(pdf)
    for stream in pdf.objects:
        getattr(stream, "extra", {}).pop("Interpolate", None)  # PDF/A forbids it in an image.


def _print(html: str, **options: Any) -> bytes:
    from weasyprint import HTML

    html = printable(html)
    if needs_fallback(html):
        _stylesheet(STATIC / "reports/fallback-fonts.css")  # Loading it registers them.
    page = HTML(string=html, base_url=_BASE_URL, url_fetcher=_fetcher())
    describe_drawings(page.etree_element)
    # Linked stylesheets are parsed once for all documents. A <style> element outranks them.
    stylesheets = []
    for link in page.etree_element.iterfind("head/link[@rel='stylesheet'][@href]"):
        with suppress(ValueError):
            stylesheets.append(_stylesheet(package_file(urljoin(_BASE_URL, link.get("href")))))
            del link.attrib["href"]
    pdf: bytes = page.write_pdf(stylesheets=stylesheets, font_config=_fonts(), **options)
    return pdf


@contextmanager
def _collecting_afterwards() -> Iterator[None]:
    """A layout is all alive until the end, and all garbage then: one collection does the job."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        if was_enabled:
            gc.enable()


def package_file(url: str) -> Path:
    """The static file that `url` names. Raises ValueError for any other address."""
    parts = urlsplit(url)
    if parts.scheme == "file" and not parts.netloc:
        path = Path(url2pathname(parts.path)).resolve()
        if path.is_relative_to(STATIC.resolve()) and path.is_file():
            return path
    raise ValueError(f"A PDF may load only the package's own files, not {url[:200]}")


@cache
def _fetcher() -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class PackageFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if image := INLINE_IMAGE.fullmatch(url):
                content = base64.b64decode(image[2])
                return URLFetcherResponse(url, content, {"Content-Type": image[1]})
            path = package_file(url)
            kind = mimetypes.guess_type(path.name)[0] or "application/octet-stream"
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})

    return PackageFiles()


@cache
def _stylesheet(path: Path) -> Any:
    from weasyprint import CSS

    return CSS(url=path.as_uri(), font_config=_fonts(), url_fetcher=_fetcher())


@cache
def _fonts() -> Any:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    class LastingFonts(FontConfiguration):  # type: ignore[misc]
        def __del__(self) -> None:
            """This would run too late in Python's shutdown to remove its temporary folder."""

    with _without_the_machines_fonts():
        fonts = LastingFonts()
    # Unlike atexit, this also runs when a forked child ends.
    multiprocessing.util.Finalize(None, FontConfiguration.__del__, (fonts,), exitpriority=0)
    CSS(url=(STATIC / "reports/fonts.css").as_uri(), font_config=fonts, url_fetcher=_fetcher())
    return fonts


@contextmanager
def _without_the_machines_fonts() -> Iterator[None]:
    before = os.environ.get("FONTCONFIG_FILE")
    os.environ["FONTCONFIG_FILE"] = str(STATIC / "reports/fontconfig.xml")
    try:
        yield
    finally:
        if before is None:
            del os.environ["FONTCONFIG_FILE"]
        else:
            os.environ["FONTCONFIG_FILE"] = before
