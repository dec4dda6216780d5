"""How the OpenAPI document describes an answer that is a file."""

from typing import Any


def gives(*media_types: str) -> dict[str, Any]:
    content = {each: {"schema": {"type": "string", "format": "binary"}} for each in media_types}
    return {"responses": {200: {"description": "The file", "content": content}}}
