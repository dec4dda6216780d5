"""A pile's verdict. It is decided here and nowhere else."""

from collections.abc import Callable
from dataclasses import replace

from ..engineering.rounding import tidy
from ..record import Foundation
from .doubts import Screening
from .pile_results import PileResult, ReadingResult, Stage
from .verdicts import Verdict

BY_ITS_READINGS = (Verdict.PASS, Verdict.PASS_WITH_SETUP, Verdict.REFUSAL)
"""The verdicts that a doubt can withhold. The engineer's acceptance rests on other grounds."""


def judge(screening: Screening, pile: PileResult) -> PileResult:
    """The pile with its credited bearing and verdict, and no pass on a doubted reading."""
    setup, governing = screening.setup, pile.governing
    credit = setup.credit(pile) if setup else 1.0
    credited = governing.bearing if governing else None
    credited = credited and tidy(credited * credit)
    verdict = _verdict(screening.record.foundation, pile, credited)
    doubts = screening.doubts(pile) if verdict in BY_ITS_READINGS else ()
    least = setup.minimum_initial_bearing if setup and credit != 1 else None

    def judged(result: ReadingResult) -> ReadingResult:
        withheld = bool(doubts) and result is governing
        unsure = doubts or (result.stroke_is_carried and not result.reading.confirmed)
        if withheld or (result.passes and (unsure or screening.beyond_confirming(pile, result))):
            result = replace(result, passes=None, doubted=True)
        return _aimed_at(result, least) if least and result.stage is not Stage.REDRIVE else result

    return replace(
        _with_readings(pile, judged),
        credited_bearing=credited,
        verdict=Verdict.UNCONFIRMED if doubts else verdict,
        doubts=doubts,
    )


def _verdict(foundation: Foundation, pile: PileResult, credited: float | None) -> Verdict:
    governing, lowest = pile.governing, foundation.minimum_tip_elevation
    if pile.pile.accepted_reason:
        return Verdict.ACCEPTED
    if governing is None or governing.passes is None:
        return Verdict.PENDING
    if not governing.refusal and (credited is None or credited < foundation.required_bearing):
        return Verdict.FAIL
    if lowest is not None and pile.tip_elevation is not None and pile.tip_elevation > lowest:
        return Verdict.SHORT
    if governing.refusal:
        return Verdict.REFUSAL
    return Verdict.PASS if governing.passes else Verdict.PASS_WITH_SETUP


def _aimed_at(result: ReadingResult, least: float) -> ReadingResult:
    """With accepted set-up, "to pass" is the set that reaches the least initial bearing."""
    if lookup := result.lookup:
        return replace(
            result, passing_set=lookup.passing_set(least), passing_blows=lookup.passing_blows(least)
        )
    system, energy = result.system, result.energy
    if system is None or energy is None:
        return result
    return replace(
        result,
        passing_set=system.passing_set(least, energy.value),
        passing_blows=system.passing_blows(least, energy.value),
    )


def _with_readings(
    pile: PileResult, change: Callable[[ReadingResult], ReadingResult]
) -> PileResult:
    timeline = {id(each): change(each) for each in pile.timeline}
    return replace(
        pile,
        log=tuple(map(change, pile.log)),
        final=pile.final and timeline[id(pile.final)],
        redrives=tuple(timeline[id(each)] for each in pile.redrives),
        extensions=tuple(timeline[id(each)] for each in pile.extensions),
        timeline=tuple(timeline.values()),
    )
