"""The agencies' rules, one at a time, on variations of the examples."""
# ruff: noqa: E501

import pytest

from piledriving.agencies import evaluate
from piledriving.agencies.working import working
from tests.examples import example, example_data

IOWA, MNDOT = "iowa-steel-diesel", "mndot-length-adjustments"
GOOD = {"stroke": 9, "set": 0.2}


def pile(**fields):
    return {"number": "1", "date": "2006-05-24", "length": 50, "cutoff": 2, "final": GOOD, **fields}


def worked(name, *piles, **changes):
    return evaluate(example(name, piles=list(piles), **changes))


def found(evaluation, code):
    return [finding for finding in evaluation.findings if finding.code == code]


def log(*rows):
    return [{"depth": 10 + index, "stroke": 6, "blows": blows} for index, blows in enumerate(rows)]


def extension(**fields):
    return {"added": 11, "welds": 1, **GOOD, **fields}


class TestWeights:
    def test_iowa_keeps_the_first_weight_until_extensions_pass_ten_feet(self):
        result = worked(IOWA, pile(extensions=[extension(added=10), extension(added=0.5)])).piles[0]
        assert [each.pile_weight for each in result.timeline] == [2100, 2100, 2541]

    def test_mndot_weighs_what_is_in_the_leads_at_each_moment(self):
        rows = [{"depth": 5, "length": 30, "blows": 9}, {"depth": 6, "blows": 9}]
        result = worked(MNDOT, pile(log=rows, extensions=[extension(added=5)])).piles[0]
        assert [each.pile_weight for each in result.readings] == [1710, 1710, 2850, 3135]

    @pytest.mark.parametrize(
        ("pile_type", "grown"),
        [
            ({}, 2000 + 11 * 42),
            ({"unit_weight": None}, 2000 + 11 * 42),
            ({"unit_weight": None, "material": "timber"}, 2000 + 11 * 2000 / 50),
        ],
    )
    def test_a_typed_weight_grows_with_an_extension(self, pile_type, grown):
        evaluation = worked(IOWA, pile(weight=2000, extensions=[extension()]), pile_type=pile_type)
        assert [each.pile_weight for each in evaluation.piles[0].readings] == [2000, grown]
        assert not found(evaluation, "typed-weight-after-splice")

    def test_a_typed_weight_grows_at_a_splice_in_the_log(self):
        rows = [{"depth": 5, "length": 30, "blows": 9}, {"depth": 29, "length": 50, "blows": 9}]
        result = worked(MNDOT, pile(weight=1700, log=rows)).piles[0]
        assert [each.pile_weight for each in result.readings] == [1700, 2840, 2840]

    def test_the_length_added_typed_for_the_whole_does_not_lighten_the_pile(self):
        rows = [{"depth": 5, "length": 70, "blows": 9}, {"depth": 69, "length": 20, "blows": 9}]
        evaluation = worked(MNDOT, pile(length=90, log=[*rows, {"depth": 70, "blows": 9}]))
        assert [each.length for each in evaluation.piles[0].log] == [70, 90, 90]
        assert found(evaluation, "log-length-too-short")[0].level == "error"

    def test_a_blank_cap_or_anvil_is_an_error(self):
        blank = worked(IOWA, pile(), hammer={"cap_weight": None, "anvil_weight": None})
        assert {each.code for each in blank.errors} == {
            "no-cap-weight",
            "no-anvil-weight",
            "unconfirmed",
        }

    def test_a_closed_end_diesel_has_an_anvil_too(self):
        hammer = {"kind": "closed-end-diesel", "anvil_weight": None}
        assert found(worked(IOWA, pile(), hammer=hammer), "no-anvil-weight")

    def test_only_iowa_counts_the_anvil(self):
        hammer = {"ram_weight": 4000, "cap_weight": 1000, "anvil_weight": 500}
        contract = {"formula": "contract", "contract_k": 3, "contract_c": 0.1, "contract_r": 0}
        weights = [
            worked(name, pile(weight=2000), hammer=hammer, foundation=contract)
            .piles[0]
            .final.system.driven_weight
            for name in (IOWA, MNDOT)
        ]
        assert weights == [3500, 3000]

    def test_a_pile_may_have_its_own_hammer_cap_or_type(self):
        evaluation = worked(
            IOWA,
            pile(cap_weight=500),
            pile(number="2", hammer={"kind": "gravity", "ram_weight": 5000, "cap_weight": 0}),
            pile(number="3", pile_type={"material": "steel-h", "size": "HP 12x53"}),
        )
        assert [p.final.system.driven_weight for p in evaluation.piles] == [4200, 2100, 6350]
        assert len(evaluation.equations) == 2


