"""Declaring a field of the record once, and reading the declaration.

Forms, the entry grid, field mode, spreadsheets, the history and the JSON Schema all take a
field's label, unit and help from here.

>>> from piledriving.engineering.readings import Reading
>>> from piledriving.engineering.units import Units
>>> stroke = facts_of(Reading)["stroke"]
>>> stroke.kind, stroke.label, stroke.unit(Units.METRIC.measures)
(<Kind.NUMBER: 'number'>, 'Stroke', 'mm')
"""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from enum import Enum, StrEnum
from functools import cache
from types import MappingProxyType, NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from .rounding import plain
from .units import Measures, Units


class Measure(Enum):
    """What a number measures. Each value is the pattern of its unit, filled in from Measures."""

    LENGTH = "{length}"
    STROKE = "{stroke}"
    SET = "{set}"
    """Inches or millimeters, for any small distance."""
    WEIGHT = "{weight}"
    ENERGY = "{energy}"
    BEARING = "{bearing}"
    UNIT_WEIGHT = "{weight}/{length}"
    BLOW_COUNT = "per {interval_name}"
    MINUTES = "min"
    HOURS = "hours"
    DAYS = "days"
    PERCENT = "%"
    DEGREES = "degrees"
    BATTER = ""
    """The n of 1:n."""

    def unit(self, measures: Measures) -> str:
        """Return the unit's name in one system."""
        return self.value.format_map(vars(measures))


class Topic(StrEnum):
    """A group of a pile's optional facts. The as-built page and field mode give each a form."""

    POSITION = "position"
    CONDITION = "condition"
    DRIVING = "driving"
    CUSHION = "cushion"

    @property
    def label(self) -> str:
        return {
            "position": "Position, lean and heave",
            "condition": "Condition and splices",
            "driving": "Driving conditions",
            "cushion": "New cushion",
        }[self]


@dataclass(frozen=True)
class About:
    """The declaration of a field: `Annotated[Positive | None, About("Stroke", Measure.STROKE)]`."""

    label: str
    """In sentence case, without the unit. For a list, the name of one of its rows."""
    measure: Measure | None = None
    _: KW_ONLY
    help: str = ""
    """Shown under the box, and in the JSON Schema."""
    column: str = ""
    """The heading that an exported spreadsheet gives it, where that is not the label."""
    headings: str = ""
    """Other headings that an import knows it by, separated by commas."""
    office: bool = False
    """Only the office sets this field of a pile: field mode neither offers nor overwrites it."""
    topic: Topic | None = None
    """Keeps a field of a pile off the common path, among the others on this topic."""


class Kind(StrEnum):
    NUMBER = "number"
    COUNT = "count"
    FLAG = "flag"
    TEXT = "text"
    DATE = "date"
    TIME = "time"
    CHOICE = "choice"
    PART = "part"
    """It has fields of its own."""


Part = type[BaseModel]
_KINDS: dict[Any, Kind] = {
    float: Kind.NUMBER,
    int: Kind.COUNT,
    bool: Kind.FLAG,
    dt.date: Kind.DATE,
    dt.time: Kind.TIME,
}
LONGEST_LINE = 200


@dataclass(frozen=True, kw_only=True)
class Fact(About):
    """A field's declaration, with what its type says about it."""

    name: str
    kind: Kind
    type: Any
    """Of one value: float, str, an enum, or the part's class."""
    many: bool
    required: bool
    default: Any
    limits: Mapping[str, float]
    """Of one value, under pydantic's names: gt, ge, le, max_length."""

    @property
    def heading(self) -> str:
        return self.column or self.label

    @property
    def part(self) -> Part | None:
        return self.type if self.kind is Kind.PART else None

    @property
    def signed(self) -> bool:
        return self.limits.get("gt", self.limits.get("ge", -1)) < 0

    @property
    def is_paragraph(self) -> bool:
        return self.kind is Kind.TEXT and self.limits.get("max_length", 0) > LONGEST_LINE

    @property
    def choices(self) -> list[tuple[str, str]]:
        """Return (value, label) for each choice."""
        members = self.type if self.kind is Kind.CHOICE else ()
        return [(each.value, getattr(each, "label", each.value)) for each in members]

    def unit(self, measures: Measures) -> str:
        return self.measure.unit(measures) if self.measure else ""

    def shown(self, value: Any, measures: Measures) -> str:
        """Return one value in words, with its unit. It may be JSON that an older release stored."""
        match value:
            case None:
                return ""
            case bool():
                return "yes" if value else "no"
            case int() | float():
                number = plain(value, at_most=7)
                if self.measure is Measure.BATTER:
                    return f"1:{number}"
                return f"{number} {self.unit(measures)}".strip()
            case str() if value.startswith("data:image/"):
                return "a picture"
            case dt.date():
                return f"{value:%m/%d/%Y}"
            case dt.time():
                return f"{value:%H:%M}"
        return dict(self.choices).get(str(value), str(value))


