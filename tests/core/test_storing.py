import pytest

from piledriving import models, record
from piledriving.engineering.equipment import Hammer, PileType
from piledriving.services.records import CHILDREN, columns, evaluation_of, record_of
from tests.examples import NAMES, assert_as_expected, example


@pytest.mark.parametrize("name", NAMES)
def test_an_example_comes_back_from_the_database_unchanged(load, name):
    foundation = load(name)
    assert record_of(foundation) == example(name)
    assert_as_expected(name, evaluation_of(foundation).as_data())


@pytest.mark.parametrize(
    ("table", "part", "elsewhere"),
    [
        (models.Project, record.Project, ()),
        (models.Foundation, record.Foundation, ()),
        (models.Welder, record.Welder, ()),
        (models.Hammer, Hammer, ()),
        (models.PileType, PileType, ()),
        (models.Pile, record.Pile, ("hammer", "pile_type", "final", *CHILDREN)),
        *((table, part, ()) for table, part in CHILDREN.values()),
    ],
)
def test_every_field_of_the_record_has_a_column(table, part, elsewhere):
    assert {*columns(table, part), *elsewhere} == set(part.model_fields)
