"""The Pile Driving Report, TP-02210."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, cast

from ....agencies.mndot.pay import MnDotTotals, authorized_length, pay_of
from ....agencies.results import Evaluation, PileResult, ReadingResult, Stage, Verdict
from ....engineering.rounding import fixed, plain
from ....engineering.units import Units
from ....record import PayMethod
from ...sketch import shown_number
from .. import remarks
from ..parts import (
    Cell,
    Part,
    Printing,
    Row,
    amount,
    blanks,
    boxed_sketch,
    day,
    elevation,
    padded,
    row,
    runs,
    shown_bearing,
    shown_set,
)
from ..remarks import Remark
from .boxes import head, later_note, of_hardware, shown_energy, size_of
from .lengths import ENTERED, of_lengths, office_words, star

FORM = "Mn/DOT TP-02210"
TITLE = "Pile Driving Report"
CELLS = 15
"""The form's 13 numbered columns, two of which are split."""
ROWS_ON_A_SHEET = 25
SEAL_ROWS = 4
SKETCH_HEIGHT = 300
REMARK_WIDTH = 36
MOST_REMARK_LINES = 4
"""A longer remark becomes a numbered note under the table, as the manual directs."""


def front(printing: Printing) -> Iterator[Part]:
    evaluation = printing.evaluation
    record = evaluation.record
    notes: list[Remark] = []
    rows = list(_rows(evaluation, notes))
    said = [
        *remarks.of_foundation(evaluation),
        *of_lengths(evaluation),
        *notes,
        *remarks.of_marks(each for pile in evaluation.piles for each in pile.timeline),
        *remarks.of_inspector(evaluation),
        *remarks.of_engineer(printing),
    ]
    totals = list(_total_rows(evaluation))
    wrapped = remarks.lines_taken((each[-1].text for each in rows), REMARK_WIDTH) - len(rows)
    room = ROWS_ON_A_SHEET - len(totals) - round(wrapped * 0.7)
    room -= max(0, remarks.lines_of(said) - 3) + (SEAL_ROWS if printing.issue else 0)
    context = {
        **head(evaluation, record.hammer, evaluation.piles),
        "pile_type": ", ".join(
            filter(None, [record.pile_type.material.label, size_of(evaluation, record.pile_type)])
        ),
        "cutoff_elevation": elevation(evaluation, record.foundation.cutoff_elevation),
        "long_numbers": any(len(shown_number(pile)) > 5 for pile in record.piles),
        "total_rows": totals,
        "remarks": said,
        "summary": _summary(printing),
    }
    for run in runs(padded(rows, room, CELLS)):
        yield Part("reports/mndot/driving.html", FORM, TITLE, context | run)


def back(evaluation: Evaluation) -> Part:
    context = {
        "sketch": boxed_sketch(evaluation, SKETCH_HEIGHT),
        "metric": evaluation.record.units is Units.METRIC,
    }
    return Part("reports/mndot/driving_back.html", FORM, f"{TITLE} (back)", context)


def _rows(evaluation: Evaluation, notes: list[Remark]) -> Iterator[Row]:
    """Test piles, then foundation piles. Remarks too long for their column are added to `notes`."""
    tests = [pile for pile in evaluation.piles if pile.pile.test]
    others = [pile for pile in evaluation.piles if not pile.pile.test]
    for heading, piles in (("Test piles", tests), ("Foundation piles", others)):
        if tests and piles:
            yield row(Cell(heading, CELLS, "band"))
        for pile in piles:
            remark = " ".join(_sentences(evaluation, pile))
            if remarks.lines_taken([remark], REMARK_WIDTH) > MOST_REMARK_LINES:
                mark = f"({len(notes) + 1})"
                notes.append(Remark(f"{mark} Pile {shown_number(pile.pile)}", remark))
                withheld = f"{pile.verdict.label}. " * (pile.verdict is Verdict.UNCONFIRMED)
                remark = f"{withheld}See note {mark}."
            # In the order of events, with the lengths on the row of the last driving.
            main = row(*_columns(evaluation, pile), Cell(remark, style="remark"))
            if pile.last_driving is None:
                yield main
            for each in pile.timeline:
                if each.observed:
                    yield main if each is pile.last_driving else _other_row(evaluation, pile, each)


def _sentences(evaluation: Evaluation, pile: PileResult) -> Iterator[str]:
    yield from remarks.of_pile(evaluation, pile)
    yield from of_hardware(evaluation, pile)
    if not (pile.log or pile.pile.test):
        yield from remarks.of_stoppages(evaluation, pile)
    yield from remarks.of_readings(evaluation, pile.timeline)


def _blow(evaluation: Evaluation, reading: ReadingResult | None) -> tuple[str, ...]:
    if reading is None:
        return blanks(3)
    return shown_energy(reading), shown_set(evaluation, reading), shown_bearing(reading)


def _columns(evaluation: Evaluation, pile: PileResult) -> tuple[str, ...]:
    if not pile.pile.started:
        return "", shown_number(pile.pile), *blanks(CELLS - 3)
    pay, driving = pay_of(pile), pile.last_driving or pile.final
    return (
        day((driving and driving.date) or pile.pile.date),
        shown_number(pile.pile),
        plain(pay.final_authorized, 1) + star(evaluation, pile),
        plain(pile.length_in_leads, 1),
        fixed((driving and driving.pile_weight) or pile.weight, 0),
        plain(pile.cutoff, 1),
        plain(pay.state_cutoff, 1),
        plain(pile.below_cutoff, 1),
        *_blow(evaluation, driving),
        plain(pile.driving_minutes),
        str(pay.paid_splices or ""),
        plain(pay.state_cutoff_driven or None, 1),
    )


