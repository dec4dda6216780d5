"""A foundation's tolerances. Everyone on the project reads them, and its engineer changes them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from piledriving.engineering.tolerances import Tolerances
from piledriving.models import Role
from piledriving.record_file import changed
from piledriving.services import access
from piledriving.services.errors import Refused, Stale
from piledriving.services.foundations import update_foundation
from piledriving.services.records import setup_of
from piledriving.web.access import get_foundation, user_of
from piledriving.web.as_built.forms import TolerancesForm
from piledriving.web.record_forms import form_for, posted, posted_version


def tolerances(request: HttpRequest, pk: int) -> HttpResponse:
    foundation, user = get_foundation(request, pk), user_of(request)
    if request.method == "POST":
        access.require_engineer(user, foundation.project_id)
    setup = setup_of(foundation)
    form = form_for(
        TolerancesForm, foundation.project, posted(request), part=setup.foundation.tolerances
    )
    engineer = access.role_in(user, foundation.project_id) is Role.ENGINEER
    context = {
        "foundation": foundation,
        "form": form,
        "version": foundation.version,
        "can_edit": engineer and not foundation.locked,
    }
    if built := form.build(Tolerances):
        setup = changed(setup, foundation=changed(setup.foundation, tolerances=built))
        try:
            version = posted_version(request.POST)
            update_foundation(actor=user, foundation=foundation, setup=setup, version=version)
        except Stale as error:
            context |= {"stale": error, "differences": form.differences()}
        except Refused as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "The tolerances are saved.")
            return redirect(foundation)
    return render(request, "foundations/tolerances.html", context)
