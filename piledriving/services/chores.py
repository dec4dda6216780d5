"""What a running server does unasked: it tries waiting mail again, and makes backups."""

import logging
import subprocess
import sys
import threading
import time

from django.conf import settings
from django.core.cache import cache
from django.db import connection

from piledriving.services.backups import schedule
from piledriving.services.mail import send_due_mail

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_ROUNDS = 30
LONGEST_WAIT_AFTER_FAILURE = 3600


def start_chores() -> None:
    """Start them in this process. Any number of processes may: each piece is claimed first."""
    if settings.EMAIL_ENABLED or settings.BACKUP_FOLDER:
        threading.Thread(target=_keep_on, name="chores", daemon=True).start()


def _keep_on() -> None:
    while True:
        for chore in (send_due_mail, back_up_if_due):
            try:
                chore()
            except Exception:  # The database may be down now, and back for the next round.
                logger.exception("%s failed", chore.__name__)
            finally:
                connection.close()
        time.sleep(SECONDS_BETWEEN_ROUNDS)


def back_up_if_due() -> None:
    claim = min(LONGEST_WAIT_AFTER_FAILURE, settings.BACKUP_HOURS * 3600)
    if not (schedule.is_due() and cache.add("scheduled-backup", True, claim)):
        return
    # In a process of its own, so that it takes no time from this one's requests.
    command = [sys.executable, "-m", "piledriving", "backup", "--to-folder"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    logger.log(logging.ERROR if done.returncode else logging.INFO, "%s", done.stdout + done.stderr)
