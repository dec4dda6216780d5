"""The piles and foundations that a sheet's name or a title line speaks of."""

import re

_NUMBER = r"(?:[a-z]{1,3}[-.]?)?\d+(?:[-.]\d+)*[a-z]?"
_NOT_A_SIZE = (
    r"(?![\w/]|[.,]\d| ?(?:x ?\d|['\"%]|(?:ft|feet|in|inch|m|mm|tons?|kips|kn|lbs?|lf)\b))"
)
_MARK = r"(?:\s*(?:no\b\.?|number|id|mark)?[\s:#_-]*)"
_PILE = re.compile(
    rf"(?<![a-z])(test[\s_]*)?pile{_MARK}(?!hp|cip)({_NUMBER}){_NOT_A_SIZE}", re.IGNORECASE
)
_SHORT = re.compile(r"(?:(?:t?p|t|no|#)[-. ]*\d+(?:[-.]\d+)*[a-z]?)", re.IGNORECASE)
_LABEL = re.compile(rf"(?:test )?pile{_MARK}\.?", re.IGNORECASE)
_FOUNDATION = re.compile(
    r"\b(?:(?:pier|bent|abut(?:ment)?|footing|wall)\W*(?:no\W*)?(?:\d+[a-z]?|[a-z])\b"
    r"|(?:north|south|east|west|[nsew])\W+abut(?:ment)?\b)",
    re.IGNORECASE,
)
_SPELLED = {"abutment": "abut", "north": "n", "south": "s", "east": "e", "west": "w"}


def pile_in(text: str) -> tuple[str, str] | None:
    """Return the pile that a text such as "Pile 5 blows" names, and the text without it."""
    found = _PILE.search(text[:200])
    if found is None:
        return None
    number = f"T-{found[2]}" if found[1] and found[2][0].isdecimal() else found[2]
    return number, f"{text[: found.start()]} {text[found.end() :]}".strip(" :-,")


def is_pile_label(text: str) -> bool:
    """Whether this is "Pile No.:" or the like, with the number left for the next cell."""
    return bool(_LABEL.fullmatch(text[:40]))


def is_short_name(text: str) -> bool:
    """Whether this is "P3", "TP-1" or the like."""
    return bool(_SHORT.fullmatch(text[:40]))


def is_pile_number(text: str) -> bool:
    return bool(re.fullmatch(rf"#?{_NUMBER}", text[:40], re.IGNORECASE))


def pile_of_sheet(name: str) -> str | None:
    """Return the pile that a sheet is named for. "Page 3" and "Sheet3" name none."""
    if named := pile_in(name):
        return named[0]
    name = re.sub(r"(?i)\s*\(\d+\)$|[\s_-]*\blog\b[\s_-]*", "", name)
    return name if is_short_name(name) or re.fullmatch(r"\d{1,3}[A-Za-z]?", name) else None


def pile_key(number: str) -> str:
    """Return what "P-07" and "7" share, and "TP1" and "T-1"."""
    plain = re.sub(r"^(?:pile|no|p|#)[-. ]*(?=\d)", "", number.strip().casefold())
    plain = re.sub(r"^(?:test pile|tp|t)[-. ]*(?=\d)", "t", plain)
    return re.sub(r"^(t?)0+(?=\d)", r"\1", plain)


def _words(text: str) -> str:
    words = (_SPELLED.get(x, x) for x in re.findall(r"\d+[a-z]?\b|\d+|[^\W\d_]+", text.casefold()))
    return f" {' '.join(word for word in words if word != 'no')} "


def names_foundation(text: str, name: str) -> bool:
    return bool(name.strip()) and _words(name) in _words(text)


def other_foundation(text: str, name: str) -> str | None:
    """Return the pier or abutment that a text names, unless it is the one called `name`."""
    found = _FOUNDATION.search(text[:200])
    if not found or names_foundation(text, name) or names_foundation(name, found[0]):
        return None
    return found[0]
