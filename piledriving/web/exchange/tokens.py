"""A person's API tokens."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from piledriving.services.tokens import create_token, revoke_token
from piledriving.web.access import user_of
from piledriving.web.exchange.forms import TokenForm
from piledriving.web.record_forms import posted


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user, form, secret = user_of(request), TokenForm(posted(request)), None
    if form.is_valid():
        # Shown in this response, since a redirect would have to store it on the way.
        secret, form = create_token(actor=user, **form.cleaned_data), TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.all()}
    return render(request, "exchange/tokens.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    token = get_object_or_404(user.api_tokens, pk=pk)
    revoke_token(actor=user, token=token)
    messages.success(request, f"“{token}” is revoked.")
    return redirect("api-tokens")
