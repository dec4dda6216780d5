"""What an agency decides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..engineering.equipment import Hammer
from ..engineering.formulas import FormulaId
from ..engineering.units import Measures, Units
from ..record import Foundation, Pile, Record
from .pile_results import Finding, PayLine, PilePay, PileResult, SetUp, Totals

BY_CRITERIA = "The engineer gives a table, from a wave equation analysis or a dynamic test"
"""When driving criteria apply. Every agency takes them."""

Check = Callable[[Any], Iterable[Finding]]
"""Takes the Evaluation, which holds its agency and so is defined after it."""


@dataclass(frozen=True)
class ReviewOffice:
    """One stop on a report's route."""

    name: str
    short_name: str
    by_district: bool
    """Its reviewers see only their own district's reports."""


class Agency(ABC):
    id: str
    name: str
    report_name: str
    units: tuple[Units, ...]
    formulas: dict[FormulaId, str]
    """Those that it takes, each with what the plan says when it applies."""
    route: tuple[ReviewOffice, ...]
    districts: tuple[str, ...] = ()
    """Those to choose from. With none, a district is typed."""
    has_own_forms: bool = True
    """The reports reproduce its forms, and say so."""
    prints_calculations: bool = False
    """Its original carries the calculations, and its copies do not."""
    bearing_places: int
    counts_anvil: bool
    extensions_ignored_up_to: float = 0.0
    """The length of extensions that leaves the pile's first weight in the formula."""
    full_rating_on_rock: bool = False
    has_test_piles: bool = False
    owns_cutoffs: bool = False
    """The state keeps cut-off pieces and splices them into later piles."""
    checks: tuple[Check, ...]
    """Findings beyond those that every agency gets."""

    redrive: str
    """Its word for striking a pile again."""
    labels: dict[str, str]
    """Its forms' names for the record's fields, where they differ from the usual ones."""
    entry_columns: tuple[str, ...]
    """A pile's fields in the order of its paper form."""
    pay_headings: tuple[str, ...] = ()
    """Over its form's columns that are worked out, which `pay_cells` fills in the entry grid."""
    log_columns: tuple[str, ...]
    log_step: float | None = None
    """The usual depth between log rows, if it is not a foot or 0.25 m."""
    unused_fields: frozenset[str]
    """Fields that its forms have no place for, so that no screen asks for them."""
    header_fields: tuple[str, ...] = ("number", "county", "contractor")
    """The project's fields that its forms should not go without."""

    def measures(self, units: Units) -> Measures:
        """Return its names for the units. Take a bearing's unit from here, not from `units`."""
        return units.measures

    @abstractmethod
    def last_blows(self, hammer: Hammer) -> tuple[int, ...]:
        """Over how many blows a final set may be measured. The first is the usual number."""

    def applies_batter_factor(self, foundation: Foundation, hammer: Hammer) -> bool:
        return foundation.batter_all_hammers

    def refusal_bearing(self, foundation: Foundation) -> float | None:
        """The bearing at substantial refusal, where one is defined."""
        percent = foundation.refusal_percent
        return None if percent is None else foundation.required_bearing * percent / 100

    @abstractmethod
    def starting_length(self, record: Record, pile: Pile) -> float | None:
        """The length in the leads before any extension."""

    def weighed_length(self, length: float, added: float) -> float:
        """The length whose weight enters the formula once `added` has been welded on."""
        return length + added if added > self.extensions_ignored_up_to else length

    def setup(self, record: Record, piles: Sequence[PileResult]) -> SetUp | None:
        return None

    @abstractmethod
    def pile_pay(self, record: Record, pile: PileResult) -> PilePay: ...

    def pay_cells(self, pile: PileResult) -> tuple[str, ...]:
        return ()

    @abstractmethod
    def totals(self, record: Record, piles: Sequence[PileResult], setup: SetUp | None) -> Totals:
        """The foot of its form."""

    @abstractmethod
    def pay_lines(self, record: Record, pile: PileResult) -> Iterable[PayLine]:
        """What one pile adds to each pay item."""

    @abstractmethod
    def notes(self, record: Record, pile: PileResult) -> Iterable[str]:
        """What its form must say about this pile in Remarks."""
