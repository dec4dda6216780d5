"""What a heading means. A heading is a bag of words, so it may be split over several rows."""

import re
import unicodedata
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise

from ..measures import UNITS, Unit, unit_spelt
from .fields import FIELDS, GROUP_KEYS, UNUSED, Field, Part

LONGEST = 200

_PHRASES = [
    (re.compile(pattern), words)
    for pattern, words in (
        # These figures are a number of blows or a distance, and not a footnote's mark.
        (r"^((?:final |avg\.? )?(?:set|pen\w*\.?)(?: ?\([a-z.]+\))?) ?\((5|10|20|25)\)$", r"\1 \2"),
        (r"^(blows|blow count) ?\((6|12|25|250|300)\)$", r"\1 \2"),
        (r"\bblow ?(?:counts?|cnt|ct)\b|\bblc\b", " blow count "),
        (r"\b(?:bgs|b\.g\.s|below (?:ground|grade)(?: surface)?)\b", " belowground "),
        (r"\(\s*\d{1,2}\s*\)|^\d{1,2}[.)]\s|\b0\.0+(?=\s*[a-z])|\((?:s|count|ea\.?|each)\)$", " "),
        (r"\(?\b(?:mm?/dd?/y(?:y|yyy)?|h:v|1 ?: ?[nx]|y/n|yyyy-mm-dd|hh:mm)\b\)?", " "),
        (r"[(\[]\s*in\.?\s*[)\]]|\"|''|”", " inches "),
        (r"(?<![a-z])['’]", " ft "),
        (r"\(\s*t\s*\)|, t$", " tons "),
        (r"(?<=\s)\(#\)$", " lb "),
        (r"\b1/4\s*m\b", " 0.25 m "),
        (r"\bmn\s?/?\s?dot\b", " mndot "),
        (r"\bcut[-\s]*offs?\b|\bc[./]o\b", " cutoff "),
        (r"\bre-?\s?(?:tap|drive|strike)s?\b", " redrive "),
        (r"\bb\.?p\.?f\b", " blows per ft "),
        (r"\bb\.?p\.?i\b", " blows per inch "),
        (r"\bb ?/ ?(?=[\d.]* ?(?:ft|in|c?m|mm)\b)", " blows per "),
        (r"\b(?:quarter[- ]met(?:er|re))\b", " 0.25 m "),
        (r"\bhalf[- ](?:foot|ft)\b", " 0.5 ft "),
        (r"\bbpm\b|(?:\bper\s|/)\s*min(?:ute)?\b", " blows perminute "),
        (r"\b(?:ft|foot)[-.·\s]*(?:lb[sf]?|pounds?)\b|\blbf?[-.·\s]ft\b", " ftlb "),
        (
            r"\bx?\s?1,?000\s+ftlb\b|\b(?:ft|foot)[-.·\s]*kips?\b|\b(?:kips?|k)[-.·\s]ft\b",
            " kipft ",
        ),
        (r"\b(?:ft|foot)[-.·\s]*tons?\b", " ftton "),
        (r"\b(k?n)[-.·*\s]m\b", r" \1m "),
        (r"\bl\.\s?f\b|\blin(?:ear)?\.?\s?f(?:ee)?t\b", " ft "),
        (r"\b(?:end of (?:initial )?driv(?:e|ing)|eoi?d)\b(?!\s+time)", " final "),
        (r"#", " number "),
        (r"/", " per "),
    )
]
_SYNONYMS = {
    word: words.split()[0]
    for words in (
        "number no num nbr nr nos numbers",
        "pile piles piling",
        "penetration pen penet penetr pene",
        "stroke rise drop fall strokes stk",
        "blow blows bl blws blw bls blo",
        "cumulative cum cumul accumulated accum running",
        "depth dep dpth",
        "average avg ave av mean",
        "length len lgth lngth lengths",
        "elevation elev el",
        "weight wt wgt mass",
        "bearing resistance capacity brg resist",
        "remarks remark note notes comment comments",
        "authorized auth authorised",
        "driving drvg drive",
        "extension extensions ext",
        "splice splices",
        "weld welds",
        "height ht",
        "distance dist",
        "plan planned",
        "required req reqd",
        "maximum max",
        "computed calculated calc",
        "leads lead",
    )
    for word in words.split()
}
_FILLER = frozenset({"of", "the", "at", "or", "and", "in", "per", "for", "on", "average"})
_OPTIONAL = frozenset({
    "pile", "final", "initial", "original", "actual", "measured", "observed", "recorded", "field",
    "driven", "driving", "value", "values", "data", "details", "reading", "readings", "computed",
    "units",
})  # fmt: skip
_GROUPS = {"redrive": Part.REDRIVE, "extension": Part.EXTENSION}
_QUALIFIERS = frozenset({
    "required", "design", "plan", "minimum", "maximum", "total", "cumulative", "rated", "previous",
    "estimated", "mndot", "state", "analyzer", "pda", "ground", "splice", "belowground", *_GROUPS,
})  # fmt: skip
_HINTS = {
    "stroke": "stroke", "set": "set", "penetration": "set", "blow": "set", "length": "length",
    "cutoff": "cutoff", "depth": "depth", "energy": "energy", "batter": "batter", "date": "date",
    "slope": "batter", "inclination": "batter",
    "weight": "weight", "bounce": "bounce", "bearing": "reported_bearing",
    "redrive": "redrive", "extension": "extension",
}  # fmt: skip
_RESISTANCE = frozenset({"bearing", "blow", "driving", "penetration"})
_NAMES_FOR_A_COUNT = _RESISTANCE | {"set", "count", "rate", "number", "last", "n", "s"}
_FEET_AND_INCHES = re.compile(
    r"\bf(?:ee)?t\.?[- ]+(?:& |and )?in(?:ches)?\b(?! leads)", re.IGNORECASE
)
_SERIALS = ({"number"}, {"id"}, {"mark"})


