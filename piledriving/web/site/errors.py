"""Error pages. Each says what happened and what to do; scripts get the same words as JSON."""

import errno
import sys
from dataclasses import dataclass
from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.text import slugify


@dataclass(frozen=True)
class Problem:
    status: int
    title: str
    advice: str
    retry_seconds: int | None = None


_KEEP_PAGE = "Keep this page open and reload it to try again: that sends what you typed once more."

BAD_REQUEST = Problem(400, "That request could not be read", "Go back and try again.")
UNKNOWN_HOST = Problem(
    400,
    "The app does not answer to this address",
    "Its administrator can allow the address with PILEDRIVING_URL or PILEDRIVING_HOSTS.",
)
TOO_LARGE = Problem(
    413, "That is too much to send at once", "Nothing was saved. Go back and send it in parts."
)
FORBIDDEN = Problem(
    403,
    "Your account may not do that",
    "If it should, ask the project engineer or an administrator to change your role.",
)
STALE_FORM = Problem(
    403,
    "This form has expired",
    "Nothing was saved. This happens after signing in again in another tab, or when cookies are "
    "blocked. Go back, copy what you typed, reload the page and send it again.",
)
NOT_FOUND = Problem(
    404,
    "Page not found",
    "The address may be mistyped, or it may belong to a project that you are not on.",
)
_LOCKOUT_SECONDS = int(settings.AXES_COOLOFF_TIME.total_seconds())
LOCKED_OUT = Problem(
    429,
    "Too many wrong passwords",
    f"Wait {_LOCKOUT_SECONDS // 60} minutes, then try again.",
    _LOCKOUT_SECONDS,
)
SERVER_ERROR = Problem(
    500,
    "Something went wrong on the server",
    "The error is in the server's log. Go back and check whether your last change was saved. "
    "If this keeps happening, tell the administrator what you were doing and when.",
)
DATABASE_DOWN = Problem(
    503,
    "The database is not answering",
    f"Saved records are safe, but your last change may not be among them. {_KEEP_PAGE}",
    10,
)
PRINTER_BUSY = Problem(
    503,
    "The server is busy printing other PDFs",
    "Nothing is wrong with your record. Try again in a moment.",
    5,
)
DISK_FULL = Problem(
    507,
    "The server's disk is full or cannot be written",
    f"Saved records are safe, but your last change was not saved. Tell the administrator. "
    f"{_KEEP_PAGE}",
    60,
)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        # The site's styles are refused at this address too.
        text = f"{UNKNOWN_HOST.title}. {UNKNOWN_HOST.advice}\n"
        return HttpResponse(text, status=UNKNOWN_HOST.status, content_type="text/plain")
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return _respond(request, TOO_LARGE)
    # Django reports a session that could not be stored as a bad request.
    return _respond(request, storage_problem(exception) or BAD_REQUEST)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _respond(request, FORBIDDEN, reason=str(exception), menu=True)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return _respond(request, STALE_FORM)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _respond(request, NOT_FOUND, menu=True)


def locked_out(request: HttpRequest, *args: object) -> HttpResponse:
    return _respond(request, LOCKED_OUT)


def printer_busy(request: HttpRequest) -> HttpResponse:
    response = _respond(request, PRINTER_BUSY)
    response["Refresh"] = response["Retry-After"]  # A browser that was sent here tries again.
    response["Cache-Control"] = "no-store"
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    # Django calls this while it handles the exception, whether a view or a middleware raised it.
    return _respond(request, storage_problem(sys.exception()) or SERVER_ERROR)


def storage_problem(error: BaseException | None) -> Problem | None:
    """Tell a full disk or a lost database from a bug, by the error and all that led to it."""
    problem = None
    while error:
        if (
            getattr(error, "sqlstate", None) == "53100"
            or getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))
            or getattr(error, "errno", None) in {errno.ENOSPC, errno.EDQUOT}
        ):
            return DISK_FULL
        if isinstance(error, OperationalError | InterfaceError):
            problem = DATABASE_DOWN
        error = error.__cause__ or error.__context__
    return problem


def _respond(
    request: HttpRequest, problem: Problem, *, reason: str = "", menu: bool = False
) -> HttpResponse:
    """Without `menu` the page is made with no user or session, and so with no database."""
    if _wants_json(request):
        detail = " ".join(filter(None, [f"{problem.title}.", reason, problem.advice]))
        code = slugify(HTTPStatus(problem.status).phrase)
        response: HttpResponse = JsonResponse(
            {"code": code, "detail": detail}, status=problem.status
        )
    else:
        context = {"problem": problem, "reason": reason}
        page = render_to_string("error.html", context, request if menu else None)
        response = HttpResponse(page, status=problem.status)
    if problem.retry_seconds:
        response["Retry-After"] = problem.retry_seconds
    return response


def _wants_json(request: HttpRequest) -> bool:
    return (
        request.path.startswith("/api/")
        or request.content_type == "application/json"
        or request.get_preferred_type(["text/html", "application/json"]) == "application/json"
    )
