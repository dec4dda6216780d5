"""What happens to every request."""

import logging
import re
import time
from collections.abc import Callable
from ipaddress import ip_address

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.deprecation import MiddlewareMixin

from piledriving.log_filters import without_tokens
from piledriving.services.review.verification import LARGEST_FILE

logger = logging.getLogger("piledriving.requests")

LARGEST_BODY = LARGEST_FILE + 2**20
"""A sealed report, sent to be verified, is the largest thing that any page takes."""
_TEXT_TYPES = ("text/", "application/json", "application/xml", "image/svg")
_WITH_PORT = re.compile(r"(?:\[(?P<v6>.+)\]|(?P<v4>[\d.]+))(?::\d+)?")


class CompressTextMiddleware(GZipMiddleware):
    """Compress text for slow links. PDFs and archives gain nothing, and keep their length."""

    def process_request(self, request: HttpRequest) -> None:
        # Compression weakens an ETag, and WhiteNoise knows only the strong one.
        if tag := request.META.get("HTTP_IF_NONE_MATCH"):
            request.META["HTTP_IF_NONE_MATCH"] = tag.removeprefix("W/")

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        is_text = response.get("Content-Type", "").startswith(_TEXT_TYPES)
        if is_text and response.status_code == 200 and request.method != "HEAD":
            return super().process_response(request, response)
        return response


class RefuseHugeBodyMiddleware(MiddlewareMixin):
    """Refuse by the declared length. Django would first read an upload of any size to disk."""

    def process_request(self, request: HttpRequest) -> None:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length[:20]) > LARGEST_BODY:
            raise RequestDataTooBig


class RequestLogMiddleware:
    """Log one line for each request: who asked for what, the answer and how long it took."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        started = time.perf_counter()
        response = self.get_response(request)
        if logger.isEnabledFor(logging.INFO) and request.path != "/health/":
            # Only a user that the request has already loaded: logging must not need the database.
            user = getattr(request, "_cached_user", None)
            logger.info(
                "%s user=%s %s %r %d %.0fms",
                client_address(request),
                getattr(user, "pk", None) or "-",
                request.method,
                without_tokens(request.path),
                response.status_code,
                (time.perf_counter() - started) * 1000,
            )
        return response


def client_address(request: HttpRequest) -> str:
    """Return the visitor's address: behind the HTTPS proxy, the one that the proxy added last."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_PROXY else ""
    last = forwarded.rpartition(",")[2].strip()
    if match := _WITH_PORT.fullmatch(last):
        last = match["v6"] or match["v4"]
    try:
        return str(ip_address(last))
    except ValueError:
        return str(request.META.get("REMOTE_ADDR", ""))