class Count(StrEnum):
    """The values are headings."""

    RUNNING = "Running blow count"
    SINCE_ABOVE = "Blows since the row above"


_COUNTS = {
    frozenset(words.split()): count
    for count, bags in {
        Count.RUNNING: "cumulative blow, cumulative blow count, cumulative blow total",
        Count.SINCE_ABOVE: "blow since row above, blow increment, blow interval, blow row",
    }.items()
    for words in bags.split(",")
}


@dataclass(frozen=True)
class Meaning:
    field: Field | None = None
    unit: Unit | None = None
    part: Part | None = None
    index: int = 1
    """Which redrive or extension."""
    per: float | None = None
    """The blows are counted over this many of `unit`."""
    over: int | None = None
    """The penetration is measured over this many blows."""
    words: frozenset[str] = frozenset()
    feet_and_inches: bool = False
    unused: bool = False
    """Understood, but a pile has no place for it."""
    count: Count | None = None
    """How a log's blows are counted, where that is not over a fixed distance."""

    @property
    def key(self) -> str:
        return self.field.key if self.field else ""

    @property
    def known(self) -> bool:
        return self.field is not None or self.unused

    @property
    def is_serial(self) -> bool:
        """A bare "No.", which may only count the rows."""
        return self.words in _SERIALS

    @property
    def label(self) -> str:
        """A heading with this meaning, less its unit."""
        if self.field is None:
            return ""
        label = self.count.value if self.count else self.field.label
        if self.per and self.unit:
            label = f"Blows per {self.per:g} {self.unit.name}".replace("per 1 ", "per ")
        elif self.over:
            label = f"Penetration in {self.over} blows"
        if self.part is None or (self.part is self.field.part and self.index == 1):
            return label
        index = "" if self.index == 1 else f" {self.index}"
        return f"{self.part.label.capitalize()}{index}: {label[0].lower()}{label[1:]}"

    def as_field(self, key: str | None) -> "Meaning":
        return replace(self, field=FIELDS[key] if key else None, unused=key is None)


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKC", text[:LONGEST].replace("″", '"').replace("′", "'"))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", text).lower().strip()
    for pattern, words in _PHRASES:
        text = pattern.sub(words, text)
    return tuple(_SYNONYMS.get(x, x) for x in re.findall(r"\d*[.,]?\d+|[^\W\d_]+", text))


