"""Holding signed reports against today's rules. A sealed report itself never changes."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from piledriving.agencies.results import Evaluation, PileResult, Verdict
from piledriving.engineering.rounding import fixed, plain
from piledriving.models import Report, Revision
from piledriving.record_file import RecordError, parse_record
from piledriving.services.review.drafts import evaluation_for

NOT_PAY = {"average_length", "average_bearing", "setup_percent", "minimum_initial_bearing"}
"""The totals that no pay item rests on."""

Data = dict[str, Any]


@dataclass(frozen=True)
class Difference:
    pile: str | None
    """None for the foundation's totals."""
    what: str
    signed: str
    today: str
    why: str = ""


@dataclass(frozen=True)
class Recheck:
    revision: Revision
    differences: list[Difference]


def standing(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    """Return those that are their report's latest or its accepted one, newest first."""
    own = Report.objects.filter(Q(revision=OuterRef("pk")) | Q(accepted=OuterRef("pk")))
    return revisions.filter(Exists(own)).select_related("snapshot").order_by("-pk")


def differing(revisions: Iterable[Revision]) -> Iterator[Recheck]:
    """Yield each revision whose verdicts or pay would differ today."""
    for revision in revisions:
        if found := differences_today(revision):
            yield Recheck(revision, found)


def differences_today(revision: Revision) -> list[Difference]:
    """Return each verdict and pay figure that today's rules give otherwise, verdicts first."""
    snapshot, test_pile = revision.snapshot, revision.test_pile or None
    try:
        evaluation = evaluation_for(parse_record(snapshot.record), test_pile)
    except RecordError as error:
        return [Difference(None, "Record", "Accepted", "Refused", str(error))]
    signed = json.loads(snapshot.evaluation)
    by_number = {pile["number"]: pile for pile in signed["piles"]}
    piles = [(by_number[x.number], x) for x in evaluation.piles if test_pile in (None, x.number)]
    found = [each for old, new in piles for each in _verdict(evaluation, old, new)]
    found += [each for old, new in piles for each in _pay(new.number, old, vars(new.pay))]
    if not test_pile:
        found += _pay(None, signed["totals"], vars(evaluation.totals))
    return found


def _verdict(evaluation: Evaluation, signed: Data, today: PileResult) -> Iterator[Difference]:
    def said(verdict: Verdict, bearing: float | None) -> str:
        if bearing is None:
            return verdict.label
        figure = fixed(bearing, evaluation.agency.bearing_places)
        return f"{verdict.label}, {figure} {evaluation.measures.bearing}"

    if signed["verdict"] != today.verdict:
        yield Difference(
            today.number,
            "Verdict",
            said(Verdict(signed["verdict"]), signed["governing_bearing"]),
            said(today.verdict, today.credited_bearing),
            today.doubts[0].message if today.doubts else "",
        )


def _pay(pile: str | None, signed: Data, today: Data) -> Iterator[Difference]:
    for name, value in today.items():
        if name in signed and name not in NOT_PAY and signed[name] != value:
            label = name.replace("_", " ").replace("cutoff", "cut-off").capitalize()
            yield Difference(pile, label, _figure(signed[name]), _figure(value))


def _figure(value: float | str | None) -> str:
    return value if isinstance(value, str) else plain(value) or "none"
