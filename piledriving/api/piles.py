"""Piles and their readings."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Query, Router, Status

from piledriving import record
from piledriving.agencies.results import ReadingResult
from piledriving.api import shapes
from piledriving.api.paging import Page, Window, page, page_of
from piledriving.models import Foundation, Pile, Via
from piledriving.record_file import as_data, changed
from piledriving.services import piles
from piledriving.services.current import current_foundation
from piledriving.services.errors import Locked, Refused
from piledriving.services.records import StoredPile, pile_of, stored_piles
from piledriving.web.access import get_foundation, get_pile, user_of

UID_REUSED = (
    "This uid was already sent with a different pile. Make up a new uid to add a pile, or PUT to "
    "change the one that has it."
)

router = Router(tags=["Piles and readings"], by_alias=True)


def _shown(stored: StoredPile) -> shapes.StoredPile:
    return shapes.StoredPile.model_validate({"id": stored.pk, **vars(stored)})


def _all_shown(rows: QuerySet[Pile]) -> list[shapes.StoredPile]:
    return [_shown(each) for each in stored_piles(rows)]


def _save(
    request: HttpRequest,
    foundation: Foundation,
    pile: record.Pile,
    uid: UUID | None,
    version: int | None,
) -> shapes.StoredPile:
    saved = piles.save_pile(
        actor=user_of(request),
        foundation=foundation,
        pile=pile,
        uid=uid,
        version=version,
        via=Via.API,
    )
    return _shown(saved)


@router.get("/foundations/{int:id}/piles", response=Page[shapes.StoredPile])
def list_piles(request: HttpRequest, id: int, window: Query[Window]) -> Any:
    return page_of(request, window, get_foundation(request, id).piles.all(), _all_shown)


@router.post("/foundations/{int:id}/piles", response={201: shapes.StoredPile})
def create_pile(request: HttpRequest, id: int, body: shapes.NewPile) -> Any:
    foundation = get_foundation(request, id, edit=True)
    try:
        return Status(201, _save(request, foundation, body.pile, body.uid, None))
    except Refused as error:
        if isinstance(error, Locked) or not (
            body.uid and Pile.objects.filter(uid=body.uid).exists()
        ):
            raise
        raise type(error)(UID_REUSED) from None


@router.get("/piles/{int:id}", response=shapes.StoredPile)
def read_pile(request: HttpRequest, id: int) -> Any:
    return _all_shown(Pile.objects.filter(pk=get_pile(request, id).pk))[0]


@router.put("/piles/{int:id}", response=shapes.StoredPile)
def change_pile(request: HttpRequest, id: int, body: shapes.PileChange) -> Any:
    """Replace the pile whole, with its readings. What you leave out is erased."""
    row = get_pile(request, id, edit=True)
    return _save(request, row.foundation, body.pile, row.uid, body.version)


@router.delete("/piles/{int:id}", response={204: None})
def remove_pile(request: HttpRequest, id: int, version: int) -> Any:
    """The history keeps everything that the pile held."""
    row = get_pile(request, id, edit=True)
    piles.remove_pile(
        actor=user_of(request), foundation=row.foundation, uid=row.uid, version=version, via=Via.API
    )
    return Status(204, None)


@router.get("/piles/{int:id}/readings", response=Page[shapes.EvaluatedReading])
def list_readings(request: HttpRequest, id: int, window: Query[Window]) -> Any:
    """The log, then the final drive, redrives and extensions by date, each with its bearing."""
    row = get_pile(request, id)
    # A reading is doubted by the piles beside it, so it cannot be evaluated alone.
    evaluation = current_foundation(row.foundation).evaluation
    results = next(x for x in evaluation.piles if x.number == row.number).readings
    chosen = results[window.offset : window.offset + window.limit]
    formula = evaluation.formula.id.value
    return page(request, window, len(results), (_reading(each, formula) for each in chosen))


def _reading(result: ReadingResult, formula: str) -> shapes.EvaluatedReading:
    energy = result.energy
    return shapes.EvaluatedReading.model_validate(
        vars(result)
        | {
            "reading": as_data(result.reading),
            "energy": energy and energy.value,
            "energy_source": energy and energy.source,
            "formula": formula,
            "problem": result.problem and result.problem.message,
        }
    )


@router.post("/piles/{int:id}/readings", response={201: shapes.StoredPile})
def add_readings(request: HttpRequest, id: int, body: shapes.NewReadings) -> Any:
    """Add log rows, redrives or extensions, or set the final reading."""
    row = get_pile(request, id, edit=True)
    pile = pile_of(row)
    longer = {x: getattr(pile, x) + getattr(body, x) for x in ("log", "redrives", "extensions")}
    pile = changed(pile, final=body.final or pile.final, **longer)
    return Status(201, _save(request, row.foundation, pile, row.uid, body.version))
