"""Mn/DOT's Pile Driving Report, followed by a Test Pile Report for each pile that has a log."""

from collections.abc import Iterator

from ....agencies.results import PileResult
from ..as_built import as_built_sheets
from ..parts import Part, Printing, sketch_sheet
from . import driving, log


def report(printing: Printing) -> Iterator[Part]:
    evaluation = printing.evaluation
    tests = [pile for pile in evaluation.piles if pile.pile.test]
    backs = [driving.back(evaluation), *(log.back(evaluation, pile) for pile in tests)]
    yield from driving.front(printing)
    yield backs[0]
    if any(each.context["sketch"] is None for each in backs):
        yield sketch_sheet(evaluation, driving.FORM)
    for pile, back in zip(tests, backs[1:], strict=True):
        yield from log.front(printing, pile)
        yield back
    for pile in evaluation.piles:
        if pile.log and not pile.pile.test:
            yield from log.front(printing, pile)
    yield from as_built_sheets(printing, driving.FORM)


def pile_report(printing: Printing, pile: PileResult) -> Iterator[Part]:
    back = log.back(printing.evaluation, pile)
    yield from log.front(printing, pile)
    yield back
    if back.context["sketch"] is None:
        yield sketch_sheet(printing.evaluation, back.form, pile.number)
    yield from as_built_sheets(printing, back.form, [pile])
