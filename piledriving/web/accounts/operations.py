"""The administrator's view of backups and of mail that has not gone."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from piledriving.exchange.outcome import counted
from piledriving.models import BackupRun, OutgoingMail
from piledriving.services.backups import schedule
from piledriving.services.mail import retry_all_mail
from piledriving.web.access import administrator


def standing() -> dict[str, Any]:
    latest = BackupRun.objects.first()
    return {
        "last_backup": schedule.last_success(),
        "failed_backup": latest if latest and latest.error else None,
        "backup_overdue": schedule.is_due(lateness=2),
        "unsent": OutgoingMail.objects.exclude(error=""),
    }


@require_http_methods(["GET", "HEAD", "POST"])
def operations(request: HttpRequest) -> HttpResponse:
    administrator(request)
    if "discard" in request.POST:
        OutgoingMail.objects.filter(next_try=None).delete()
    elif request.method == "POST":
        messages.info(request, f"Sent {counted(retry_all_mail(), 'message')}.")
    if request.method == "POST":
        return redirect("operations")
    names = ("BACKUP_FOLDER", "BACKUP_HOURS", "BACKUP_KEEP", "EMAIL_ENABLED")
    chosen = {name.lower(): getattr(settings, name) for name in names}
    return render(request, "accounts/operations.html", standing() | chosen)
