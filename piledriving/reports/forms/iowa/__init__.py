"""Iowa DOT's Form 830210: the front, the calculation on its back, and each logged pile's sheet."""

from collections.abc import Iterator

from ....agencies.results import PileResult
from ..as_built import as_built_sheets
from ..parts import Part, Printing, boxed_sketch, by_criteria, sketch_sheet
from .calculation import calculation
from .log import SKETCH_HEIGHT, form_number, foundation_log, logged_pile


def report(printing: Printing) -> Iterator[Part]:
    evaluation = printing.evaluation
    sketch = boxed_sketch(evaluation, SKETCH_HEIGHT)
    yield from foundation_log(printing, sketch)
    if not (printing.copy or by_criteria(printing.evaluation)):
        yield from calculation(evaluation, evaluation.piles)
    if sketch is None:
        yield sketch_sheet(evaluation, form_number(printing.evaluation))
    for pile in evaluation.piles:
        if pile.log:
            marked = sketch and boxed_sketch(evaluation, SKETCH_HEIGHT, pile.number)
            yield from logged_pile(printing, pile, marked or sketch)
    yield from as_built_sheets(printing, form_number(printing.evaluation))


def pile_report(printing: Printing, pile: PileResult) -> Iterator[Part]:
    sketch = boxed_sketch(printing.evaluation, SKETCH_HEIGHT, pile.number)
    yield from logged_pile(printing, pile, sketch)
    if not (printing.copy or by_criteria(printing.evaluation)):
        yield from calculation(printing.evaluation, [pile])
    if sketch is None:
        yield sketch_sheet(printing.evaluation, form_number(printing.evaluation), pile.number)
    yield from as_built_sheets(printing, form_number(printing.evaluation), [pile])
