"""`python -m tests.operations.keep_backup` keeps this version's demo for later ones to open."""

import sys
import tempfile
from pathlib import Path

from piledriving import __version__
from tests.operations.installation import Installation

KEPT = Path(__file__).parent / "backups"

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as data:
        demo = Installation(Path(data))
        demo.run("demo")
        target = KEPT / f"demo-{__version__}.zip"
        sys.stdout.write(demo.run("backup", "--without-keys", "-o", target))