def test_the_batter_factor_reaches_a_diesel_only_by_the_setting():
    def factor(**settings):
        return worked(IOWA, pile(batter=4), foundation=settings).piles[0].final.system.batter_factor

    assert factor() == 1
    assert factor(batter_all_hammers=True) == pytest.approx(0.94589, abs=1e-5)


class TestGoverning:
    WEAK = {"stroke": 4, "set": 2}

    def test_a_later_redrive_governs_over_a_dated_extension(self):
        redrive = {"date": "2006-05-27", **self.WEAK}
        evaluation = worked(
            IOWA, pile(redrives=[redrive], extensions=[extension(date="2006-05-25")])
        )
        assert evaluation.piles[0].governing.label == "retap"
        assert evaluation.piles[0].governing.length == 61
        assert found(evaluation, "below-required-bearing")

    def test_an_undated_extension_comes_last(self):
        redrive = {"date": "2006-05-27", **self.WEAK}
        evaluation = worked(IOWA, pile(redrives=[redrive], extensions=[extension(set=0.5)]))
        assert evaluation.piles[0].verdict == "pass"

    def test_redrives_govern_by_date_not_by_order(self):
        redrives = [{"date": "2006-05-28", **self.WEAK}, {"date": "2006-05-26", **GOOD}]
        assert worked(MNDOT, pile(redrives=redrives)).piles[0].verdict == "fail"

    def test_the_printed_bearing_is_the_one_judged(self):
        evaluation = worked(MNDOT, pile(length=51), foundation={"required_bearing": 96})
        final = evaluation.piles[0].final
        assert final.system.bearing(final.energy.value, final.set) < 96
        assert evaluation.piles[0].verdict == "pass"

    def test_the_engineers_acceptance_softens_the_finding_and_is_printed(self):
        evaluation = worked(MNDOT, pile(final=self.WEAK, accepted_reason="On rock."))
        assert found(evaluation, "below-required-bearing")[0].level == "warning"
        assert "Accepted by the engineer: On rock." in evaluation.piles[0].notes

    def test_a_batter_leaves_the_tip_higher(self):
        settings = {"cutoff_elevation": 100, "minimum_tip_elevation": 52}
        evaluation = worked(MNDOT, pile(), pile(number="2", batter=4), foundation=settings)
        assert [each.verdict for each in evaluation.piles] == ["pass", "short"]

    def test_refusal_is_said_in_words(self):
        evaluation = worked(
            MNDOT, pile(final={"stroke": 9, "set": 0}), foundation={"formula": "fhwa-gates"}
        )
        assert (evaluation.piles[0].final.shown, evaluation.piles[0].bearing) == ("refusal", None)
        assert not found(evaluation, "below-required-bearing")


