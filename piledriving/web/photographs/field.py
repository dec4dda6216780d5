"""What field mode asks about photographs, as JSON. docs/photographs.md describes the exchange."""

from uuid import UUID

from django import forms
from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from piledriving.models import Photograph, Via
from piledriving.services import access
from piledriving.web.access import user_of
from piledriving.web.field.device_owner import person_key
from piledriving.web.photographs.forms import PhotographForm

MOST_ASKED = 50


@require_POST
def receive(request: HttpRequest, uid: UUID) -> JsonResponse:
    user = user_of(request)
    pile = get_object_or_404(access.piles_for(user).select_related("foundation"), uid=uid)
    access.require_editor(user, pile.foundation.project_id)
    form = PhotographForm(request.POST, request.FILES)
    if form.is_valid() and request.POST.get("person") != person_key(user):
        return _refusal(403, "another-person", "This photograph is not the signed-in person's.")
    if stored := form.save(user, pile, Via.FIELD):
        return JsonResponse({"uid": stored.uid, "in_report": stored.in_report})
    return _refusal(422, "invalid", " ".join(str(each[0]) for each in form.errors.values()))


@require_safe
@never_cache
def received(request: HttpRequest) -> JsonResponse:
    """Which of a device's photographs have arrived. After a restore, some may be missing."""
    try:
        uids = [forms.UUIDField().clean(each) for each in request.GET.getlist("uid")[:MOST_ASKED]]
    except forms.ValidationError:
        return _refusal(422, "invalid", "Each uid must be a UUID.")
    theirs = Photograph.objects.filter(added_by=user_of(request), uid__in=uids)
    return JsonResponse({"received": list(theirs.values_list("uid", flat=True))})


def _refusal(status: int, code: str, detail: str) -> JsonResponse:
    return JsonResponse({"code": code, "detail": detail}, status=status)
