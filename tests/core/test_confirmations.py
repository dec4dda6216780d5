"""Confirming a reading, what clears a confirmation, and the engineer's own decisions."""

import pytest
from django.urls import reverse

from piledriving.models import Change, Foundation
from piledriving.record_file import RecordError, changed
from piledriving.services import stock, storing
from piledriving.services.foundations import update_foundation
from piledriving.services.piles import save_pile
from piledriving.services.records import evaluation_of, setup_of, stored_piles
from tests.examples import example_data


@pytest.fixture
def doubted(load):
    piles = example_data("iowa-timber-gravity")["piles"]
    piles[1]["final"]["set"] = 0.1
    return load("iowa-timber-gravity", piles=piles)


def second(foundation):
    return stored_piles(foundation.piles.all())[1]


def verdict(foundation):
    return evaluation_of(Foundation.objects.get(pk=foundation.pk)).piles[1].verdict


def confirm(client, user, foundation, version=None):
    client.force_login(user)
    stored = second(foundation)
    data = {"reading": "final", "version": version or stored.version}
    return client.post(reverse("pile-confirm", args=[stored.pk]), data)


def edit(user, foundation, **changes):
    stored = second(foundation)
    pile = changed(stored.pile, **changes)
    save_pile(actor=user, foundation=foundation, pile=pile, uid=stored.uid, version=stored.version)


def test_one_tap_confirms_one_reading_and_the_history_says_who(client, inspector, doubted):
    assert verdict(doubted) == "unconfirmed"
    confirm(client, inspector, doubted)
    assert verdict(doubted) == "pass"
    latest = Change.objects.first()
    assert (latest.actor, [x["path"] for x in latest.differences]) == (
        inspector,
        ["final.confirmed"],
    )


def test_figures_that_changed_since_they_were_seen_are_not_confirmed(client, inspector, doubted):
    edit(inspector, doubted, final={"stroke": 5, "set": 0.11})
    confirm(client, inspector, doubted, version=1)
    assert verdict(doubted) == "unconfirmed"


@pytest.mark.parametrize(
    ("changes", "after"),
    [
        ({"final": {"stroke": 5, "set": 0.11, "confirmed": True}}, "unconfirmed"),
        ({"length": 29}, "unconfirmed"),
        ({"remarks": "Boulder"}, "pass"),
    ],
)
def test_a_changed_figure_clears_it(client, inspector, doubted, changes, after):
    confirm(client, inspector, doubted)
    edit(inspector, doubted, **changes)
    assert verdict(doubted) == after


@pytest.mark.parametrize(
    ("part", "changes", "after"),
    [
        ("hammer", {"cap_weight": 500}, "unconfirmed"),
        ("foundation", {"required_bearing": 26}, "unconfirmed"),
        ("foundation", {"station": "1+00"}, "pass"),
    ],
)
def test_changed_settings_clear_it(client, inspector, doubted, part, changes, after):
    confirm(client, inspector, doubted)
    setup = setup_of(doubted)
    setup = changed(setup, **{part: changed(getattr(setup, part), **changes)})
    update_foundation(actor=inspector, foundation=doubted, setup=setup, version=doubted.version)
    assert verdict(doubted) == after


@pytest.mark.parametrize("decision", [{"authorized_splices": 1}, {"accepted_reason": "On rock"}])
def test_only_the_engineer_decides(inspector, engineer, mndot, decision):
    with pytest.raises(RecordError, match="Only the project engineer"):
        edit(inspector, mndot, **decision)
    edit(engineer, mndot, **decision)
    assert dict(second(mndot).pile).items() >= decision.items()


def test_a_piece_from_stock_adds_to_a_typed_weight_and_passes_nothing(inspector, mndot):
    edit(inspector, mndot, weight=2000)
    before = evaluation_of(mndot).piles[1]
    stock.add_stock_piece(actor=inspector, project=mndot.project, label="Yard 1", length=10)
    piece = next(x for x in stock.pieces_of(mndot.project) if x.label == "Yard 1")
    stock.splice_piece(actor=inspector, pile=mndot.piles.all()[1], piece=piece, lengthen=True)
    after = evaluation_of(mndot).piles[1]
    assert after.final.pile_weight > before.final.pile_weight
    assert after.bearing < before.bearing


def test_the_lock_keeps_its_released_name():
    assert storing.hold is storing.lock_foundation


@pytest.mark.parametrize(("species", "saved"), [("Balsa", False), ("Douglas fir", True)])
def test_the_settings_take_only_a_species_with_a_density(client, inspector, iowa, species, saved):
    client.force_login(inspector)
    typed = {
        "name": "Pier 9", "formula": "iowa-enr", "required_bearing": "25",
        "hammer-kind": "gravity", "hammer-ram_weight": "3500", "hammer-cap_weight": "800",
        "pile_type-material": "timber", "pile_type-species": species,
        "pile_type-condition": "treated", "pile_type-circumferences": "33, 34",
        "welders-TOTAL_FORMS": "0", "welders-INITIAL_FORMS": "0",
    }  # fmt: skip
    page = client.post(reverse("foundation-new", args=[iowa.project_id]), typed)
    assert Foundation.objects.filter(name="Pier 9").exists() is saved
    assert ("Choose a species" in page.text) is not saved
