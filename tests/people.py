"""A fixed cast, and their projects."""

import pytest

from piledriving.models import Role, User
from piledriving.services.foundations import create_foundation
from piledriving.services.projects import create_project
from tests.examples import example

PASSWORD = "steel-h-pile-10x42"


def make_user(name, **fields):
    return User.objects.create_user(
        name, f"{name}@example.org", PASSWORD, first_name="Test", last_name=name.title(), **fields
    )


@pytest.fixture
def inspector(db):
    return make_user("inspector")


@pytest.fixture
def engineer(db):
    return make_user("engineer", licence_number="00000")


@pytest.fixture
def guest(db):
    return make_user("guest")


@pytest.fixture
def outsider(db):
    return make_user("outsider")


@pytest.fixture
def load(inspector, engineer, guest):
    """load(example name or Record) stores it, in a new project unless one is given."""

    def load(source, project=None, **changes):
        record = example(source, **changes) if isinstance(source, str) else source
        if project is None:
            project = create_project(
                actor=engineer,
                agency=record.agency,
                units=record.units,
                details=record.project,
                role=Role.ENGINEER,
            )
            project.memberships.create(user=inspector, role=Role.INSPECTOR)
            project.memberships.create(user=guest, role=Role.GUEST)
        return create_foundation(actor=engineer, project=project, source=record)

    return load


@pytest.fixture
def iowa(load):
    return load("iowa-steel-diesel")


@pytest.fixture
def mndot(load):
    return load("mndot-asd-h-pile")
