"""Reading a PDF back."""

import io
import re

from pypdf import PdfReader


def opened(pdf):
    return PdfReader(io.BytesIO(pdf))


def sheets(pdf):
    """The text of each sheet, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in opened(pdf).pages]


def text(pdf):
    return " ".join(sheets(pdf))


def unspaced(content):
    return re.sub(r"\s", "", content)


def assert_numbered(pages):
    for number, page in enumerate(pages, 1):
        assert re.findall(r"Sheet \d+ of \d+", page) == [f"Sheet {number} of {len(pages)}"]
