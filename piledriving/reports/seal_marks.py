"""The marks by which a sealed PDF is still recognized after it has been changed.

Anyone may upload a file to be verified, so marks are found by pattern and no PDF is parsed.
"""

import re
import secrets
from itertools import islice

# Crockford's alphabet, which has no letters that read as digits.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_MISREAD = str.maketrans("OIL", "011")
_HALF = 5
_FIELD = re.compile(rb"Seal([0-9A-Z]{10})")
_FILE_ID = re.compile(rb"/ID\s{0,9}\[\s{0,9}(?:<([0-9A-Fa-f]{16,128})>|\((\w{8,64})\))")
_MOST_MARKS = 20


def new_code() -> str:
    """50 random bits: short enough to type, and too many to guess."""
    return tidy_code("".join(secrets.choice(_ALPHABET) for _ in range(2 * _HALF)))


def tidy_code(typed: str) -> str:
    """A code as it is printed, however it was typed."""
    letters = re.sub(r"[^0-9A-Z]", "", typed.upper()).translate(_MISREAD)
    return f"{letters[:_HALF]}-{letters[_HALF:]}"


def field_name(code: str) -> str:
    return f"Seal{code.replace('-', '')}"


def codes_in(pdf: bytes) -> list[str]:
    return [tidy_code(found[1].decode()) for found in islice(_FIELD.finditer(pdf), _MOST_MARKS)]


def file_ids_in(pdf: bytes) -> list[str]:
    """The permanent half of each /ID, in hexadecimal. Editors keep it when they save."""
    return [
        found[1].decode().lower() if found[1] else found[2].hex()
        for found in islice(_FILE_ID.finditer(pdf), _MOST_MARKS)
    ]
