"""The outbox, against a real SMTP server."""

import datetime as dt
import socket

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from piledriving.models import OutgoingMail
from piledriving.services.mail import WAITS, send_due_mail, send_mail


class PostOffice:
    def __init__(self):
        self.replies, self.received = {}, []

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.replies.get(address.partition("@")[0], "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.received.append((envelope.rcpt_tos[0].partition("@")[0], envelope.content.decode()))
        return "250 OK"


@pytest.fixture
def closed(settings):
    """The mail server, before it is started."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        settings.EMAIL_HOST, settings.EMAIL_PORT = free.getsockname()
    settings.EMAIL_ENABLED = True
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    server = Controller(PostOffice(), hostname="127.0.0.1", port=settings.EMAIL_PORT)
    yield server
    server.stop(no_assert=True)


def an_age_later():
    OutgoingMail.objects.exclude(next_try=None).update(next_try=timezone.now() - dt.timedelta(1))
    return send_due_mail()


def test_a_refused_address_stops_nobody_elses_mail(
    closed, engineer, guest, inspector, admin_client
):
    closed.start()
    office = closed.handler
    office.replies = {"engineer": "550 No such mailbox", "guest": "451 Try later"}
    assert not send_mail(to=[engineer, guest, inspector], subject="Pier 1", body="Sign it.")
    assert [name for name, _ in office.received] == ["inspector"]
    assert "2 emails have not gone" in admin_client.get("/people/").text

    office.replies = {}
    assert (send_due_mail(), an_age_later(), an_age_later()) == (0, 1, 0)
    assert "Given up.</strong> 550 No such mailbox" in admin_client.get("/operations/").text
    admin_client.post("/operations/")
    assert [name for name, _ in office.received] == ["inspector", "guest", "engineer"]
    assert not OutgoingMail.objects.exists()


def test_mail_waits_out_an_outage_and_is_not_stored_in_clear(closed, engineer, inspector):
    assert not send_mail(to=[engineer, inspector], subject="A link", body="marked-token")
    assert "marked-token" not in str(list(OutgoingMail.objects.values()))
    closed.start()
    assert an_age_later() == 2
    assert all("marked-token" in content for _, content in closed.handler.received)


def test_it_is_given_up_in_the_end(closed, engineer):
    send_mail(to=[engineer], subject="Pier 1", body="")
    for _ in range(len(WAITS) + 3):
        an_age_later()
    assert list(OutgoingMail.objects.values_list("attempts", "next_try")) == [(7, None)]
