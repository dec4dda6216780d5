"""Recognize this product's exports, which have higher size limits than other files."""

import codecs
import io
import zipfile

from .diggs.vocabulary import OWN_CODES
from .limits import ANY_FILE, MEGABYTE, OWN_EXPORT, SizeLimits
from .tables.setup_sheet import SETUP_SHEET

_CSV_START = b"Foundation,Pile No.,Row type,"


def size_limits_for(content: bytes) -> SizeLimits:
    if content.startswith(b"PK\x03\x04"):
        return OWN_EXPORT if f'name="{SETUP_SHEET}"'.encode() in _sheet_list(content) else ANY_FILE
    start = content[:10_000].removeprefix(codecs.BOM_UTF8)
    return OWN_EXPORT if start.startswith(_CSV_START) or OWN_CODES.encode() in start else ANY_FILE


def _sheet_list(content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            part = archive.getinfo("xl/workbook.xml")
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                return b""
            with archive.open(part) as file:
                return file.read(MEGABYTE)
    except Exception:  # The workbook's reader says what is wrong with a damaged one.
        return b""
