"""The command line's saved column mappings, in one JSON file: name, then layout, then columns."""

import json
from collections.abc import Mapping
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from .outcome import FileError

Saved = dict[str, dict[str, dict[str, str]]]


def read_mappings(path: Path) -> Saved:
    try:
        return TypeAdapter(Saved).validate_json(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValidationError:
        raise FileError(f"The saved mappings in {path} are damaged. Delete the file.") from None


def save_mapping(path: Path, name: str, layout: str, columns: Mapping[str, str]) -> None:
    saved = read_mappings(path)
    saved.setdefault(name, {})[layout] = dict(columns)
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    path.write_text(json.dumps(saved, indent=1), "utf-8")
