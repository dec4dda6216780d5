"""Keeping a long form's contents while its sender signs in again."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.http import HttpRequest, QueryDict
from django.utils.deprecation import MiddlewareMixin

View = TypeVar("View", bound=Callable[..., Any])

SESSION_KEY = "kept_typing"
MOST_CHARACTERS = 100_000


def keeps_typing(view: View) -> View:
    """Mark a view that binds its forms to `posted_or_kept`. Never mark one with a password."""
    view.keeps_typing = True  # type: ignore[attr-defined]
    return view


class KeepTypingMiddleware(MiddlewareMixin):
    """Put a signed-out post in the session, which lasts through the sign-in that follows."""

    def process_view(self, request: HttpRequest, view: Any, *args: Any) -> None:
        marked = request.method == "POST" and getattr(view, "keeps_typing", False)
        if marked and not request.user.is_authenticated:
            typed = request.POST.copy()
            typed.pop("csrfmiddlewaretoken", None)
            if len(encoded := typed.urlencode()) <= MOST_CHARACTERS:
                request.session[SESSION_KEY] = [request.path, encoded]
                messages.info(request, "Your sign-in has expired. What you typed is being kept.")


def posted_or_kept(request: HttpRequest) -> QueryDict | None:
    """Return the post, or once, what was kept for this page. Only a post may be saved."""
    if request.method == "POST":
        return request.POST
    path, encoded = request.session.get(SESSION_KEY, ("", ""))
    if path != request.path:
        return None
    del request.session[SESSION_KEY]
    messages.warning(request, "Here is what you typed before signing in. It is not saved yet.")
    return QueryDict(encoded)
