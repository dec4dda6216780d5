"""Removing several piles at once, and restoring one."""

import pytest
from django.urls import reverse

from piledriving.agencies.confirmations import with_confirmations
from piledriving.record import Pile
from piledriving.services.piles import save_pile
from piledriving.services.records import stored_piles
from piledriving.services.removed_piles import removals_in


@pytest.fixture
def post(client, inspector):
    client.force_login(inspector)

    def post(foundation, **form):
        address = reverse("piles-remove", args=[foundation.pk])
        return client.post(address, form, follow=True).text

    return post


def checked(*stored):
    return [f"{each.uid} {each.version}" for each in stored]


def test_several_piles_go_at_once_and_one_comes_back_whole(post, load):
    foundation = load("mndot-lrfd-shell-redrive")
    first, second, *others = stored_piles(foundation.piles.all())
    assert first.pile.log
    assert first.pile.redrives
    assert "2 piles removed" in post(foundation, pile=checked(first, second))
    assert stored_piles(foundation.piles.all()) == others

    removal = removals_in(foundation).get(pile_uid=first.uid).pk
    assert "is back" in post(foundation, restore=removal)
    assert stored_piles(foundation.piles.all())[-1].pile == first.pile
    assert "back already" in post(foundation, restore=removal)


def test_none_goes_if_one_has_changed_since_it_was_seen(post, iowa, engineer):
    first, second, *_ = stored_piles(iowa.piles.all())
    count, pile = iowa.piles.count(), second.pile.model_copy(update={"remarks": "Later"})
    save_pile(actor=engineer, foundation=iowa, pile=pile, uid=second.uid, version=second.version)
    assert "Nothing was changed" in post(iowa, pile=checked(first, second))
    assert iowa.piles.count() == count


def test_a_restored_pile_must_be_confirmed_again(post, iowa, engineer):
    was = stored_piles(iowa.piles.all())[0]
    pile = with_confirmations(was.pile, lambda *_: True)
    was = save_pile(actor=engineer, foundation=iowa, pile=pile, uid=was.uid, version=was.version)
    assert was.pile.final.confirmed
    post(iowa, pile=checked(was))
    post(iowa, restore=removals_in(iowa).get().pk)
    assert not stored_piles(iowa.piles.filter(uid=was.uid))[0].pile.final.confirmed


def test_a_pile_whose_number_has_been_taken_is_not_restored(post, iowa, engineer):
    was = stored_piles(iowa.piles.all())[0]
    post(iowa, pile=checked(was))
    save_pile(actor=engineer, foundation=iowa, pile=Pile(number=was.pile.number))
    assert "There is already a pile" in post(iowa, restore=removals_in(iowa).get().pk)