def _other_row(evaluation: Evaluation, pile: PileResult, reading: ReadingResult) -> Row:
    """A redrive, or a driving before the last splice, with all that its bearing came from."""
    note = later_note(pile, reading) if reading.stage is not Stage.FINAL else "First driven"
    if reading.stage is not Stage.REDRIVE and reading.length:
        note += f" with {amount(reading.length, evaluation.measures.length)} in leads"
    return row(
        day(reading.date),
        shown_number(pile.pile),
        *blanks(2),
        fixed(reading.pile_weight, 0),
        *blanks(3),
        *_blow(evaluation, reading),
        *blanks(3),
        Cell(f"{note}.", style="remark"),
    )


def _total_rows(evaluation: Evaluation) -> Iterator[Row]:
    """The columns added up, then the steps from those sums to the two pay lengths."""
    started = evaluation.started
    piles = [pile for pile in started if not pile.pile.test]
    totals = cast(MnDotTotals, evaluation.totals)

    def total(column: Callable[[PileResult], float | None]) -> float:
        return sum(column(pile) or 0 for pile in piles)

    def step(label: str, authorized: str, below: str, remark: str) -> Row:
        middle = authorized, *blanks(4), below, *blanks(6)
        return row(Cell(label, 2, "label"), *middle, Cell(remark, style="remark"))

    reused = total(lambda pile: pay_of(pile).state_cutoff_driven)
    yield row(
        Cell("Totals", 2, "label"),
        plain(total(lambda pile: pay_of(pile).final_authorized), 1),
        plain(total(lambda pile: pile.length_in_leads), 1),
        "",
        plain(total(lambda pile: pile.cutoff), 1),
        plain(total(lambda pile: pay_of(pile).state_cutoff), 1),
        plain(total(lambda pile: pile.below_cutoff), 1),
        *blanks(2),
        fixed(total(lambda pile: pile.last_driving.bearing if pile.last_driving else None), 0),
        "",
        plain(total(lambda pile: pay_of(pile).paid_splices)),
        plain(reused, 1),
        Cell("Foundation piles only.", style="remark"),
    )
    tests = [pay_of(pile) for pile in started if pile.pile.test]
    beyond = sum(each.delivered for each in tests), sum(each.driven for each in tests)
    if extra := any(beyond):
        delivered, driven = (f"+{plain(each, 1)}" if each else "" for each in beyond)
        yield step("Plus", delivered, driven, "Test pile length beyond the plan.")
    if reused:
        yield step("Less", "", f"−{plain(reused, 1)}", "Mn/DOT cut-offs driven.")
    if extra or reused:
        yield step("Net", plain(totals.piling_delivered, 1), plain(totals.piling_driven, 1), "")


def _counted(lengths: Iterable[float | None], kind: str, unit: str) -> list[str]:
    """As in "7 F.P. @ 40 ft"."""
    return [
        f"{count}{kind} @ {amount(length, unit)}" if length else f"{count}{kind}"
        for length, count in Counter(lengths).items()
    ]


def _both_kinds(
    piles: Sequence[PileResult], length: Callable[[PileResult], float | None], unit: str
) -> str:
    tests = _counted((length(pile) for pile in piles if pile.pile.test), " T.P.", unit)
    others = _counted((length(pile) for pile in piles if not pile.pile.test), " F.P.", unit)
    return ", ".join(tests + others)


def _summary(printing: Printing) -> dict[str, Any]:
    evaluation = printing.evaluation
    foundation, piles = evaluation.record.foundation, evaluation.piles
    totals, unit = cast(MnDotTotals, evaluation.totals), evaluation.measures.length

    def planned(pile: PileResult) -> float | None:
        usual = foundation.test_pile_plan_length if pile.pile.test else foundation.plan_length
        return pile.pile.plan_length or usual

    recommended = printing.issue.authorized_lengths if printing.issue else ""
    recommended = recommended or office_words(evaluation)
    if not recommended and (
        foundation.authorized_length or any(x.pile.authorized_length for x in piles)
    ):
        typed = _both_kinds(piles, lambda x: authorized_length(foundation, x.pile), unit)
        recommended = f"{typed} {ENTERED}"
    items = [
        (f"Piling delivered ({unit})", plain(totals.piling_delivered, 1)),
        (f"Piling driven ({unit})", plain(totals.piling_driven, 1)),
    ]
    if totals.pay_method == PayMethod.PLACEMENT:
        items = [
            ("Pile placement (each)", str(totals.piles_placed)),
            (f"Piling furnished and driven ({unit})", plain(totals.piling_furnished_and_driven, 1)),
        ]
    tests = (planned(x) or x.length_in_leads for x in piles if x.pile.test and x.pile.started)
    return {
        "plan": _both_kinds(piles, planned, unit),
        "recommended": recommended,
        "first_item": items[0],
        "second_item": items[1],
        "cutoffs_driven": plain(totals.state_cutoffs_driven, 1),
        "average_length": fixed(totals.average_length, 1),
        "average_bearing": fixed(totals.average_bearing, 0),
        "test_piles": ", ".join(_counted(tests, "", unit)) or "0",
    }