class TestSetUp:
    NAME = "mndot-lrfd-shell-redrive"

    def test_it_counts_only_once_accepted(self):
        evaluation = evaluate(example(self.NAME, foundation={"accept_setup": False}))
        assert len(found(evaluation, "below-required-bearing")) == 9
        assert "not counted" in evaluation.setup.note

    def test_the_note_has_count_wait_gain_and_least_bearing(self):
        note = evaluate(example(self.NAME)).setup.note
        assert all(part in note for part in ("4 piles", "after 1 day", "51%", "160 tons"))

    def test_a_loss_is_flagged_and_gets_no_credit_from_the_mean(self):
        piles = example_data(self.NAME)["piles"]
        piles[2]["redrives"] = [{"date": "2005-11-09", "stroke": 7, "set": 0.35}]
        evaluation = evaluate(example(self.NAME, piles=piles))
        assert evaluation.setup.percent > 30
        assert [each.pile for each in found(evaluation, "relaxation")] == ["1"]
        assert evaluation.pile("1").verdict == "fail"

    @pytest.mark.parametrize(
        ("formula", "final", "redrive"),
        [
            ("mndot-asd", GOOD, {"stroke": 9, "blows": 0}),
            ("mndot-mpf12", {"stroke": 9, "set": 0}, GOOD),
        ],
    )
    def test_a_loss_with_no_figure_withdraws_setup(self, formula, final, redrive):
        gained = pile(final={"stroke": 9, "set": 0.5}, redrives=[{"date": "2006-05-25", **GOOD}])
        lost = pile(number="2", final=final, redrives=[{"date": "2006-05-25", **redrive}])
        evaluation = worked(
            MNDOT, gained, lost, foundation={"formula": formula, "accept_setup": True}
        )
        assert [each.pile for each in found(evaluation, "relaxation")] == ["2"]
        assert [each.pile for each in found(evaluation, "setup-withdrawn")] == ["2"]
        assert (evaluation.setup.accepted, evaluation.totals.setup_percent) == (False, None)
        assert all(x in evaluation.setup.note for x in ("2 piles", "Pile 2 sank or lost"))

    def test_a_redrive_dated_before_the_drive_shows_no_setup(self):
        early = pile(final={"stroke": 9, "set": 0.5}, redrives=[{"date": "2006-05-23", **GOOD}])
        assert worked(MNDOT, early, foundation={"accept_setup": True}).setup is None

    @pytest.mark.parametrize(("date", "percent", "unsure"), [("2006-05-25", 0, 0), (None, 210, 1)])
    def test_a_gain_from_driving_deeper_is_not_setup(self, date, percent, unsure):
        deeper = pile(
            final={"stroke": 8, "set": 0.9},
            extensions=[extension(date=date)],
            redrives=[{"date": "2006-05-27", **GOOD}],
        )
        weak = pile(number="2", final={"stroke": 8, "set": 0.5})
        evaluation = worked(MNDOT, deeper, weak, foundation={"accept_setup": True})
        assert evaluation.setup.percent == percent
        assert len(found(evaluation, "setup-includes-extension")) == unsure
        assert evaluation.pile("2").verdict == ("unconfirmed" if unsure else "fail")

    def test_to_pass_allows_for_accepted_setup(self):
        final = evaluate(example(self.NAME)).pile("2").final
        bearing = final.system.bearing(final.energy.value, final.passing_set)
        assert 160 <= bearing < 160.5


class TestMnDotPay:
    def test_extra_test_pile_length_is_added_to_both_sums(self):
        test = pile(number="T-1", test=True, length=75, cutoff=5, extra_length_directed=True)
        totals = worked(MNDOT, test, pile()).totals
        assert (totals.piling_delivered, totals.piling_driven) == (60, 58)
        assert totals.average_length == 48

    def test_splices_for_length_pieces_and_the_engineers_word(self):
        long = pile(
            length=130, authorized_length=125, state_cutoffs=[{"length": 5}], authorized_splices=2
        )
        assert worked(MNDOT, long, foundation={"stock_length": 40}).totals.paid_splices == 2 + 1 + 2

    def test_a_planned_pile_is_not_paid(self):
        evaluation = worked(MNDOT, pile(), {"number": "2", "length": 50})
        assert evaluation.totals.piling_delivered == 50
        assert found(evaluation, "piles-not-driven")

    def test_a_test_pile_is_no_placement(self):
        piles = pile(), pile(number="T-1", test=True)
        evaluation = worked(MNDOT, *piles, project={"pay_method": "placement"})
        lines = [x for each in evaluation.piles for x in each.pay_lines]
        assert evaluation.totals.piles_placed == 1
        assert [x.quantity for x in lines if x.item == "Pile placement"] == [1]

    def test_pile_placement_replaces_delivered_and_driven(self):
        lines = worked(MNDOT, pile(), project={"pay_method": "placement"}).piles[0].pay_lines
        assert {x.item: x.quantity for x in lines} == {
            "Pile placement": 1,
            "Piling furnished and driven": 48,
        }


