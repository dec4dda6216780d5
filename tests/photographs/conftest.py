import pytest

from tests.review.cast import bridge_office, bridges, clean, dlse, quick_pdfs, walk  # noqa: F401


@pytest.fixture
def pile(iowa):
    return iowa.piles.first()
