"""The page that removes several piles, or restores one."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize

from piledriving import models
from piledriving.record_file import RecordError
from piledriving.services.current import current_foundation
from piledriving.services.errors import Refused
from piledriving.services.removed_piles import removals_in, remove_piles, restore_pile
from piledriving.web.access import get_foundation, user_of

MOST_REMOVALS_SHOWN = 100


def remove_or_restore(request: HttpRequest, pk: int) -> HttpResponse:
    foundation = get_foundation(request, pk, edit=True)
    if request.method == "POST":
        try:
            messages.success(request, _change(request, foundation))
            return redirect(foundation)
        except Refused as error:
            messages.error(request, f"Nothing was changed. {error}")
        except RecordError as error:
            messages.error(request, f"The pile was not restored. {error.problems[0][1]}")
    current = current_foundation(foundation)
    latest: dict[UUID | None, models.Change] = {}
    for each in removals_in(foundation).select_related("actor")[:MOST_REMOVALS_SHOWN]:
        latest.setdefault(each.pile_uid, each)
    context = {
        "foundation": foundation,
        "project": foundation.project,
        "piles": list(zip(current.stored, current.evaluation.piles, strict=True)),
        "removals": latest.values(),
    }
    return render(request, "entry/remove.html", context)


def _change(request: HttpRequest, foundation: models.Foundation) -> str:
    user = user_of(request)
    try:
        removal = int(request.POST.get("restore", 0))
        chosen = (each.split() for each in request.POST.getlist("pile"))
        versions = {UUID(uid): int(version) for uid, version in chosen}
    except ValueError:
        raise Refused("The page sent something unreadable.") from None
    if removal:
        restored = restore_pile(actor=user, foundation=foundation, removal=removal)
        return f"Pile {restored.pile.number} is back, at the end of the list."
    if not versions:
        raise Refused("Check the piles to remove.")
    remove_piles(actor=user, foundation=foundation, versions=versions)
    count = len(versions)
    return f"{count} pile{pluralize(count)} removed. “Remove or restore” brings one back."