EXPIRED = [{"name": "Welder", "certificate": "1", "expires": "2006-05-23"}]
FINDINGS = [
    (IOWA, "no-logged-pile", {}, {"log": log(9)}, {}),
    (IOWA, "log-interval-too-wide", {"log": [{"depth": 5}, {"depth": 10.5}]}, {"log": [{"depth": 5}, {"depth": 10}]}, {}),
    (IOWA, "weld-without-welder", {"extensions": [extension(welder="Other")]}, {"extensions": [extension()]}, {}),
    (IOWA, "welder-certificate-expired", {"extensions": [extension(welds=0)]}, {"extensions": [extension(date="2006-05-23")]}, {"welders": EXPIRED}),
    (IOWA, "extension-not-authorized", {"extensions": [extension()]}, {"extensions": [extension(authorized_by="Engineer")]}, {}),
    (IOWA, "extension-before-driving", {"extensions": [extension(date="2006-05-23")]}, {"extensions": [extension(date="2006-05-24")]}, {}),
    (IOWA, "reading-incomplete", {"extensions": [{"added": 5}]}, {"extensions": [extension()]}, {}),
    (IOWA, "cutoff-exceeds-length", {"cutoff": 51}, {}, {}),
    (IOWA, "no-cutoff", {"cutoff": None}, {"cutoff": 0}, {}),
    (IOWA, "no-bearing", {"final": {"stroke": 5, "blows": 0}}, {}, {}),
    (IOWA, "improbable-value", {"final": {"stroke": 50, "set": 0.3}}, {}, {}),
    (IOWA, "improbable-value", {"final": {"stroke": 5, "set": 36}}, {}, {}),
    (IOWA, "last-blows", {"final": {"stroke": 5, "blows": 5, "penetration": 1}}, {"final": {"stroke": 5, "blows": 10, "penetration": 1}}, {}),
    (IOWA, "set-disagrees", {"final": {**GOOD, "blows": 10, "penetration": 3}}, {"final": {**GOOD, "blows": 10, "penetration": 2}}, {}),
    (IOWA, "redrive-too-early", {"redrives": [{"date": "2006-05-24", **GOOD}]}, {"redrives": [{"date": "2006-05-25", **GOOD}]}, {}),
    (MNDOT, "redrive-too-early", {"redrives": [{"date": "2006-05-26", **GOOD}]}, {"redrives": [{"date": "2006-05-27", **GOOD}]}, {"foundation": {"redrive_wait_days": 3}}),
    ("mndot-asd-metric", "improbable-value", {"final": {"set": 0.25}}, {"final": {"set": 6}}, {}),
    (MNDOT, "driven-past-authorized", {"length": 55}, {"length": 52}, {}),
    (MNDOT, "reported-bearing-differs", {"final": {**GOOD, "reported_bearing": 98}}, {"final": {**GOOD, "reported_bearing": 97}}, {}),
    (MNDOT, "stroke-above-maximum", {"final": {"stroke": 9.5, "set": 0.2}}, {}, {"hammer": {"max_stroke": 9}}),
    (MNDOT, "stroke-above-maximum", {"final": {"stroke": 11, "set": 0.2}}, {}, {}),
    (MNDOT, "energy-from-rating", {"final": {"set": 0.2}}, {"final": {"set": 0.2}, "tip_on_rock": True}, {}),
    (MNDOT, "timed-stroke-invalid", {"final": {**GOOD, "stroke_timed": True}, "batter": 3}, {"final": {**GOOD, "stroke_timed": True}}, {}),
    (MNDOT, "sudden-loss-of-resistance", {"log": log(40, 45, 8)}, {"log": log(40, 45, 35)}, {}),
    (MNDOT, "driven-past-refusal", {"log": log(300, 300)}, {"log": log(40, 300)}, {}),
    (MNDOT, "log-out-of-order", {"log": log(9, 9)[::-1]}, {"log": log(9, 9)}, {}),
    (MNDOT, "timber-cutoff-too-short", {"cutoff": 0.4}, {"cutoff": 0.5}, {"pile_type": {"material": "timber"}}),
    (MNDOT, "no-heat-number", {}, {"heat_numbers": "A1"}, {}),
    (MNDOT, "analyzer-below-required", {"analyzer_resistance": 199}, {"analyzer_resistance": 200}, {"foundation": {"factored_load": 120, "analyzer_phi": 0.6}}),
    (MNDOT, "outside-formula-range", {"final": {"stroke": 9, "blows": 200}}, {}, {"foundation": {"formula": "mndot-mpf12", "max_blows": 180}}),
    (MNDOT, "outside-formula-range", {}, {"final": {"stroke": 5, "set": 1}}, {"foundation": {"formula": "aashto-enr"}}),
]  # fmt: skip


