"""The project's stock of state-owned cut-offs."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from piledriving.engineering.rounding import plain
from piledriving.models import Pile, Project, User
from piledriving.record_file import RecordError
from piledriving.services import stock
from piledriving.services.errors import Refused
from piledriving.web.access import can_edit_project, get_project, user_of
from piledriving.web.projects.forms import SpliceForm, StockPieceForm
from piledriving.web.record_forms import form_for


def cutoffs(request: HttpRequest, pk: int) -> HttpResponse:
    project, user = get_project(request, pk, edit=request.method == "POST"), user_of(request)
    if not project.rules.owns_cutoffs:
        raise Http404
    pieces = stock.pieces_of(project)
    free = {piece.label: piece for piece in pieces if piece.used_in is None}
    open_piles = Pile.objects.filter(
        foundation__project=project, foundation__locked=False, locked=False
    ).select_related("foundation")
    piles = {f"{p.pk}.{p.version}": p for p in open_piles.order_by("foundation", "position")}
    unit = project.measures.length

    splice = form_for(
        SpliceForm,
        project,
        request.POST if "piece" in request.POST else None,
        pieces=[(k, f"{k}: {plain(x.length, 1)} {unit} of {x.size}") for k, x in free.items()],
        piles=[(key, f"{pile.foundation} / {pile.number}") for key, pile in piles.items()],
        initial={"pile": request.GET.get("pile")},
    )
    add = form_for(StockPieceForm, project, request.POST if "label" in request.POST else None)
    if splice.is_valid():
        chosen = splice.cleaned_data
        piece, pile = free[chosen["piece"]], piles[chosen["pile"]]
        try:
            stock.splice_piece(actor=user, pile=pile, piece=piece, lengthen=chosen["lengthen"])
        except RecordError as error:
            splice.show(("piece", message) for _, message in error.problems)
        except Refused as error:
            splice.add_error("pile", str(error))
        else:
            messages.success(request, f"{piece.label} is spliced into pile {pile.number}.")
            return redirect("project-cutoffs", pk)
    if add.is_valid() and _add(user, project, add):
        return redirect("project-cutoffs", pk)
    context = {
        "project": project,
        "pieces": pieces,
        "splice": splice if free or splice.is_bound else None,
        "add": add,
        "can_edit": can_edit_project(request, project),
    }
    return render(request, "projects/cutoffs.html", context)


def _add(user: User, project: Project, form: StockPieceForm) -> bool:
    typed = form.cleaned_data
    try:
        stock.add_stock_piece(
            actor=user,
            project=project,
            label=typed["label"],
            size=typed["size"],
            length=typed["piece_length"],
            heat_number=typed["heat_number"],
        )
    except RecordError as error:
        names = {"length": "piece_length", "from": "label"}
        form.show((names.get(field, field), message) for field, message in error.problems)
    return not form.errors


@require_POST
def remove_stock_piece(request: HttpRequest, pk: int, piece: int) -> HttpResponse:
    project = get_project(request, pk, edit=True)
    found = get_object_or_404(project.stock_pieces, pk=piece)
    try:
        stock.remove_stock_piece(actor=user_of(request), piece=found)
    except Refused as error:
        messages.error(request, str(error))
    return redirect("project-cutoffs", pk)
