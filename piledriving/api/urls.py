from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.views.decorators.http import require_safe
from django.views.generic import RedirectView

from piledriving.api.v1 import api, refusal
from piledriving.exchange.schema import schema_text


@login_not_required
@require_safe
def record_schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(schema_text(), "application/schema+json")


def _with_coded_405(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> HttpResponse:
        response = view(request, **arguments)
        if response.status_code != 405:
            return response
        allowed = response["Allow"]
        coded = refusal(405, "not-allowed", f"This address takes {allowed}, not {request.method}.")
        coded["Allow"] = allowed
        return coded

    return answer


patterns, application, namespace = api.urls
for pattern in patterns:
    if isinstance(pattern, URLPattern):
        # Each operation asks for a token instead.
        pattern.callback = login_not_required(_with_coded_405(pattern.callback))

to_reference = login_not_required(RedirectView.as_view(pattern_name="api-v1:openapi-view"))
urlpatterns = [
    path("api/v1/", to_reference, name="api"),
    path("api/v1/record.schema.json", record_schema, name="record-schema"),
    path("api/v1/", (patterns, application, namespace)),
]
