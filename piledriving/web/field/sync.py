"""What a device asks of the server, as JSON. docs/field-mode.md describes the exchange."""

import json
from uuid import UUID

from django.http import HttpRequest, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from piledriving.models import FieldSubmission, Foundation
from piledriving.record_file import RecordError, validate
from piledriving.services.access import EDITORS, foundations_for, require_editor
from piledriving.services.errors import Refused
from piledriving.services.field.job import job_of
from piledriving.services.field.standing import Memory, standing_of
from piledriving.services.field.submissions import IdReused, Submission, receive
from piledriving.services.stock import pieces_of
from piledriving.web.access import get_foundation, user_of
from piledriving.web.field.device_owner import claim_device, person_key

MOST_OFFERED = 100


@require_safe
@never_cache
def session(request: HttpRequest) -> JsonResponse:
    user = user_of(request)
    claim_device(request, user)
    return JsonResponse(
        {
            "person": person_key(user),
            "name": str(user),
            "csrf_token": get_token(request),
            "now": int(timezone.now().timestamp() * 1000),
        }
    )


@require_safe
@never_cache
def foundations(request: HttpRequest) -> JsonResponse:
    """The unsigned foundations that this person may log, latest first."""
    theirs = Foundation.objects.filter(
        project__memberships__user=user_of(request),
        project__memberships__role__in=EDITORS,
        locked=False,
    )
    latest = theirs.order_by("-changed_at").values_list("pk", "uid", "name", "project__number")
    keys = ("id", "uid", "name", "project")
    listed = [dict(zip(keys, row, strict=True)) for row in latest[:MOST_OFFERED]]
    return JsonResponse({"foundations": listed, "complete": len(listed) < MOST_OFFERED})


@require_safe
@never_cache
def job(request: HttpRequest, pk: int) -> JsonResponse:
    foundation = get_foundation(request, pk, edit=True)
    pages = {
        "office_url": foundation.get_absolute_url(),
        "sign_url": reverse("foundation-sign", args=[pk]),
    }
    return JsonResponse(job_of(foundation) | pages)


@require_safe
@never_cache
def stock(request: HttpRequest, pk: int) -> JsonResponse:
    """The state's unused cut-offs. They come apart from the job, since every foundation counts."""
    pieces = pieces_of(get_foundation(request, pk, edit=True).project)
    keys = ("label", "size", "length", "heat_number")
    return JsonResponse({"pieces": [{k: getattr(x, k) for k in keys} for x in pieces if not x.use]})


@require_POST
def standing(request: HttpRequest) -> JsonResponse:
    try:
        memory = validate(Memory, json.loads(request.body))
    except (ValueError, RecursionError) as error:
        return _refusal(400, "unreadable", str(error))
    return JsonResponse(standing_of(user_of(request), memory))


@require_POST
def submit(request: HttpRequest, pk: int) -> JsonResponse:
    """For devices that have not yet updated: after a restore, an id can name another bridge."""
    return _take(request, get_foundation(request, pk, edit=True))


@require_POST
def submit_by_uid(request: HttpRequest, uid: UUID) -> JsonResponse:
    foundation = get_object_or_404(foundations_for(user_of(request)), uid=uid)
    require_editor(user_of(request), foundation.project_id)
    return _take(request, foundation)


def _take(request: HttpRequest, foundation: Foundation) -> JsonResponse:
    user = user_of(request)
    try:
        data = json.loads(request.body)
    except (ValueError, RecursionError):
        return _refusal(400, "unreadable", "What arrived is not JSON.")
    try:
        submission = validate(Submission, data)
        if submission.person != person_key(user):
            return _refusal(403, "another-person", "This work is not the signed-in person's.")
        return _receipt(receive(actor=user, foundation=foundation, submission=submission))
    except IdReused as error:
        return _refusal(409, "id-reused", str(error))
    except (RecordError, Refused) as error:
        return _refusal(422, "invalid", str(error))


def _refusal(status: int, code: str, detail: str) -> JsonResponse:
    return JsonResponse({"code": code, "detail": detail}, status=status)


def _receipt(row: FieldSubmission) -> JsonResponse:
    receipt = {"id": row.uid, "outcome": row.outcome}
    if row.outcome == FieldSubmission.Outcome.SAVED:
        merged = {"merged": True} if row.pile else {}
        return JsonResponse(
            {**receipt, "uid": row.pile_uid, "version": row.saved_version, **merged}
        )
    return JsonResponse({**receipt, "reason": row.reason, "url": row.get_absolute_url()})
