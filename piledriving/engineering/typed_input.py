"""Numbers and dates as inspectors write them. Each parser raises ValueError with the cause."""

import datetime as dt
import re
from contextlib import suppress

_VULGAR = {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8"}
_MARKS = {"′": "'", "’": "'", "‘": "'", "″": '"', "”": '"', "“": '"', "−": "-", "–": "-"}
_PLAIN = str.maketrans(_VULGAR | _MARKS | {"⅞": " 7/8", "⁄": "/"})

_DECIMAL = re.compile(r"(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+", re.ASCII)
_FRACTION = re.compile(r"(?:(\d+)(?: ?- ?| ))?(\d+) ?/ ?(\d+)", re.ASCII)
_FEET_INCHES = re.compile(r"([^'a-z\"]+?) ?(?:'|ft\.?|feet) ?-? ?(?:([^'a-z\"]+?) ?(?:\"|in\.?)?)?")
_LONGEST = 40

_SPELLINGS = {
    "ft": r"'|ft\.?|feet|foot",
    "in": r'"|in\.?|inch|inches',
    "m": r"m|metres?|meters?",
    "mm": r"mm",
    "lb": r"#|lbs?\.?|pounds?",
    "kg": r"kg",
    "ft-lb": r"ft\.?[- ]?lbs?\.?",
    "N·m": r"n[-·. ]?m|j",
    "tons": r"t|tons?",
    "kips": r"k|kips?",
    "kN": r"kn",
    "min": r"min\.?|minutes?",
    "%": r"%",
}
_SUFFIXES = {unit: re.compile(rf"(.*?[\d.]) ?(?:{words})") for unit, words in _SPELLINGS.items()}
_CONVERSIONS = {("in", "ft"): 1 / 12, ("ft", "in"): 12.0, ("mm", "m"): 0.001, ("m", "mm"): 1000.0}


def _clean(text: str) -> str:
    cleaned = " ".join(text.translate(_PLAIN).lower().replace("''", '"').split())
    if len(cleaned) > _LONGEST:
        raise ValueError("That is too long to be a number or a date.")
    return cleaned


def _magnitude(text: str, typed: str) -> float:
    text = text.strip()
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", ""))
    if match := _FRACTION.fullmatch(text):
        whole, above, below = (int(part or 0) for part in match.groups())
        if below == 0:
            raise ValueError(f"“{typed}” divides by zero.")
        if above >= below:
            raise ValueError(f"“{typed}” is unclear. Leave a space after the whole number: 1 1/2.")
        return whole + above / below
    if re.fullmatch(r"\d*,\d+", text):
        raise ValueError(
            f"“{typed}” is unclear. Use a point for decimals: {text.replace(',', '.')}"
        )
    raise ValueError(f"“{typed}” is not a number.")


def parse_number(text: str, unit: str = "") -> float:
    """A decimal or fraction, in `unit`. A unit of the other system is refused, not converted.

    >>> [parse_number(typed) for typed in ("3/4", "1 1/2", "4,850", ".362", " -5 ")]
    [0.75, 1.5, 4850.0, 0.362, -5.0]
    >>> parse_number("42'-6\\"", "ft"), parse_number("6 in", "ft")
    (42.5, 0.5)
    """
    typed, cleaned = text.strip(), _clean(text)
    sign = -1 if cleaned.startswith("-") else 1
    cleaned = cleaned[1:].strip() if cleaned[:1] in ("+", "-") else cleaned
    for written, pattern in _SUFFIXES.items():
        if (match := pattern.fullmatch(cleaned)) and not re.search("['a-z]", match[1]):
            return sign * _convert(_magnitude(match[1], typed), written, unit, typed) + 0.0
    if (match := _FEET_INCHES.fullmatch(cleaned)) and match[2]:
        inches = _magnitude(match[2], typed)
        if inches >= 12:
            raise ValueError(f"“{typed}” has 12 or more inches after the feet.")
        return sign * _convert(_magnitude(match[1], typed) + inches / 12, "ft", unit, typed)
    return sign * _magnitude(cleaned, typed) + 0.0


def _convert(value: float, written: str, unit: str, typed: str) -> float:
    if written != unit and (written, unit) not in _CONVERSIONS:
        wanted = f"This is measured in {unit}" if unit else "This takes a plain number"
        raise ValueError(f"“{typed}” is in {written}. {wanted}.")
    return round(value * _CONVERSIONS.get((written, unit), 1.0), 6)


def parse_last_blows(text: str, unit: str, counts: tuple[int, ...]) -> tuple[float, int] | None:
    """(penetration, blows) if `text` is a penetration over one of `counts` blows.

    >>> parse_last_blows('3/4"/10', "in", (10, 20)), parse_last_blows("11/2", "in", (10, 20))
    ((0.75, 10), None)
    """
    match = re.fullmatch(r"(.+?) ?(?:/|\bin\b|\bper\b) ?(\d+)(?: blows)?", _clean(text))
    if match is None or int(match[2]) not in counts:
        return None
    return parse_number(match[1], unit), int(match[2])


def parse_batter(text: str) -> float:
    """The n of 1:n.

    >>> parse_batter("1:4"), parse_batter("3 in 12"), parse_batter("4"), parse_batter("4V:1H")
    (4.0, 4.0, 4.0, 4.0)
    """
    typed = text.strip()
    parts = re.split(r" ?(?::|/|\bin\b|\bto\b|\bon\b) ?", _clean(text))
    if len(parts) == 1:
        return parse_number(text)
    if len(parts) != 2:
        raise ValueError(f"“{typed}” is not a batter. Write it as 1:4.")
    # No pile leans past 45 degrees, so the larger figure is the one that runs down.
    across, down = sorted(_magnitude(part.rstrip('hv"'), typed) for part in parts)
    if across == 0:
        raise ValueError("Leave the batter blank for a vertical pile.")
    return round(down / across, 6)


_DATE_FORMATS = ("%Y-%m-%d", "%m-%d-%y", "%m-%d-%Y", "%b-%d-%Y", "%B-%d-%Y", "%d-%b-%Y", "%d-%b-%y")


def parse_date(text: str, *, today: dt.date | None = None) -> dt.date:
    """A US or ISO date. Two-digit years run from 1969 to 2068.

    Given `today`, the year may be left out, and is the latest that is not in the future.

    >>> parse_date("5/24/06") == parse_date("2006-05-24") == parse_date("May 24, 2006")
    True
    >>> parse_date("12/30", today=dt.date(2027, 1, 2))
    datetime.date(2026, 12, 30)
    """
    cleaned = re.sub(r"[ ,./-]+", "-", _clean(text))
    # Not 5.24, which is likelier a number typed in the wrong box.
    if today and re.fullmatch(r"\d\d?[/-]\d\d?|[a-z]+\.? \d\d?", _clean(text), re.IGNORECASE):
        for year in (today.year, today.year - 1):
            with suppress(ValueError):
                if (day := parse_date(f"{cleaned}-{year}")) <= today:
                    return day
    for pattern in _DATE_FORMATS:
        try:
            parsed = dt.datetime.strptime(cleaned, pattern).date()  # noqa: DTZ007
        except ValueError:
            continue
        if 1900 <= parsed.year <= 2200:
            return parsed
    raise ValueError(f"“{text.strip()}” is not a date. Write month/day/year, as in 5/24/06.")


def parse_time(text: str) -> dt.time:
    """A clock time, on the 12 or 24 hour clock.

    >>> parse_time("12:58 pm"), parse_time("0730")
    (datetime.time(12, 58), datetime.time(7, 30))
    """
    cleaned = _clean(text).replace(" ", "").replace(".", "").upper()
    for pattern in ("%H:%M", "%H:%M:%S", "%I:%M%p", "%I%p", "%H%M"):
        if pattern == "%H%M" and len(cleaned) != 4:
            break
        try:
            return dt.datetime.strptime(cleaned, pattern).time()  # noqa: DTZ007
        except ValueError:
            continue
    raise ValueError(f"“{text.strip()}” is not a time. Write it as 1:30 pm or 13:30.")
