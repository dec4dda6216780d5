"""The signing page: exactly what is being signed, and what its reader can do about it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from piledriving.models import Foundation, Pile, Role, State
from piledriving.services.access import require_editor
from piledriving.services.errors import Refused, Stale
from piledriving.services.review import signing
from piledriving.services.review.drafts import Draft, draft_of
from piledriving.services.review.sheet import sheet_of
from piledriving.services.review.status import Status
from piledriving.web.access import get_foundation, get_pile, user_of
from piledriving.web.accounts.views import full_address
from piledriving.web.review.forms import NoteForm, ReasonsForm, ReturnForm, SignForm


@sensitive_post_parameters()
def sign_foundation(request: HttpRequest, pk: int) -> HttpResponse:
    return _sign(request, get_foundation(request, pk), None)


@sensitive_post_parameters()
def sign_pile(request: HttpRequest, pk: int) -> HttpResponse:
    pile = get_pile(request, pk, edit=True)
    if not (pile.test and pile.foundation.project.rules.has_test_piles):
        raise Http404
    return _sign(request, pile.foundation, pile)


def _sign(request: HttpRequest, foundation: Foundation, pile: Pile | None) -> HttpResponse:
    role = require_editor(user_of(request), foundation.project_id)
    draft = draft_of(foundation, pile)
    report, sheet = draft.report, sheet_of(draft)
    with_engineer = report.state == State.SIGNED
    if not (report.is_open or (with_engineer and role is Role.ENGINEER)):
        messages.info(request, f"{report} has already been signed.")
        return redirect(report)

    action = request.POST.get("action", "sign") if request.method == "POST" else None

    def data(name: str) -> Any:
        return request.POST if name == action else None

    comments = ReturnForm(data("return"), sheet=sheet, prefix="return")
    offered: dict[str, forms.Form] = {
        "sign": SignForm(data("sign"), request=request, draft=draft, role=role),
        "ask": NoteForm(data("ask"), prefix="ask"),
        "reasons": ReasonsForm(data("reasons"), draft=draft),
        "return": comments,
    }
    problem = ""
    if action in offered:
        try:
            if request.POST.get("token") != draft.token:
                raise Refused(signing.CHANGED)  # This page has it as it is now.
            if offered[action].is_valid():
                return _act(request, action, offered[action], draft, role)
            problem = "Nothing was saved. Correct what is marked below."
        except Stale as error:
            messages.error(request, str(error))
            return redirect(request.path + "#content")
        except Refused as error:
            problem = str(error)

    first = signing.inspectors_signature(report) if with_engineer else None
    changed = first and first.fingerprint != draft.fingerprint
    obstacle = signing.CHANGED_SINCE_SIGNING if changed else draft.obstacle
    its_turn = with_engineer or role is Role.INSPECTOR
    context = {
        "foundation": foundation,
        "report": report,
        "status": Status(report, role),
        "draft": draft,
        "sheet": sheet,
        "rows": comments.rows() if with_engineer else [(each, None) for each in sheet["piles"]],
        "forms": offered,
        "problem": problem,
        "obstacle": obstacle,
        "is_engineer": role is Role.ENGINEER,
        "with_engineer": with_engineer,
        "first_signature": first,
        "can_sign": its_turn and not obstacle and not draft.unexplained,
        "first_office": foundation.project.rules.route[0],
    }
    return render(request, "review/sign.html", context)


def _act(request: HttpRequest, action: str, form: Any, draft: Draft, role: Role) -> HttpResponse:
    user, report = user_of(request), draft.report
    shown: dict[str, Any] = {
        "actor": user,
        "foundation": report.foundation,
        "pile": report.pile,
        "token": draft.token,
    }
    if action == "reasons":
        signing.give_reasons(**shown, reasons=form.cleaned_data)
        messages.success(request, "Your reasons are saved, and will be printed on the report.")
        return redirect(request.path)
    if action == "ask":
        signing.ask_for_reasons(**shown, note=form.cleaned_data["note"])
        done = "It is now on the project engineer’s home page."
    elif action == "return":
        signing.return_to_inspector(actor=user, report=report, **form.remarks)
        done = f"{report} is returned to the inspector."
    elif role is Role.INSPECTOR:
        signing.sign_as_inspector(**shown, **form.signature)
        done = f"{report} is signed, and waits for the project engineer."
    else:
        revision = signing.sign_and_submit(**shown, **form.signature, site=full_address(request))
        done = f"{report} is sealed and submitted as revision {revision.number}."
    messages.success(request, done)
    return redirect(report)
