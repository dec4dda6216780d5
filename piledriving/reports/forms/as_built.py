"""The sheet that follows any agency's form: the piles as built, and their heats and welders."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...agencies.as_built import Measured, as_built, limits_of
from ...agencies.materials import certificates_of, heats_of, welds_of
from ...agencies.results import Evaluation, PileResult
from ...engineering.facts import Topic, facts_of, value_in_words
from ...engineering.rounding import plain
from ...engineering.tolerances import Tolerances
from ...record import CertifiedWelder, Heat, Pile, Welder
from ...record_file import as_data
from ..sketch import shown_number
from .parts import Cell, Part, Printing, Row, day, row, runs
from .remarks import capital, piles_named, sentence

TITLE = "As built and materials"
OUTSIDE = " !"
IN_COLUMNS = ("offset_north", "offset_east", "lean", "built_elevation", "heave")
ON_THE_FORM = ("preboring", "jetting")
"""The agencies' own Remarks hold these."""


def as_built_sheets(
    printing: Printing, form: str, piles: Sequence[PileResult] | None = None
) -> Iterator[Part]:
    """Yield the sheet for `piles`, or for all of them. There is none if it would be empty."""
    evaluation = printing.evaluation
    piles = evaluation.piles if piles is None else piles
    rows = [each for pile in piles if (each := _row(evaluation, pile))]
    context = {
        "heats": list(_heats(evaluation, piles)),
        "welders": list(_welders(evaluation, piles)),
        "tolerances": list(_tolerances(evaluation)) if rows else [],
    }
    if any(context.values()):
        for run in runs(rows):
            yield Part("reports/as_built.html", f"With {form}", TITLE, context | run)


def _row(evaluation: Evaluation, result: PileResult) -> Row | None:
    pile, built = result.pile, as_built(evaluation.record, result.pile)
    given = as_data(pile.model_copy(update={"log": ()}))
    notes = " ".join(
        sentence(f"{fact.label}: {_in_words(evaluation, pile, name, given[name])}")
        for topic in Topic
        for name, fact in facts_of(Pile).items()
        if fact.topic is topic and name in given and name not in (*IN_COLUMNS, *ON_THE_FORM)
    )
    if not notes and not given.keys() & set(IN_COLUMNS):
        return None
    return row(
        shown_number(pile),
        plain(pile.offset_north),
        plain(pile.offset_east),
        _held(built.position),
        _held(built.lean),
        plain(pile.built_elevation, 2).replace(",", ""),
        _held(built.cutoff, signed=True),
        _held(built.heave),
        Cell(notes, style="remark"),
    )


def _in_words(evaluation: Evaluation, pile: Pile, name: str, value: object) -> str:
    fact = facts_of(Pile)[name]
    value = value if fact.many else getattr(pile, name)
    return value_in_words(fact, value, evaluation.measures)


def _held(measured: Measured | None, *, signed: bool = False) -> str | Cell:
    if measured is None:
        return ""
    figure = "+" * (signed and measured.value > 0) + plain(measured.value)
    return figure if measured.within else Cell(figure + OUTSIDE, style="outside")


def _tolerances(evaluation: Evaluation) -> Iterator[tuple[str, str]]:
    """Yield (whose they are, the figures)."""
    own, facts = evaluation.record.foundation.tolerances, facts_of(Tolerances)
    said: dict[bool, list[str]] = defaultdict(list)
    for name, limit in vars(limits_of(evaluation.record)).items():
        figure = facts[name].shown(limit, evaluation.measures)
        said[getattr(own, name) is not None].append(f"{facts[name].label.lower()} {figure}")
    kind = f"{'friction' if own.friction else 'end-bearing'} piles{' in a bent' * own.bent}"
    whose = {
        True: "Tolerances set by the engineer",
        False: f"Default tolerances for {kind}, after FHWA GEC 12 and not from the contract",
    }
    yield from ((whose[x], sentence(capital("; ".join(said[x])))) for x in whose if said[x])


def _heats(evaluation: Evaluation, piles: Sequence[PileResult]) -> Iterator[Row]:
    used: dict[Heat, list[str]] = defaultdict(list)
    for pile in piles:
        for heat in filter(None, set(heats_of(evaluation.record.materials, pile.pile).values())):
            used[heat].append(pile.number)
    for heat in sorted(used, key=lambda each: each.number):
        origin = "Certified" if heat.domestic else "Not certified"
        report = heat.mill_report or "None"
        yield row(heat.number, heat.mill, report, origin, heat.form_2415, piles_named(used[heat]))


def _welders(evaluation: Evaluation, piles: Sequence[PileResult]) -> Iterator[Row]:
    """Yield the project's certificates that a weld names. A foundation's own are on its form."""
    used: dict[CertifiedWelder, dict[str, None]] = defaultdict(dict)
    for pile, certificate in welders_named(evaluation, piles):
        if isinstance(certificate, CertifiedWelder):
            used[certificate][pile.number] = None
    for each, numbers in used.items():
        dates = day(each.issued), day(each.expires)
        yield row(each.name, each.certificate, *dates, each.document, piles_named(list(numbers)))


def welders_named(
    evaluation: Evaluation, piles: Sequence[PileResult]
) -> Iterator[tuple[PileResult, Welder]]:
    """Yield each certificate of each welder whom a pile's welds name."""
    for pile in piles:
        for weld in welds_of(pile):
            yield from ((pile, x) for x in certificates_of(evaluation.record, weld.welder))
