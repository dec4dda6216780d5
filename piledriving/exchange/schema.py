"""The JSON Schema of record files. `python -m piledriving.exchange.schema` prints it."""

import json
import sys
from typing import Any

from ..agencies import AGENCIES
from ..record import Record

_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


def standard_bounds(part: Any) -> Any:
    """Pydantic leaves a bound that follows a validator under its own name for it."""
    if isinstance(part, list):
        return [standard_bounds(each) for each in part]
    if not isinstance(part, dict):
        return part
    return {
        _BOUNDS.get(key, key): standard_bounds(value)
        for key, value in part.items()
        if key not in _BOUNDS or isinstance(value, int | float)
    }


def record_schema() -> dict[str, Any]:
    schema = standard_bounds(Record.model_json_schema())
    schema["properties"]["agency"]["enum"] = list(AGENCIES)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$id": "urn:piledriving:record:1",
        **schema,
        "description": "One foundation's pile driving record: what was observed and decided.",
    }


def schema_text() -> str:
    return json.dumps(record_schema(), indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    sys.stdout.write(schema_text())
