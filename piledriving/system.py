"""What the operating system must provide. Needs no Django, so scripts/setup can ask too."""

from ctypes.util import find_library


def has_pango() -> bool:
    """Whether WeasyPrint will find its text library. Importing it to see takes seconds."""
    return find_library("pangoft2-1.0") is not None
