import pytest
from django.db import connection

from tests.operations.installation import Installation
from tests.postgres import Postgres
from tests.review.conftest import *  # noqa: F403  (reviewers, and reports to sign)


@pytest.fixture(scope="session")
def postgres():
    """A server of the test's own, which it may stop. Only when the suite runs on PostgreSQL."""
    if connection.vendor != "postgresql":
        pytest.skip("runs with the suite on PostgreSQL")
    with Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def new_installation(request, tmp_path_factory):
    """Make an empty installation, on the kind of database that the suite is running on."""

    def make(vendor=connection.vendor, **options):
        on_postgres = vendor == "postgresql"
        url = request.getfixturevalue("postgres").new_database() if on_postgres else ""
        data = tmp_path_factory.mktemp("installation") / "data"
        return Installation(data, url, **options)

    return make


@pytest.fixture
def installation(new_installation):
    return new_installation()
