"""The draft PDF routes, and saving a sketch."""

import pytest
from django.urls import reverse

from piledriving.record_file import changed
from piledriving.reports import document
from piledriving.services.piles import save_pile
from piledriving.services.records import record_of, stored_piles
from tests.reports.reading import sheets, text


@pytest.fixture
def client(client, inspector):
    client.force_login(inspector)
    return client


def test_a_guest_can_print_the_draft_and_its_copy(client, guest, iowa):
    client.force_login(guest)
    url = reverse("foundation-pdf", args=[iowa.pk])
    original, copy = client.get(url), client.get(url, {"copy": 1})
    assert original["Content-Type"] == "application/pdf"
    assert original["Content-Disposition"].endswith('north-abutment-draft.pdf"')
    assert "DRAFT" in text(original.content)
    assert "CALCULATION" in text(original.content)
    assert "CALCULATION" not in text(copy.content)


def test_a_long_draft_marks_each_batch_before_its_pdf(client, iowa, monkeypatch):
    url = reverse("foundation-pdf", args=[iowa.pk])
    assert client.get(url, {"progress": 1}).status_code == 204
    monkeypatch.setattr(document, "BOXES_IN_A_BATCH", 1)
    response = client.get(url, {"progress": 1})
    *marks, pdf = response.streaming_content
    assert marks == [b"", *[b"."] * int(response["Report-Batches"])]
    assert text(pdf) == text(client.get(url).content)


def test_only_a_test_pile_or_logged_pile_has_its_own_report(client, mndot):
    test, other = (mndot.piles.get(number=number).pk for number in ("T-1", "1"))
    front, _ = sheets(client.get(reverse("test-pile-pdf", args=[test])).content)
    assert "Test Pile No.: T-1" in front
    assert client.get(reverse("test-pile-pdf", args=[other])).status_code == 404


def test_an_outsider_finds_nothing_and_a_guest_cannot_draw(client, outsider, guest, iowa):
    sketch = reverse("sketch", args=[iowa.pk])
    client.force_login(guest)
    assert client.post(sketch).status_code == 403
    client.force_login(outsider)
    pile = reverse("test-pile-pdf", args=[iowa.piles.first().pk])
    for url in (sketch, pile, reverse("foundation-pdf", args=[iowa.pk])):
        assert client.get(url).status_code == 404


class Tab:
    """The editor as it stands in one browser tab."""

    def __init__(self, client, foundation):
        self.client, self.url = client, reverse("sketch", args=[foundation.pk])
        self.show(client.get(self.url))

    def show(self, response):
        editor = response.context["editor"]
        self.prefixes = {form.number: form.prefix for form in editor.piles}
        fields = [field for form in (editor.north, *editor.piles) for field in form]
        self.data = {x.html_name: str(x.value()) for x in fields if x.value() is not None}

    def type(self, number, **values):
        self.data |= {f"{self.prefixes[number]}-{name}": x for name, x in values.items()}
        return self

    def save(self):
        response = self.client.post(self.url, self.data)
        if response.status_code != 302:
            self.show(response)
        return response


def stored(foundation):
    foundation.refresh_from_db()
    return record_of(foundation)


def test_saving_stores_the_layout_and_leaves_the_readings(client, iowa):
    before, tab = stored(iowa), Tab(client, iowa)
    tab.data["north"] = "90"
    tab.type(
        "2", x="1 1/2", y="-1", orientation="90", batter="1:4", batter_direction="180", logged="on"
    )
    assert tab.save().status_code == 302
    after = stored(iowa)
    drawn = {"orientation": 90, "batter": 4, "batter_direction": 180, "logged": True}
    assert after.piles[1] == changed(before.piles[1], x=1.5, y=-1, **drawn)
    assert after.piles[4] == changed(before.piles[4], x=4, y=0)
    assert after.foundation.north == 90


def test_a_reading_saved_meanwhile_is_kept_and_does_not_clash(client, engineer, iowa):
    tab, first = Tab(client, iowa), stored_piles(iowa.piles.all())[0]
    cut = changed(first.pile, cutoff=1.5)
    save_pile(actor=engineer, foundation=iowa, pile=cut, uid=first.uid, version=first.version)
    assert tab.type("1", y="2").save().status_code == 302
    assert (stored(iowa).piles[0].y, stored(iowa).piles[0].cutoff) == (2, 1.5)


def test_a_second_tab_is_refused_until_it_has_seen_the_first(client, iowa):
    Tab(client, iowa).save()
    first, second = Tab(client, iowa), Tab(client, iowa)
    first.data["north"] = "45"
    first.type("1", y="1").type("3", y="3").save()

    refused = second.type("1", y="2").type("2", y="2").save()
    assert refused.status_code == 409
    assert "Someone else has changed pile 1 on this sketch" in refused.text
    assert [pile.y for pile in stored(iowa).piles[:3]] == [1, 0, 3]

    assert second.save().status_code == 302
    assert [pile.y for pile in stored(iowa).piles[:3]] == [2, 2, 3]
    assert stored(iowa).foundation.north == 45


def test_a_form_that_leaves_out_what_it_showed_is_refused(client, iowa):
    tab = Tab(client, iowa).type("1", y="2")
    del tab.data[f"{tab.prefixes['1']}-seen"]
    assert "Reload it and try again" in tab.save().text
    assert stored(iowa).piles[0].y is None


@pytest.mark.parametrize(
    "bad", [{"x": "nan"}, {"y": ""}, {"x": "9999"}, {"orientation": "400"}, {"batter": "0.5"}]
)
def test_bad_input_is_named_and_everything_typed_is_kept(client, iowa, bad):
    tab = Tab(client, iowa).type("1", y="3").type("2", **bad)
    typed = dict(tab.data)
    response = tab.save()
    assert "Check pile 2." in response.text
    assert list(response.context["editor"].piles[1].errors) == list(bad)
    assert tab.data == typed
    assert stored(iowa).piles[0].y is None


def test_a_signed_pile_stays_as_it_is_while_the_others_move(client, mndot):
    mndot.piles.filter(number="T-1").update(locked=True)
    assert Tab(client, mndot).type("T-1", y="5").type("1", y="2").save().status_code == 302
    assert [pile.y for pile in stored(mndot).piles[:2]] == [None, 2]


def test_a_signed_foundation_refuses_a_new_sketch(client, iowa):
    tab = Tab(client, iowa).type("1", y="2")
    iowa.locked = True
    iowa.save()
    assert "has been signed" in tab.save().text
    assert stored(iowa).piles[0].y is None