def _take_units(words: tuple[str, ...]) -> tuple[list[str], set[Unit]]:
    rest, units = [], set()
    for word, after in zip(words, (*words[1:], ""), strict=False):
        unit = unit_spelt(word)
        # "Length in leads" and "Bearing in tons" are not in inches.
        if word == "in" and after not in ("", "per", "last", "blow"):
            unit = None
        if word == "min" and after:
            word, unit = "minimum", None
        if unit:
            units.add(unit)
        else:
            rest.append(word)
    return rest, units


def _bag(words: list[str]) -> frozenset[str]:
    bag = frozenset(words) - _FILLER
    return bag - {"ram", "hammer", "height", "length"} if "stroke" in bag else bag


def _bags(headings: str) -> list[frozenset[str]]:
    return [_bag(_take_units(words_of(each))[0]) for each in headings.split(",") if each]


_KNOWN: dict[frozenset[str], Field | None] = {
    **dict.fromkeys(_bags(UNUSED)),
    **{bag: field for field in FIELDS.values() for bag in _bags(f"{field.label},{field.aliases}")},
    **{frozenset(bag): FIELDS["number"] for bag in _SERIALS},
    frozenset({"blow"}): FIELDS["blows"],
}
_VOCABULARY = frozenset().union(*_KNOWN, *_COUNTS, _FILLER, _OPTIONAL, _GROUPS, {"ram", "height"})


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    if "_" in heading and heading in FIELDS and heading != "pile_type":
        return Meaning(FIELDS[heading], part=FIELDS[heading].part)
    if mixed := _FEET_AND_INCHES.search(heading[:LONGEST]):
        in_feet = meaning_of(f"{heading[: mixed.start()]} ft {heading[mixed.end() : LONGEST]}")
        return replace(in_feet, feet_and_inches=True)
    all_words = words_of(heading)
    words, units = _take_units(all_words)
    unit = next(iter(units)) if len(units) == 1 else None
    meaning = Meaning(unit=unit, words=_bag(words))
    if len(units) > 1:
        return meaning
    if meaning.words in _COUNTS and not unit:
        return replace(meaning, field=FIELDS["blows"], count=_COUNTS[meaning.words])
    if meaning.words not in _KNOWN:
        words, meaning = _take_group(words, meaning)
    figures = [float(word.replace(",", ".")) for word in words if word[-1].isdecimal()]
    bag = _bag(words)
    if len(figures) == 1 and figures[0] > 0 and bag not in _KNOWN:
        bag = _bag([word for word in words if not word[-1].isdecimal()])
    else:
        figures = []
    if not bag - {"pile", "length"} and meaning.part is Part.EXTENSION:
        bag = frozenset({"added"})
    # "Per foot" stands under "Blows", and "Driving resistance (blows/ft)" is a count.
    if "per" in words and unit and (not bag or {"bearing", "blow"} <= bag <= _RESISTANCE):
        bag = frozenset({"blow"})
    # So is "Set (blows/25 mm)", whatever its first word says.
    if _counts_blows(all_words) and bag - _OPTIONAL <= _NAMES_FOR_A_COUNT:
        bag = frozenset({"blow"})
    if bag == {"time"} and unit:
        bag = frozenset({"driving", "time"})
    tries = (bag, bag - (_OPTIONAL - {"pile", "driven"}), bag - {"pile"}, bag - _OPTIONAL)
    found = next((each for each in tries if each in _KNOWN), None)
    if found is None:
        return meaning
    field = _KNOWN[found]
    if field is None:
        return replace(meaning, unused=True)
    meaning = replace(meaning, field=field, part=meaning.part or field.part)
    return _refined(meaning, all_words, figures[0] if figures else None)


def _distance_after(words: tuple[str, ...], *starts: str) -> bool:
    """Whether one of `starts` is followed by a distance, such as "ft" or "25 mm"."""
    for at, word in enumerate(words):
        after = [x for x in words[at + 1 : at + 4] if x != "last" and not x[-1].isdecimal()]
        if word in starts and after and (unit := unit_spelt(after[0])):
            return unit.dimension == "length"
    return False


def _counts_blows(words: tuple[str, ...]) -> bool:
    """Whether blows come first, and then the distance that they are counted over."""
    after = words[words.index("blow") :] if "blow" in words else ()
    return _distance_after(after, "per", "for", "over")


