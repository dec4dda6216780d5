"""Adding, showing, captioning and removing a pile's photographs."""

from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control
from django.views.decorators.http import condition, require_POST, require_safe

from piledriving.models import Photograph, Pile, Via
from piledriving.record_file import RecordError, validate
from piledriving.services import access
from piledriving.services.errors import Refused
from piledriving.services.photographs import saving
from piledriving.services.photographs.files import file_name
from piledriving.services.photographs.printing import content_of
from piledriving.web.access import get_pile, user_of
from piledriving.web.photographs.forms import CaptionForm, PhotographForm


def get_photograph(request: HttpRequest, pk: int, *, edit: bool = False) -> Photograph:
    user = user_of(request)
    visible = Photograph.objects.current().filter(pile__in=access.piles_for(user))
    found = get_object_or_404(visible.select_related("pile__foundation"), pk=pk)
    if edit:
        access.require_editor(user, found.pile.foundation.project_id)
    return found


def as_response(photograph: Photograph) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(False, file_name(photograph))}
    return HttpResponse(content_of(photograph), "image/jpeg", headers=headers)


def _back_to(pile: Pile) -> HttpResponse:
    return redirect(f"{pile.get_absolute_url()}#photographs")


def add(request: HttpRequest, pk: int) -> HttpResponse:
    pile = get_pile(request, pk, edit=True)
    form = PhotographForm(initial={"uid": uuid4()})
    if request.method == "POST":
        form = PhotographForm(request.POST, request.FILES)
        if added := form.save(user_of(request), pile, Via.PAGE):
            where = "" if added.in_report else " The report does not print it."
            messages.success(request, f"The photograph is added.{where}")
            return _back_to(pile)
    context = {
        "pile": pile,
        "foundation": pile.foundation,
        "project": pile.foundation.project,
        "signed": saving.is_signed(pile),
        "new": form,
    }
    return render(request, "photographs/add.html", context)


@require_safe
@cache_control(private=True, no_cache=True)
@condition(etag_func=lambda request, pk: get_photograph(request, pk).sha256)
def picture(request: HttpRequest, pk: int) -> HttpResponse:
    return as_response(get_photograph(request, pk))


@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    photograph = get_photograph(request, pk, edit=True)
    form = CaptionForm(request.POST)
    if not form.is_valid():
        messages.error(request, f"The caption is not saved. {form.errors['caption'][0]}")
        return _back_to(photograph.pile)
    try:
        details = validate(saving.PhotographDetails, form.cleaned_data)
        saving.change_photograph(actor=user_of(request), photograph=photograph, details=details)
    except (RecordError, Refused) as error:
        messages.error(request, str(error))
    return _back_to(photograph.pile)


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    photograph = get_photograph(request, pk, edit=True)
    try:
        saving.remove_photograph(actor=user_of(request), photograph=photograph)
    except Refused as error:
        messages.error(request, str(error))
    else:
        messages.success(request, "The photograph is removed.")
    return _back_to(photograph.pile)
