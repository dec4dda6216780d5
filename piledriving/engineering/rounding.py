"""Rounding as it is done on paper, and numbers as the forms print them."""

import math

# Binary floats land a hair under a true half (48.25 may be 48.2499999999), so nudge them over.
NUDGE = 1e-7


def half_up(value: float, places: int = 0) -> float:
    """Round to `places` decimals, with halves going away from zero.

    >>> half_up(48.25, 1), half_up(2.5), half_up(1.005, 2)
    (48.3, 3.0, 1.01)
    """
    scale = 10.0**places
    return math.copysign(math.floor(abs(value) * scale + 0.5 + NUDGE), value) / scale + 0.0


def round_up(value: float, places: int = 0) -> float:
    """The least printed figure that is not under `value`."""
    scale = 10.0**places
    return math.ceil(value * scale - NUDGE) / scale + 0.0


def round_down(value: float, places: int = 0) -> float:
    """The greatest printed figure that is not over `value`."""
    scale = 10.0**places
    return math.floor(value * scale + NUDGE) / scale + 0.0


def tidy(value: float) -> float:
    """Drop the binary noise from a sum of typed decimals.

    >>> tidy(42 - 7.4 - 30)
    4.6
    """
    return half_up(value, 6)


def fixed(value: float | None, places: int) -> str:
    """Exactly `places` decimals, with thousands separated. A blank stays blank."""
    return "" if value is None else f"{half_up(value, places):,.{places}f}"


def plain(value: float | None, at_least: int = 0, at_most: int = 3) -> str:
    """As many decimals as the figure has, within limits. A blank stays blank.

    >>> plain(42.0), plain(42.0, at_least=1), plain(4850), plain(0.3625)
    ('42', '42.0', '4,850', '0.363')
    """
    if value is None:
        return ""
    shown = half_up(value, at_most)
    places = next(p for p in range(at_least, at_most + 1) if half_up(shown, p) == shown)
    return fixed(shown, places)
