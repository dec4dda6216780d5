"""Edges in agencies/ on which a verdict or a pay figure turns, each worked by hand."""

import pytest

from piledriving.agencies import AGENCIES, evaluate
from piledriving.agencies.bearings import PileInLeads
from piledriving.agencies.confirmations import (
    confirmed_as_in,
    judged_alike,
    readings_by_path,
    with_standing_confirmations,
    without_outdated_confirmations,
)
from piledriving.record import Pile
from piledriving.record_file import changed, validate
from tests.core.test_doubts import GOOD, judged, required
from tests.criteria.tables import record, table
from tests.examples import example

IOWA, MNDOT = "iowa-steel-diesel", "mndot-length-adjustments"
TWO_A_BLOW = table("curves", (20, 10, 7), (600, 300, 7))


def bearing(tons, **more):
    """A reading that gives just this under TWO_A_BLOW."""
    return {"blows": tons // 2, "stroke": 7, **more}


def redriven(first, then, **more):
    return {"final": bearing(first), "redrives": [bearing(then, date="2026-05-06", **more)]}


def by_table(*piles, needing=140, agency="mndot", **settings):
    settings = {"required_bearing": needing, "accept_setup": agency == "mndot"} | settings
    piles = [{"final": bearing(x)} if isinstance(x, int) else x for x in piles]
    return evaluate(record(TWO_A_BLOW, agency=agency, piles=piles, **settings))


def verdicts(evaluation):
    return [pile.verdict for pile in evaluation.piles]


def one(name, *, foundation=None, **fields):
    pile = {"number": "1", "date": "2006-05-24", "length": 50, "final": GOOD, **fields}
    return evaluate(example(name, piles=[pile], foundation=foundation or {})).piles[0]


def codes(pile):
    return [doubt.code for doubt in pile.doubts]


def paid(pile):
    return {line.item: line.quantity for line in pile.pay_lines}


class TestSetUp:
    def test_it_lifts_a_pile_to_just_the_required_bearing(self):
        worked = by_table(redriven(100, 150), 100, 98, needing=150)
        assert verdicts(worked) == ["pass", "pass-with-setup", "fail"]

    def test_only_a_pile_that_needs_a_doubted_gain_is_withheld(self):
        sound, doubted = redriven(100, 140), redriven(100, 160, stroke_carried=True)
        assert verdicts(by_table(sound, doubted, 100, 98, 140))[2:] == [
            "pass-with-setup", "unconfirmed", "pass",
        ]  # fmt: skip

    def test_the_undoubted_gain_is_not_rounded_up(self):
        sound, doubted = redriven(100, 160), redriven(100, 180, stroke_carried=True)
        assert verdicts(by_table(sound, doubted, 100, needing=161))[2] == "unconfirmed"

    def test_a_redrive_with_no_bearing_is_no_loss(self):
        unread = {"final": bearing(100), "redrives": [{"blows": 60, "date": "2026-05-06"}]}
        assert by_table(redriven(100, 150), unread).setup.withdrawn_by == ()

    def test_a_pile_that_bears_alone_is_not_doubted_for_a_mean_loss_among_the_sound(self):
        lost, doubted = redriven(150, 144), redriven(100, 160, stroke_carried=True)
        assert verdicts(by_table(lost, doubted, 140))[2] == "pass"

    @pytest.mark.parametrize(("then", "withdrawn"), [(180, ()), (178, ("1",))])
    def test_a_loss_of_just_a_tenth_does_not_withdraw_it(self, then, withdrawn):
        assert by_table(redriven(200, then), redriven(100, 160)).setup.withdrawn_by == withdrawn

    @pytest.mark.parametrize(("set_", "counted"), [(0.05, ["1"]), (0.051, ["1", "2"])])
    def test_a_redrive_at_just_refusal_is_left_out(self, set_, counted):
        hard = {"final": bearing(300), "redrives": [{"stroke": 7, "set": set_}]}
        assert list(dict(by_table(redriven(100, 150), hard, needing=200).setup.gains)) == counted

    @pytest.mark.parametrize(
        ("first", "confirmed", "verdict"),
        [(34, False, "pass-with-setup"), (32, False, "unconfirmed"), (32, True, "pass-with-setup")],
    )
    def test_a_gain_from_under_a_third_of_the_usual_is_doubted(self, first, confirmed, verdict):
        weak = redriven(first, 140) | {"final": bearing(first, confirmed=confirmed)}
        assert verdicts(by_table(weak, 102, 102))[1] == verdict

    @pytest.mark.parametrize(("day", "verdict"), [(5, "unconfirmed"), (6, "pass-with-setup")])
    def test_an_unread_extension_before_the_redrive_puts_the_gain_in_doubt(self, day, verdict):
        extended = redriven(100, 150) | {"extensions": [{"added": 5, "date": f"2026-05-0{day}"}]}
        assert verdicts(by_table(extended, 100))[1] == verdict

    def test_a_typed_set_is_held_against_its_count_with_the_credit(self):
        def with_count(blows):
            final = {"stroke": 7, "set": 0.2, "blows": blows, "penetration": 12}
            return by_table(redriven(100, 140), {"final": final}).piles[1]

        assert (codes(with_count(50)), codes(with_count(49))) == ([], ["set-unlike-count"])


class TestDoubts:
    @pytest.mark.parametrize(
        ("others", "median"),
        [((0.3, 0.6, 0.9), 0.6), ((0.3, 0.45, 0.75, 0.9), 0.6), ((0.1, 0.3, 0.6, 0.9, 1.2), 0.6),
         ((0.1, 0.3, 0.54, 0.66, 0.9, 1.2), 0.6), ((0.1, 0.12, 0.6, 0.6, 0.6), 0.6)],
    )  # fmt: skip
    def test_a_set_is_held_against_the_median_of_the_others(self, others, median):
        piles = [
            {"number": f"P{n}", "length": 50, "final": {"stroke": 6, "set": each}}
            for n, each in enumerate(others)
        ]
        at, under = (judged({"stroke": 6, "set": x}, piles) for x in (median / 3, 0.199))
        assert (codes(at), codes(under)) == ([], ["set-unlike-others"])

    def test_a_bearing_of_just_three_times_and_a_median_of_just_two_and_a_half(self):
        assert verdicts(by_table(300, 250, 240, needing=100)) == ["pass"] * 3

    @pytest.mark.parametrize(
        ("weight", "others", "doubts"),
        [(699, 3, ["weight-too-light"]), (700, 3, []), (699, 2, [])],
    )
    def test_with_no_table_a_weight_is_held_against_the_other_piles(self, weight, others, doubts):
        heavy = {"length": 50, "weight": 2100, "final": GOOD}
        piles = [heavy | {"number": f"P{n}"} for n in range(others)]
        timber = {"material": "timber", "size": "Pine", "unit_weight": None}
        pile = judged(GOOD, [*piles, {"number": "planned", "length": 50}], weight=weight,
                      pile_type=timber, **required(37))  # fmt: skip
        assert codes(pile) == doubts

    def test_a_length_is_doubted_only_if_the_likelier_one_fails(self):
        def short(length, tons, **more):
            return codes(judged(length=length, **required(tons), **more))

        assert short(16, 36, plan_length=48) == []
        assert short(5, 35, plan_length=50) == []
        assert short(5, 35, plan_length=50, weight=2100) == []
        log = [{"depth": 40, "length": 50, "stroke": 6, "set": 0.2}]
        assert (short(40, 36, log=log), short(50, 35, log=log)) == (["length-too-short"], [])

    @pytest.mark.parametrize(
        ("stroke", "bounce", "doubts"),
        [(9.4, None, []), (9.5, None, ["energy-over-rating"]), (10.4, 0.5, []),
         (10.5, 0.5, ["energy-over-rating"])],
    )  # fmt: skip
    def test_a_powered_rams_stroke_must_still_be_possible(self, stroke, bounce, doubts):
        final = {"stroke": stroke, "bounce": bounce, "set": 0.2}
        assert codes(judged(final, hammer={"kind": "double-acting"})) == doubts

    @pytest.mark.parametrize(
        ("measured", "doubts"),
        [({}, ["heard-only"]), ({"set": 0.2}, []), ({"penetration": 12}, [])],
    )
    def test_heard_blows_need_a_measured_set(self, measured, doubts):
        assert codes(judged({"stroke": 6, "blows": 60, "counted": "heard"} | measured)) == doubts

    @pytest.mark.parametrize(("set_", "doubts"), [(0.6, []), (0.5, ["set-too-small"])])
    def test_the_least_metric_set(self, set_, doubts):
        pile = {"number": "1", "length": 12, "final": {"stroke": 1500, "set": set_}}
        assert codes(evaluate(example("mndot-asd-metric", piles=[pile])).piles[0]) == doubts

    def test_a_log_row_is_not_green_on_a_carried_stroke_or_a_doubted_pile(self):
        row = {"depth": 40, "stroke": 6, "set": 0.2}
        carried = row | {"stroke_carried": True}
        logs = ([row], [carried], [carried | {"confirmed": True}], [row | {"set": 0.5}])
        tones = [judged(log=log).log[0].tone for log in logs]
        assert tones == ["pass", "unconfirmed", "pass", "fail"]
        assert judged(GOOD | {"stroke_carried": True}, log=[row]).log[0].tone == "unconfirmed"

    @pytest.mark.parametrize(("depth", "doubts"), [(39, []), (40, ["new-cushion"])])
    def test_a_new_cushion_counts_the_rows_below_it_but_not_the_final_set(self, depth, doubts):
        final = {"stroke": 6, "blows": 10, "penetration": 2}
        log = [{"depth": x, "blows": 50, "stroke": 6} for x in (40, 41)] + [final | {"depth": 41.2}]
        assert codes(judged(final, log=log, new_cushion_depth=depth)) == doubts


class TestBearings:
    def test_a_pile_that_sank_fails_and_one_that_did_not_move_is_at_refusal(self):
        assert judged({"stroke": 6, "blows": 0}).final.passes is False
        assert by_table({"final": {"stroke": 7, "blows": 0}}).piles[0].final.passes is False
        gates = {"formula": "fhwa-gates"}
        unmoved = one(MNDOT, foundation=gates, final={"stroke": 6, "set": 0, "confirmed": True})
        assert (unmoved.final.passes, unmoved.verdict) == (True, "refusal")

    def test_a_typed_weight_needs_no_length(self):
        assert one(MNDOT, length=None, weight=2000).final.pile_weight == 2000

    @pytest.mark.parametrize(
        ("rows", "weighed"),
        [
            ([(30, 30), (40, 50)], [30, 50]),  # It began with a shorter piece.
            ([(35, 30)], [50]),  # Shorter than its depth, so it is the length added.
            ([(10, 50), (15, 20)], [50, 50]),
            ([(10, 60), (15, 20)], [60, 60]),
            ([(10, 30), (15, 30)], [30, 30]),
        ],
    )
    def test_a_logs_length_never_shrinks(self, rows, weighed):
        log = [{"depth": depth, "length": length, **GOOD} for depth, length in rows]
        assert [row.length for row in one(MNDOT, log=log).log] == weighed

    def test_a_short_extension_weighs_in_mndot_and_a_logged_one_not_in_iowa(self):
        assert one(MNDOT, extensions=[{"added": 1, **GOOD}]).governing.length == 51
        assert one(IOWA, log=[{"depth": 45, "length": 60, **GOOD}]).log[0].length == 50

    def test_only_mndot_allows_the_full_rating_on_rock(self):
        assert judged({"set": 0.2}, tip_on_rock=True).final.energy.value == 0.75 * 22_500

    def test_the_general_agency_leaves_the_anvil_out(self):
        contract = {"formula": "contract", "contract_k": 3, "contract_c": 0.1, "contract_r": 0}
        pile = evaluate(record(None, GOOD, hammer={"anvil_weight": 750}, **contract)).piles[0]
        assert pile.final.system.driven_weight == 50 * 53 + 1720

    def test_a_final_set_is_measured_over_each_agencys_blows(self):
        hammers = [example(x).hammer for x in ("iowa-timber-gravity", IOWA)]
        assert {name: [x.last_blows(each) for each in hammers] for name, x in AGENCIES.items()} == {
            "iowa": [(5,), (10,)], "mndot": [(5,), (10, 20)], "general": [(5, 10), (10, 20)],
        }  # fmt: skip

    def test_a_redrive_dated_before_the_one_above_it_does_not_govern(self):
        redrives = [bearing(100, date="2026-05-09"), bearing(150, date="2026-05-06")]
        assert verdicts(by_table({"final": bearing(100), "redrives": redrives})) == ["fail"]
        later = [bearing(100, date="2026-05-09"), bearing(120)]
        pile = {"final": bearing(100), "redrives": later}
        pile["extensions"] = [bearing(150, added=5, date="2026-05-07")]
        assert by_table(pile).piles[0].governing.bearing == 120

    def test_the_tip_of_a_battered_pile_logged_from_the_ground(self):
        foundation = {"cutoff_elevation": 100}
        pile = one(MNDOT, foundation=foundation, cutoff=10, batter=4 / 3, log_top_elevation=104)
        assert (pile.final_depth, pile.tip_elevation) == (45, 68)

    def test_a_spliced_piece_adds_its_length_and_weight(self):
        source = example(MNDOT)
        pile = validate(Pile, {"number": "1", "length": 40, "weight": 2000})
        longer = PileInLeads(evaluate(source).agency, source, pile).lengthened(10)
        assert (longer.length, longer.weight) == (50, 2570)
        unweighed = PileInLeads(evaluate(source).agency, source, changed(pile, weight=None))
        assert unweighed.lengthened(10).weight is None

    def test_substantial_refusal_is_a_share_of_the_required_bearing(self):
        def refusal(**settings):
            return evaluate(example(MNDOT, foundation={"required_bearing": 80} | settings))

        assert refusal(formula="mndot-asd").refusal_bearing == 104
        assert refusal(formula="mndot-asd", refusal_percent=160).refusal_bearing == 128
        assert refusal(formula="mndot-lrfd").refusal_bearing is None

    def test_earlier_bearings_are_not_lent_to_another_hammer(self):
        before = example(IOWA)
        after = before.model_copy(update={"hammer": changed(before.hammer, ram_weight=3000)})
        assert evaluate(after, earlier=evaluate(before)) == evaluate(after)


class TestConfirmations:
    SURE = GOOD | {"confirmed": True}
    OTHER = SURE | {"set": 0.1}

    def pile(self, final, *redrives):
        return validate(Pile, {"number": "1", "final": final, "redrives": redrives})

    def confirmed(self, pile):
        return [each.confirmed for each in readings_by_path(pile).values()]

    def test_a_changed_figure_loses_its_confirmation_and_no_other_does(self):
        before = self.pile(self.SURE, self.SURE, self.SURE | {"set": 0.3})
        after = self.pile(self.SURE, self.SURE, self.OTHER, GOOD)
        assert self.confirmed(without_outdated_confirmations(before, after)) == [1, 1, 0, 0]
        both = self.pile(self.OTHER, self.OTHER)
        assert self.confirmed(without_outdated_confirmations(self.pile(self.SURE), both)) == [0, 1]

    def test_a_file_keeps_what_was_confirmed_and_adds_none(self):
        before = self.pile(self.SURE)
        assert self.confirmed(with_standing_confirmations(before, self.pile(GOOD, GOOD))) == [1, 0]
        assert self.confirmed(confirmed_as_in(self.pile(GOOD, self.OTHER), before)) == [0, 0]

    def test_they_hold_only_under_the_same_settings(self):
        source = example(IOWA)
        lower = changed(source, foundation=changed(source.foundation, required_bearing=5))
        assert [judged_alike(source, x, source.piles[0]) for x in (source, lower)] == [True, False]


class TestPay:
    def test_iowa_pays_the_piles_own_plan_length_then_the_foundations_then_its_length(self):
        def planned(own, foundations):
            pile = one(IOWA, plan_length=own, foundation={"plan_length": foundations})
            return paid(pile)["Piling, plan length"]

        assert [planned(45, 42), planned(None, 42), planned(None, None)] == [45, 42, 50]

    def test_a_pile_with_no_length_adds_nothing(self):
        unplanned = {"plan_length": None}
        for name in (IOWA, MNDOT):
            pile = {"number": "1", "weight": 2000, "final": GOOD}
            worked = evaluate(example(name, piles=[pile], foundation=unplanned))
            assert not any(getattr(worked.totals, x, 0) for x in ("plan_length", "piling_driven"))
            assert not {"Piling, plan length", "Piling delivered"} & set(paid(worked.piles[0]))
        general = by_table({"final": bearing(150), "length": None, "cutoff": None},
                           agency="general", plan_length=None)  # fmt: skip
        totals = general.totals
        assert (totals.furnished, totals.driven, totals.cut_off) == (0, 0, 0)
        assert paid(general.piles[0]) == {}

    def test_the_general_agency_pays_what_was_furnished_driven_and_cut_off(self):
        pile = by_table({"final": bearing(150), "length": 45}, agency="general").piles[0]
        assert paid(pile) == {"Piling furnished": 45, "Piling driven": 43, "Piling cut off": 2}

    def test_the_general_agency_counts_a_splice_that_only_the_log_shows(self):
        log = [bearing(40, depth=20, length=25), bearing(60, depth=21)]
        pile = by_table({"final": bearing(150), "log": log}, agency="general").piles[0]
        assert paid(pile)["Splices"] == 1

    def test_mndot_pays_nothing_driven_until_it_is_cut_off(self):
        assert "Piling driven" not in paid(one(MNDOT))
        assert one(MNDOT, cutoff=50).below_cutoff == 0

    def test_mndots_own_plan_length_limits_what_is_delivered(self):
        settings = {"plan_length": 48, "authorized_length": None}
        assert paid(one(MNDOT, plan_length=45, foundation=settings))["Piling delivered"] == 45

    @pytest.mark.parametrize(
        ("piece", "cutoff", "delivered", "reused"),
        [(10, 4, 40, 6), (10, 10, 40, 0), (50, 4, 0, 46)],
    )
    def test_a_state_piece_is_paid_only_for_what_went_in(self, piece, cutoff, delivered, reused):
        pieces = [{"length": piece}]
        lines = paid(one(MNDOT, authorized_length=60, cutoff=cutoff, state_cutoffs=pieces))
        assert lines.get("Piling delivered", 0) == delivered
        assert lines.get("Mn/DOT cut-offs driven", 0) == reused