@pytest.mark.parametrize(("name", "code", "bad", "good", "changes"), FINDINGS)
def test_a_finding_is_raised_only_when_due(name, code, bad, good, changes):
    assert found(worked(name, pile(**bad), **changes), code)
    assert not found(worked(name, pile(**good), **changes), code)


@pytest.mark.parametrize(
    ("formula", "required", "doubted"),
    [("mndot-lrfd", 70, True), ("mndot-asd", 240, True), ("mndot-lrfd", 240, False)],
)
def test_the_other_methods_figure_is_doubted(formula, required, doubted):
    evaluation = worked(MNDOT, foundation={"formula": formula, "required_bearing": required})
    assert bool(found(evaluation, "design-method-doubtful")) is doubted


def test_the_depth_from_which_bearing_holds_ignores_a_thin_hard_layer():
    assert worked(MNDOT, pile(log=log(20, 150, 20, 150, 160))).piles[0].holds_from_depth == 13


def test_net_driving_time_runs_past_midnight():
    times = {"start_time": "23:40", "end_time": "00:20", "stoppages": [{"minutes": 15}]}
    assert worked(MNDOT, pile(**times)).piles[0].driving_minutes == 25


def test_the_working_can_be_redone_from_the_page():
    assert working(evaluate(example("mndot-asd-h-pile")).piles[0].final) == [
        "S = 0.75 ÷ 10 blows = 0.075 in",
        "E = 4,190 × 9 = 37,710 ft-lb",
        "W = 4,190; M = 2,565 pile + 1,720 cap = 4,285 lb; weight ratio 0.5955",
        "P = 3.5E/(S + 0.2) × (W + 0.2M)/(W + M) ÷ 2,000 = 143 tons",
    ]


class TestSlips:
    def explanation(self, evaluation):
        return " ".join(each.message for each in found(evaluation, "reported-bearing-differs"))

    def test_both_flagged_samples_are_explained(self):
        assert "a stroke of 4.5 ft" in self.explanation(evaluate(example(IOWA)))
        metric = self.explanation(evaluate(example("mndot-asd-metric")))
        assert metric.count("pile T-1's weight of 1,166 kg") == 5

    @pytest.mark.parametrize(
        ("name", "fields", "slipped", "changes", "said"),
        [
            (
                "iowa-timber-gravity",
                {"batter": 3, "weight": 900},
                {"batter": None},
                {},
                "no batter",
            ),
            (MNDOT, {"final": {"set": 0.2}}, {"tip_on_rock": True}, {}, "no 25% reduction"),
            (MNDOT, {}, {}, {"foundation": {"formula": "mndot-lrfd"}}, "Mn/DOT LRFD formula"),
            (IOWA, {}, {}, {"hammer": {"anvil_weight": 0}}, "no anvil weight"),
        ],
    )
    def test_each_usual_slip_is_found(self, name, fields, slipped, changes, said):
        wrong = worked(name, pile(**{**fields, **slipped}), **changes).piles[0].bearing
        copied = pile(**fields)
        copied["final"] = {**copied["final"], "reported_bearing": wrong}
        assert said in self.explanation(worked(name, copied))

    def test_a_figure_with_no_likely_cause_is_not_given_one(self):
        copied = pile(final={**GOOD, "reported_bearing": 7})
        assert "None of the usual slips" in self.explanation(worked(IOWA, copied))
