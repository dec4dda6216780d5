"""Unconfirmed at the pile: its sentence, Correct and Confirm."""

from playwright.sync_api import expect

from piledriving.agencies import evaluate
from piledriving.agencies.verdicts import Verdict
from piledriving.services.records import evaluation_of
from tests.examples import example
from tests.field.drives import Drive, replay

SHELL = "mndot-lrfd-shell-redrive"
ANY_TIP = {"required_bearing": 200, "minimum_tip_elevation": None, "accept_setup": False}
GOOD = {"stroke": 7.5, "set": 0.25}


def test_a_doubted_set_is_confirmed_offline_until_a_figure_changes(load, open_tablet, axe):
    others = [{"number": f"P{n}", "length": 70, "final": GOOD} for n in range(3)]
    pier = load(SHELL, foundation=ANY_TIP, piles=[{"number": "1", "length": 70}, *others])
    tablet = open_tablet(pier)
    tablet.lose_signal()
    tablet.final_set(penetration=0.6)
    tablet.expect(
        signal_title="Unconfirmed",
        signal_detail="A set of 0.06 in is under a third of the other piles’ 0.25 in.",
    )
    expect(tablet.page.locator("#bearing")).to_contain_text("?")
    axe(tablet.page)
    tablet.press("Confirm")
    tablet.expect(signal_title="Pass")
    tablet.press("More", "Pile details")
    tablet.fill(length=65)
    tablet.expect(signal_title="Unconfirmed")

    tablet.press("Correct")
    tablet.fill(stroke=45)
    tablet.fill()  # Save anyway.
    tablet.expect_said("A stroke of 45 ft")
    expect(tablet.page.get_by_role("button", name="Confirm")).to_have_count(0)
    tablet.press("Correct")
    tablet.fill(stroke=7.5)
    tablet.press("Confirm")
    tablet.find_signal()
    tablet.expect_sent()
    tablet.expect(signal_title="Pass")
    result = evaluation_of(pier).pile("1")
    assert (result.verdict, result.pile.final.confirmed) == (Verdict.PASS, True)


def test_a_blank_cap_withholds_the_stop_until_it_is_typed_at_the_pile(load, open_tablet):
    planned = [{"number": "1", "length": 70}]
    pier = load(SHELL, foundation=ANY_TIP, hammer={"cap_weight": None}, piles=planned)
    tablet = open_tablet(pier)
    tablet.feet(40, 44)
    tablet.expect(signal_title="Unconfirmed")
    tablet.press("Correct")
    expect(tablet.page.locator("#field-cap_weight")).to_be_focused()
    tablet.fill(cap_weight=900)
    tablet.expect(signal_title="Stop")
    tablet.expect_sent()
    assert evaluation_of(pier).pile("1").hammer.cap_weight == 900


def test_a_stop_that_relies_on_a_doubted_redrive_is_unconfirmed(page):
    def signal(redrive):
        redriven = {
            "number": "R",
            "length": 70,
            "date": "2026-05-01",
            "final": {"stroke": 7.5, "set": 0.4},
            "redrives": [{"date": "2026-05-03", **redrive}],
        }
        record = example(SHELL, foundation={**ANY_TIP, "accept_setup": True}, piles=[redriven])
        (outcome,) = replay(page, record, [Drive.tapped([28, 33], [7.5] * 2, lambda: 0)])
        return outcome["shown"][-1]["title"]

    page.goto("/field/")
    assert [signal(GOOD), signal({**GOOD, "stroke_carried": True})] == ["Stop", "Unconfirmed"]


def test_a_redrive_that_is_not_yet_sent_withholds_set_up(load, open_tablet):
    foundation = load(SHELL)
    piles = evaluation_of(foundation).piles
    helped, other, *_ = (x for x in piles if x.verdict is Verdict.PASS_WITH_SETUP)
    tablet = open_tablet(foundation, query=f"?pile={other.number}")
    tablet.lose_signal()
    tablet.press("More", "Redrive", "Measure")
    tablet.fill(penetration=9, stroke=7)
    tablet.press(f"Pile {other.number}", f"{helped.number} ")
    tablet.expect(pile_name=f"Pile {helped.number}", signal_title="Under bearing")


def test_a_carried_stroke_is_printed_so_and_passes_nothing_on_the_server():
    carried = {**GOOD, "stroke_carried": True}
    pile = {"number": "1", "length": 70, "log": [{"depth": 60, **carried}], "final": carried}
    (result,) = evaluate(example(SHELL, foundation=ANY_TIP, piles=[pile])).piles
    assert (result.verdict, result.doubts[0].code) == (Verdict.UNCONFIRMED, "stroke-carried")
    assert "Stroke carried from other blows: log at depth 60; final drive." in result.notes

    (result,) = evaluate(example(SHELL, foundation=ANY_TIP, piles=[{**pile, "final": GOOD}])).piles
    assert (result.verdict, result.log[0].tone) == (Verdict.PASS, "unconfirmed")
