"""Which of the project's heats and welders a pile names."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..record import CertifiedWelder, Heat, Materials, Pile, Record, Welder
from .pile_results import PileResult


@dataclass(frozen=True)
class Weld:
    label: str
    """As a sentence names it: "extension 2", "splice"."""
    welder: str
    date: dt.date | None
    driven: dt.date | None
    """The pile's date, which stands in for a blank one."""


def name_key(name: str) -> str:
    """Return a heat's number or a welder's name as it is compared."""
    return " ".join(name.casefold().split())


def heats_of(materials: Materials, pile: Pile) -> dict[str, Heat | None]:
    """Return each heat number on a pile and its extensions, with the project's heat if it has one.

    Numbers are separated by commas or the like, or by spaces if each is one of the project's.
    """
    known = {name_key(each.number): each for each in materials.heats}
    numbers = []
    for typed in (pile.heat_numbers, *(each.added_heat for each in pile.extensions)):
        listed = [typed] if name_key(typed) in known else re.split(r"[,;/&+]|\band\b", typed)
        for each in map(str.strip, listed):
            several = name_key(each) not in known and set(name_key(each).split()) <= set(known)
            numbers += each.split() if several else [each]
    return {number: known.get(name_key(number)) for number in numbers if number}


def welds_of(pile: PileResult) -> Iterator[Weld]:
    """Yield the pile's welded splices. An extension on a steel pile is always one."""
    driven = pile.pile.date
    if pile.pile.splice_welder:
        yield Weld("splice", pile.pile.splice_welder, driven, driven)
    for each, result in zip(pile.pile.extensions, pile.extensions, strict=True):
        if each.welds or each.welder or pile.pile_type.material.is_steel:
            yield Weld(result.label, each.welder, each.date, driven)


def certificates_of(record: Record, name: str) -> list[Welder]:
    """Return the named welder's certificates. With no name, those of the foundation's welders."""
    if not name:
        return list(record.welders)
    everyone = (*record.welders, *record.materials.welders)
    return [each for each in everyone if name_key(each.name) == name_key(name)]


def covers(certificate: Welder, date: dt.date) -> bool:
    issued = certificate.issued if isinstance(certificate, CertifiedWelder) else None
    return (issued or date) <= date <= (certificate.expires or date)


def materials_used(materials: Materials, piles: Iterable[Pile]) -> Materials:
    """Return the heats and welders that these piles name. They give the same findings."""
    heats: set[Heat | None] = set()
    names: set[str] = set()
    for pile in piles:
        heats.update(heats_of(materials, pile).values())
        names.update(map(name_key, (pile.splice_welder, *(x.welder for x in pile.extensions))))
    used = tuple(each for each in materials.heats if each in heats)
    return Materials(
        heats=used,
        welders=tuple(each for each in materials.welders if name_key(each.name) in names),
        keeps_heats=keeps_heats(materials) and not used,
    )


def keeps_heats(materials: Materials) -> bool:
    return materials.keeps_heats or bool(materials.heats)
