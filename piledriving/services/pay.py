"""A project's pay quantities, added up from its foundations' evaluations."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from django.db import transaction

from piledriving import models
from piledriving.engineering.rounding import tidy
from piledriving.services.access import require_editor
from piledriving.services.history import record_change
from piledriving.services.records import evaluations_of

CENT = Decimal("0.01")


@dataclass(frozen=True)
class Share:
    """One foundation's part of a pay item."""

    foundation: models.Foundation
    piles: tuple[tuple[str, float], ...]
    """(pile number, quantity)."""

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


def pay_summary(project: models.Project) -> PaySummary:
    found: dict[tuple[str, str, str], dict[models.Foundation, list[tuple[str, float]]]]
    found = defaultdict(lambda: defaultdict(list))
    unsettled = []
    reports = models.Report.objects.filter(foundation__project=project, pile=None)
    accepted = set(reports.filter(state=models.State.ACCEPTED).values_list("foundation", flat=True))
    for foundation, evaluation in evaluations_of(project):
        doubtful = evaluation.errors or any(pile.cutoff is None for pile in evaluation.piles)
        if doubtful and foundation.pk not in accepted:
            unsettled.append(foundation)
        for pile in evaluation.piles:
            for line in pile.pay_lines:
                key = (line.item, pile.pile_type.description, line.unit)
                found[key][foundation].append((pile.number, line.quantity))
    prices = {(each.item, each.pile_type): each.price for each in project.unit_prices.all()}
    items = (
        PayItem(
            item,
            pile_type,
            unit,
            tuple(Share(foundation, tuple(piles)) for foundation, piles in shares.items()),
            prices.get((item, pile_type)),
        )
        for (item, pile_type, unit), shares in found.items()
    )
    return PaySummary(tuple(sorted(items, key=lambda each: each.pile_type)), tuple(unsettled))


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
