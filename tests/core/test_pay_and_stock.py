import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.db import connection
from django.urls import reverse

from piledriving.models import StateCutoff
from piledriving.record_file import RecordError
from piledriving.services import stock
from piledriving.services.errors import Refused
from piledriving.services.pay import pay_summary
from piledriving.services.piles import remove_pile
from piledriving.services.records import evaluation_of


@pytest.fixture
def pier(load, mndot):
    return load("mndot-length-adjustments", project=mndot.project)


def pieces(project):
    return {piece.label: piece for piece in stock.pieces_of(project)}


def splice(actor, foundation, number, piece):
    pile = foundation.piles.get(number=number)
    stock.splice_piece(actor=actor, pile=pile, piece=piece, lengthen=True)


def test_the_summary_adds_foundations_and_traces_each_figure(mndot, pier):
    items = {each.item: each for each in pay_summary(mndot.project).items}
    assert {name: each.quantity for name, each in items.items()} == {
        "Test pile, 45 ft": 1,
        "Piling delivered": 265 + 194,
        "Piling driven": 232 + 190,
        "Mn/DOT cut-offs driven": 7.6,
        "Splices": 2,
    }
    shares = items["Mn/DOT cut-offs driven"].shares
    assert [(x.foundation, x.piles) for x in shares] == [
        (mndot, (("2", 4.6),)),
        (pier, (("4", 3),)),
    ]


def test_prices_give_amounts_and_a_stale_page_leaves_others_prices(client, iowa, inspector):
    client.force_login(inspector)
    url = reverse("project-pay", args=[iowa.project_id])
    plan, added, _ = (each.key for each in pay_summary(iowa.project).items)
    client.post(url, {plan: "$31.255"})
    assert pay_summary(iowa.project).amount is None
    client.post(url, {plan: "$31.25"})
    client.post(url, {plan: "", f"initial-{plan}": "", added: "1,000"})
    assert pay_summary(iowa.project).amount == Decimal("50562.50")
    assert "50,562.50" in client.get(url).content.decode()


def test_what_is_not_driven_returns_to_stock(inspector, mndot, pier):
    piece = pieces(mndot.project)["West Abutment / T-1"]
    splice(inspector, pier, "2", piece)
    after = pieces(mndot.project)
    assert after["West Abutment / T-1"].used_in.number == "2"
    assert after["Pier 1 / 2"].used_in is None
    pay = evaluation_of(pier).pile("2").pay
    assert (pay.final_authorized, pay.state_cutoff_driven, after["Pier 1 / 2"].length) == (46, 9, 2)


def test_a_piece_is_used_once_even_by_two_people_at_once(transactional_db, inspector, mndot, pier):
    piece, together = pieces(mndot.project)["West Abutment / T-1"], threading.Barrier(2)

    def attempt(foundation):
        together.wait()
        try:
            splice(inspector, foundation, "1", piece)
        except RecordError as error:
            return str(error)
        finally:
            connection.close()
        return None

    with ThreadPoolExecutor() as pool:
        refusals = [each for each in pool.map(attempt, (mndot, pier)) if each]
    assert len(refusals) == 1
    assert "already been spliced" in refusals[0]
    assert StateCutoff.objects.filter(origin__number="T-1").count() == 1


def test_a_piece_cannot_go_round_in_a_circle(inspector, mndot, pier):
    splice(inspector, pier, "2", pieces(mndot.project)["Pier 1 / 1"])
    with pytest.raises(RecordError, match="take back"):
        splice(inspector, pier, "1", pieces(mndot.project)["Pier 1 / 2"])


def test_a_record_cannot_use_more_than_a_pile_left(load, mndot):
    piles = [{"number": "1", "state_cutoffs": [{"length": 12, "from": "west abutment / t-1"}]}]
    with pytest.raises(RecordError, match="left only 11 ft"):
        load("mndot-length-adjustments", project=mndot.project, piles=piles)


def test_the_origin_of_a_used_piece_cannot_be_removed(inspector, mndot, pier):
    splice(inspector, pier, "2", pieces(mndot.project)["West Abutment / T-1"])
    origin = mndot.piles.get(number="T-1")
    with pytest.raises(Refused, match="cannot be removed"):
        remove_pile(actor=inspector, foundation=mndot, uid=origin.uid, version=1)


def test_an_outside_piece_is_added_spliced_and_taken_out_again(client, inspector, mndot):
    client.force_login(inspector)
    url, pile = reverse("project-cutoffs", args=[mndot.project_id]), mndot.piles.get(number="1")
    for label, size in (("Yard 1", "HP 12x53"), ("Yard 2", "hp10x57")):
        client.post(url, {"label": label, "size": size, "piece_length": "6'", "heat_number": "H7"})
    wrong = client.post(url, {"piece": "Yard 1", "pile": f"{pile.pk}.1"})
    assert "That piece is HP 12x53" in wrong.content.decode()
    client.post(url, {"piece": "Yard 2", "pile": f"{pile.pk}.1"})
    assert "6.0 ft Mn/DOT cut-off from Yard 2 (heat H7)." in evaluation_of(mndot).pile("1").notes
    client.post(reverse("pile-unsplice", args=[pile.pk, 0]), {"version": 2})
    assert pieces(mndot.project)["Yard 2"].used_in is None
