"""A person's API tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from piledriving.models.exchange import TOKEN_DAYS
from piledriving.services.tokens import create_token, revoke_token
from piledriving.web.access import user_of
from piledriving.web.record_forms import posted


class TokenForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=100)
    days = forms.TypedChoiceField(
        label="It expires in",
        choices=[(TOKEN_DAYS, "A year"), (90, "90 days"), (30, "30 days"), (7, "A week")],
        coerce=int,
        required=False,
        empty_value=TOKEN_DAYS,  # type: ignore[arg-type]
    )
    can_write = forms.BooleanField(label="Let it change records too", required=False)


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
