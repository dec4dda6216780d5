"""A bridge's test piles together, and the lengths that are authorized from them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from piledriving.agencies import Evaluation
from piledriving.engineering.plausible import query
from piledriving.engineering.units import Units
from piledriving.models import Foundation, LoadTest, Project, Report
from piledriving.reports.forms.mndot.lengths import office_words
from piledriving.reports.overlay_plot import OverlaidLog, overlay_plot_svg
from piledriving.services import access
from piledriving.services.errors import Refused
from piledriving.services.records import evaluations_of
from piledriving.services.review import lengths
from piledriving.services.review.offices import may_authorize_lengths, projects_seen_by
from piledriving.web.access import user_of
from piledriving.web.accounts.proof import ProofForm
from piledriving.web.fields import LineField
from piledriving.web.record_forms import confirmation, posted
from piledriving.web.review.forms import LengthField


class LengthsForm(ProofForm):
    """The office signs its own lengths. The crew can only record what it was told by phone."""

    given_by = LineField(
        "Given by phone by", help_text="They are then provisional until confirmed."
    )

    def __init__(
        self, data: Any, *, request: HttpRequest, foundations: list[Foundation], office: bool
    ) -> None:
        super().__init__(data, request=request)
        self.office, self.foundations = office, {f"length-{x.pk}": x for x in foundations}
        self.fields["given_by"].required = not office
        for name, each in self.foundations.items():
            self.fields[name] = LengthField(str(each), each.project.measures.length)

    def needs_proof(self) -> bool:
        return self.office and not self.data.get("given_by", "").strip()

    @property
    def boxes(self) -> list[forms.BoundField]:
        return [self[name] for name in self.foundations]

    @property
    def lengths(self) -> dict[Foundation, lengths.Lengths]:
        return {x: lengths.Lengths(self.cleaned_data[name]) for name, x in self.foundations.items()}

    def concerns(self, units: Units) -> list[str]:
        typed = dict.fromkeys(each.others for each in self.lengths.values())
        return [doubt for each in typed if (doubt := query("authorized_length", each, units))]


@sensitive_post_parameters()
def together(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    project = get_object_or_404(projects_seen_by(user), pk=pk)
    if not project.rules.has_test_piles:
        raise Http404
    role, office = access.role_in(user, project), may_authorize_lengths(user, project)
    evaluations, form, concerns = evaluations_of(project), None, []
    if office or role in access.EDITORS:
        unsigned = [foundation for foundation, _ in evaluations if not foundation.locked]
        form = LengthsForm(posted(request), request=request, foundations=unsigned, office=office)
    elif request.method == "POST":
        raise PermissionDenied("Only the Bridge Office and the project's crew give lengths.")
    if form and form.is_valid():
        concerns = form.concerns(Units(project.units))
        if not concerns or request.POST.get("confirm") == confirmation(concerns):
            try:
                return _give(request, project, form)
            except Refused as error:
                form.add_error(None, str(error))
    context = {
        "project": project,
        "on_project": role is not None,
        **_test_piles(project, evaluations),
        "lengths": [(foundation, office_words(each)) for foundation, each in evaluations],
        "load_tests": LoadTest.objects.filter(pile__foundation__project=project).select_related(
            "pile__foundation"
        ),
        "files": project.files.all(),
        "form": form,
        "concerns": concerns,
        "confirmation": confirmation(concerns),
    }
    return render(request, "review/test_piles.html", context)


def _give(request: HttpRequest, project: Project, form: LengthsForm) -> HttpResponse:
    given: dict[str, Any] = {"actor": user_of(request), "project": project, "lengths": form.lengths}
    if form.needs_proof():
        lengths.authorize_project_lengths(**given)
        messages.success(request, "The lengths are authorized.")
    else:
        lengths.record_phoned_lengths(**given, given_by=form.cleaned_data["given_by"])
        messages.success(request, "The lengths are recorded as provisional.")
    return redirect(request.path)


def _test_piles(
    project: Project, evaluations: list[tuple[Foundation, Evaluation]]
) -> dict[str, Any]:
    reports = Report.objects.filter(foundation__project=project).select_related("pile", "revision")
    by_pile = {(x.foundation_id, x.pile.number if x.pile else None): x for x in reports}
    rows = [
        (
            OverlaidLog(f"{foundation}, {pile.number}", evaluation, pile),
            by_pile.get((foundation.pk, pile.number)) or by_pile.get((foundation.pk, None)),
        )
        for foundation, evaluation in evaluations
        for pile in evaluation.piles
        if pile.pile.test
    ]
    return {"rows": rows, "plot": overlay_plot_svg([log for log, _ in rows])}
