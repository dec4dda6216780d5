"""Keeping typed text within the bundled fonts. A missing glyph prints a box, and breaks PDF/A."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from ..paths import STATIC

MAIN_FONT = STATIC / "vendor/liberation/LiberationSans-Regular.ttf"
FALLBACK_FONTS = (
    STATIC / "vendor/unifont/unifont.otf",
    STATIC / "vendor/unifont/unifont_upper.otf",
)

_UNUSUAL = re.compile(r"[^\t\n\r -~\xa0-\xff]")
# Variation selectors and skin tones, which only restyle the character before them.
_MODIFIER = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef\U0001f3fb-\U0001f3ff]")


def printable(html: str) -> str:
    """`html` less invisible controls, with a code such as [U+E000] for what no font can draw."""
    return _UNUSUAL.sub(lambda found: _printed(found[0]), html)


def needs_fallback(html: str) -> bool:
    """Whether `html` has a character that the main font lacks."""
    return any(ord(each) not in _drawn_by(MAIN_FONT) for each in set(_UNUSUAL.findall(html)))


def _printed(character: str) -> str:
    category, code = unicodedata.category(character), ord(character)
    if character.isspace() and (category != "Zs" or code not in _drawn_by(MAIN_FONT)):
        return " "
    if category in {"Cc", "Cf"} or _MODIFIER.match(character):
        return ""
    # A private character means something else in each font.
    if category != "Co" and any(code in _drawn_by(font) for font in (MAIN_FONT, *FALLBACK_FONTS)):
        return character
    return f"[U+{code:04X}]"


@cache
def _drawn_by(font: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(font, lazy=True) as opened:
        # Numbers in place of glyph names, which take far longer to read.
        opened.setGlyphOrder([str(glyph) for glyph in range(opened["maxp"].numGlyphs)])
        return frozenset(opened.getBestCmap())
