"""Email, by way of an outbox. Every step is stored, and shown on the home page, without it."""

import datetime as dt
import logging
from collections.abc import Iterable
from smtplib import SMTPDataError, SMTPRecipientsRefused

from cryptography.fernet import InvalidToken
from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone

from piledriving.models import OutgoingMail, User
from piledriving.services.encryption import cipher_for

logger = logging.getLogger(__name__)

WAITS = tuple(dt.timedelta(minutes=each) for each in (1, 5, 30, 120, 360, 1440))
"""After each failed try. The try after the last wait is the last."""
FAILURES_KEPT = dt.timedelta(days=30)
_LONGEST_TRY = dt.timedelta(minutes=5)


def send_mail(*, to: Iterable[User], subject: str, body: str) -> bool:
    """Send each person a message of their own. False if mail is off, or any must wait."""
    addresses = sorted({user.email for user in to if user.email and user.is_active})
    if not settings.EMAIL_ENABLED or not addresses:
        return False
    message = {
        "subject": " ".join(subject.split()),
        "body": cipher_for("mail").encrypt(body.encode()).decode(),
    }
    queued = [OutgoingMail.objects.create(address=address, **message) for address in addresses]
    return _send(queued) == len(queued)


def send_due_mail() -> int:
    """Try each message whose time has come. Return how many went."""
    now = timezone.now()
    due = list(OutgoingMail.objects.filter(next_try__lte=now)[:100])
    stale = OutgoingMail.objects.filter(next_try=None, created_at__lt=now - FAILURES_KEPT)
    if stale.exists():
        stale.delete()
    return _send(due) if settings.EMAIL_ENABLED else 0


def retry_all_mail() -> int:
    """Try every message now, even those that were given up. Return how many went."""
    OutgoingMail.objects.update(next_try=timezone.now())
    return send_due_mail()


def _send(queued: Iterable[OutgoingMail]) -> int:
    sent, outage = 0, ""
    for mail in queued:
        # Of the processes that find a message due, one moves its time and so takes it.
        row = OutgoingMail.objects.filter(pk=mail.pk)
        if not row.filter(next_try=mail.next_try).update(next_try=timezone.now() + _LONGEST_TRY):
            continue
        error, final = outage, False
        try:
            if not outage:
                body = cipher_for("mail").decrypt(mail.body).decode()
                EmailMessage(mail.subject, body, to=[mail.address]).send()
        except SMTPRecipientsRefused as refused:
            code, reply = next(iter(refused.recipients.values()))
            error, final = f"{code} {reply.decode(errors='replace')}", code >= 500
        except SMTPDataError as refused:
            error, final = str(refused), refused.smtp_code >= 500
        except (InvalidToken, ValueError) as unusable:
            error, final = str(unusable) or "The secret key has changed.", True
        except Exception as unreachable:  # The others would each wait out the same timeout.
            error = outage = f"The mail server cannot be used: {unreachable}"
        if not error:
            row.delete()
            sent += 1
            continue
        logger.warning("The email %r was not sent: %s", mail.subject, error)
        over = final or mail.attempts >= len(WAITS)
        next_try = None if over else timezone.now() + WAITS[mail.attempts]
        row.update(attempts=mail.attempts + 1, next_try=next_try, error=error.replace("\0", ""))
    return sent