def _take_group(words: list[str], meaning: Meaning) -> tuple[list[str], Meaning]:
    named = {word for word in words if word in _GROUPS}
    if len(named) != 1:
        return words, meaning
    (name,) = named
    at, index = words.index(name), 1
    if words[at + 1 : at + 2] and re.fullmatch("[1-9]", words[at + 1]):
        index, words = int(words[at + 1]), words[: at + 1] + words[at + 2 :]
    rest = [word for word in words if word not in (name, "after")]
    return rest, replace(meaning, part=_GROUPS[name], index=index)


def _refined(meaning: Meaning, words: tuple[str, ...], figure: float | None) -> Meaning:
    """Settle the headings that mix blows and distances."""
    key, unit, pairs = meaning.key, meaning.unit, list(pairwise(words))
    if meaning.part in GROUP_KEYS and key not in GROUP_KEYS[meaning.part]:
        if key == "remarks":
            return meaning.as_field("note")
        return replace(meaning, part=None) if key == "number" else replace(meaning, field=None)
    counted = next((b for a, b in pairs if a[-1].isdecimal()), "")
    if key == "blows" and unit and unit.dimension == "length":
        if "blow" in words and words.index("blow") > 0 and unit_spelt(words[0]):
            return _refined(meaning.as_field("set"), words, figure)  # "Inches per blow"
        if figure and counted == "blow" and {"last", "for", "per", "in"} & set(words):
            if _counts_blows(words):
                return replace(meaning, field=None)
            return _refined(meaning.as_field("penetration"), words, figure)  # "Last 10 blows (in)"
        if figure and unit_spelt(counted) is not unit:  # "Pile 5 blows/ft"
            return replace(meaning, field=None)
        over = {"per", "for", "over"} & set(words)
        if unit is not UNITS["ft"] and not over and (not figure or "last" in words):
            return replace(meaning, field=None)
        return replace(meaning, per=figure or 1.0)
    if key == "blows" and "last" in words and not unit:  # "Blows (last 10)"
        return meaning if words[0] == "blow" or not figure else replace(meaning, field=None)
    if key in ("set", "penetration"):
        if ("per", "blow") in pairs:
            return (
                replace(meaning, field=None)
                if figure and "last" not in words
                else meaning.as_field("set")
            )
        # "Set per foot" may be a count, and "Set (blows)" is one over an unknown distance.
        in_mm = words[-2:] == ("per", "mm")
        if _distance_after(words, "per") and not in_mm:
            return replace(meaning, field=None)
        if "blow" in words and not (figure or unit or {"last", "average"} & set(words)):
            return replace(meaning, field=None)
        if figure and counted != "blow" and not (words[-1][-1].isdecimal() or "last" in words):
            return replace(meaning, field=None)
        if "average" in words and any(a == "per" and b[-1].isdecimal() for a, b in pairs):
            return replace(meaning, field=None)
        if "average" in words:
            return meaning.as_field("set")
        if figure and figure.is_integer() and {"blow", "per", "last"} & set(words):
            return replace(meaning.as_field("penetration"), over=int(figure))
    if key == "driving_minutes" and "time" not in words and unit is not UNITS["min"]:
        return replace(meaning, field=None)
    return replace(meaning, field=None) if figure else meaning


def group_of(text: str) -> tuple[Part, int] | None:
    """What a cell such as "RETAP (3)" or "Pile extensions" says of the columns under it."""
    words, meaning = _take_group(list(words_of(text)), Meaning())
    if meaning.part is None or _bag(words) - _OPTIONAL:
        return None
    return meaning.part, meaning.index


def is_heading(text: str) -> bool:
    """Made of nothing but the words and units that headings use."""
    words, units = _take_units(words_of(text))
    letters = {word for word in words if not word[-1].isdecimal()}
    return bool(letters or units) and letters <= _VOCABULARY


def qualifies(text: str) -> bool:
    """Whether these words, above a heading, could change what it means."""
    words, units = _take_units(words_of(text))
    return is_heading(text) and bool(units or _QUALIFIERS.intersection(words))


def hints_of(heading: str) -> set[str]:
    """What a heading that was not understood may be about, misspelled or not."""
    close = (get_close_matches(word, _HINTS, 1, 0.8) for word in words_of(heading))
    return {_HINTS[match] for matches in close for match in matches}
