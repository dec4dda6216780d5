"""A project's pay quantities, added up from its foundations' evaluations."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from django.db import transaction

from piledriving import models, record
from piledriving.agencies import Evaluation, evaluate
from piledriving.engineering.rounding import tidy
from piledriving.services.access import require_editor
from piledriving.services.foundations import PLANNED
from piledriving.services.history import record_change
from piledriving.services.records import evaluations_of
from piledriving.services.review.frozen import frozen_check_sheet

CENT = Decimal("0.01")


@dataclass(frozen=True)
class Share:
    """One foundation's part of a pay item."""

    foundation: models.Foundation
    piles: tuple[tuple[str, float], ...]
    """(pile number, quantity)."""
    accepted: bool = False
    """Its report is accepted, and these are the quantities that were sealed."""

    @property
    def quantity(self) -> float:
        return tidy(sum(quantity for _, quantity in self.piles))


@dataclass(frozen=True)
class PayItem:
    item: str
    pile_type: str
    unit: str
    shares: tuple[Share, ...]
    price: Decimal | None
    plan: float | None = None
    """What it would come to if every pile went in at its plan length. None if not planned."""

    @property
    def accepted(self) -> float:
        return tidy(sum(share.quantity for share in self.shares if share.accepted))

    @property
    def not_accepted(self) -> float:
        return tidy(self.quantity - self.accepted)

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{self.item}\n{self.pile_type}".encode()).hexdigest()[:12]

    @property
    def quantity(self) -> float:
        return tidy(sum(share.quantity for share in self.shares))

    @property
    def amount(self) -> Decimal | None:
        if self.price is None:
            return None
        return (Decimal(repr(self.quantity)) * self.price).quantize(CENT, ROUND_HALF_UP)


@dataclass(frozen=True)
class PaySummary:
    items: tuple[PayItem, ...]
    unsettled: tuple[models.Foundation, ...]
    """Foundations with errors or uncut piles, not yet accepted, whose quantities may change."""

    @property
    def amount(self) -> Decimal | None:
        amounts = [item.amount for item in self.items if item.amount is not None]
        return sum(amounts, Decimal()) if amounts else None

    @property
    def all_priced(self) -> bool:
        return all(item.price is not None for item in self.items)


Key = tuple[str, str, str]
"""A pay item, its pile type and its unit."""
Line = tuple[Key, str, float]
"""With a pile's number and its quantity."""


def pay_summary(project: models.Project) -> PaySummary:
    found: dict[Key, dict[models.Foundation, list[tuple[str, float]]]]
    found = defaultdict(lambda: defaultdict(list))
    plan: dict[Key, float] = defaultdict(float)
    unsettled = []
    reports = models.Report.objects.filter(
        foundation__project=project, pile=None, state=models.State.ACCEPTED
    )
    accepted = dict(reports.values_list("foundation", "accepted"))
    for foundation, evaluation in evaluations_of(project):
        revision = accepted.get(foundation.pk)
        doubtful = evaluation.errors or any(pile.cutoff is None for pile in evaluation.piles)
        if doubtful and not revision:
            unsettled.append(foundation)
        for key, number, quantity in _sealed(revision) if revision else _lines(evaluation):
            found[key][foundation].append((number, quantity))
        for key, _, quantity in _lines(_as_planned(evaluation.record)):
            plan[key] += quantity
    prices = {(each.item, each.pile_type): each.price for each in project.unit_prices.all()}
    items = (
        PayItem(
            *key,
            tuple(Share(x, tuple(piles), x.pk in accepted) for x, piles in found[key].items()),
            prices.get(key[:2]),
            tidy(plan[key]) if key in plan else None,
        )
        for key in dict.fromkeys([*found, *plan])
    )
    return PaySummary(tuple(sorted(items, key=lambda each: each.pile_type)), tuple(unsettled))


def _lines(evaluation: Evaluation) -> Iterator[Line]:
    for pile in evaluation.piles:
        for line in pile.pay_lines:
            yield (line.item, pile.pile_type.description, line.unit), pile.number, line.quantity


def _sealed(revision: int) -> Iterator[Line]:
    for pile in frozen_check_sheet(models.Snapshot.objects.get(revision=revision))["piles"]:
        for item, pile_type, unit, quantity in pile["pay"]:
            yield (item, pile_type, unit), pile["number"], quantity


def _as_planned(source: record.Record) -> Evaluation:
    """Return the foundation as if each pile that has a plan length went in whole."""
    settings, piles = source.foundation, []
    for pile in source.piles:
        usual = settings.test_pile_plan_length if pile.test else settings.plan_length
        if length := pile.plan_length or usual:
            planned = {name: getattr(pile, name) for name in PLANNED}
            piles.append(record.Pile(**planned, length=length, cutoff=0))
    unanswered = settings.model_copy(update={"authorized_length": None})
    return evaluate(source.model_copy(update={"foundation": unanswered, "piles": tuple(piles)}))


@transaction.atomic
def set_unit_prices(
    *,
    actor: models.User,
    project: models.Project,
    prices: Mapping[tuple[str, str], Decimal | None],
    via: models.Via = models.Via.PAGE,
) -> None:
    """`prices` is keyed by (item, pile type). None clears a price."""
    require_editor(actor, project)
    for (item, pile_type), price in prices.items():
        stored = project.unit_prices.filter(item=item, pile_type=pile_type)
        before = stored.values_list("price", flat=True).first()
        if price is None:
            stored.delete()
        else:
            project.unit_prices.update_or_create(
                item=item, pile_type=pile_type, defaults={"price": price}
            )
        record_change(
            actor=actor,
            via=via,
            project=project,
            subject=f"{item}, {pile_type}",
            before=None if before is None else {"price": f"{before:.2f}"},
            after=None if price is None else {"price": f"{price:.2f}"},
        )
