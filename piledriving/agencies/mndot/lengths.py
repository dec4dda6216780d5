"""Whose length a pile was driven to: the Bridge Office's, or one authorized in the field."""

from collections.abc import Iterator

from ...engineering.rounding import plain
from ...record import Pile, Record
from ..findings.make import each_pile, error, warning
from ..results import Evaluation, Finding, PileResult
from .pay import authorized_length


def office_length(record: Record, pile: Pile, *, provisional: bool = False) -> float | None:
    """Return the length that the Bridge Office gave this pile in writing, or else by phone."""
    given = {
        each.pile.casefold(): each.length
        for each in record.office_lengths
        if each.provisional == provisional
    }
    return None if pile.test else given.get(pile.number.casefold(), given.get(""))


def changed_in_field(record: Record, pile: Pile) -> bool:
    """Return whether this pile's length is not the Bridge Office's.

    Where the office gave none here, a length is the field's if someone is named as its author.
    """
    theirs = {office_length(record, pile), office_length(record, pile, provisional=True)} - {None}
    if not theirs:
        own = pile.authorized_length or (not pile.test and record.foundation.authorized_length)
        return bool(own and authorized_by(record, pile))
    return authorized_length(record.foundation, pile) not in theirs


def authorized_by(record: Record, pile: Pile) -> str:
    """Return who authorized the length that this pile has, if anyone is named."""
    return (pile if pile.authorized_length else record.foundation).length_authorized_by


def directed_deeper(record: Record, result: PileResult) -> bool:
    """Return whether the inspector's direction raised the pile's authorized length."""
    authorized = authorized_length(record.foundation, result.pile)
    beyond = authorized is not None and (result.below_cutoff or 0) > authorized
    return result.pile.extra_length_directed and beyond


@each_pile
def unnamed_change(evaluation: Evaluation, result: PileResult) -> Iterator[Finding]:
    record, pile = evaluation.record, result.pile
    if changed_in_field(record, pile) and not authorized_by(record, pile):
        theirs = office_length(record, pile, provisional=True) or office_length(record, pile)
        where = "on the pile’s page" if pile.authorized_length else "in the foundation’s settings"
        yield error(
            "field-length-unnamed",
            result,
            f"Its authorized length is not the Bridge Office’s {plain(theirs)} "
            f"{evaluation.measures.length}.",
            f"Put that back, or fill in “Length authorized by” {where}.",
        )


def unconfirmed_phone_call(evaluation: Evaluation) -> Iterator[Finding]:
    for each in evaluation.record.office_lengths:
        if each.provisional:
            yield warning(
                "length-provisional",
                None,
                f"The length of {plain(each.length)} {evaluation.measures.length} was given by "
                "phone.",
                "Ask the Bridge Office to confirm it.",
            )


CHECKS = (unnamed_change, unconfirmed_phone_call)
