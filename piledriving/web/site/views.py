"""Routes that belong to the installation and not to any project."""

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from piledriving.models import User
from piledriving.services.installation import has_disk_room
from piledriving.web.site.errors import DISK_FULL, storage_problem


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Tell a load balancer whether this server can read its database, and has room to save."""
    try:
        User.objects.exists()
        room = has_disk_room()
    except (DatabaseError, OSError) as error:
        if storage_problem(error) is not DISK_FULL:
            return JsonResponse({"status": "database unavailable"}, status=503)
        room = False
    if not room:
        return JsonResponse({"status": "disk full"}, status=503)
    return JsonResponse({"status": "ok"})
