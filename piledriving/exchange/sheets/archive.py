"""The ZIP of XML parts that an XLSX or ODS workbook is, checked against the size limits."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse

from ..limits import ANY_FILE, MEGABYTE, MOST_ARCHIVE_PARTS, SizeLimits
from ..outcome import FileError

_XML = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+<")
_DOCTYPE = re.compile(rb"<\0?!\0?D\0?O\0?C\0?T\0?Y\0?P\0?E")


def local(name: str) -> str:
    """Return a tag or attribute name without its namespace, which differs between dialects."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def count_elements(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def check_archive(content: bytes, limits: SizeLimits = ANY_FILE) -> None:
    """Raise FileError if the workbook unpacks to too much, or declares XML entities."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        # zipfile stops at a part's declared size, so the declared sizes can be trusted.
        unpacked = sum(part.file_size for part in parts)
        if len(parts) > MOST_ARCHIVE_PARTS or unpacked > limits.unpacked:
            raise FileError(
                f"The workbook unpacks to more than the limit of {limits.unpacked // MEGABYTE} MB "
                f"in {MOST_ARCHIVE_PARTS:,} parts."
            )
        elements = 0
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(part) as file:
                data = file.read(part.file_size + 1)
            if not _XML.match(data):
                continue
            # OpenOffice gave its manifest a DOCTYPE. That part is never parsed.
            if _DOCTYPE.search(data) and not part.filename.startswith("META-INF/"):
                raise FileError("The workbook declares XML entities, which are not allowed.")
            elements += count_elements(data)
            if elements > limits.elements:
                raise FileError(f"The workbook unpacks to over {limits.elements:,} XML elements.")


class Archive:
    def __init__(self, content: bytes, limits: SizeLimits) -> None:
        check_archive(content, limits)
        self._most = limits.tree
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._names = {name.lower(): name for name in self._zip.namelist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def tree(self, name: str) -> Element:
        """Return a small part whole. A part that is missing gives an empty element."""
        if name not in self:
            return Element("missing")
        data = self._zip.read(self._names[name.lower()])
        if count_elements(data) > self._most:
            raise FileError(f"The workbook unpacks to over {self._most:,} XML elements.")
        root: Element = fromstring(data, forbid_dtd=True)
        return root

    def stream(self, name: str, *events: str) -> Iterator[tuple[str, Element]]:
        """Yield (event, element) through a large part. The caller clears what it has read."""
        with self._zip.open(self._names[name.lower()]) as file:
            yield from iterparse(file, events or ("end",), forbid_dtd=True)
