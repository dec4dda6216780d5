"""The stock of state-owned cut-offs across a project."""

from dataclasses import dataclass

from django.db import IntegrityError, transaction
from django.db.models import RestrictedError

from piledriving import models, record
from piledriving.agencies.bearings import PileInLeads
from piledriving.record_file import RecordError, changed, validate
from piledriving.services.access import require_editor
from piledriving.services.errors import Refused
from piledriving.services.history import record_change
from piledriving.services.piles import save_pile
from piledriving.services.records import evaluations_of, pile_of, setup_of
from piledriving.services.splicing import source_label, state_cutoff_of


@dataclass(frozen=True)
class Piece:
    label: str
    size: str
    length: float
    heat_number: str
    use: models.StateCutoff | None
    stock_piece: int | None = None
    """Its key, if it was brought from outside the project."""

    @property
    def used_in(self) -> models.Pile | None:
        return self.use.pile if self.use else None

    @property
    def overdrawn(self) -> bool:
        """Its pile was corrected after the splice, and now leaves less than was used."""
        return self.use is not None and self.use.length > self.length


def pieces_of(project: models.Project) -> list[Piece]:
    """Every piece that the project's piles left or that was brought in, used or not."""
    uses = models.StateCutoff.objects.filter(pile__foundation__project=project).select_related(
        "pile__foundation", "origin"
    )
    by_origin = {(use.origin.foundation_id, use.origin.number): use for use in uses if use.origin}
    by_stock = {use.stock_piece_id: use for use in uses}
    pieces = [
        Piece(each.label, each.size, each.length, each.heat_number, by_stock.get(each.pk), each.pk)
        for each in project.stock_pieces.all()
    ]
    for foundation, evaluation in evaluations_of(project):
        for result in evaluation.piles:
            length, use = state_cutoff_of(result), by_origin.get((foundation.pk, result.number))
            if length or use:
                # The top of a pile is the piece that was spliced on last.
                spliced = result.pile.state_cutoffs
                heat = spliced[-1].heat_number if spliced else result.pile.heat_numbers
                size = result.pile_type.size or result.pile_type.description
                pieces.append(
                    Piece(source_label(foundation, result.number), size, length, heat, use)
                )
    return pieces


def _same_size(one: str, other: str) -> bool:
    def squeezed(size: str) -> str:
        return "".join(size.casefold().replace("×", "x").split())

    return not one or not other or squeezed(one) == squeezed(other)


def splice_piece(*, actor: models.User, pile: models.Pile, piece: Piece, lengthen: bool) -> None:
    """Splice a whole piece on. What is not driven returns to stock as this pile's cut-off."""
    before = pile_of(pile)
    leads = PileInLeads(pile.foundation.project.rules, setup_of(pile.foundation), before)
    size = leads.pile_type.size
    if not _same_size(size, piece.size):
        raise RecordError([("from", f"That piece is {piece.size}, but the pile is {size}.")])
    if lengthen and before.length is None:
        raise RecordError([("length", "The pile has no length in leads to add the piece to.")])
    used = {"length": piece.length, "from": piece.label, "heat_number": piece.heat_number}
    after = changed(
        leads.lengthened(piece.length) if lengthen else before,
        state_cutoffs=(*before.state_cutoffs, used),
    )
    save_pile(
        actor=actor, foundation=pile.foundation, pile=after, uid=pile.uid, version=pile.version
    )


def _remember(actor: models.User, piece: models.StockPiece, *, added: bool) -> None:
    data = {"size": piece.size, "length": piece.length, "heat_number": piece.heat_number}
    record_change(
        actor=actor,
        via=models.Via.PAGE,
        project=piece.project_id,
        subject=f"Stock piece {piece.label}",
        before=None if added else data,
        after=data if added else None,
    )


@transaction.atomic
def add_stock_piece(
    *,
    actor: models.User,
    project: models.Project,
    label: str,
    length: float,
    size: str = "",
    heat_number: str = "",
) -> models.StockPiece:
    require_editor(actor, project)
    validate(record.StateCutoff, {"length": length, "from": label, "heat_number": heat_number})
    try:
        with transaction.atomic():
            piece = project.stock_pieces.create(
                label=label, size=size, length=length, heat_number=heat_number
            )
    except IntegrityError:
        raise RecordError([("from", "Another piece has that name. Number them.")]) from None
    _remember(actor, piece, added=True)
    return piece


@transaction.atomic
def remove_stock_piece(*, actor: models.User, piece: models.StockPiece) -> None:
    require_editor(actor, piece.project_id)
    _remember(actor, piece, added=False)
    try:
        piece.delete()
    except RestrictedError:
        raise Refused(f"{piece.label} has been spliced into a pile, so it must stay.") from None
