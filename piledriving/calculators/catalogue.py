"""Mn/DOT's Hammer Data File Listing (October 2005). It only prefills: the data sheet governs."""

import csv
import re
from functools import cache
from importlib.resources import files
from typing import Literal

from ..engineering.equipment import HammerKind
from ..engineering.readings import MM_PER_FOOT
from ..engineering.rounding import half_up
from ..engineering.units import Units
from ..engineering.values import Frozen
from ..engineering.weights.result import KILOGRAMS_PER_POUND

SOURCE = "Mn/DOT Bridge Construction Manual, figure A 5-393.164 (October 2005)."
NEWTON_METRES_PER_FOOT_POUND = 1.3558179483

_TYPES = {
    "OED": ("Open-end diesel", HammerKind.DIESEL),
    "CED": ("Closed-end diesel", HammerKind.CLOSED_END_DIESEL),
    # The listing does not say which of these is air, steam or hydraulic.
    "ECH": ("External combustion", None),
}


class ListedHammer(Frozen):
    make: str
    model: str
    type: Literal["OED", "CED", "ECH"]
    rated_energy: float
    """ft-lb or N-m."""
    ram_weight: float
    """lb or kg."""
    stroke: float
    """ft or mm. For many open-end diesels it is more than the rated energy ÷ the ram."""

    @property
    def name(self) -> str:
        return self.model if self.model.startswith(self.make) else f"{self.make} {self.model}"

    @property
    def type_label(self) -> str:
        return _TYPES[self.type][0]

    @property
    def kind(self) -> HammerKind | None:
        return _TYPES[self.type][1]


@cache
def listed_hammers(units: Units = Units.US) -> tuple[ListedHammer, ...]:
    listing = files(__package__).joinpath("hammers.csv").read_text(encoding="utf-8")
    hammers = tuple(
        ListedHammer.model_validate(row) for row in csv.DictReader(listing.splitlines())
    )
    return hammers if units is Units.US else tuple(map(_in_metric, hammers))


def search_hammers(text: str, units: Units = Units.US) -> tuple[ListedHammer, ...]:
    """The hammers that match every word, whatever the case, spaces and hyphens.

    >>> [hammer.name for hammer in search_hammers("d19-42")]
    ['Delmag D 19-42', 'Pileco D19-42']
    """
    words = [_squeezed(word) for word in text.split()]
    found = [
        hammer
        for hammer in listed_hammers(units)
        if all(word in _squeezed(hammer.name + hammer.type_label) for word in words)
    ]
    # "Delmag D 22" should lead with that hammer, not with the D 8-22.
    return tuple(sorted(found, key=lambda hammer: "".join(words) not in _squeezed(hammer.name)))


def _squeezed(text: str) -> str:
    return re.sub(r"[\s.\-–/]", "", text.casefold())


def _in_metric(hammer: ListedHammer) -> ListedHammer:
    converted = {
        "rated_energy": half_up(hammer.rated_energy * NEWTON_METRES_PER_FOOT_POUND),
        "ram_weight": half_up(hammer.ram_weight * KILOGRAMS_PER_POUND),
        "stroke": half_up(hammer.stroke * MM_PER_FOOT),
    }
    return hammer.model_copy(update=converted)
