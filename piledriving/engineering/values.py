"""The kinds of value that records are made of, and what each refuses."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from .facts import describe_in_schema

# Far past any real job, yet small enough that no formula can overflow.
LARGEST = 10_000_000
SMALLEST = 0.000_001

# PostgreSQL, XML and spreadsheets each refuse some of these; none belongs in a record.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Frozen(BaseModel):
    """Plain data that cannot change. An unknown key is refused, since it may be misspelled."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        str_strip_whitespace=True,
        validate_by_name=True,
        serialize_by_alias=True,
        use_attribute_docstrings=True,
        json_schema_extra=describe_in_schema,
    )


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _not_vanishing(value: float) -> float:
    if value < SMALLEST:
        raise ValueError("is too close to 0")
    return value


def _as_text(value: Any) -> Any:
    if value is None:
        return ""
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _printable(text: str) -> str:
    if _UNPRINTABLE.search(text):
        raise ValueError("holds a control character that cannot be printed")
    return text.replace("\r\n", "\n").replace("\r", "\n")


_NUMBER = BeforeValidator(_not_a_flag)
_TEXT = BeforeValidator(_as_text)
_PRINTABLE = AfterValidator(_printable)

Positive = Annotated[float, Field(gt=0, le=LARGEST), _NUMBER, AfterValidator(_not_vanishing)]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST), _NUMBER]
Signed = Annotated[float, Field(ge=-LARGEST, le=LARGEST), _NUMBER]
Fraction = Annotated[Positive, Field(le=1)]
Count = Annotated[int, Field(ge=0, le=100_000), _NUMBER]
Degrees = Annotated[float, Field(ge=0, le=360), _NUMBER]
Latitude = Annotated[float, Field(ge=-90, le=90), _NUMBER]
Longitude = Annotated[float, Field(ge=-180, le=180), _NUMBER]

Label = Annotated[str, Field(min_length=1, max_length=40), _TEXT, _PRINTABLE]
Line = Annotated[str, Field(max_length=200), _TEXT, _PRINTABLE]
Name = Annotated[str, Field(min_length=1, max_length=200), _TEXT, _PRINTABLE]
Paragraph = Annotated[str, Field(max_length=10_000), _TEXT, _PRINTABLE]
