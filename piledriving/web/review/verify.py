"""The verification page. It is open to anyone, so it says little."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from piledriving.models import User
from piledriving.services.review.offices import revisions_for
from piledriving.services.review.verification import look_up_code, verify_pdf
from piledriving.web.review.forms import VerifyForm


@login_not_required
@never_cache
@csrf_exempt  # Checking a file changes nothing.
def verify(request: HttpRequest, code: str = "") -> HttpResponse:
    uploaded = request.method == "POST"
    form = VerifyForm(request.POST, request.FILES) if uploaded else VerifyForm()
    code = code or request.GET.get("code", "")[:40]
    found = None
    if form.is_valid():
        found = verify_pdf(form.cleaned_data["file"])
    elif code and not uploaded:
        found = look_up_code(code)
    revision = None
    if found and found.document and isinstance(request.user, User):
        revision = revisions_for(request.user).filter(pk=found.document.revision_id).first()
    context = {"form": form, "found": found, "uploaded": uploaded, "revision": revision}
    return render(request, "review/verify.html", context)
