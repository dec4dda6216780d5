"""The signing page: exactly what is being signed, and what its reader can do about it."""

import json
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from piledriving.models import Foundation, Pile, Role, Snapshot, State
from piledriving.record_file import RecordError, as_json
from piledriving.services.access import require_editor
from piledriving.services.errors import Refused, Stale
from piledriving.services.review import changes, signing
from piledriving.services.review.check_sheet import check_sheet_of
from piledriving.services.review.drafts import Draft, draft_of
from piledriving.services.review.status import Status, reports_on_their_way
from piledriving.services.setup_gain import setup_offer
from piledriving.web.access import get_foundation, get_pile, user_of
from piledriving.web.accounts.views import full_address
from piledriving.web.review.details import BlankDetails
from piledriving.web.review.forms import NoteForm, ReasonsForm, ReturnForm, SignForm
from piledriving.web.review.pile_table import PileTable

NOT_SAVED = "Nothing was saved. Correct what is marked below."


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
    report, sheet = draft.report, check_sheet_of(draft)
    with_engineer = report.state == State.SIGNED
    if not (report.is_open or (with_engineer and role is Role.ENGINEER)):
        messages.info(request, f"{report} has already been signed.")
        return redirect(report)

    action = request.POST.get("action", "sign") if request.method == "POST" else None

    def data(name: str) -> Any:
        return request.POST if name == action else None

    comments = ReturnForm(data("return"), sheet=sheet, prefix="return")
    details = BlankDetails(data("details"), report.foundation) if report.is_open else None
    offered: dict[str, Any] = {
        "details": details,
        "sign": SignForm(data("sign"), request=request, draft=draft, role=role),
        "ask": NoteForm(data("ask"), prefix="ask"),
        "reasons": ReasonsForm(data("reasons"), draft=draft),
        "return": comments,
    }
    problem = ""
    lacking = _lacking(details)
    if action and offered.get(action):
        try:
            if request.POST.get("token") != draft.token:
                raise Refused(signing.CHANGED)  # This page has it as it is now.
            if action == "sign" and lacking:
                raise Refused(lacking)
            if offered[action].is_valid():
                return _act(request, action, offered[action], draft, role)
            problem = NOT_SAVED
        except RecordError:
            problem = NOT_SAVED
        except Stale as error:
            messages.error(request, str(error))
            return redirect(request.path + "#content")
        except Refused as error:
            problem = str(error)

    first = signing.inspectors_signature(report) if with_engineer else None
    changed = first and first.fingerprint != draft.fingerprint
    obstacle = signing.CHANGED_SINCE_SIGNING if changed else lacking or draft.obstacle
    its_turn = with_engineer or role is Role.INSPECTOR
    context = {
        "foundation": foundation,
        "report": report,
        "status": Status(report, role),
        "draft": draft,
        "sheet": sheet,
        "table": PileTable(sheet, comments.boxes if with_engineer else None),
        "details": details,
        "also_signed": reports_on_their_way(foundation.project),
        "offer": setup_offer(draft.evaluation) if report.is_open else None,
        "forms": offered,
        "problem": problem,
        "obstacle": obstacle,
        "is_engineer": role is Role.ENGINEER,
        "with_engineer": with_engineer,
        "first_signature": first,
        "can_sign": its_turn and not obstacle and not draft.unexplained,
        "first_office": foundation.project.rules.route[0],
    }
    if report.revision:
        now = Snapshot(record=as_json(draft.record), sheet=json.dumps(sheet))
        context["changes"] = changes.between(report.revision.snapshot, now)
    return render(request, "review/sign.html", context)


def _lacking(details: BlankDetails | None) -> str:
    needed = details.needed if details else []
    return f"Before signing, fill in the report’s {' and '.join(needed)}." if needed else ""


def _act(request: HttpRequest, action: str, form: Any, draft: Draft, role: Role) -> HttpResponse:
    user, report = user_of(request), draft.report
    shown: dict[str, Any] = {
        "actor": user,
        "foundation": report.foundation,
        "pile": report.pile,
        "token": draft.token,
    }
    if action == "details":
        form.save(user)
        messages.success(request, "The details are saved.")
        return redirect(request.path)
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
