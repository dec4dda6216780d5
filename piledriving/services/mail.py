"""Email. It is a courtesy: every step is stored, and shown on the home page, without it."""

import logging
from collections.abc import Iterable

from django.conf import settings
from django.core.mail import send_mass_mail

from piledriving.models import User

logger = logging.getLogger(__name__)


def send_mail(*, to: Iterable[User], subject: str, body: str) -> bool:
    """Send each person a message of their own. False if mail is off, or did not go."""
    addresses = sorted({user.email for user in to if user.email and user.is_active})
    if not settings.EMAIL_ENABLED or not addresses:
        return False
    subject = " ".join(subject.split())
    try:
        send_mass_mail([(subject, body, None, [address]) for address in addresses])
    except (OSError, ValueError) as error:  # SMTP errors are OSErrors.
        logger.warning("The email %r was not sent: %s", subject, error)
        return False
    return True
