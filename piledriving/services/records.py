"""From rows to the frozen Record. The number of queries does not grow with the foundation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Model, QuerySet
from pydantic import BaseModel

from piledriving import models, record
from piledriving.agencies import Evaluation, evaluate
from piledriving.engineering.equipment import Hammer, PileType

Data = dict[str, Any]

CHILDREN: dict[str, tuple[type[Model], type[BaseModel]]] = {
    "log": (models.DrivingRecord, record.LogRow),
    "redrives": (models.Redrive, record.Redrive),
    "extensions": (models.Extension, record.Extension),
    "state_cutoffs": (models.StateCutoff, record.StateCutoff),
}
PILES_IN_A_QUERY = 30_000
"""SQLite takes no more than 32,766 values."""
_KEYS = ("pk", "uid", "version", "locked", "foundation_id")


@dataclass(frozen=True)
class StoredPile:
    """A pile's record, with what is needed to save it again."""

    pk: int
    uid: UUID
    version: int
    locked: bool
    foundation_id: int
    pile: record.Pile


@cache
def columns(table: type[Model], part: type[BaseModel]) -> tuple[str, ...]:
    """The fields that a table stores for a part of the record, under the same names."""
    own = {field.name for field in table._meta.concrete_fields if not field.is_relation}
    return tuple(name for name in part.model_fields if name in own)


def _data(row: Model, part: type[BaseModel]) -> Data:
    return {name: getattr(row, name) for name in columns(type(row), part)}


def project_of(project: models.Project) -> record.Project:
    return record.Project(**_data(project, record.Project))


def hammer_of(hammer: models.Hammer) -> Hammer:
    return Hammer(**_data(hammer, Hammer))


def pile_type_of(pile_type: models.PileType) -> PileType:
    return PileType(**{**_data(pile_type, PileType), "condition": pile_type.condition or None})


def stored_piles(piles: QuerySet[models.Pile]) -> list[StoredPile]:
    rows = list(
        piles.values(*_KEYS, "hammer_id", "pile_type_id", *columns(models.Pile, record.Pile))
    )
    if not rows:
        return []
    keys = [row["pk"] for row in rows]
    children: dict[int, Data] = defaultdict(dict)
    for name, (table, part) in CHILDREN.items():
        marks = ("final",) if table is models.DrivingRecord else ()
        for pile_id, child in _rows_of(table, (*columns(table, part), *marks), keys):
            _place(children[pile_id], name, child)
    hammers = models.Hammer.objects.in_bulk(_ids(rows, "hammer_id"))
    pile_types = models.PileType.objects.in_bulk(_ids(rows, "pile_type_id"))

    stored = []
    for row in rows:
        identity = [row.pop(key) for key in _KEYS]
        if hammer := hammers.get(row.pop("hammer_id")):
            row["hammer"] = hammer_of(hammer)
        if pile_type := pile_types.get(row.pop("pile_type_id")):
            row["pile_type"] = pile_type_of(pile_type)
        pile = record.Pile.model_validate({**_given(row), **children[identity[0]]})
        stored.append(StoredPile(*identity, pile))  # type: ignore[call-arg]
    return stored


def _rows_of(
    table: type[Model], names: Sequence[str], piles: Sequence[int]
) -> Iterator[tuple[int, Data]]:
    """Yield each pile's rows in order."""
    for start in range(0, len(piles), PILES_IN_A_QUERY):
        rows = table._default_manager.filter(pile_id__in=piles[start : start + PILES_IN_A_QUERY])
        for row in rows.order_by("pile_id", "position").values("pile_id", *names):
            yield row.pop("pile_id"), row


def _ids(rows: Sequence[Data], key: str) -> set[int]:
    return {row[key] for row in rows if row[key] is not None}


def _given(row: Data) -> Data:
    return {name: value for name, value in row.items() if value is not None and value != ""}


def _place(pile: Data, name: str, child: Data) -> None:
    if child.pop("final", False):
        pile["final"] = _given(child)
    else:
        pile.setdefault(name, []).append(_given(child))


def pile_of(pile: models.Pile) -> record.Pile:
    return stored_piles(models.Pile.objects.filter(pk=pile.pk))[0].pile


def setup_of(foundation: models.Foundation) -> record.Record:
    """The foundation's record without its piles."""
    project = foundation.project
    return record.Record.model_validate(
        {
            "agency": project.agency,
            "units": project.units,
            "project": project_of(project),
            "logo": project.logo,
            "foundation": _data(foundation, record.Foundation),
            "pile_type": pile_type_of(foundation.pile_type),
            "hammer": hammer_of(foundation.hammer),
            "welders": [_data(each, record.Welder) for each in foundation.welders.all()],
            "materials": project.materials,
            "office_lengths": foundation.office_lengths,
        }
    )


def with_piles(setup: record.Record, piles: Iterable[record.Pile]) -> record.Record:
    return setup.model_copy(update={"piles": tuple(piles)})


def record_of(foundation: models.Foundation) -> record.Record:
    """The settings come from `foundation` as it was fetched, and the piles from the database."""
    stored = stored_piles(foundation.piles.all())
    return with_piles(setup_of(foundation), (each.pile for each in stored))


def evaluation_of(foundation: models.Foundation) -> Evaluation:
    return evaluate(record_of(foundation))


def evaluations_of(project: models.Project) -> list[tuple[models.Foundation, Evaluation]]:
    piles: dict[int, list[record.Pile]] = defaultdict(list)
    for each in stored_piles(models.Pile.objects.filter(foundation__project=project)):
        piles[each.foundation_id].append(each.pile)
    foundations = project.foundations.select_related("hammer", "pile_type")
    return [
        (each, evaluate(with_piles(setup_of(each), piles[each.pk])))
        for each in foundations.prefetch_related("welders")
    ]
