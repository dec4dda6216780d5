"""Whether driving criteria hold for the hammer and pile type that drove a pile."""

import re
from typing import Any

from pydantic import BaseModel

from ..engineering.criteria import Criteria
from ..engineering.equipment import Hammer, PileType
from ..engineering.rounding import plain
from ..record import Pile, Record

SAME_HAMMER = ("kind", "ram_weight", "name", "rated_energy")
SAME_PILE_TYPE = (
    "material", "size", "unit_weight", "side", "species", "butt_diameter", "tip_diameter", "gauge",
)  # fmt: skip
"""What a wave equation analysis rests on. Filling in one that was blank changes nothing."""


def issued_for(record: Record, criteria: Criteria) -> tuple[Hammer, PileType]:
    """Return the equipment that criteria name, or failing that, the foundation's."""
    return criteria.hammer or record.hammer, criteria.pile_type or record.pile_type


def naming_equipment(record: Record, criteria: Criteria) -> Criteria:
    """Return the criteria with their equipment written in, so that it outlasts a change."""
    hammer, pile_type = issued_for(record, criteria)
    return criteria.model_copy(update={"hammer": hammer, "pile_type": pile_type})


def mismatch(record: Record, criteria: Criteria, pile: Pile | None = None) -> str:
    """Return a sentence if the criteria are for other equipment than a pile's, or the record's."""
    hammer, pile_type = issued_for(record, criteria)
    used_hammer = record.hammer_of(pile) if pile else record.hammer
    used_type = record.pile_type_of(pile) if pile else record.pile_type
    if _differ(hammer, used_hammer, SAME_HAMMER):
        issued, used = _named(record, hammer), _named(record, used_hammer)
    elif _differ(pile_type, used_type, SAME_PILE_TYPE):
        issued, used = pile_type.description, used_type.description
    else:
        return ""
    unlike = "with other figures" if issued == used else f"not {used}"
    return f"The criteria are for {issued}, {unlike}."


def _named(record: Record, hammer: Hammer) -> str:
    ram = f"{plain(hammer.ram_weight)} {record.units.measures.weight}"
    return f"{hammer.name or hammer.kind.label} (ram {ram})"


def _differ(one: BaseModel, other: BaseModel, names: tuple[str, ...]) -> bool:
    pairs = ((getattr(one, name), getattr(other, name)) for name in names)
    return any(a and b and a != b and _bare(a) != _bare(b) for a, b in pairs)


def _bare(value: Any) -> Any:
    """So that "D19-42" and "d 19 42" are one hammer, and "HP 10×42" is "HP10x42"."""
    if isinstance(value, str):
        return re.sub(r"[\s-]", "", value.casefold().replace("×", "x"))
    return value
