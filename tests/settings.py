"""The real settings, with a throwaway data folder and a quick password hash."""

import atexit
import gc
import os
import shutil
import tempfile

# Python's default makes imports, migrations and templates stop to collect every 700 objects.
gc.set_threshold(50_000)

# Set before the real settings are read, so that no test can touch a person's own records.
_data = os.environ["PILEDRIVING_DATA"] = tempfile.mkdtemp(prefix="piledriving-test-")
atexit.register(shutil.rmtree, _data, ignore_errors=True)

from piledriving.settings import *  # noqa: E402, F403
from piledriving.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
KEEP_DRAFTS = False  # Or one test's stand-in for a PDF would be served to the next.
PRINT_QUEUE = 10_000  # The test client does not close a stream that nobody reads.
WHITENOISE_AUTOREFRESH = True  # Otherwise every test client lists the static files.

DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the live server's threads lock and wait as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": f"{_data}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
