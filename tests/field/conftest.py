import pytest

from tests.field.tablet import PHONE, Tablet

PLANNED = [{"number": "1", "length": 70}, {"number": "2", "length": 70}]


@pytest.fixture
def pier(load):
    """Mn/DOT LRFD, an open-end diesel, and two piles not yet driven."""
    foundation = {"required_bearing": 200, "minimum_tip_elevation": 950, "accept_setup": False}
    return load("mndot-lrfd-shell-redrive", foundation=foundation, piles=PLANNED)


@pytest.fixture
def open_tablet(new_page, sign_in, inspector):
    def open_tablet(foundation, user=inspector, query="", **options):
        page = new_page(**{"viewport": PHONE, **options})
        sign_in(page, user)
        return Tablet(page, foundation).open(query)

    return open_tablet


@pytest.fixture
def tablet(open_tablet, pier):
    return open_tablet(pier)
