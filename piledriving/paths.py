"""Where the package's own files and the installation's data are. Needs no Django."""

import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the top-level folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
STATIC = _ROOT / "static"
FIXTURES = _ROOT / "fixtures"


def data_dir() -> Path:
    """The folder for the keys and the SQLite database. It may not exist yet."""
    if chosen := os.environ.get("PILEDRIVING_DATA"):
        return Path(chosen).expanduser().absolute()
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "piledriving"
    shared = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(shared) / "piledriving"


def make_data_dir() -> Path:
    """The data folder, made for its owner's eyes only if it is missing."""
    folder = data_dir()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def keys_dir() -> Path:
    """The folder of the installation's keys: all that app servers share besides the database."""
    return data_dir() / "keys"


def read_or_create_key(name: str, create: Callable[[], bytes]) -> bytes:
    """Read the key file `name`, first filling it from `create` if there is none.

    Processes that race to make a key all end up with the same, complete one.
    """
    path = keys_dir() / name
    if not path.exists():
        make_data_dir()
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".") as draft:
            draft.write(create())
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_bytes()