@cache
def facts_of(part: type[BaseModel]) -> Mapping[str, Fact]:
    """Return the fields of a part of the record by name, in the order of their declaration."""
    return MappingProxyType({name: _fact(name, x) for name, x in part.model_fields.items()})


def fact_for(part: type[BaseModel], key: str) -> Fact | None:
    """Return the field that JSON stores under `key`, or None if the part has no such field."""
    names = {field.alias: name for name, field in part.model_fields.items()}
    return facts_of(part).get(names.get(key, key))


def name_in_words(fact: Fact | None, key: str) -> str:
    """Return a field's label for the middle of a sentence. With no declaration, its key."""
    if fact is None:
        return key.replace("_", " ")
    return fact.label[0].lower() + fact.label[1:] if fact.label[1:2].islower() else fact.label


def value_in_words(fact: Fact | None, value: Any, measures: Measures) -> str:
    """Return a field's JSON value in words, be it one value, a part or a list."""
    if isinstance(value, list):
        return "; ".join(value_in_words(fact, each, measures) for each in value)
    if isinstance(value, dict):
        return part_in_words(fact.part if fact else None, value, measures)
    return (fact or _UNDECLARED).shown(value, measures)


def part_in_words(part: type[BaseModel] | None, data: Mapping[str, Any], measures: Measures) -> str:
    """Return a part's JSON as "depth 5 ft, blows 12"."""
    said = []
    # PostgreSQL keeps no order of keys.
    place = {name: index for index, name in enumerate(facts_of(part) if part else ())}
    for key in sorted(data, key=lambda each: (each != "depth", place.get(each, len(place)), each)):
        fact = fact_for(part, key) if part else None
        value = "" if data[key] is True else value_in_words(fact, data[key], measures)
        said.append(f"{name_in_words(fact, key)} {value}".strip())
    return ", ".join(said)


def parts_of(part: type[BaseModel]) -> Iterator[type[BaseModel]]:
    """Yield `part` and every part inside it. One that is held in two places comes twice."""
    yield part
    for fact in facts_of(part).values():
        if fact.part:
            yield from parts_of(fact.part)


def declaration(field: FieldInfo) -> About | None:
    return next((each for each in reversed(field.metadata) if isinstance(each, About)), None)


def _fact(name: str, field: FieldInfo) -> Fact:
    about = declaration(field) or About(name.replace("_", " ").capitalize())
    held, many, limits = _unwrapped(field.annotation, field.metadata)
    kind = _KINDS.get(held, Kind.TEXT)
    if isinstance(held, type) and issubclass(held, StrEnum | BaseModel):
        kind = Kind.CHOICE if issubclass(held, StrEnum) else Kind.PART
    return Fact(
        **vars(about),
        name=name,
        kind=kind,
        type=held,
        many=many,
        required=field.is_required(),
        default=None if field.is_required() else field.default,
        limits=limits,
    )


def _unwrapped(annotation: Any, metadata: list[Any]) -> tuple[Any, bool, dict[str, float]]:
    """Return the type of one value, whether the field is a list of them, and the value's limits."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _unwrapped(arguments[0], [*arguments[1:], *metadata])
    if origin in (Union, UnionType):
        return _unwrapped(next(each for each in arguments if each is not NoneType), metadata)
    if origin is tuple:
        held, _, limits = _unwrapped(arguments[0], [])
        return held, True, limits
    rules = [x for each in metadata for x in getattr(each, "metadata", [each])]
    names = ("gt", "ge", "le", "max_length")
    return annotation, False, {x: getattr(r, x) for r in rules for x in names if hasattr(r, x)}


_UNDECLARED = _fact("value", FieldInfo.from_annotation(str))


def describe_in_schema(schema: dict[str, Any], part: type[BaseModel]) -> None:
    """Add each declared field's label, units and help to the JSON Schema of its part."""
    for key, entry in schema.get("properties", {}).items():
        fact = fact_for(part, key)
        if fact is None or not declaration(part.model_fields[fact.name]):
            continue
        units = " or ".join(dict.fromkeys(fact.unit(each.measures) for each in Units))
        said = (fact.help, entry.get("description"), units and f"Unit: {units}.")
        entry["title"] = fact.label
        if any(said):
            entry["description"] = " ".join(filter(None, said))
