"""Records to and from JSON, with errors that name the field."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from .engineering.errors import OutOfRange
from .record import Record

LARGEST_FILE = 50 * 1024 * 1024
MOST_PROBLEMS_SHOWN = 20

Part = TypeVar("Part", bound=BaseModel)


class RecordError(ValueError):
    """Why some data is not a usable record: (field, message) pairs."""

    def __init__(self, problems: Iterable[tuple[str, str]]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        shown = self.problems[:MOST_PROBLEMS_SHOWN]
        lines = [f"{field}: {message}" if field else message for field, message in shown]
        if more := len(self.problems) - len(shown):
            lines.append(f"And {more} more.")
        return "\n".join(lines)


_MESSAGES = {
    **dict.fromkeys(
        ("date_parsing", "date_type", "date_from_datetime_parsing", "date_from_datetime_inexact"),
        "Must be a real date, written as 2026-05-24.",
    ),
    **dict.fromkeys(("time_parsing", "time_type"), "Must be a time of day, written as 14:05."),
    **dict.fromkeys(
        ("uuid_parsing", "uuid_type"),
        "Must be a UUID, such as 1b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4bed.",
    ),
    "missing": "This is required.",
    "extra_forbidden": "This key is not part of the format. Check its spelling.",
    "greater_than": "Must be more than {gt:g}.",
    "greater_than_equal": "Cannot be less than {ge}.",
    "less_than_equal": "Cannot be more than {le}.",
    "finite_number": "Must be a finite number.",
    "float_parsing": "Must be a number.",
    "float_type": "Must be a number.",
    "int_from_float": "Must be a whole number.",
    "model_type": "Must be a JSON object.",
    "tuple_type": "Must be a list.",
    "string_too_short": "This is required.",
    "too_long": "Has more than the limit of {max_length:,} entries.",
}


def problem_of(error: ErrorDetails) -> tuple[str, str]:
    path = "".join(f"[{x}]" if isinstance(x, int) else f".{x}" for x in error["loc"])
    context = {
        key: int(value) if isinstance(value, float) and value.is_integer() else value
        for key, value in error.get("ctx", {}).items()
    }
    cause = context.get("error")
    if isinstance(cause, OutOfRange):
        return f"{path}.{cause.field}".lstrip("."), cause.message
    if isinstance(cause, ValueError):
        message = f"This {cause}."
    elif template := _MESSAGES.get(error["type"]):
        message = template.format(**context)
    else:
        message = error["msg"].replace("Input should", "Must") + "."
    return path.lstrip("."), message


def validate(kind: type[Part], data: Any) -> Part:
    """`data` as a record or a part of one. Raises RecordError."""
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        raise RecordError(problem_of(each) for each in error.errors()) from None


def changed(part: Part, **changes: Any) -> Part:
    """A copy with some fields replaced, checked as a new one would be."""
    return validate(type(part), {**dict(part), **changes})


def given_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object's keys, less its nulls. Raises RecordError if one is repeated."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise RecordError([(key, "This key appears twice in one object.")])
        found[key] = value
    return {key: value for key, value in found.items() if value is not None}


def parse_record(content: bytes | str) -> Record:
    try:
        text = content.removeprefix("\ufeff") if isinstance(content, str) else content
        data = json.loads(text, object_pairs_hook=given_keys)
    except RecordError:
        raise
    except (ValueError, RecursionError) as error:
        raise RecordError([("", f"This is not a JSON file: {error}")]) from None
    if isinstance(data, dict) and data.get("format", 1) != 1:
        raise RecordError([("format", "This version reads record format 1 only.")])
    return validate(Record, data)


def read_record(path: Path) -> Record:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise RecordError([("", f"Cannot read {path}: {error.strerror}.")]) from None
    if len(content) > LARGEST_FILE:
        raise RecordError([("", f"{path} is over the limit of {LARGEST_FILE // 2**20} MB.")])
    return parse_record(content)


def as_data(part: BaseModel) -> dict[str, Any]:
    """JSON-ready, leaving out whatever is blank."""
    data = part.model_dump(mode="json", exclude_defaults=True)
    return {"format": part.format, **data} if isinstance(part, Record) else data


def as_json(record: Record) -> str:
    """The same record always gives the same text, so the text can be hashed and signed."""
    return json.dumps(as_data(record), indent=1, ensure_ascii=False) + "\n"
