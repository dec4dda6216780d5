import pytest
from django.urls import reverse

from piledriving.calculators import CALCULATORS
from piledriving.record_file import changed
from piledriving.services.records import evaluation_of
from tests.calculators.cases import CASES, GOBLE_PILE, IOWA_D22
from tests.calculators.pages import flattened, on_page
from tests.examples import NAMES, example


@pytest.fixture(autouse=True)
def signed_in(client, guest):
    client.force_login(guest)


def page(name):
    return reverse("calculator", args=[name])


def calculate(client, name, given):
    return client.post(page(name), on_page(client.get(page(name))) | flattened(given) | GO)


GO = {"calculate": "1"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["calculator"])
def test_worked_cases_through_their_pages(client, case):
    given = dict(case["input"])
    if "circumference" in given:
        given["circumferences"] = given.pop("circumference")
    response = calculate(client, case["calculator"], given)
    result = response.context["result"]
    found = {key: getattr(result, key) for key in case["expected"]}
    assert found == pytest.approx(case["expected"], rel=case["relative_tolerance"])
    assert "Working" in response.text
    assert "Source: " in response.text


def test_the_index_lists_every_calculator(client):
    text = client.get(reverse("calculators")).text
    assert all(page(name) in text for name in CALCULATORS)


@pytest.mark.parametrize("name", NAMES)
def test_a_piles_bearing_is_the_one_on_its_report(client, load, name):
    foundation = load(name)
    evaluation = evaluation_of(foundation)
    for pile in foundation.piles.all():
        result = client.get(page("bearing"), {"pile": pile.pk}).context["result"]
        assert result.printed_bearing == evaluation.pile(pile.number).governing.bearing


def test_a_contract_formula_follows_the_foundations_agency(client, load):
    record = example("iowa-steel-diesel")
    constants = {"contract_k": 3, "contract_c": 0.1, "contract_r": 0}
    setup = changed(record.foundation, formula="contract", **constants)
    foundation = load(changed(record, foundation=setup))
    result = client.get(page("bearing"), {"pile": foundation.piles.first().pk}).context["result"]
    assert result.printed_bearing == evaluation_of(foundation).piles[0].governing.bearing
    assert result.bearing_places == 1


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_page_opens_from_a_foundation_without_complaint(client, mndot, name):
    response = client.get(page(name), {"foundation": mndot.pk})
    assert not response.context["form"].errors
    answered = {"required-set", "bearing-chart", "pile-weight", "hammer-qualification"}
    assert response.context["result"] or name not in answered


def test_another_projects_foundation_is_not_found(client, mndot, outsider):
    client.force_login(outsider)
    for query in ({"foundation": mndot.pk}, {"pile": mndot.piles.first().pk}, {"pile": "x"}):
        assert client.get(page("bearing"), query).status_code == 404
    assert not client.get(page("bearing")).context["foundations"]


def test_it_takes_fractions_and_ignores_what_is_hidden(client):
    typed = IOWA_D22 | {"stroke": "5'", "set": "3/8", "wsdot_factor": "nonsense"}
    assert calculate(client, "bearing", typed).context["result"].set == 0.375


def test_a_refusal_stands_beside_its_field_and_keeps_the_typing(client):
    rows = {"rows.2.location": "<b>Pier</b>", "rows.2.top": 5, "rows.2.tip": 9, "rows.2.count": 1}
    response = client.post(page("pile-quantities"), rows | GO)
    assert list(response.context["form"].errors) == ["rows.2.tip"]
    assert on_page(response)["rows.2.location"] == "<b>Pier</b>"
    assert "<b>Pier" not in response.text


@pytest.mark.parametrize("typed", ["\x00", "0", "10000000"])
def test_odd_typing_gets_an_answer_or_an_error(client, typed):
    for name in CALCULATORS:
        form = client.get(page(name)).context["form"]
        choices = {key: f.choices[1][0] for key, f in form.fields.items() if hasattr(f, "choices")}
        response = client.post(page(name), dict.fromkeys(form.fields, typed) | choices | GO)
        assert response.context["result"] or response.context["form"].errors


def test_more_rows_keeps_what_was_typed(client):
    response = client.post(page("pile-quantities"), {"rows.1.location": "Pier", "more": "1"})
    assert not response.context["form"].errors
    assert on_page(response)["rows.1.location"] == "Pier"
    assert "rows.3.location" in on_page(response)


@pytest.mark.parametrize(
    ("typed", "columns"), [("5,6, 6 1/2", [5, 6, 6.5]), ("1,200; 1,400", [1200, 1400])]
)
def test_a_list_of_columns(client, typed, columns):
    result = calculate(client, "bearing-chart", IOWA_D22 | {"columns": typed}).context["result"]
    assert [column.value for column in result.columns] == columns


def test_a_pasted_trace_is_plotted(client):
    response = calculate(
        client, "tension-envelope", GOBLE_PILE | {"trace": "0 0 0\n1 900 8\n30 0 0"}
    )
    assert response.text.count("<svg") == 2


def test_catalogue_and_tables(client):
    assert "43,240" in client.get(reverse("hammers"), {"q": "d19-42"}).text
    assert "310 x 6.35" in client.get(reverse("pile-sections"), {"units": "metric"}).text
    assert client.get(reverse("hammer-search"), {"q": "delmag d19-42"}).json() == {
        "hammers": [
            {
                "name": "Delmag D 19-42",
                "kind": "diesel",
                "ram_weight": 4000,
                "rated_energy": 43240,
                "max_stroke": 11.86,
            }
        ]
    }
