"""The signed reports that today's rules would judge or pay otherwise."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from piledriving.services.review.offices import revisions_for
from piledriving.services.review.recheck import differing, standing
from piledriving.web.access import user_of
from piledriving.web.paging import page_of

CHECKED_AT_ONCE = 200


@require_safe
def recheck(request: HttpRequest) -> HttpResponse:
    page = page_of(request, standing(revisions_for(user_of(request))), CHECKED_AT_ONCE)
    return render(request, "review/recheck.html", {"page": page, "found": list(differing(page))})
