"""What an Excel number format shows: 18 under 0" in" is 18 in, and 1.1 under 0.00 is 1.10."""

import re
from dataclasses import dataclass
from functools import lru_cache

from .grid import Formatted, as_shown

_TOKEN = re.compile(r'"([^"]*)"?|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(general|.)', re.I)
_NO_FORMAT = "general"
_DIGITS = re.compile(r"general|[0#?]", re.IGNORECASE)
_PART_OF_NUMBER = re.compile(r"general|[0#?.,]", re.IGNORECASE)
_LONGEST = 255


@dataclass(frozen=True)
class _Format:
    before: str
    digits: tuple[tuple[str, bool], ...]
    """From the first placeholder to the last: (text, whether it is printed as it stands)."""
    after: str
    scale: float


def formatted(number: float, code: str) -> float:
    """Return the number, as a Formatted one if its format adds words or padding."""
    number = as_shown(number)
    found = _parsed(code[:_LONGEST])
    if found is None or not abs(number) < 1e15:
        return number
    value = as_shown(number * found.scale)
    plain = f"{value:.15g}"
    pattern = "".join(text for text, literal in found.digits if not literal)
    if "/" in pattern or not re.fullmatch(r"[0#?,]*(?:\.[0#?]*)?", pattern):
        shown = exact = plain
    elif "." not in pattern and any(literal for _, literal in found.digits):
        shown = exact = _interleaved(value, found.digits) if value.is_integer() else plain
    else:
        whole, _, decimals = pattern.replace(",", "").partition(".")
        head, _, tail = plain.partition(".")
        tail = tail.ljust(decimals.count("0"), "0")
        shown, exact = f"{head.zfill(whole.count('0'))}.{tail}".rstrip("."), plain
    shown, exact = (f"{found.before}{x}{found.after}".strip() for x in (shown, exact))
    return number if shown == f"{number:.15g}" else Formatted(number, shown, exact)


@lru_cache(maxsize=1024)
def _parsed(code: str) -> _Format | None:
    tokens: list[tuple[str, bool]] = []
    for quoted, escaped, currency, bare in _TOKEN.findall(code):
        if bare == ";":  # The later sections are for negatives, zeros and text.
            break
        if text := quoted or escaped or currency or bare:
            tokens.append((text, not (bare and _PART_OF_NUMBER.fullmatch(bare))))
    places = [at for at, (x, literal) in enumerate(tokens) if not literal and _DIGITS.match(x)]
    if not places or code.lower() == _NO_FORMAT:
        return None
    first, last = places[0], places[-1] + 1
    first -= tokens[first - 1 : first] == [(".", False)]
    digits, rest = tokens[first:last], tokens[last:]
    text = "".join(x for x, _ in digits)
    if "/" in text or re.search(r"e[-+]", text, re.IGNORECASE):  # A fraction or an exponent.
        digits = [("/", False)]
    elif re.search(r"\?/\d+", code):  # # ?/8
        digits, rest = [("/", False)], _after_denominator(rest)
    percent = "%" in re.sub(r'"[^"]*"|\\.', "", code.partition(";")[0])
    scale = 100 if percent else 0.001 ** rest.count((",", False))
    before, after = (
        "".join(x for x, literal in part if literal) for part in (tokens[:first], rest)
    )
    return _Format(before.lstrip(" +"), tuple(digits), after.rstrip(), scale)


def _after_denominator(tokens: list[tuple[str, bool]]) -> list[tuple[str, bool]]:
    while tokens and (tokens[0][0] == "/" or tokens[0][0].isdecimal()):
        tokens = tokens[1:]
    return tokens


def _interleaved(value: float, digits: tuple[tuple[str, bool], ...]) -> str:
    """Fill the placeholders from the right: 6006 under 0"'-"00 is 60'-06."""
    left, shown = f"{abs(value):.0f}", ""
    for at, (text, literal) in reversed(list(enumerate(digits))):
        if literal:
            shown = text + shown
        elif text != ",":
            taken, left = (left, "") if at == 0 else (left[-1:], left[:-1])
            shown = (taken or text.strip("#?")) + shown
    return "-" * (value < 0) + shown
