"""The page and its service worker. They are the same for everyone, so a device may keep them."""

import hashlib
import json

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from piledriving.paths import STATIC
from piledriving.services.field.boxes import field_boxes
from piledriving.web.access import get_foundation, user_of
from piledriving.web.field.device_owner import claim_device

ICON_SIZES = (192, 512)


def _files(*patterns: str) -> list[str]:
    found = (path for pattern in patterns for path in STATIC.glob(pattern))
    return sorted(path.relative_to(STATIC).as_posix() for path in found)


def _page() -> str:
    # Rendered with no request, so that nothing personal can end up in a shared device's cache.
    context = {"modules": _files("field/**/*.js"), "facts": field_boxes()}
    return render_to_string("field/page.html", context)


@login_not_required
@require_safe
def start(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_page())


@require_safe
def foundation(request: HttpRequest, pk: int) -> HttpResponse:
    get_foundation(request, pk, edit=True)
    claim_device(request, user_of(request))
    return HttpResponse(_page())


@login_not_required
@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """Its text changes whenever any file does, which is what makes browsers update."""
    files = _files("field/**/*.js", "field/*.css", "field/*.png", "favicon.svg")
    release = hashlib.sha256(_page().encode())
    for name in files:
        release.update((STATIC / name).read_bytes())
    settings = {
        "release": release.hexdigest()[:16],
        "root": reverse("field-start"),
        "files": [reverse("field-manifest"), *map(static, files)],
    }
    script = render_to_string("field/service-worker.js", {"settings": json.dumps(settings)})
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> JsonResponse:
    root = reverse("field-start")
    icons = [
        {"src": static(f"field/icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in ICON_SIZES
    ]
    return JsonResponse(
        {
            "id": root,
            "name": "Pile Driving field mode",
            "short_name": "Pile log",
            "start_url": root,
            "scope": root,
            "display": "standalone",
            "background_color": "#ffffff",
            "theme_color": "#000000",
            "icons": icons,
        }
    )
