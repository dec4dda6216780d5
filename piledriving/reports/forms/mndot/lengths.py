"""Authorized lengths as the forms print them, with the Bridge Office's kept apart."""

from collections.abc import Iterator

from ....agencies.mndot import lengths
from ....agencies.mndot.pay import authorized_length
from ....agencies.results import Evaluation, PileResult
from .. import remarks
from ..parts import amount, day
from ..remarks import Remark

ENTERED = "(as entered in the field)"
"""Follows a length in one of the Bridge Office's boxes that the office did not give here."""


def star(evaluation: Evaluation, pile: PileResult) -> str:
    """Return the mark that follows a final authorized length which is the field's own."""
    record = evaluation.record
    own = lengths.changed_in_field(record, pile.pile) or lengths.directed_deeper(record, pile)
    return "*" if own else ""


def office_words(evaluation: Evaluation) -> str:
    """Return the Bridge Office's lengths, as in "Pile 2: 50 ft; all others 45 ft"."""
    given, unit = evaluation.record.office_lengths, evaluation.measures.length
    rest = "all others" if any(each.pile for each in given) else "all"
    parts = (
        f"{f'pile {each.pile}:' if each.pile else rest} {amount(each.length, unit)}"
        + (" (provisional, by phone)" if each.provisional else "")
        for each in sorted(given, key=lambda each: (each.provisional, not each.pile))
    )
    return remarks.capital("; ".join(parts))


def of_lengths(evaluation: Evaluation) -> Iterator[Remark]:
    """Yield the notes on lengths that were authorized in the field or given by phone."""
    unit = evaluation.measures.length
    changes = ((x.number, _field_changes(evaluation, x)) for x in evaluation.started)
    if said := remarks.by_pile(changes):
        yield Remark("* Field Authorized", " ".join(f"{x.about}: {x.text}" for x in said))
    for each in evaluation.record.office_lengths:
        if each.provisional:
            call = " on ".join(filter(None, [each.given_by, day(each.date)]))
            yield Remark("Provisional", f"{amount(each.length, unit)}, by phone from {call}.")


def _field_changes(evaluation: Evaluation, result: PileResult) -> Iterator[str]:
    record, pile = evaluation.record, result.pile
    if lengths.changed_in_field(record, pile):
        length = amount(authorized_length(record.foundation, pile), evaluation.measures.length)
        who = lengths.authorized_by(record, pile) or "a person not named"
        yield remarks.sentence(f"{length or 'The length in leads'}, by {who}")
    if lengths.directed_deeper(record, result):
        who = pile.length_authorized_by or record.foundation.inspector or "the inspector"
        yield remarks.sentence(f"Deeper driving, directed by {who}")
