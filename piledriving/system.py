"""What the operating system must provide. Needs no Django, so scripts/setup can ask too."""

import os
from ctypes.util import find_library


def has_pango() -> bool:
    """Whether WeasyPrint will find its text library. Importing it to see takes seconds."""
    return find_library("pangoft2-1.0") is not None


def usable_cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
