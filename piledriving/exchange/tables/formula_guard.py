"""Keep a spreadsheet from running a user's text, in a way that can be undone."""

import re

# A leading comma or semicolon is guarded too: after a quotation mark it reads as a ditto.
_RISKY = re.compile("'*[-=+@,;|＝＋－＠]")


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
